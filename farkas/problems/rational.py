"""A program's numbers as rationals, in arrays of objects. A missing bound stays the float ±inf.

A rational times a float is a rounded number, so exact code multiplies only by integers and rationals.
"""

import copy
from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import cached_property
from operator import attrgetter
from typing import NamedTuple

import numpy as np
from gmpy2 import gcd, lcm, mpq, mpz

from farkas.arrays import Flags, Floats, Indices, Scalars
from farkas.problems.numbers import Numbers, nearest_double, parse_rational, to_rational

ZERO, ONE = mpq(0), mpq(1)
_FEW = 20  # numbers, which are read sooner than their repeats are found
_SHORT = 512  # bits
_TERMS_AT_ONCE = 256  # long ones then stay in the processor's cache
_NUMERATOR, _DENOMINATOR = (np.frompyfunc(attrgetter(part), 1, 1) for part in ("numerator", "denominator"))
_LCM = np.frompyfunc(lcm, 2, 1)


def zeros(*shape: int) -> Scalars:
    return np.full(shape, ZERO, dtype=object)


def rationals(values: Floats) -> Scalars:
    """The doubles' binary values."""
    return np.fromiter(map(mpq, values.tolist()), dtype=object, count=len(values))


def as_written(values: Scalars) -> Scalars:
    """Of doubles, the shortest decimals that they stand for."""
    if values.dtype == object:
        return values
    return exact_values(Numbers(values.ravel()), to_rational).reshape(values.shape)


def doubles(values: Scalars) -> Floats:
    if values.dtype != object:
        return values
    with suppress(OverflowError):
        if np.isfinite(quick := values.astype(np.float64)).all():
            return quick
    return np.array([value if isinstance(value, float) else nearest_double(value) for value in values.tolist()])


def finite(bounds: Scalars) -> Flags:
    return np.array([not isinstance(bound, float) for bound in bounds.tolist()], dtype=np.bool_)


def power_of_two_above(value: mpq) -> mpq:
    """Of a positive number, and at most four times as large."""
    return mpq(2) ** (value.numerator.bit_length() - value.denominator.bit_length() + 1)


class SharedFractions(NamedTuple):
    """Integers or short fractions, over one positive denominator that may be long. Their sums need no long gcds."""

    numerators: Scalars
    denominator: mpz

    def fractions(self, which: Indices | slice = slice(None)) -> Scalars:
        fractions: Scalars = self.numerators[which] / mpq(self.denominator)
        return fractions

    def plus(self, other: "SharedFractions", times: mpq = ONE) -> "SharedFractions":
        denominator = lcm(self.denominator, theirs := other.denominator * times.denominator)
        mine = self.numerators * (denominator // self.denominator)
        return SharedFractions(mine + other.numerators * (times.numerator * (denominator // theirs)), denominator)

    def shortened(self) -> "SharedFractions":
        common = gcd(self.denominator, *_NUMERATOR(self.numerators).tolist())
        return SharedFractions(self.numerators / mpq(common), self.denominator // common)


def short_fractions(values: Scalars) -> SharedFractions:
    return SharedFractions(values, mpz(1))


def over_common_denominator(values: Scalars) -> SharedFractions:
    used, numerators, common = values != 0, np.zeros(len(values), dtype=object), mpz(1)
    denominators = _DENOMINATOR(values[used]).tolist()
    for denominator in (distinct := set(denominators)):
        if common % denominator:
            common = lcm(common, denominator)
    factors = {denominator: common // denominator for denominator in distinct}
    numerators[used] = _NUMERATOR(values[used]) * np.fromiter(map(factors.get, denominators), object, len(denominators))
    return SharedFractions(numerators, common)


def whole_rows(count: int, rows: Indices, entries: Scalars) -> tuple[Scalars, Scalars]:
    """The entries of a sparse matrix as integers, and each row's denominator."""
    denominators, common = _DENOMINATOR(entries), np.full(count, mpz(1), dtype=object)
    if not len(broken := np.flatnonzero(denominators != 1)):
        return _NUMERATOR(entries), common
    _LCM.at(common, rows[broken], denominators[broken])
    return _NUMERATOR(entries) * (common[rows] // denominators), common


def sums_by_group(terms: Scalars, groups: Indices, count: int) -> Scalars:
    totals = np.zeros(count, dtype=object)
    np.add.at(totals, groups, terms)
    return totals


class RationalProgram:
    def __init__(
        self, sign: int, numbers: Mapping[str, Numbers], pattern: tuple[Indices, Indices], read: Callable[[float], mpq]
    ) -> None:
        """From what a program is assembled from. `read` gives the value that a double stands for."""
        exact = {name: exact_values(each, read) for name, each in numbers.items() if name != "A"}
        self.sign, self.c, self.offset = sign, exact["c"], exact["offset"][0]
        self.col_lower, self.col_upper = exact["col_lower"], exact["col_upper"]
        self.row_lower, self.row_upper = exact["row_lower"], exact["row_upper"]
        self.rows, self.columns = len(self.row_lower), len(self.c)
        (indptr, indices), (self._distinct, which) = pattern, _distinct_values(numbers["A"], read)
        stored = np.flatnonzero((self._distinct != 0)[which])
        self._which, self.column_of = which[stored], indices[stored]
        self.entries = self._distinct[self._which]
        self.row_of = np.repeat(np.arange(self.rows), np.diff(indptr))[stored]

    @cached_property
    def A(self) -> Scalars:
        """Dense."""
        A = zeros(self.rows, self.columns)
        A[self.row_of, self.column_of] = self.entries
        return A

    @cached_property
    def lower(self) -> Scalars:
        """Of the columns, and then the rows."""
        return np.concatenate((self.col_lower, self.row_lower))

    @cached_property
    def upper(self) -> Scalars:
        return np.concatenate((self.col_upper, self.row_upper))

    def with_bounds(self, lower: Scalars, upper: Scalars) -> "RationalProgram":
        other, n = copy.copy(self), self.columns
        other.lower, other.col_lower, other.row_lower = lower, lower[:n], lower[n:]
        other.upper, other.col_upper, other.row_upper = upper, upper[:n], upper[n:]
        return other

    def times(self, x: Scalars) -> Scalars:
        return self.by_rows(over_common_denominator(x)).fractions()

    def transposed_times(self, y: Scalars) -> Scalars:
        return self.by_columns(over_common_denominator(y)).fractions()

    def value_of(self, x: Scalars) -> mpq:
        return dot(self.c, x) + self.offset

    def by_rows(self, x: SharedFractions) -> SharedFractions:
        """Ax."""
        return self._product(self.rows, self.row_of, self.column_of, x)

    def by_columns(self, y: SharedFractions) -> SharedFractions:
        """Aᵀy."""
        return self._product(self.columns, self.column_of, self.row_of, y)

    def _product(self, count: int, targets: Indices, sources: Indices, vector: SharedFractions) -> SharedFractions:
        (entries, denominator), totals = self._whole, np.zeros(count, dtype=object)
        used = np.flatnonzero(vector.numerators.astype(np.bool_)[sources])
        for first in range(0, len(used), _TERMS_AT_ONCE):
            part = used[first : first + _TERMS_AT_ONCE]
            np.add.at(totals, targets[part], entries[part] * vector.numerators[sources[part]])
        return SharedFractions(totals, denominator * vector.denominator)

    @cached_property
    def _whole(self) -> SharedFractions:
        """The entries as integers, so that products need no gcds, unless that makes them long."""
        common = mpz(1)
        for denominator in set(_DENOMINATOR(self._distinct).tolist()):
            if (common := lcm(common, denominator)).bit_length() > _SHORT:
                return short_fractions(self.entries)
        return SharedFractions(_NUMERATOR(self._distinct * common)[self._which], common)


def dot(short: Scalars, long: Scalars) -> mpq:
    """Of two finite vectors, of which the second may hold long fractions."""
    used = np.flatnonzero(short != 0)
    numerators, denominator = over_common_denominator(long[used])
    return sum((short[used] * numerators).tolist(), ZERO) / denominator


def exact_values(numbers: Numbers, read: Callable[[float], mpq]) -> Scalars:
    distinct, which = _distinct_values(numbers, read)
    return distinct[which]


def _distinct_values(numbers: Numbers, read: Callable[[float], mpq]) -> tuple[Scalars, Indices]:
    """Rationals with few repeats, and which of them each number is."""
    values, which = numbers.values, np.arange(len(numbers.values))
    if len(values) > _FEW:
        values, which = np.unique(values, return_inverse=True)
    exact = [each if abs(each) == np.inf else read(each) for each in values.tolist()]
    for k, text in numbers.written.items():
        which[k] = len(exact)
        exact.append(parse_rational(text))
    return np.fromiter(exact, object, len(exact)), which
