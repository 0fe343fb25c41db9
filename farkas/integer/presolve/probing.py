"""Propagation for presolve: from the bounds as they are, and from each value of each binary variable in turn.

Theorem. What follows from both values of a variable holds anyway. So a value that leaves no point is ruled out, and a
variable that both values fix, but differently, is a twin of it.
"""

import numpy as np

from farkas.arrays import Floats, Indices
from farkas.compiled.bitset import empty_bitset
from farkas.compiled.jit import kernel
from farkas.integer.presolve.columns import remove_twins
from farkas.integer.presolve.draft import Draft, NoPoint
from farkas.integer.relaxation.propagation import NO_LOG, Log, copy_box, propagate
from farkas.linear.simplex.engine import with_row_activities
from farkas.linear.simplex.state import Lines, lines_of

_WORK, _WORK_PER_ENTRY = 5e6, 200
_PATIENCE = 0.1  # of that work, after the last probe that was of use


def propagate_bounds(d: Draft) -> None:
    """Raises NoPoint."""
    lines, box = _lines_and_box(d)
    if not propagate(*lines, d.integer.astype(np.float64), box[0], box[1], np.arange(d.n), empty_bitset(d.m), NO_LOG):
        raise NoPoint
    _adopt(d, box)


def probe(d: Draft) -> None:
    """Raises NoPoint."""
    lines, box = _lines_and_box(d)
    reach = np.bincount(d.j, d.lengths()[d.i], d.n).astype(np.float64)  # the entries that a change of each one wakes
    binaries = np.flatnonzero(d.integer & (d.upper - d.lower == 1))
    order = binaries[np.argsort(-np.bincount(d.j, minlength=d.n)[binaries], kind="stable")]
    twins, trials, work = np.full((3, d.n), -1.0), np.empty((2, *box.shape)), _WORK + _WORK_PER_ENTRY * len(d.a)
    grain = d.integer.astype(np.float64)
    if not _probe(*lines, grain, box, trials, order, reach, work, twins, empty_bitset(d.m), NO_LOG):
        raise NoPoint
    _adopt(d, box)
    columns = np.flatnonzero(twins[2] >= 0)
    remove_twins(d, columns, twins[0, columns], twins[1, columns], twins[2, columns].astype(np.int64))


def _lines_and_box(d: Draft) -> tuple[tuple[Lines, Lines], Floats]:
    whole = with_row_activities(d.matrix)
    box = np.stack((np.append(d.lower, d.row_lower), np.append(d.upper, d.row_upper)))
    return (lines_of(whole.tocsc()), lines_of(whole)), box


def _adopt(d: Draft, box: Floats) -> None:
    """Bounds found for continuous columns would only slow the LP."""
    d.lower, d.upper = np.where(d.integer, box[:, : d.n] + 0.0, (d.lower, d.upper))
    if (d.lower > d.upper)[d.integer].any():
        raise NoPoint


@kernel
def _probe(
    columns: Lines,
    rows: Lines,
    grain: Floats,
    box: Floats,
    trials: Floats,
    order: Indices,
    reach: Floats,
    work: float,
    twins: Floats,
    due: Indices,
    log: Log,
) -> bool:
    """False if no point is left. A twin gets its constant, its sign and its source."""
    patience = _PATIENCE * work
    left = patience
    for place in range(len(order)):
        j, possible, last = order[place], 0, 0
        if min(work, left) < 0:
            break
        if box[0, j] == box[1, j] or twins[2, j] >= 0:
            continue
        for side in range(2):
            trial = trials[side]
            copy_box(box, trial)
            trial[1 - side, j] = box[side, j]
            if propagate(columns, rows, grain, trial[0], trial[1], order[place : place + 1], due, log):
                possible, last = possible + 1, side
        if possible == 0:
            return False
        spent, start = float(box.shape[1]), box[0, j]
        for k in range(len(grain)):
            for side in range(2):
                spent += reach[k] * (trials[side, 0, k] != box[0, k] or trials[side, 1, k] != box[1, k])
            if possible == 2 and grain[k] and k != j and twins[2, k] < 0:
                at_first, step = trials[0, 0, k], trials[1, 0, k] - trials[0, 0, k]
                if abs(step) == 1 and at_first == trials[0, 1, k] and trials[1, 0, k] == trials[1, 1, k]:
                    twins[0, k], twins[1, k], twins[2, k], left = at_first - step * start, step, j, patience
            other = last if possible == 1 else 0
            box[0, k] = min(trials[last, 0, k], trials[other, 0, k])
            box[1, k] = max(trials[last, 1, k], trials[other, 1, k])
        work, left = work - spent, patience if possible == 1 else left - spent
    return True
