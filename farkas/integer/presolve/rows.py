"""The rows that presolve can do without."""

import numpy as np

from farkas.integer.presolve.draft import Draft, NoPoint, is_whole
from farkas.integer.relaxation.propagation import TOLERANCE

_ROUNDING = 2.0**-50
_UNSEEN, _MOST_UNSEEN = 1e-13, 1e-9  # a violation that no check would mind: as a share of the side, and in all


def turn_singletons_into_bounds(d: Draft) -> None:
    """Those of continuous columns. Propagation does it for the others, which leaves their rows redundant."""
    e = np.flatnonzero((d.lengths()[d.i] == 1) & ~d.integer[d.j] & ~d.column_has_text[d.j])
    i, j, a = d.i[e], d.j[e], d.a[e]
    with np.errstate(all="ignore"):
        ends = np.sort(np.stack((d.row_lower[i] / a, d.row_upper[i] / a)), axis=0)
        is_exact = ((np.abs(a) == 1) & ~d.row_has_text[i]) | np.isinf(ends)
        ends += np.where(is_exact, 0.0, _ROUNDING * np.abs(ends) * [[-1], [1]])
    lower, upper = d.lower.copy(), d.upper.copy()
    np.maximum.at(lower, j, ends[0])
    np.minimum.at(upper, j, ends[1])
    # Whether bounds that cross do so by more than the tolerance is for the search to say.
    fits = (lower <= upper) & (lower < np.inf) & (upper > -np.inf)
    fits[j[d.row_lower[i] > d.row_upper[i]]] = False
    d.lower, d.upper = np.where(fits, lower, d.lower), np.where(fits, upper, d.upper)
    d.drop_rows(np.bincount(i[fits[j]], minlength=d.m) > 0)


def obey_forcing_rows(d: Draft) -> None:
    """A row that is met only with every term at its least, or at its greatest, fixes them all."""
    is_exact_row = d.whole_rows()[d.i]
    for sign, side in ((1, d.row_upper), (-1, d.row_lower)):
        ends = np.where(sign * d.a > 0, d.lower[d.j], d.upper[d.j])
        is_exact = ((ends == 0) | (is_whole(ends) & is_exact_row)) & ~d.column_has_text[d.j]
        forces = (d.by_row(~is_exact) == 0) & (d.by_row(d.a * np.where(is_exact, ends, 0.0)) == side)
        e = np.flatnonzero((forces & (~d.row_has_text | (side == 0)))[d.i])
        d.lower[d.j[e]] = d.upper[d.j[e]] = ends[e]


def drop_redundant_rows(d: Draft) -> None:
    """Raises NoPoint."""
    least, most = (d.by_row(terms) for terms in d.extreme_terms())
    if ((d.lengths() == 0) & ((d.row_lower > TOLERANCE) | (d.row_upper < -TOLERANCE))).any():
        raise NoPoint
    below, above = (np.minimum(_UNSEEN * np.abs(side), _MOST_UNSEEN) for side in (d.row_lower, d.row_upper))
    d.drop_rows((least >= d.row_lower - below) & (most <= d.row_upper + above))


def merge_parallel_rows(d: Draft) -> None:
    """Rows with the same entries, or with the opposite ones, become the first of them."""
    A, rows = d.matrix, np.flatnonzero((d.lengths() > 1) & ~d.row_has_text)
    signs = np.zeros(d.m)
    signs[rows] = np.sign(d.a[A.indptr[rows]])
    prints = signs * (A @ np.random.default_rng(0).uniform(1, 2, d.n))
    _, first, group = np.unique(prints[rows], return_index=True, return_inverse=True)
    is_later = rows != (leaders := rows[first[group]])
    rows, leaders = rows[is_later], leaders[is_later]
    turns = signs[rows] * signs[leaders]
    is_same = abs(A[leaders] - A[rows].multiply(turns[:, None])).sum(axis=1) == 0
    lower, upper = d.row_lower.copy(), d.row_upper.copy()
    rows, leaders, turns = rows[is_same], leaders[is_same], turns[is_same]
    np.maximum.at(lower, leaders, np.where(turns > 0, d.row_lower[rows], -d.row_upper[rows]))
    np.minimum.at(upper, leaders, np.where(turns > 0, d.row_upper[rows], -d.row_lower[rows]))
    fits = lower <= upper
    d.row_lower, d.row_upper = np.where(fits, lower, d.row_lower), np.where(fits, upper, d.row_upper)
    d.drop_rows(np.bincount(rows[fits[leaders]], minlength=d.m) > 0)
