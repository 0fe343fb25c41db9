"""When a search begins again on a smaller program, because better solutions have narrowed its root."""

import numpy as np

from farkas.arrays import Floats
from farkas.integer.search.node_solver import NodeSolver

_SOON, _EARLY = 1.5, 20  # times the root's pivots
_EARLY_GAIN, _LATE_GAIN = 0.2, 0.6  # the share of the integer variables that are fixed, or of the objective's range


def narrowed_box(solver: NodeSolver, root_pivots: int) -> Floats | None:
    """The columns' bounds for a restart, if one is worth more than the tree so far."""
    given, best, times = solver.given, solver.best, solver.lp.engine.iterations / root_pivots
    if times < _SOON or best.found is None:
        return None
    box = np.where(given.integer, solver.root_box[:, : given.columns], (given.col_lower, given.col_upper))
    were_free = given.integer & (given.col_lower < given.col_upper)
    gain = float(np.count_nonzero((box[0] == box[1]) & were_free)) / max(1.0, float(were_free.sum()))
    # Where one variable is the objective, as a makespan is, its bound shrinks every big-M that rests on it.
    if len(costed := np.flatnonzero(given.c)) == 1:
        j, way = int(costed[0]), float(given.sign * np.sign(given.c[costed[0]]))
        near, far = way * box[:: int(way), j]
        limit = best.cutoff / best.unit / abs(float(given.c[j]))
        limit += 1e-9 * (1 + abs(limit))
        if near < limit < far:
            box[int(way > 0), j] = way * limit
            gain = max(gain, 1.0 if far == np.inf else (far - limit) / (far - near))
    return box if gain > (_EARLY_GAIN if times < _EARLY else _LATE_GAIN) else None
