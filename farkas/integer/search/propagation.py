"""Bound propagation: in a row Σ aⱼzⱼ = 0, the bounds of the other terms bound each one.

Each row is loosened by its tolerance and by the rounding errors of its sum, so no point that meets it is lost.
"""

import numpy as np

from farkas.arrays import Floats, Indices
from farkas.compiled.bitset import first_from, insert, remove
from farkas.compiled.jit import inlined, kernel
from farkas.linear.simplex.state import Lines

_TOLERANCE = 1e-6
_ROUNDING = 2.0**-51  # of a row's terms, for each of them
_WORTHWHILE = 0.05  # of a continuous variable's range
LARGEST_BOUND = 1e9
_SWEEPS = 8


@kernel
def propagate(
    columns: Lines, rows: Lines, grain: Floats, lower: Floats, upper: Floats, changed: Indices, due: Indices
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
            feasible = _tighten(columns, rows, grain, lower, upper, i, due)
            remove(due, i)
            i = first_from(due, i + 1, m)
    due[:] = 0
    return feasible


@inlined
def _tighten(columns: Lines, rows: Lines, grain: Floats, lower: Floats, upper: Floats, i: int, due: Indices) -> bool:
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
        room = _TOLERANCE + _ROUNDING * (rows.start[i + 1] - rows.start[i] + 4) * size - least
        if open_terms == 0 and room < 0:
            return False
        if open_terms > 1 or widest <= room:
            continue
        for e in range(rows.start[i], rows.start[i + 1]):
            j, a = rows.other[e], sign * rows.value[e]
            own = lower[j] if a > 0 else upper[j]
            if j < n and np.isinf(own) == (open_terms == 1):
                bound = room / a + (0.0 if open_terms else own)
                if _narrow(grain, lower, upper, j, bound, a > 0):
                    _wake(columns, j, due)
    return True


@inlined
def _narrow(grain: Floats, lower: Floats, upper: Floats, j: int, bound: float, from_above: bool) -> bool:
    least_gain = 0.5
    if grain[j]:
        bound = np.floor(bound + _TOLERANCE) if from_above else np.ceil(bound - _TOLERANCE)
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
