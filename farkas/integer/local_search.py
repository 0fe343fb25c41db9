"""A search for solutions that needs no LP, after feasibility jump (Luteberget and Sartor, 2023).

One variable at a time jumps to where it mends a violated row. Where no jump lessens the weighted violation, the
violated rows weigh more, until one does. The objective is one more row, which after each solution asks for a better
one. It promises nothing, and has no bound.
"""

import math
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array, vstack

from farkas.arrays import Flags, Floats, Indices
from farkas.checks.implied_bounds import whole_box
from farkas.claim import Claim
from farkas.compiled.dice import Dice, below, dice_for
from farkas.compiled.jit import inlined, kernel, subroutine
from farkas.monitor import Monitor
from farkas.problems.linear import LinearProgram

_WORK_PER_PAUSE = 1_000_000
_ROWS_TRIED, _JUMPS_TRIED = 3, 12  # for one move; the second is per row
_REST, _MORE_REST = 3, 8  # moves for which a variable stays where it has jumped
_SLACK = 1e-9
_BETTER, _BETTER_IF_CONTINUOUS = 1e-6, 1e-3  # relative; a continuous objective would creep
_MOVES, _VIOLATED, _WORK = range(3)


class _Lines(NamedTuple):
    starts: Indices
    others: Indices
    entries: Floats


class _Walk(NamedTuple):
    """The last row is the objective."""

    rows: _Lines
    columns: _Lines
    row_lower: Floats
    row_upper: Floats
    lower: Floats
    upper: Floats
    integer: Flags
    x: Floats
    activities: Floats
    weights: Floats
    violated: Indices
    places: Indices  # of each row among the violated, or −1
    rests_until: Indices
    counts: Indices
    dice: Dice


def local_search(program: LinearProgram, monitor: Monitor, seed: int, budget: float = math.inf) -> Claim:
    """The budget is in entries of the matrix visited. The program has no semi-continuous variables."""
    walk, best = _walk_from(program, seed), None
    better = _BETTER_IF_CONTINUOUS if program.c[~program.integer].any() else _BETTER
    while walk.counts[_WORK] < budget and not monitor.stop_reason():
        found, pause = None, min(walk.counts[_WORK] + _WORK_PER_PAUSE, budget)
        while walk.counts[_WORK] < pause and _mend(walk, float(pause)):
            found = best = walk.x.copy()
            walk.counts[_WORK] += len(best) // 4 + 500
            _ask_for_better(walk, better)
        if found is not None:
            monitor.offer(Claim("feasible", x=found))
            if not program.c.any():
                break
    return Claim.stopped(monitor.stop_reason() or "node_limit", best)


def _walk_from(program: LinearProgram, seed: int) -> _Walk:
    box, m, n = whole_box(program), program.rows + 1, program.columns
    A = csr_array(vstack((program.csr, csr_array(program.sign * program.c[None, :])), format="csr"))
    A.eliminate_zeros()
    sizes = abs(A).max(axis=1).toarray().ravel()
    sizes[sizes == 0] = 1.0
    A.data /= np.repeat(sizes, np.diff(A.indptr))
    lines = (_Lines(each.indptr.astype(np.int64), each.indices.astype(np.int64), each.data) for each in (A, A.tocsc()))
    sides = np.append(program.row_lower, -np.inf) / sizes, np.append(program.row_upper, np.inf) / sizes
    columns = (np.array(each) for each in (box.col_lower, box.col_upper, program.integer))
    x = np.clip(np.zeros(n) if program.start.x is None else program.start.x, box.col_lower, box.col_upper)
    marks = (np.zeros(m, dtype=np.int64), np.full(m, -1), np.zeros(n, dtype=np.int64), np.zeros(3, dtype=np.int64))
    walk = _Walk(*lines, *sides, *columns, x, A @ x, np.ones(m), *marks, dice_for(seed))  # type: ignore[call-arg,arg-type]
    _review_all(walk)
    return walk


@kernel
def _review_all(walk: _Walk) -> None:
    for i in range(len(walk.weights)):
        _review(walk, i)


@kernel
def _ask_for_better(walk: _Walk, share: float) -> None:
    last = len(walk.weights) - 1
    walk.row_upper[last] = walk.activities[last] - share * (1 + abs(walk.activities[last]))
    _review(walk, last)


@kernel
def _mend(walk: _Walk, pause: float) -> bool:
    """Move until no row is violated. Returns False if the work reaches `pause` first."""
    counts = walk.counts
    while counts[_VIOLATED] > 0:
        if counts[_WORK] >= pause:
            return False
        counts[_MOVES] += 1
        j, value, gain = _best_jump(walk)
        if gain <= 0:
            for k in range(counts[_VIOLATED]):
                walk.weights[walk.violated[k]] += 1
            counts[_WORK] += counts[_VIOLATED] // 4 + 10
        if j >= 0 and (gain > 0 or below(walk.dice, 20) == 0):
            _move(walk, j, value)
    return True


@subroutine
def _best_jump(walk: _Walk) -> tuple[int, float, float]:
    """Of a sample: the variable or −1, its new value, and the weighted violation that this takes away."""
    rows, best, best_value, best_gain = walk.rows, -1, 0.0, -np.inf
    for _ in range(min(_ROWS_TRIED, walk.counts[_VIOLATED])):
        i = walk.violated[below(walk.dice, walk.counts[_VIOLATED])]
        first, length = rows.starts[i], rows.starts[i + 1] - rows.starts[i]
        lack = min(max(walk.activities[i], walk.row_lower[i]), walk.row_upper[i]) - walk.activities[i]
        offset, tried = below(walk.dice, length), 0
        for step in range(length):
            k = first + (offset + step) % length
            j = rows.others[k]
            value = _landing(walk, j, lack / rows.entries[k])
            walk.counts[_WORK] += 1
            if value == walk.x[j] or walk.rests_until[j] > walk.counts[_MOVES]:
                continue
            gain, tried = _gain(walk, j, value - walk.x[j]), tried + 1
            if gain > best_gain:
                best, best_value, best_gain = j, value, gain
            if tried == _JUMPS_TRIED:
                break
    return best, best_value, best_gain


@inlined
def _landing(walk: _Walk, j: int, step: float) -> float:
    if walk.integer[j]:
        step = np.ceil(step - _SLACK) if step > 0 else np.floor(step + _SLACK)
    return min(max(walk.x[j] + step, walk.lower[j]), walk.upper[j])  # type: ignore[no-any-return]


@inlined
def _violation(walk: _Walk, i: int, activity: float) -> float:
    """Being violated at all counts too, or a big-M would hide it."""
    amount = max(walk.row_lower[i] - activity, activity - walk.row_upper[i])
    return 0.5 + amount if amount > _SLACK else 0.0


@inlined
def _gain(walk: _Walk, j: int, step: float) -> float:
    columns, gain = walk.columns, 0.0
    for k in range(columns.starts[j], columns.starts[j + 1]):
        i = columns.others[k]
        now = walk.activities[i]
        gain += walk.weights[i] * (_violation(walk, i, now) - _violation(walk, i, now + step * columns.entries[k]))
    walk.counts[_WORK] += columns.starts[j + 1] - columns.starts[j]
    return gain


@subroutine
def _move(walk: _Walk, j: int, value: float) -> None:
    columns, step = walk.columns, value - walk.x[j]
    walk.x[j], walk.rests_until[j] = value, walk.counts[_MOVES] + _REST + below(walk.dice, _MORE_REST)
    for k in range(columns.starts[j], columns.starts[j + 1]):
        walk.activities[columns.others[k]] += step * columns.entries[k]
        _review(walk, columns.others[k])


@subroutine
def _review(walk: _Walk, i: int) -> None:
    is_violated, count = _violation(walk, i, walk.activities[i]) > 0, walk.counts[_VIOLATED]
    if is_violated and walk.places[i] < 0:
        walk.violated[count], walk.places[i], walk.counts[_VIOLATED] = i, count, count + 1
    elif not is_violated and walk.places[i] >= 0:
        last = walk.violated[count - 1]
        walk.violated[walk.places[i]], walk.places[last] = last, walk.places[i]
        walk.places[i], walk.counts[_VIOLATED] = -1, count - 1
