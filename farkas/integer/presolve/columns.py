"""The columns that presolve can do without."""

import numpy as np

from farkas.arrays import Floats, Indices
from farkas.integer.presolve.draft import Draft, NoPoint, is_whole


def fix_unopposed_columns(d: Draft) -> None:
    """Where neither a row nor the objective minds a column's move toward a bound, some optimum has it there."""
    has_lower, has_upper = np.isfinite(d.row_lower)[d.i], np.isfinite(d.row_upper)[d.i]
    held_up = d.in_columns(np.where(d.a > 0, has_lower, has_upper)) | (d.sign * d.c < 0)
    held_down = d.in_columns(np.where(d.a > 0, has_upper, has_lower)) | (d.sign * d.c > 0)
    is_plain = ~d.column_has_text & (d.lower < d.upper)
    falls = is_plain & ~held_up & np.isfinite(d.lower)
    rises = is_plain & ~held_down & np.isfinite(d.upper) & ~falls
    d.upper[falls], d.lower[rises] = d.lower[falls], d.upper[rises]


def remove_fixed_columns(d: Draft) -> None:
    """Unless that would round the side of a row. One column always stays."""
    is_exact = (d.lower == 0) | (is_whole(d.lower) & ~d.in_columns(~d.whole_rows()[d.i]))
    goes = d.is_kept & (d.lower == d.upper) & is_exact & ~d.column_has_text
    columns = np.flatnonzero(goes)[: np.count_nonzero(d.is_kept) - 1]
    if len(columns):
        d.substitute(columns, d.lower[columns], np.zeros(len(columns)), columns)


def remove_twin_columns(d: Draft) -> None:
    """An equation of two columns, x = ±y + k, takes one of them away. Raises NoPoint."""
    e = np.flatnonzero(((d.lengths() == 2) & (d.row_lower == d.row_upper) & d.whole_rows())[d.i]).reshape(-1, 2)
    e = e[(np.abs(d.a[e[:, 0]]) == np.abs(d.a[e[:, 1]])) & (d.row_lower[d.i[e[:, 0]]] % d.a[e[:, 0]] == 0)]
    own, other = np.append(e, e[:, ::-1], axis=0).T
    remove_twins(d, d.j[own], d.row_lower[d.i[own]] / d.a[own], -d.a[other] / d.a[own], d.j[other])


def remove_twins(d: Draft, columns: Indices, constants: Floats, signs: Floats, sources: Indices) -> None:
    """Those that can go at once, and exactly. Each is its whole constant plus its sign times its source."""
    if not len(columns):
        return
    has_whole_box = (is_whole(d.lower) | np.isinf(d.lower)) & (is_whole(d.upper) | np.isinf(d.upper))
    is_plain = has_whole_box & ~d.column_has_text
    can_go = is_plain & ~d.in_columns(~d.whole_rows()[d.i])
    has_whole_cost = is_whole(d.c) & ~d.cost_has_text
    adds_exactly = (d.c[columns] == 0) | (has_whole_cost[columns] & has_whole_cost[sources])
    k = np.flatnonzero(can_go[columns] & is_plain[sources] & adds_exactly & is_whole(constants))
    stays, goes, chosen = set[int](), set[int](), []
    for place, column, source in zip(k.tolist(), columns[k].tolist(), sources[k].tolist(), strict=True):
        if not (column in stays or column in goes or source in goes):
            chosen.append(place)
            goes.add(column)
            stays.add(source)
    if not chosen:
        return
    columns, constants, signs, sources = columns[chosen], constants[chosen], signs[chosen], sources[chosen]
    ends = np.sort(signs * (np.stack((d.lower[columns], d.upper[columns])) - constants), axis=0) + 0.0
    np.maximum.at(d.lower, sources, ends[0])
    np.minimum.at(d.upper, sources, ends[1])
    if (d.lower[sources] > d.upper[sources]).any():
        raise NoPoint
    d.integer[sources[d.integer[columns]]] = True
    d.substitute(columns, constants, signs, sources)


def mark_implied_integers(d: Draft) -> None:
    """A column that an equation makes a sum of whole terms is whole, and cuts can use that."""
    is_open = ~d.integer[d.j]
    defines = d.whole_rows() & (d.row_lower == d.row_upper) & (d.by_row(is_open) == 1)
    marked = d.in_columns(is_open & defines[d.i] & (np.abs(d.a) == 1)) & ~d.column_has_text
    marked &= (d.lower == np.rint(d.lower)) & (d.upper == np.rint(d.upper))
    d.integer |= marked
