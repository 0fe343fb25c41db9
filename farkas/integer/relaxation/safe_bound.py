"""A node's bound, with every rounding error charged against it (Neumaier and Shcherbina, 2004).

Theorem. For any multipliers y, cᵀx = yᵀAx + (c − Aᵀy)ᵀx, so the least values of those terms over the node's box add up
to a bound. The simplex method only suggests y: nothing that it computed is trusted.
"""

from typing import NamedTuple

import numpy as np

from farkas.arrays import Floats
from farkas.compiled.jit import inlined, subroutine
from farkas.linear.simplex.state import Tableau

_ERROR = 2.0**-52  # per operation, with room for the rounding of the data
_UNDERFLOW = 1e-290
_NOISE, _CANCELLATION = 1e-11, 1e-7  # of a reduced cost's terms: where its bound is far, and where it has none


class Weighing(NamedTuple):
    lower: Floats  # of the columns, as the root's rows imply them
    upper: Floats
    d: Floats  # gets the reduced costs, each moved toward 0 by its error
    sizes: Floats


@subroutine
def safe_bound(
    t: Tableau, box: tuple[Floats, Floats], w: Weighing, cost: Floats, y: Floats, share: float, forgiving: bool
) -> float:
    """From `share` times y. If `forgiving`, a reduced cost that nearly cancels counts as 0, which is a guess."""
    n, total, size, count, largest = len(w.d), 0.0, 0.0, 4, 0.0
    for j in range(n):
        w.d[j], w.sizes[j] = cost[j], abs(cost[j])
    for i in range(len(y)):
        multiplier = share * y[i]
        term = multiplier * (box[0][n + i] if multiplier > 0 else box[1][n + i])
        if multiplier != 0 and np.isfinite(term):
            total, size, count, largest = total + term, size + abs(term), count + 1, max(largest, abs(multiplier))
            for e in range(t.rows.start[i], t.rows.start[i + 1] - 1):
                w.d[t.rows.other[e]] -= multiplier * t.rows.value[e]
                w.sizes[t.rows.other[e]] += abs(multiplier * t.rows.value[e]) + _UNDERFLOW
    for j in range(n):
        d, lower, upper = w.d[j], max(box[0][j], w.lower[j]), min(box[1][j], w.upper[j])
        error = _ERROR * (t.columns.start[j + 1] - t.columns.start[j] + 4) * w.sizes[j]
        w.d[j] = np.sign(d) * max(abs(d) - error, 0.0)
        term = min(_least_product(d, error, lower), _least_product(d, error, upper))
        missing = np.isinf(lower if d > 0 else upper)
        if forgiving and abs(d) <= (_CANCELLATION if missing else _NOISE) * w.sizes[j] + missing * _NOISE * largest:
            term, w.d[j] = d * min(max(t.x[j], lower), upper), 0.0
        total, size, count = total + term, size + abs(term), count + (term != 0)
    return total - _ERROR * count * size if np.isfinite(size) else -np.inf


@inlined
def _least_product(d: float, error: float, x: float) -> float:
    factor = d - error if x > 0 else d + error
    return factor * x if factor != 0 else 0.0
