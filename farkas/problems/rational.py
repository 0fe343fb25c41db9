"""A program's numbers as rationals, in arrays of objects. A missing bound stays the float ±inf.

A rational times a float is a rounded number, so exact code multiplies only by integers and rationals.
"""

import copy
from collections.abc import Callable, Mapping
from functools import cached_property

import numpy as np
from gmpy2 import lcm, mpq, mpz

from farkas.arrays import Flags, Floats, Indices, Scalars
from farkas.problems.numbers import Numbers, nearest_double, parse_rational

ZERO, ONE = mpq(0), mpq(1)
_FEW = 20  # numbers, which are read sooner than their repeats are found


def zeros(*shape: int) -> Scalars:
    return np.full(shape, ZERO, dtype=object)


def rationals(values: Floats) -> Scalars:
    """The doubles' binary values."""
    return np.array([mpq(value) for value in values.tolist()], dtype=object)


def doubles(values: Scalars) -> Floats:
    if values.dtype != object:
        return values
    return np.array([value if isinstance(value, float) else nearest_double(value) for value in values.tolist()])


def finite(bounds: Scalars) -> Flags:
    return np.array([not isinstance(bound, float) for bound in bounds.tolist()], dtype=np.bool_)


def over_common_denominator(values: Scalars) -> tuple[Scalars, mpz]:
    """Sums of long fractions spend their time on gcds, and sums of these numerators do not."""
    denominator = mpz(1)
    for value in values.tolist():
        if denominator % value.denominator:
            denominator = lcm(denominator, value.denominator)
    return np.array([v.numerator * (denominator // v.denominator) for v in values.tolist()], dtype=object), denominator


def sums_by_group(terms: Scalars, groups: Indices, count: int) -> Scalars:
    totals = np.zeros(count, dtype=object)
    np.add.at(totals, groups, terms)
    return totals


class RationalProgram:
    def __init__(
        self, sign: int, numbers: Mapping[str, Numbers], pattern: tuple[Indices, Indices], read: Callable[[float], mpq]
    ) -> None:
        """From what a program is assembled from. `read` gives the value that a double stands for."""
        exact = {name: exact_values(each, read) for name, each in numbers.items()}
        self.sign, self.c, self.offset = sign, exact["c"], exact["offset"][0]
        self.col_lower, self.col_upper = exact["col_lower"], exact["col_upper"]
        self.row_lower, self.row_upper = exact["row_lower"], exact["row_upper"]
        self.rows, self.columns = len(self.row_lower), len(self.c)
        (indptr, indices), entries = pattern, exact["A"]
        stored = np.flatnonzero(entries != 0)
        self.entries, self.column_of = entries[stored], indices[stored]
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
        return self._product(x, self.column_of, self.row_of, self.rows)

    def transposed_times(self, y: Scalars) -> Scalars:
        return self._product(y, self.row_of, self.column_of, self.columns)

    def value_of(self, x: Scalars) -> mpq:
        return dot(self.c, x) + self.offset

    def _product(self, vector: Scalars, inner: Indices, outer: Indices, count: int) -> Scalars:
        numerators, denominator = over_common_denominator(vector)
        used = np.flatnonzero((numerators != 0)[inner])
        totals = sums_by_group(self.entries[used] * numerators[inner[used]], outer[used], count)
        product: Scalars = totals / mpq(denominator)
        return product


def dot(short: Scalars, long: Scalars) -> mpq:
    """Of two finite vectors, of which the second may hold long fractions."""
    used = np.flatnonzero(short != 0)
    numerators, denominator = over_common_denominator(long[used])
    return sum((short[used] * numerators).tolist(), ZERO) / denominator


def exact_values(numbers: Numbers, read: Callable[[float], mpq]) -> Scalars:
    values, position = numbers.values, None
    if len(values) > _FEW:
        values, position = np.unique(values, return_inverse=True)
    exact = np.array([value if abs(value) == np.inf else read(value) for value in values.tolist()], dtype=object)
    exact = exact if position is None else exact[position]
    for k, text in numbers.written.items():
        exact[k] = parse_rational(text)
    return exact
