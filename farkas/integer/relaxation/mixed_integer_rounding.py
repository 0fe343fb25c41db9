"""Mixed-integer rounding of sums of rows (Marchand and Wolsey, 2001). On a tableau row it gives Gomory's cut.

Theorem. If Σ aⱼtⱼ ≤ β with every t ≥ 0, and f is the fractional part of β, then Σ gⱼtⱼ ≤ ⌊β⌋, where gⱼ is
⌊aⱼ⌋ + max(frac(aⱼ) − f, 0)/(1 − f) for a whole tⱼ, and min(aⱼ, 0)/(1 − f) for any other.

Each t is a variable's distance from its nearer bound, or from the farther one where that gives a deeper cut. In a
knapsack row, the variables that are measured from above are then a cover, and the cut is a lifted cover inequality.

Rounding errors leave Σ aⱼtⱼ ≤ β + E. As one more term that need not be whole, E adds E/(1 − f) to the right side.
"""

from typing import NamedTuple

import numpy as np

from farkas.arrays import Flags, Floats, Indices
from farkas.compiled.jit import flag, inlined, kernel, signed, subroutine
from farkas.linear.simplex.solves import clear
from farkas.linear.simplex.state import Factors, Lines, Tableau, Vector
from farkas.linear.simplex.tableau import compute_rho

_LEAST_EFFICACY = 1e-4  # the distance by which a cut removes the point
_DYNAMISM = 1e6  # the ratio of a cut's largest coefficient to its smallest
_DIVISORS = 8
_AGGREGATIONS, _TURNS = 5, 12
_WIDEST = 100  # range of a column that may be turned
_NEAR = 1e-6
_ERROR = 1e-12  # of the largest value of a sum's terms, for up to some thousands of rows
_PRESENT = 1e-300  # marks an entry that has cancelled, so that it is not listed twice


class Separator(NamedTuple):
    lower: Floats  # over the columns and rows, as everything here
    upper: Floats
    grain: Floats
    extent: Floats  # the largest magnitude that a column takes, or that a row's terms add up to
    total: Vector  # an equation Σ total·z = 0
    cut: Vector
    shifted: Floats  # per entry of `total`, the coefficient of its distance t from the nearer bound
    distance: Floats
    above: Flags  # whether that is measured from the upper bound
    cuts: Lines  # each is Σ value·x ≤ side, with a largest coefficient of 1
    sums: Lines  # for each cut, the entries of `total` on the rows; past the rows, the columns that are turned
    divisors: Floats
    largest: Floats  # by which it was divided in the end
    sides: Floats
    efficacies: Floats
    stored: Indices
    most_entries: int
    least_fraction: float


@kernel
def cut_tableau_rows(t: Tableau, f: Factors, s: Separator, variables: Indices) -> None:
    for j in variables:
        compute_rho(t, f, signed(f.position[j]))
        clear(s.total)
        for p in t.rho.support[: t.rho.size[0]]:
            if abs(t.rho.value[p]) > 1e-10:
                _add_row(s.total, t.rows, signed(f.row_at[p]), t.rho.value[p])
        _round(t, s, signed(0))


@kernel
def cut_model_rows(t: Tableau, s: Separator, rows: Indices) -> None:
    """Each row, and its sums with further rows that cancel the continuous columns lying between their bounds.

    A row of two columns is a variable bound, and stands in for the plain one where it is nearer. Where both are met, it
    is of use on one side of the sum only, so each side is tried.
    """
    n = len(t.x) - len(t.rows.start) + 1
    for first in rows:
        has_tie = False
        for side in (1.0, -1.0):
            clear(s.total)
            _add_row(s.total, t.rows, first, 1.0)
            for _ in range(_AGGREGATIONS * (has_tie or side > 0)):
                farthest, via, times = _NEAR, -1, 0.0
                for j in s.total.support[: s.total.size[0]]:
                    if j < n and s.grain[j] == 0 and abs(s.total.value[j]) > 1e-9:
                        distance, away = _distance(t, s, j), np.sign(s.upper[j] - t.x[j] - (t.x[j] - s.lower[j]))
                        i, entry, gap = _tightest_row(t, s, j, True)
                        is_tie = i >= 0 and max(distance, gap) < _NEAR
                        has_tie |= is_tie
                        if side * away * s.total.value[j] < 0 if is_tie else i >= 0 and _NEAR < distance >= gap - _NEAR:
                            _add_row(s.total, t.rows, i, -s.total.value[j] / entry)
                        elif distance > farthest:
                            i, entry, gap = _tightest_row(t, s, j, False)
                            if i >= 0 and gap < distance:
                                farthest, via, times = distance, i, -s.total.value[j] / entry
                if _round(t, s, signed(_TURNS)) or via < 0:
                    break
                _add_row(s.total, t.rows, via, times)


@inlined
def _tightest_row(t: Tableau, s: Separator, j: int, variable_bound: bool) -> tuple[int, float, float]:
    """Of the rows of column j that are not in the sum: the row, its entry, and its slack in units of the column."""
    n = len(t.x) - len(t.rows.start) + 1
    best, entry, least = -1, 0.0, np.inf
    for e in range(t.columns.start[j], t.columns.start[j + 1]):
        i = signed(t.columns.other[e])
        first = signed(t.rows.start[i])
        length = signed(t.rows.start[i + 1]) - signed(t.rows.start[i])
        links = length == 3 and s.grain[t.rows.other[first]] + s.grain[t.rows.other[first + 1]] > 0
        gap = _distance(t, s, n + i) / abs(t.columns.value[e])
        if links == variable_bound and s.total.value[n + i] == 0 and gap < least and length < s.most_entries:
            best, entry, least = i, t.columns.value[e], gap
    return best, entry, least


@inlined
def _distance(t: Tableau, s: Separator, j: int) -> float:
    return float(min(t.x[j] - s.lower[j], s.upper[j] - t.x[j]))


@inlined
def _add(v: Vector, j: int, amount: float) -> None:
    if v.value[j] == 0:
        v.support[v.size[0]] = j
        v.size[0] += 1
    total = v.value[j] + amount
    v.value[j] = total if abs(total) > 1e-13 * abs(amount) and total != 0 else _PRESENT


@subroutine
def _add_row(v: Vector, rows: Lines, i: int, times: float) -> None:
    for e in range(rows.start[i], rows.start[i + 1]):
        _add(v, rows.other[e], times * rows.value[e])


@subroutine
def _round(t: Tableau, s: Separator, turns: int) -> bool:
    """Keep the best cut from the sum divided by one of its own coefficients, or by a half, a quarter or an eighth."""
    support, side, error = s.total.support[: s.total.size[0]], 0.0, 0.0
    share = _ERROR * max(1.0, len(support) / 2000)
    for k in range(len(support)):
        j, a = support[k], s.total.value[support[k]]
        s.shifted[k] = s.distance[k] = 0.0
        s.above[k] = above = s.upper[j] - t.x[j] < t.x[j] - s.lower[j]
        if abs(a) > 1e-12:
            side -= a * (s.upper[j] if above else s.lower[j])
            unit = s.grain[j] if s.grain[j] else 1.0
            s.shifted[k], s.distance[k] = (-a if above else a) * unit, max(_distance(t, s, j), 0.0) / unit
            if s.lower[j] == s.upper[j]:
                s.shifted[k] = 0.0
            error += share * abs(a) * (s.extent[j] + abs(s.upper[j] if above else s.lower[j]))
        else:
            error += 2 * abs(a) * s.extent[j]
    if not np.isfinite(side + error):
        return False
    n, (best, divisor) = len(t.x) - len(t.rows.start) + 1, _best_divisor(s, side, turns > 0)
    for k in range(len(support)):
        j = support[k]
        if (
            turns
            and j < n
            and s.grain[j]
            and s.distance[k] > _NEAR
            and s.shifted[k]
            and s.upper[j] - s.lower[j] < _WIDEST
        ):
            turns, side = turns - 1, _turned(s, k, side)
            merit, candidate = _best_divisor(s, side, flag(True))
            if merit > best:
                best, divisor = merit, candidate
                error += share * abs(s.shifted[k]) * (abs(s.upper[j]) + abs(s.lower[j]))
            else:
                side = _turned(s, k, side)
    if best == 0:
        return False
    for candidate in (divisor / 2, divisor / 4, divisor / 8):
        merit = _merit(s, side, candidate)
        if merit > best:
            best, divisor = merit, candidate
    return _keep(t, s, side, divisor, error)


@subroutine
def _best_divisor(s: Separator, side: float, tries_largest: bool) -> tuple[float, float]:
    """With its merit first."""
    best, divisor, tried, last, largest, count = 0.0, 0.0, 0, 0.0, 0.0, s.total.size[0]
    for k in range(count + tries_largest):
        size, is_tried = largest, largest > 1e-6
        if k < count:
            size, is_whole = abs(s.shifted[k]), s.grain[s.total.support[k]] != 0
            largest = max(largest, size * is_whole * s.above[k])
            is_tried = tried < _DIVISORS and is_whole and s.distance[k] > _NEAR and size > 1e-6
        if is_tried and size != last:
            tried, last = tried + 1, size
            for candidate in (size, -size):
                merit = _merit(s, side, candidate)
                if merit > best:
                    best, divisor = merit, candidate
    return best, divisor


@inlined
def _turned(s: Separator, k: int, side: float) -> float:
    """Measure an integer column from its other bound. Returns the new side."""
    width: float = s.upper[s.total.support[k]] - s.lower[s.total.support[k]]
    side = float(side - s.shifted[k] * width)
    s.shifted[k], s.distance[k], s.above[k] = -s.shifted[k], width - s.distance[k], not s.above[k]
    return side


@inlined
def _coefficient(a: float, whole: bool, fraction: float) -> float:
    if whole:
        return float(np.floor(a) + max(a - np.floor(a) - fraction, 0.0) / (1 - fraction))
    return min(a, 0.0) / (1 - fraction)


@subroutine
def _merit(s: Separator, side: float, divisor: float) -> float:
    floor = np.floor(side / divisor)
    fraction, excess, norm = side / divisor - floor, -floor, 1e-9
    if not s.least_fraction < fraction < 1 - s.least_fraction or abs(floor) > 1e7:
        return 0.0
    for k in range(s.total.size[0]):
        g = _coefficient(s.shifted[k] / divisor, s.grain[s.total.support[k]] != 0, fraction)
        excess, norm = excess + g * s.distance[k], norm + g * g
    return float(excess / np.sqrt(norm)) if excess > _NEAR else 0.0


@subroutine
def _keep(t: Tableau, s: Separator, side: float, divisor: float, error: float) -> bool:
    """Write the cut in the columns alone, and store it if it is sparse, well scaled and violated."""
    n, limit = len(t.x) - len(t.rows.start) + 1, np.floor(side / divisor)
    fraction, cut = side / divisor - limit, s.cut
    error /= abs(divisor) * (1 - fraction)
    clear(cut)
    for k in range(s.total.size[0]):
        j = signed(s.total.support[k])
        g = _coefficient(s.shifted[k] / divisor, s.grain[j] != 0, fraction) / (s.grain[j] if s.grain[j] else 1.0)
        if s.shifted[k] != 0:
            above = s.above[k]
            bound = s.upper[j] if above else s.lower[j]
            error += _ERROR * (abs(g) + (1 / s.grain[j] if s.grain[j] else 0.0)) * (s.extent[j] + abs(bound))
        if g != 0:
            limit += -g * bound if above else g * bound
            _add(cut, j, -g if above else g)
            if j >= n:
                _add_row(cut, t.rows, j - n, -g if above else g)
    largest, count, first = 0.0, s.stored[0], signed(s.cuts.start[s.stored[0]])
    for j in cut.support[: cut.size[0]]:
        largest = max(largest, abs(cut.value[j]))
    if largest < 1e-9 or count == len(s.sides) or first + cut.size[0] > len(s.cuts.value):
        return False
    e, activity, norm, limit = first, 0.0, 0.0, (limit + error) / largest
    for j in cut.support[: cut.size[0]]:
        a = cut.value[j] / largest
        if abs(a) * _DYNAMISM > 1 and s.lower[j] < s.upper[j]:
            s.cuts.other[e], s.cuts.value[e] = j, a
            e, activity, norm = e + 1, activity + a * t.x[j], norm + a * a
        elif abs(a) > 1e-14:
            limit -= a * (s.lower[j] if a > 0 else s.upper[j]) - _ERROR * abs(a) * s.extent[j]
        elif j < n:
            limit += abs(a) * s.extent[j]
    limit += 1e-9 * (1 + abs(limit))
    if not (0 < e - first <= s.most_entries and activity - limit > _LEAST_EFFICACY * np.sqrt(norm)):
        return False
    if not _keep_sum(t, s, n, count):
        return False
    s.divisors[count], s.largest[count] = divisor, largest
    s.cuts.start[count + 1], s.sides[count], s.efficacies[count] = e, limit, (activity - limit) / np.sqrt(norm)
    s.stored[0] += 1
    return True


@inlined
def _keep_sum(t: Tableau, s: Separator, n: int, count: int) -> bool:
    e = signed(s.sums.start[count])
    if e + s.total.size[0] > len(s.sums.value):
        return False
    for k in range(s.total.size[0]):
        j = signed(s.total.support[k])
        if j >= n or s.above[k] != (s.upper[j] - t.x[j] < t.x[j] - s.lower[j]):
            s.sums.other[e], s.sums.value[e] = j - n if j >= n else len(t.x) - n + j, s.total.value[j]
            e += 1
    s.sums.start[count + 1] = e
    return True
