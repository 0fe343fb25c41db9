"""The integer program for Steiner forests, with a row per cut that separates a pair.

Where all pairs hang together, the edges are directed away from one terminal, which makes a far stronger program.
"""

import numpy as np
from scipy.sparse import csgraph

from farkas.arrays import Flags, Floats, Indices
from farkas.classic.common import bridge
from farkas.classic.common.flow import maximum_flow
from farkas.classic.common.formulation import Formulation, Rows, arrow, as_graph, as_numbers, entries, program_of, rows
from farkas.classic.common.paths import path_tree
from farkas.classic.run import Run
from farkas.classic.steiner_forest.moats import primal_dual
from farkas.finding import Finding
from farkas.options import IlpOptions
from farkas.problems.classic.edge_sets import SteinerForest
from farkas.problems.classic.graph import Adjacency
from farkas.problems.groups import Groups

_ENOUGH = 1 - 1e-6
_NESTED_CUTS = 5  # per pair and round


def one_group(problem: SteinerForest) -> Indices | None:
    """The terminals, if the pairs require them all to be connected."""
    n, terminals = problem.vertices.count, np.unique(problem.pairs)
    if not len(terminals):
        return None
    _, labels = csgraph.connected_components(as_graph(problem.pairs, n), directed=False)
    return terminals if (labels[terminals] == labels[terminals[0]]).all() else None


def formulate(problem: SteinerForest, run: Run) -> Formulation:
    graph, terminals = problem.adjacency, one_group(problem)
    if terminals is None:
        return Formulation(
            program_of("min", problem.weights),
            lambda e: arrow(problem.edge_name(e)),
            encode=as_numbers,
            separate=lambda x: _light_cuts(graph, np.repeat(x, 2), problem.pairs, 1, run),
        )
    root = int(terminals[0])
    darts = np.arange(len(graph.ends))
    n = problem.vertices.count
    pairs = np.column_stack((np.full(len(terminals) - 1, root), terminals[1:]))
    entering = entries(graph.ends[darts ^ 1], darts, 1.0, (n, len(darts)))
    is_target = as_numbers(np.isin(np.arange(n), terminals[1:]))

    def encode(chosen: Flags) -> Floats:
        arrival = path_tree(graph, np.where(np.repeat(chosen, 2), 1.0, np.inf), root).arrival
        return as_numbers(np.isin(darts, arrival))

    return Formulation(
        program_of("min", np.repeat(problem.weights, 2), rows(entering, is_target, as_numbers(np.arange(n) != root))),
        lambda dart: arrow(problem.vertices.of(graph.ends[[dart, dart ^ 1]]), directed=True),
        lambda x: x.reshape(-1, 2).sum(axis=1) > 0.5,
        encode,
        lambda x: _light_cuts(graph, x, pairs, 0, run),
    )


def _light_cuts(graph: Adjacency, capacities: Floats, pairs: Indices, shift: int, run: Run) -> Rows | None:
    """For each pair, the light cuts nearest to its second vertex. A column is a dart, shifted right by `shift`."""
    darts, found = np.arange(len(capacities)), dict[bytes, Indices]()
    backwards = np.where(capacities > 1e-9, capacities, 0.0)[darts ^ 1]
    for source, target in pairs[pairs[:, 0] != pairs[:, 1]].tolist():
        room = backwards.copy()
        for _ in range(_NESTED_CUTS):
            value, _, near = maximum_flow(graph, room, target, source, run, _ENOUGH)
            if value >= _ENOUGH:
                break
            leaving = np.flatnonzero(near[graph.ends] & ~near[graph.ends[darts ^ 1]])
            found[leaving.tobytes()], room[leaving] = (leaving ^ 1) >> shift, 1.0
    return rows(Groups.of(found.values()).matrix(len(darts) >> shift), lower=1) if found else None


def ilp(problem: SteinerForest, options: IlpOptions, run: Run) -> Finding:
    return bridge.solve_formulation(
        formulate(problem, run), options, run, lambda: primal_dual(problem, options, run.aside()).solution
    )
