"""The node loop, compiled. It takes the same steps as `Search` and `NodeSolver`, and so builds the same tree.

A node that needs more than those steps, such as a heuristic, a new solution or rationals, is handed back once its LP
has been tried.
"""

import math
from typing import NamedTuple

import numpy as np

from farkas.arrays import Floats, Indices
from farkas.compiled.jit import inlined, kernel, signed
from farkas.integer.relaxation.columns import fix_by_costs, list_fractional
from farkas.integer.relaxation.lessons import is_full
from farkas.integer.relaxation.node_lp import Snapshot
from farkas.integer.relaxation.propagation import LARGEST_BOUND, NO_LOG, Log
from farkas.integer.relaxation.steps import IS_GUESS, NodeArrays, draft_lesson, propagate_node, solve_warm, weigh
from farkas.integer.search.branching import Pseudocosts, choose, record_gain
from farkas.integer.search.heuristics import rounded_cost
from farkas.integer.search.node_solver import NodeSolver
from farkas.integer.search.open_nodes import (
    BOUND,
    DISTANCE,
    HEAP,
    SIBLINGS,
    UPWARD,
    VALUE,
    VARIABLE,
    OpenNodes,
    Shelf,
    advance,
    branch,
    has_room,
    inherit,
    least_bound,
)
from farkas.linear.simplex.factorization import Workspace
from farkas.linear.simplex.state import ITERATIONS, Factors, Tableau
from farkas.linear.simplex.tableau import refactorize

_WORK_PER_PAUSE, _NODES_PER_PAUSE = 20_000_000, 2000  # the first in pivots times entries


class _Terms(NamedTuple):
    """What holds until the loop ends."""

    cutoff: float
    may_guess: bool
    most_nodes: float
    most_pivots: float  # the loop ends after the node that passes them
    enough: float  # the least bound of the open nodes that ends it
    heuristics_at: float  # the pivots from which a node is handed back


def run_nodes(solver: NodeSolver, waiting: OpenNodes, nodes: float, pivots: float, enough: float) -> float | None:
    """From the current node, which the solver has entered, for at most so many nodes and about so many pivots,
    or until the bound is `enough`.

    Returns the estimate of the node that is current in the end, if that is unfinished.
    """
    lp, engine = solver.lp, solver.lp.engine
    if not engine.factored:
        engine.factorize()
    waiting.make_room(len(lp.lower))
    limits = min(nodes, _NODES_PER_PAUSE), engine.iterations + min(pivots, _WORK_PER_PAUSE / engine.matrix.nnz)
    count, estimate, has_guessed, engine.factored = _loop(
        (engine.t, engine.f, engine.workspace, lp.snapshot),
        lp.arrays,
        (solver.pseudocosts, solver.root_box, solver.finder.heuristics.ways, lp.fixed, NO_LOG),
        waiting.shelf,
        _Terms(solver.best.cutoff, not solver.manner.rigorous, *map(float, (*limits, enough, solver.finder.due_at))),
    )
    solver.nodes += count
    solver.note_guess(has_guessed)
    lp.lessons.make_room()
    return None if math.isnan(estimate) else estimate


@kernel
def _loop(
    simplex: tuple[Tableau, Factors, Workspace, Snapshot],
    r: NodeArrays,
    known: tuple[Pseudocosts, Floats, Floats, Floats, Log],
    s: Shelf,
    terms: _Terms,
) -> tuple[int, float, bool, bool]:
    """The nodes that it solved, any estimate, whether it has guessed, and whether the factors are in order."""
    (t, f, w, saved), (pseudocosts, root, ways, fixed, no_log), cutoff = simplex, known, terms.cutoff
    node, box, count, has_guessed, is_factored = s.current, (r.lower, r.upper), 0, False, True
    while True:
        j, estimate, bound = signed(node[VARIABLE]), np.inf, np.inf
        r.listed[-1] = j
        if propagate_node(t.columns, t.rows, r, r.listed[-1:], no_log) and r.lower[j] <= r.upper[j]:
            count, estimate = count + 1, solve_warm(t, f, w, r, cutoff) if is_factored else -np.inf
            bound = weigh(t, r, estimate, cutoff, cutoff, terms.may_guess)
            candidates = r.listed[: list_fractional(r.integers, t.x, r.lower, r.upper, r.listed)]
            is_due = t.counts[ITERATIONS] >= terms.heuristics_at or not _are_ordinary(candidates, t.x)
            if estimate < cutoff and (is_due or rounded_cost(ways, r.costs[0], t.x, candidates) < cutoff):
                return count, estimate, has_guessed, is_factored
            if bound == -np.inf:
                return count, estimate, has_guessed, is_factored
            has_guessed |= r.weighed[IS_GUESS] != 0
            if bound >= cutoff and draft_lesson(t, r, root, cutoff):
                r.pool.counts[0] += 1
        record_gain(pseudocosts, j, node[UPWARD] > 0, node[DISTANCE], estimate - node[BOUND])
        if bound < cutoff:
            j = choose(t, f, pseudocosts, saved, candidates, estimate, cutoff)
            if cutoff < np.inf:
                fix_by_costs(r.integers, r.weighing.d, bound, cutoff, r.lower, r.upper, r.lower, r.upper, fixed)
            below = np.floor(t.x[j])
            branch(
                s, box, root, (t.move, t.d, f.position), j, below, below + 1, t.x[j] - below, max(bound, node[BOUND])
            )
        is_spent = count >= terms.most_nodes or t.counts[ITERATIONS] >= terms.most_pivots
        is_spent |= least_bound(s) >= terms.enough
        is_child, node[BOUND] = False, np.inf
        while node[BOUND] >= cutoff:
            if is_spent or is_full(r.pool) or not (has_room(s, len(r.lower)) and s.counts[HEAP] + s.counts[SIBLINGS]):
                return count, np.nan, has_guessed, is_factored
            is_child = advance(s, cutoff)
        if not is_child:
            inherit(s, box, root, t.move, f.position)
            is_factored = refactorize(t, f, w)
        box[0 if node[UPWARD] else 1][signed(node[VARIABLE])] = node[VALUE]


@inlined
def _are_ordinary(candidates: Indices, x: Floats) -> bool:
    """Whether there is a variable to branch on, and none is so large that doubles could miss a step."""
    largest = -1.0
    for j in candidates:
        largest = max(largest, abs(x[j]))
    return 0 <= largest < LARGEST_BOUND
