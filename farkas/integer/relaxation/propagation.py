"""Bound propagation: in a row Σ aⱼzⱼ = 0, the bounds of the other terms bound each one.

Each row is loosened by its tolerance and by the rounding errors of its sum, so no point that meets it is lost.
"""

from typing import NamedTuple

import numpy as np

from farkas.arrays import Floats, Indices
from farkas.compiled.bitset import first_from, insert, remove
from farkas.compiled.jit import inlined, kernel, signed, subroutine
from farkas.linear.simplex.state import Lines

TOLERANCE = 1e-6
TERM_ROUNDING = 2.0**-51  # of a row's terms, for each of them
_WORTHWHILE = 0.05  # of a continuous variable's range
LARGEST_BOUND = 1e9
_SWEEPS = 8
SIZE, FIRST, CONFLICT = range(3)
HEAD = 4


class Log(NamedTuple):
    """For a proof. Each row that was of use leaves its number and side, how many premises and conclusions follow, a
    key and a reason for each premise, and for each conclusion its key, its value, and whether it fixes the column."""

    reasons: Indices  # of the columns' lower bounds, and then of their upper; empty where nothing is logged
    entries: Floats
    marks: Indices  # how many entries there are, the reason that the first stands for, and that of a conflict


NO_LOG = Log(np.zeros(0, dtype=np.int64), np.zeros(0), np.zeros(3, dtype=np.int64))


@kernel
def propagate(
    columns: Lines, rows: Lines, grain: Floats, lower: Floats, upper: Floats, changed: Indices, due: Indices, log: Log
) -> bool:
    """Tighten the columns' bounds in place, starting from the rows of those `changed`. False if no point is left.

    `grain` is 1 for an integer column. `due` is an empty bitset of the rows.
    """
    m = len(rows.start) - 1
    for j in changed:
        _wake(columns, j, due)
    feasible = True
    for _ in range(_SWEEPS):
        i = first_from(due, 0, m)
        while feasible and i < m:
            feasible = _tighten(columns, rows, grain, lower, upper, i, due, log)
            remove(due, i)
            i = first_from(due, i + 1, m)
    due[:] = 0
    return feasible


@inlined
def _tighten(
    columns: Lines, rows: Lines, grain: Floats, lower: Floats, upper: Floats, i: int, due: Indices, log: Log
) -> bool:
    n = len(lower) - len(rows.start) + 1
    for sign in (1.0, -1.0):
        if np.isinf(upper[n + i] if sign > 0 else lower[n + i]):
            continue
        least, size, widest, open_terms = 0.0, 0.0, 0.0, 0
        for e in range(rows.start[i], rows.start[i + 1]):
            j, a = rows.other[e], sign * rows.value[e]
            term = a * (lower[j] if a > 0 else upper[j])
            if np.isinf(term):
                open_terms += 1
            else:
                least, size = least + term, size + abs(term)
            widest = max(widest, abs(a) * (upper[j] - lower[j]) if j < n else 0.0)
        room = TOLERANCE + TERM_ROUNDING * (rows.start[i + 1] - rows.start[i] + 4) * size - least
        at, is_logged = -1, len(log.reasons) > 0
        if is_logged and log.marks[SIZE] + HEAD + 5 * signed(rows.start[i + 1] - rows.start[i]) > len(log.entries):
            continue
        if open_terms == 0 and room < 0:
            if is_logged:
                log.marks[CONFLICT] = log.marks[FIRST] + log_premises(rows, log, i, sign)
            return False
        if open_terms > 1 or widest <= room:
            continue
        for e in range(rows.start[i], rows.start[i + 1]):
            j, a = rows.other[e], sign * rows.value[e]
            own = lower[j] if a > 0 else upper[j]
            if j < n and np.isinf(own) == (open_terms == 1):
                bound = room / a + (0.0 if open_terms else own)
                if narrow(grain, lower, upper, j, bound, a > 0):
                    _wake(columns, j, due)
                    if is_logged:
                        at = at if at >= 0 else log_premises(rows, log, i, sign)
                        is_fixed = grain[j] > 0 and lower[j] == upper[j]
                        log_bound(log, at, signed(j) + n * (a > 0), upper[j] if a > 0 else lower[j], is_fixed)
    return True


@subroutine
def log_premises(rows: Lines, log: Log, i: int, sign: float) -> int:
    at, n = log.marks[SIZE], len(log.reasons) // 2
    end = at + HEAD
    for e in range(rows.start[i], rows.start[i + 1]):
        j = signed(rows.other[e])
        key = j if sign * rows.value[e] > 0 else j + n
        if j < n and log.reasons[key]:
            log.entries[end], log.entries[end + 1] = key, log.reasons[key]
            end += 2
    log.entries[at], log.entries[at + 1] = i, sign > 0
    log.entries[at + 2], log.entries[at + 3], log.marks[SIZE] = (end - at - HEAD) // 2, 0, end
    return int(at)


@subroutine
def log_bound(log: Log, at: int, key: int, value: float, is_fixed: bool) -> None:
    end = log.marks[SIZE]
    log.entries[end], log.entries[end + 1], log.entries[end + 2] = key, value, is_fixed
    log.entries[at + 3] += 1
    log.reasons[key], log.marks[SIZE] = log.marks[FIRST] + at, end + 3


@inlined
def narrow(grain: Floats, lower: Floats, upper: Floats, j: int, bound: float, from_above: bool) -> bool:
    least_gain = 0.5
    if grain[j]:
        bound = np.floor(bound + TOLERANCE) if from_above else np.ceil(bound - TOLERANCE)
    else:
        least_gain = _WORTHWHILE * max(min(upper[j] - lower[j], abs(bound) + 1), 1e-3)
    if abs(bound) > LARGEST_BOUND or not (upper[j] - bound if from_above else bound - lower[j]) > least_gain:
        return False
    if from_above:
        upper[j] = bound
    else:
        lower[j] = bound
    return True


@inlined
def _wake(columns: Lines, j: int, due: Indices) -> None:
    for e in range(columns.start[j], columns.start[j + 1]):
        insert(due, columns.other[e])


@inlined
def copy_box(source: Floats, target: Floats) -> None:
    for side in range(2):
        for j in range(source.shape[1]):
            target[side, j] = source[side, j]
