"""Each classic problem type's checker."""

from typing import Any

from farkas.checks.classic import assignments, covers, forests, loads, routes, tours
from farkas.checks.classic.base import Checker

CHECKERS: dict[str, type[Checker[Any]]] = {
    "set_cover": covers.SetCoverChecker,
    "vertex_cover": covers.VertexCoverChecker,
    "independent_set": covers.IndependentSetChecker,
    "matching": forests.MatchingChecker,
    "knapsack": loads.KnapsackChecker,
    "makespan": loads.MakespanChecker,
    "tsp": tours.TspChecker,
    "bin_packing": loads.BinPackingChecker,
    "max_sat": assignments.MaxSatChecker,
    "facility_location": assignments.FacilityLocationChecker,
    "congestion_routing": routes.CongestionRoutingChecker,
    "feedback_vertex_set": forests.FeedbackVertexSetChecker,
    "shortest_path": routes.ShortestPathChecker,
    "steiner_forest": forests.SteinerForestChecker,
    "max_flow": routes.MaxFlowChecker,
}
