"""A program while it is presolved. Until the end, a row or a column that goes only loses its entries."""

from dataclasses import replace

import numpy as np
from scipy.sparse import csr_array

from farkas.arrays import Flags, Floats, Indices, Scalars
from farkas.checks.implied_bounds import whole_box
from farkas.integer.presolve.reduction import Reduction, Removal
from farkas.problems.linear import LinearProgram, Start
from farkas.problems.numbers import Numbers

_LARGEST_WHOLE = 2.0**24  # so that sums of products of such numbers are exact in doubles
_NEW = -1


class NoPoint(Exception):
    pass


class Draft:
    """Entry e is `a[e]`, in row `i[e]` and column `j[e]`. They are sorted by row, and then by column."""

    def __init__(self, given: Reduction) -> None:
        self.given, self._box = given, (box := whole_box(given.program))
        self.m, self.n, self.sign = box.rows, box.columns, box.sign
        self.i, self.j, self._numbers = box.triplets()
        self.a, self._source = self._numbers.values.copy(), np.arange(len(self.i))
        self.c, self.offset, self.integer = box.c.copy(), box.offset, given.program.integer.copy()
        self.lower, self.upper = box.col_lower.copy(), box.col_upper.copy()
        self.row_lower, self.row_upper = box.row_lower.copy(), box.row_upper.copy()
        self.is_kept, self.removals = np.ones(self.n, dtype=np.bool_), list[Removal]()
        # A number that its double does not spell is only ever compared, with room for that.
        self.row_has_text = _has_text(box.numbers("row_lower")) | _has_text(box.numbers("row_upper"))
        self.row_has_text[self.i[_has_text(self._numbers)]] = True
        self.column_has_text = _has_text(box.numbers("col_lower")) | _has_text(box.numbers("col_upper"))
        self.cost_has_text = _has_text(box.numbers("c"))

    @property
    def size(self) -> int:
        """It falls with every step that is of use."""
        return len(self.a) + int(np.count_nonzero(self.lower < self.upper) + np.count_nonzero(~self.integer))

    @property
    def matrix(self) -> csr_array:
        return csr_array((self.a, self.j, np.searchsorted(self.i, np.arange(self.m + 1))), shape=(self.m, self.n))

    def by_row(self, values: Scalars) -> Floats:
        """The sums of one value per entry."""
        return np.bincount(self.i, values, self.m).astype(np.float64, copy=False)

    def in_columns(self, flags: Flags) -> Flags:
        """Which columns have one of these entries."""
        return np.bincount(self.j[flags], minlength=self.n) > 0

    def lengths(self) -> Indices:
        return np.bincount(self.i, minlength=self.m)

    def whole_rows(self) -> Flags:
        """Those on which doubles calculate exactly."""
        sides = (is_whole(side) | np.isinf(side) for side in (self.row_lower, self.row_upper))
        whole: Flags = np.logical_and(*sides) & ~self.row_has_text & (self.by_row(~is_whole(self.a)) == 0)
        return whole

    def extreme_terms(self) -> tuple[Floats, Floats]:
        """The least and the greatest value of each entry's term."""
        at_lower, at_upper = self.a * self.lower[self.j], self.a * self.upper[self.j]
        return np.minimum(at_lower, at_upper), np.maximum(at_lower, at_upper)

    def drop_rows(self, flags: Flags) -> None:
        self.row_lower[flags], self.row_upper[flags], self.row_has_text[flags] = -np.inf, np.inf, False
        self._keep_entries(~flags[self.i])

    def add_entries(self, i: Indices, j: Indices, a: Floats) -> None:
        """To those that are there, which must be whole where they meet."""
        places = np.append(self.i * self.n + self.j, i * self.n + j)
        places, first, position = np.unique(places, return_index=True, return_inverse=True)
        self.a = np.bincount(position, np.append(self.a, a), len(places)).astype(np.float64)
        self.i, self.j = np.divmod(places, self.n)
        self._source = np.append(self._source, np.full(len(a), _NEW))[first]
        self._keep_entries(self.a != 0)

    def substitute(self, columns: Indices, constants: Floats, signs: Floats, sources: Indices) -> None:
        """As in a Removal. Their rows must be whole, unless nothing but 0 is added to them."""
        self.removals.append(Removal(self.given.kept[columns], constants, signs, self.given.kept[sources]))
        self.offset += float(self.c[columns] @ constants)
        np.add.at(self.c, sources, signs * self.c[columns])
        place = np.full(self.n, -1)
        place[columns] = np.arange(len(columns))
        goes = place[self.j] >= 0
        i, k, a = self.i[goes], place[self.j[goes]], self.a[goes]
        shift = np.bincount(i, a * constants[k], self.m)
        self.row_lower, self.row_upper = self.row_lower - shift, self.row_upper - shift
        self.is_kept[columns], self.c[columns], self.lower[columns], self.upper[columns] = False, 0.0, 0.0, 0.0
        self._keep_entries(~goes)
        if signs.any():
            self.add_entries(i, sources[k], a * signs[k])

    def finished(self) -> Reduction:
        box, columns = self._box, np.flatnonzero(self.is_kept)
        vectors = {"c": self.c, "col_lower": self.lower, "col_upper": self.upper}
        vectors |= {"row_lower": self.row_lower, "row_upper": self.row_upper}
        entries = self._numbers.with_entries({}, len(self._numbers.values) + 1).take(self._source).replaced(self.a)
        program: LinearProgram = (
            replace(box, integer=self.integer, col_names=box.all_col_names(), start=Start(), objectives=())
            .with_numbers(**{name: box.numbers(name).replaced(values) for name, values in vectors.items()})
            .with_matrix((np.searchsorted(self.i, np.arange(self.m + 1)), self.j), entries)
            .with_offset(self.offset)
            .with_rows(np.flatnonzero(np.isfinite(self.row_lower) | np.isfinite(self.row_upper)))
            .with_columns(columns)
        )
        return Reduction(program, self.given.kept[columns], self.given.width, (*self.given.removals, *self.removals))

    def _keep_entries(self, flags: Flags) -> None:
        if not flags.all():
            self.i, self.j, self.a, self._source = self.i[flags], self.j[flags], self.a[flags], self._source[flags]


def is_whole(values: Floats) -> Flags:
    whole: Flags = (values == np.rint(values)) & (np.abs(values) < _LARGEST_WHOLE)
    return whole


def _has_text(numbers: Numbers) -> Flags:
    flags = np.zeros(numbers.values.size, dtype=np.bool_)
    flags[list(numbers.written)] = True
    return flags
