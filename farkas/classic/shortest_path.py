"""The shortest path problem. Williamson and Shmoys, section 7.3."""

import numpy as np

from farkas.arrays import Floats, Indices
from farkas.classic.common import bridge
from farkas.classic.common.formulation import Formulation, arrow, incidence, program_of, rows
from farkas.classic.common.paths import path_tree
from farkas.classic.run import Run
from farkas.finding import Bound, Finding, within
from farkas.options import IlpOptions, Options
from farkas.problems.classic.routes import ShortestPath


def primal_dual(problem: ShortestPath, options: Options, run: Run) -> Finding:
    """Raise the dual of the set that is connected to the source, until an edge out of it is tight, and add that edge.
    Once the target has joined, keep only the path to it. This is Dijkstra's algorithm, seen from its dual.

    Theorem: the path leaves each of these sets once, by a tight edge, so its length is the sum of their duals. Every
    path leaves each set, so none is shorter.
    """
    graph = problem.adjacency
    tree = path_tree(graph, problem.per_dart(problem.weights, np.inf), problem.source, problem.target)
    joined, radii = tree.settled[1:], tree.distance[tree.settled]
    for dart, radius, width in run.while_tracing(tree.arrival[joined], radii[1:], np.diff(radii)):
        run.step("moat_grown", by=width, radius=radius, tight_edge=problem.vertices.of(graph.ends[[dart, dart ^ 1]]))
    moats = Bound("moats", (tree.distance.clip(max=tree.distance[problem.target]),))
    return Finding(tree.darts_to(problem.target, graph), moats, within(1), exhaustive=True)


def auto(problem: ShortestPath, options: Options, run: Run) -> Finding:
    run.hand_over("primal_dual")
    return primal_dual(problem, options, run)


def ilp(problem: ShortestPath, options: IlpOptions, run: Run) -> Finding:
    graph, lengths = problem.adjacency, problem.per_dart(problem.weights, np.inf)
    darts = np.flatnonzero(np.isfinite(lengths))
    arcs = np.column_stack((graph.ends[darts], graph.ends[darts ^ 1]))
    demand = np.zeros(problem.vertices.count)
    demand[problem.target] += 1
    demand[problem.source] -= 1

    def path_along(usable: Indices) -> Indices:
        steps: Floats = np.full(len(lengths), np.inf)
        steps[usable] = 1
        return path_tree(graph, steps, problem.source, problem.target).darts_to(problem.target, graph)

    formulation = Formulation(
        program_of("min", lengths[darts], rows(incidence(arcs, len(demand), at_tail=-1), demand, demand)),
        lambda j: arrow(problem.vertices.of(arcs[j]), directed=True),
        lambda x: path_along(darts[x > 0.5]),
    )
    return bridge.solve_formulation(formulation, options, run, lambda: path_along(darts))
