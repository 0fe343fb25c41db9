"""The primal simplex method: keep the point feasible, and improve the objective along edges."""

import numpy as np

from farkas.compiled.jit import inlined, kernel, subroutine
from farkas.linear.simplex.pricing import choose_entering, update_devex
from farkas.linear.simplex.ratio_test import primal_ratio_test
from farkas.linear.simplex.solves import is_stale
from farkas.linear.simplex.state import (
    DUAL_TOLERANCE,
    EITHER,
    ENTERING,
    FLIPS,
    ITERATIONS,
    LEAVING,
    OBJECTIVE,
    OPTIMAL,
    PAUSED,
    PRIMAL_STEP,
    PRIMAL_TOLERANCE,
    STALE,
    STALLED,
    UNBOUNDED,
    UPDATES,
    Factors,
    Tableau,
)
from farkas.linear.simplex.tableau import (
    compute_column,
    compute_rho,
    compute_row,
    exchange,
    pivots_disagree,
    rest_at_bound,
)

_PATIENCE = 30  # steps of length 0 in a row, before the bounds are perturbed
_PERTURBATION = 10  # primal tolerances


@kernel
def iterate_primal(t: Tableau, f: Factors, iterations: int) -> int:
    """On UNBOUNDED, `column` and variable counts[ENTERING] give the ray."""
    for _ in range(iterations):
        if is_stale(f):
            return STALE
        entering = choose_entering(t)
        if entering < 0:
            return OPTIMAL
        outcome = _step(t, f, entering, -np.sign(t.d[entering]))
        if outcome != PAUSED:
            return outcome
        if t.counts[STALLED] > _PATIENCE:
            _widen_basic_bounds(t, f)
    return PAUSED


@kernel
def push_to_vertex(t: Tableau, f: Factors) -> int:
    """Move each nonbasic variable that is off its bounds, never for the worse, until it meets one or turns basic."""
    for j in range(len(t.x)):
        if t.move[j] == EITHER:
            if is_stale(f):
                return STALE
            indifferent = abs(t.d[j]) <= t.reals[DUAL_TOLERANCE]
            downward = t.x[j] - t.lower[j] <= t.upper[j] - t.x[j] if indifferent else t.d[j] > 0
            outcome = _step(t, f, j, -1.0 if downward else 1.0)
            if outcome == UNBOUNDED:
                outcome = _step(t, f, j, 1.0 if downward else -1.0)
            if outcome == STALE:
                return outcome
    return OPTIMAL


@subroutine
def _step(t: Tableau, f: Factors, entering: int, direction: float) -> int:
    compute_column(t, f, entering)
    p, length = primal_ratio_test(t, f, direction)
    own_room = t.upper[entering] - t.x[entering] if direction > 0 else t.x[entering] - t.lower[entering]
    t.counts[ENTERING], t.counts[LEAVING], t.counts[FLIPS] = entering, entering, 0
    if own_room <= length:
        if own_room == np.inf:
            return UNBOUNDED
        _advance(t, f, entering, direction * own_room)
        rest_at_bound(t, entering, direction > 0)
        t.counts[ITERATIONS] += 1
        return PAUSED
    compute_rho(t, f, p)
    compute_row(t, f)
    if pivots_disagree(t, f, p, entering):
        if f.counts[UPDATES]:
            return STALE
        t.d[entering] = 0.0  # another column may offer a better pivot
        return PAUSED
    leaving, to_upper = f.basic[p], direction * t.column.value[p] < 0
    # A variable that is already past its bound takes the bound with it, so that the step does not go back.
    if length < 0 and to_upper:
        t.upper[leaving] = t.x[leaving]
    elif length < 0:
        t.lower[leaving] = t.x[leaving]
    _advance(t, f, entering, direction * max(length, 0.0))
    update_devex(t, entering, leaving)
    exchange(t, f, p, entering, to_upper)
    t.weight[entering] = 1.0
    t.counts[STALLED] = 0 if length > t.reals[PRIMAL_TOLERANCE] else t.counts[STALLED] + 1
    return PAUSED


@inlined
def _advance(t: Tableau, f: Factors, entering: int, step: float) -> None:
    for s in range(t.column.size[0]):
        k = t.column.support[s]
        t.x[f.basic[k]] -= step * t.column.value[k]
    t.x[entering] += step
    t.reals[OBJECTIVE] += step * t.d[entering]
    t.reals[PRIMAL_STEP] = step


@inlined
def _widen_basic_bounds(t: Tableau, f: Factors) -> None:
    t.counts[STALLED] = 0
    for j in range(len(t.x)):
        if f.position[j] >= 0:
            margin = _PERTURBATION * t.reals[PRIMAL_TOLERANCE] * t.noise[j]
            t.lower[j], t.upper[j] = min(t.lower[j], t.x[j] - margin), max(t.upper[j], t.x[j] + margin)
