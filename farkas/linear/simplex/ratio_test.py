"""How far a step can go. Both tests are Harris's: of the variables that block within the tolerance, the one with the
largest pivot is taken. The dual one also passes boxed variables by flipping them (Fourer, 1994)."""

import numpy as np

from farkas.compiled.jit import inlined, signed, subroutine
from farkas.linear.simplex.state import DUAL_TOLERANCE, EITHER, FLIPS, PRIMAL_TOLERANCE, UPDATES, Factors, Tableau

_ACCEPTABLE_PIVOT = 0.1  # of the largest that was passed, or of 1


@inlined
def _least_pivot(t: Tableau, f: Factors) -> float:
    """Updated factors carry more error, so their small entries are trusted less."""
    updates = f.counts[UPDATES]
    if updates == 0:
        return min(1e-9, float(t.reals[PRIMAL_TOLERANCE]))
    return 1e-9 if updates < 10 else 3e-8 if updates < 20 else 1e-6


@subroutine
def dual_ratio_test(t: Tableau, f: Factors, excess: float) -> int:
    """The entering variable, or −1. `excess` is how far the leaving one is above its upper bound or, if negative,
    below its lower. The first counts[FLIPS] of `candidates` change bounds."""
    tolerance = t.reals[DUAL_TOLERANCE]
    least_pivot = _least_pivot(t, f)
    sign = np.sign(excess)
    count, reach = 0, np.inf
    for s in range(t.row.size[0]):
        j = t.row.support[s]
        rate = sign * t.row.value[j]
        move = np.sign(rate) if t.move[j] == EITHER else float(t.move[j])
        if rate * move > least_pivot:
            t.candidates[count], t.rates[count], t.slacks[count] = j, rate * move, t.d[j] * move
            if t.slacks[count] + tolerance < reach * t.rates[count]:
                reach = (t.slacks[count] + tolerance) / t.rates[count]
            count += 1
    count = _shortlist(t, count, reach, abs(excess))
    # Each group of near ties lowers the slope of the dual objective. Take the last that leaves it rising.
    entering, passed, slope, largest = -1, 0, abs(excess), 0.0
    t.counts[FLIPS] = 0
    while passed < count and slope > 0:
        reach = np.inf
        for s in range(passed, count):
            if t.slacks[s] + tolerance < reach * t.rates[s]:
                reach = (t.slacks[s] + tolerance) / t.rates[s]
        first = passed
        passed, drop = _pass(t, passed, count, max(reach, 0.0))
        if passed == first:
            break
        slope -= drop
        best = first
        for s in range(first, passed):
            if t.rates[s] > t.rates[best]:
                best = s
        largest = max(largest, t.rates[best])
        if t.rates[best] >= _ACCEPTABLE_PIVOT * min(largest, 1.0):
            entering, t.counts[FLIPS] = signed(t.candidates[best]), first
    return entering


@inlined
def _shortlist(t: Tableau, count: int, reach: float, slope: float) -> int:
    """Bring to the front, in steps of growing length, enough candidates to use the slope up."""
    passed, reach = 0, max(reach, 0.0)
    while passed < count and slope > 0 and reach < np.inf:
        passed, drop = _pass(t, passed, count, reach * (1 + 1e-9))
        slope -= drop
        reach = 4 * reach + 1e-9
    return passed


@inlined
def _pass(t: Tableau, passed: int, count: int, reach: float) -> tuple[int, float]:
    """Move up the candidates whose ratio is within reach. Returns their new end, and what they take off the slope."""
    drop = 0.0
    for s in range(passed, count):
        if t.slacks[s] <= reach * t.rates[s] * (1 + 1e-15):
            j = t.candidates[s]
            drop += t.rates[s] * (t.upper[j] - t.lower[j])
            t.candidates[s], t.candidates[passed] = t.candidates[passed], j
            t.rates[s], t.rates[passed] = t.rates[passed], t.rates[s]
            t.slacks[s], t.slacks[passed] = t.slacks[passed], t.slacks[s]
            passed += 1
    return passed, drop


@subroutine
def primal_ratio_test(t: Tableau, f: Factors, direction: float) -> tuple[int, float]:
    """The position that blocks the entering variable and the length of the step; or −1 and infinity."""
    column, least_pivot, reach = t.column, _least_pivot(t, f), np.inf
    for s in range(column.size[0]):
        rate = -direction * column.value[column.support[s]]
        if abs(rate) > least_pivot:
            room = max(_room(t, f.basic[column.support[s]], rate), 0.0)
            reach = min(reach, (room + t.reals[PRIMAL_TOLERANCE]) / abs(rate))
    p, step, largest = -1, np.inf, least_pivot
    for s in range(column.size[0] if reach < np.inf else 0):
        k = column.support[s]
        rate = -direction * column.value[k]
        if abs(rate) > largest and _room(t, f.basic[k], rate) <= reach * abs(rate):
            p = signed(k)
            step = _room(t, f.basic[k], rate) / abs(rate)
            largest = abs(rate)
    return p, step


@inlined
def _room(t: Tableau, j: int, rate: float) -> float:
    return float(t.upper[j] - t.x[j] if rate > 0 else t.x[j] - t.lower[j])
