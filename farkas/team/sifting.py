"""Sifting (Bixby, Gregory, Lustig, Marsten and Shanno, 1992), for an LP with far more columns than rows.

Theorem. Hold some columns on their bounds, and solve for the others. If no held column's reduced cost draws it off its
bound, that basis is optimal for the whole LP.
"""

from contextlib import closing

import numpy as np
from scipy.sparse import csr_array

from farkas.arrays import Codes, Floats, Indices
from farkas.claim import AT_LOWER, AT_UPPER, AT_ZERO
from farkas.engines.highs.growing import GrowingLp
from farkas.monitor import Monitor
from farkas.problems.linear import LinearProgram, Sparse

_WIDE, _MANY_COLUMNS = 20, 10_000  # the first is columns per row
_FIRST_PER_ROW, _MORE_PER_ROW = 3, 2
_PENALTY = 10  # times the largest cost, for missing a row
_TOLERANCE = 1e-7


def is_worth_sifting(program: LinearProgram) -> bool:
    is_wide = program.columns >= max(_WIDE * program.rows, _MANY_COLUMNS)
    return is_wide and program.rows > 0 and program.start.basis is None


def sifted(program: LinearProgram, monitor: Monitor, seed: int) -> tuple[Codes | None, int]:
    """A basis to start from, which is most often optimal, and the pivots that it took."""
    lower, upper, costs = program.col_lower, program.col_upper, program.sign * program.c
    places = np.select((np.isfinite(lower), np.isfinite(upper)), (AT_LOWER, AT_UPPER), AT_ZERO).astype(np.int8)
    held_at = np.select((places == AT_LOWER, places == AT_UPPER), (lower, upper), 0.0)
    columns = csr_array(program.csr.T)
    lengths = np.sqrt(1 + columns.multiply(columns).sum(axis=1))
    entering = _best_in_each_row(columns, costs / np.diff(columns.indptr).clip(min=1), _FIRST_PER_ROW)
    working, pivots, first = np.zeros(0, dtype=np.int64), 0, _with_penalties(program, held_at)
    with closing(GrowingLp(first, monitor, seed, by_columns=True)) as lp:
        # Once most columns are in, the whole LP costs no more.
        while len(entering) and 2 * len(working) < program.columns:
            lp.add_columns(
                columns[entering], costs[entering], ((lower - held_at)[entering], (upper - held_at)[entering])
            )
            working, optimum = np.concatenate((working, entering)), lp.solve()
            pivots += lp.pivots
            if optimum is None or monitor.stop_reason():
                return None, pivots
            reduced = costs - columns @ optimum[1]
            gains = np.maximum(-reduced * (upper > held_at), reduced * (lower < held_at))
            gains[working] = 0.0
            entering = np.flatnonzero(gains > _TOLERANCE)
            if len(entering) > _MORE_PER_ROW * program.rows:
                entering = entering[_best_in_each_row(columns[entering], -(gains / lengths)[entering], _MORE_PER_ROW)]
        if not len(working) or (basis := lp.basis()) is None:
            return None, pivots
    places[working] = basis[first.columns : first.columns + len(working)]
    return np.concatenate((places, basis[-program.rows :])), pivots


def _with_penalties(program: LinearProgram, held_at: Floats) -> LinearProgram:
    """The rows, as seen from where the columns are held, with a costly column for each one that is missed there."""
    activities = program.A @ held_at
    lower, upper = program.row_lower - activities, program.row_upper - activities
    missed = np.flatnonzero((lower > 0) | (upper < 0))
    k, none = len(missed), np.zeros(len(missed), dtype=np.bool_)
    A = csr_array((np.where(lower[missed] > 0, 1.0, -1.0), (missed, np.arange(k))), shape=(program.rows, k))
    costs = np.full(k, _PENALTY * (float(np.abs(program.c).max()) or 1.0))
    return LinearProgram("min", costs, A, lower, upper, np.zeros(k), np.full(k, np.inf), none, none)


def _best_in_each_row(columns: Sparse, scores: Floats, count: int) -> Indices:
    """The least score is the best."""
    order = np.argsort(scores, kind="stable")
    by_row = columns[order].tocsc()
    ranks = np.arange(by_row.nnz) - np.repeat(by_row.indptr[:-1], np.diff(by_row.indptr))
    best: Indices = order[np.unique(by_row.indices[ranks < count])]
    return best
