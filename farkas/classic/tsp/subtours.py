"""Dantzig, Fulkerson and Johnson's integer program: degree 2 at each city, and no subtour."""

from functools import partial

import numpy as np
from scipy.sparse import csgraph

from farkas.arrays import Flags, Floats, Indices
from farkas.classic.common import bridge
from farkas.classic.common.flow import maximum_flow
from farkas.classic.common.formulation import Formulation, Rows, arrow, as_graph, incidence, program_of, rows
from farkas.classic.run import Run
from farkas.classic.tsp.constructions import Tree
from farkas.classic.tsp.space import Space
from farkas.finding import Finding
from farkas.options import IlpOptions
from farkas.problems.classic.graph import Adjacency
from farkas.problems.classic.tsp import Tsp
from farkas.problems.groups import Groups

_ENOUGH = 2 - 1e-6


def ilp(problem: Tsp, options: IlpOptions, run: Run) -> Finding:
    return bridge.solve_formulation(
        formulate(problem, run), options, run, lambda: Tree(problem, run.aside()).matched(run.aside())
    )


def formulate(problem: Tsp, run: Run) -> Formulation:
    n = problem.cities.count
    edges, degree = np.column_stack(np.triu_indices(n, 1)), 2.0 * (n > 1)
    # Two cities use their one edge twice.
    block = rows(incidence(edges, n, at_tail=1), degree, degree)
    program = program_of("min", Space.of(problem).lengths(edges), block, upper=1.0 + (n == 2))
    return Formulation(
        program,
        lambda e: arrow(problem.cities.of(edges[e])),
        lambda x: csgraph.depth_first_order(as_graph(edges[x > 0.5], n), 0, directed=False)[0].astype(np.int64),
        lambda tour: np.bincount(_columns(tour, np.roll(tour, 1), n), minlength=len(edges)).astype(np.float64),
        partial(_subtours, edges, n, run),
    )


def _columns(firsts: Indices, seconds: Indices, n: int) -> Indices:
    low, high = np.minimum(firsts, seconds), np.maximum(firsts, seconds)
    return np.asarray(low * (2 * n - low - 1) // 2 + high - low - 1)


def _subtours(edges: Indices, n: int, run: Run, x: Floats) -> Rows | None:
    """The support's components, or else its cuts below 2. A set S may hold at most |S| − 1 edges."""
    support = x > 1e-9
    count, labels = csgraph.connected_components(as_graph(edges[support], n), directed=False)
    sides = [labels == k for k in range(count)] if count > 1 else _light_cuts(edges[support], x[support], n, run)
    sets = [np.flatnonzero(side if 2 * side.sum() <= n else ~side) for side in sides]
    inside = Groups.of(_columns(cities[:, None], cities, n)[np.triu_indices(len(cities), 1)] for cities in sets)
    return rows(inside.matrix(len(edges)), upper=np.array([len(cities) - 1.0 for cities in sets])) if sets else None


def _light_cuts(edges: Indices, x: Floats, n: int, run: Run) -> list[Flags]:
    graph = Adjacency.of(edges, n)
    capacities = np.repeat(x, 2)
    found = dict[bytes, Flags]()
    for city in range(1, n):
        value, _, side = maximum_flow(graph, capacities, city, 0, run, _ENOUGH)
        if value < _ENOUGH:
            found[side.tobytes()] = side
    return list(found.values())
