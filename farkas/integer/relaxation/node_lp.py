"""Kernels for an LP that is solved again and again, with other bounds, from its last basis."""

from typing import NamedTuple

import numpy as np

from farkas.arrays import Codes, Floats, Indices
from farkas.compiled.jit import inlined, signed, subroutine
from farkas.linear.simplex.dual import iterate_dual, prepare_dual
from farkas.linear.simplex.factorization import Workspace
from farkas.linear.simplex.pricing import rate_all_positions
from farkas.linear.simplex.state import (
    CUT_OFF,
    DUAL_TOLERANCE,
    EITHER,
    INFEASIBLE,
    ITERATIONS,
    LEAVING,
    OBJECTIVE,
    OPTIMAL,
    PAUSED,
    STALE,
    UPDATE_WORK,
    UPDATES,
    Factors,
    Tableau,
)
from farkas.linear.simplex.tableau import compute_duals, refactorize

_NOISE = 1e-11
_FIRST_PIVOTS, _MOST_PIVOTS = 10, 300
_PERTURBATION = 10  # dual tolerances


class Snapshot(NamedTuple):
    x: Floats
    d: Floats
    cost: Floats
    weight: Floats
    move: Codes
    position: Indices
    basic: Indices
    inverse_diagonal: Floats


def snapshot_for(t: Tableau, f: Factors) -> Snapshot:
    return Snapshot._make(map(np.empty_like, parts_of(t, f)))


def parts_of(t: Tableau, f: Factors) -> Snapshot:
    return Snapshot(t.x, t.d, t.cost, t.weight, t.move, f.position, f.basic, f.inverse_diagonal)


_parts_of = inlined(parts_of)


@inlined
def save(t: Tableau, f: Factors, saved: Snapshot) -> None:
    _copy(_parts_of(t, f), saved)


@subroutine
def resolve(t: Tableau, f: Factors, w: Workspace, cost: Floats, cutoff: float) -> int:
    """Runs the dual method for a few pivots, and returns why it ended.

    Among reduced costs of 0 it would wander far from the last vertex. So if the first pivots do not do, the next ones
    have those ties broken, and the last ones have the true costs again.
    """
    _restore(t, cost)
    code = _iterate(t, f, w, signed(_FIRST_PIVOTS), cutoff)
    if code == PAUSED:
        _break_ties(t)
        code = _iterate(t, f, w, signed(_MOST_PIVOTS), cutoff)
        if code in (OPTIMAL, CUT_OFF):
            _restore(t, cost)
            code = _iterate(t, f, w, signed(_MOST_PIVOTS), cutoff)
    return code


@subroutine
def _iterate(t: Tableau, f: Factors, w: Workspace, pivots: int, cutoff: float) -> int:
    limit = t.counts[ITERATIONS] + pivots
    for _ in range(pivots):
        prepare_dual(t, f)
        code = iterate_dual(t, f, limit - t.counts[ITERATIONS], cutoff)
        if code != STALE or not refactorize(t, f, w):
            return code
    return STALE


@inlined
def _restore(t: Tableau, cost: Floats) -> None:
    for j in range(len(cost)):
        t.cost[j] = cost[j]


@inlined
def _break_ties(t: Tableau) -> None:
    """In favour of the bounds on which the nonbasic variables are."""
    for j in range(len(t.x)):
        size = _PERTURBATION * t.reals[DUAL_TOLERANCE] * t.noise[j]
        if t.move[j] != EITHER and abs(t.d[j]) < size:
            t.cost[j] += t.move[j] * size


@subroutine
def bound_behind(t: Tableau, f: Factors, code: int, cost: Floats, d: Floats) -> float:
    """What the multipliers at which the dual method ended prove for the true `cost`, however they were shifted or
    rounded: infinity for an infeasible LP. `d` gets the reduced costs behind that bound."""
    if code == INFEASIBLE:
        j = t.counts[LEAVING]
        t.cost[:] = 0.0
        t.cost[j] = 1.0 if t.x[j] > t.upper[j] else -1.0
    compute_duals(t, f, signed(1))
    bound, size = 0.0, 0.0
    for j in range(len(d)):
        d[j] = t.d[j] - t.cost[j] + (0.0 if code == INFEASIBLE else cost[j])
        side = t.lower[j] if d[j] > 0 else t.upper[j]
        if np.isinf(side):
            if abs(d[j]) > (_NOISE if code == INFEASIBLE else t.reals[DUAL_TOLERANCE]):
                return -np.inf
            side = 0.0 if code == INFEASIBLE else t.x[j]
        bound += d[j] * side
        size += abs(d[j] * side)
    if code == INFEASIBLE:
        return np.inf if bound > _NOISE * size else -np.inf
    return bound


@subroutine
def probe(t: Tableau, f: Factors, saved: Snapshot, j: int, cutoff: float, iterations: int) -> tuple[float, float]:
    """Strong branching: what a few pivots add to the objective, with basic variable j rounded down, and up.

    An update only appends to the factors, so going back to the snapshot needs no new factorization.
    """
    objective, updates, work = t.reals[OBJECTIVE], f.counts[UPDATES], f.counts[UPDATE_WORK]
    lower, upper, down, up = t.lower[j], t.upper[j], 0.0, 0.0
    for upward in range(2):
        if upward:
            t.lower[j] = np.ceil(t.x[j])
        else:
            t.upper[j] = np.floor(t.x[j])
        rate_all_positions(t, f)
        f.counts[UPDATE_WORK] = 0
        gain = np.inf if iterate_dual(t, f, iterations, cutoff) == INFEASIBLE else t.reals[OBJECTIVE] - objective
        down, up = (down, gain) if upward else (gain, up)
        _copy(saved, _parts_of(t, f))
        t.lower[j], t.upper[j], t.reals[OBJECTIVE] = lower, upper, objective
        f.counts[UPDATES], f.counts[UPDATE_WORK] = updates, work
    return down, up


@subroutine
def _copy(old: Snapshot, new: Snapshot) -> None:
    for k in range(len(old.x)):
        new.x[k], new.d[k], new.cost[k], new.weight[k] = old.x[k], old.d[k], old.cost[k], old.weight[k]
    for k in range(len(old.x)):
        new.move[k], new.position[k] = old.move[k], old.position[k]
    for k in range(len(old.basic)):
        new.basic[k], new.inverse_diagonal[k] = old.basic[k], old.inverse_diagonal[k]
