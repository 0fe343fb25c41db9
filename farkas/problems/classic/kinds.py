"""Every classic problem type, with its class and its JSON form."""

from typing import NamedTuple

from farkas.problems.classic import edge_sets, routes, vertex_sets
from farkas.problems.classic.base import ClassicProblem, Form
from farkas.problems.classic.bin_packing import BinPacking, BinPackingForm
from farkas.problems.classic.facility_location import FacilityLocation, FacilityLocationForm
from farkas.problems.classic.knapsack import Knapsack, KnapsackForm
from farkas.problems.classic.makespan import Makespan, MakespanForm
from farkas.problems.classic.max_sat import MaxSat, MaxSatForm
from farkas.problems.classic.set_cover import SetCover, SetCoverForm
from farkas.problems.classic.tsp import Tsp, TspForm


class Kind(NamedTuple):
    problem: type[ClassicProblem]
    form: type[Form]


KINDS = {
    kind.problem.type: kind
    for kind in (
        Kind(SetCover, SetCoverForm),
        Kind(vertex_sets.VertexCover, vertex_sets.VertexCoverForm),
        Kind(vertex_sets.IndependentSet, vertex_sets.IndependentSetForm),
        Kind(edge_sets.Matching, edge_sets.MatchingForm),
        Kind(Knapsack, KnapsackForm),
        Kind(Makespan, MakespanForm),
        Kind(Tsp, TspForm),
        Kind(BinPacking, BinPackingForm),
        Kind(MaxSat, MaxSatForm),
        Kind(FacilityLocation, FacilityLocationForm),
        Kind(routes.CongestionRouting, routes.CongestionRoutingForm),
        Kind(vertex_sets.FeedbackVertexSet, vertex_sets.FeedbackVertexSetForm),
        Kind(routes.ShortestPath, routes.ShortestPathForm),
        Kind(edge_sets.SteinerForest, edge_sets.SteinerForestForm),
        Kind(routes.MaxFlow, routes.MaxFlowForm),
    )
}
