"""Collects a program piece by piece, by name, for the readers and for derived models."""

import math
from collections.abc import Container, Iterator
from dataclasses import replace
from itertools import pairwise
from typing import Self

import numpy as np

from farkas.arrays import Indices
from farkas.errors import quoted
from farkas.problems.linear import VECTORS, LinearProgram, Sense
from farkas.problems.numbers import Numbers, add, is_zero


class ProgramBuilder:
    def __init__(self, sense: Sense = "min") -> None:
        self.sense = sense
        self.offset = 0.0
        self.column_index: dict[str, int] = {}
        self.c: list[float] = []
        self.col_lower: list[float] = []
        self.col_upper: list[float] = []
        self.integer: set[int] = set()
        self.semicontinuous: set[int] = set()
        self.row_index: dict[str, int] = {}
        self.row_names: list[str | None] = []
        self.row_lower: list[float] = []
        self.row_upper: list[float] = []
        self.entry_rows: list[int] = []
        self.entry_columns: list[int] = []
        self.entry_values: list[float] = []
        self._warnings: dict[str, tuple[str, int]] = {}

    @classmethod
    def starting_from(cls, program: LinearProgram) -> Self:
        builder = cls(program.sense)
        builder.column_index = {program.col_name(j): j for j in range(program.columns)}
        builder.row_index = {program.row_name(i): i for i in range(program.rows)}
        builder.row_names = list(builder.row_index)
        for name in VECTORS:
            setattr(builder, name, program.as_written(name))
        [builder.offset] = program.as_written("offset")
        builder.integer = set(np.flatnonzero(program.integer).tolist())
        builder.semicontinuous = set(np.flatnonzero(program.semicontinuous).tolist())
        for i, terms in enumerate(written_rows(program)):
            for j, value in terms:
                builder.add_entry(i, j, value)
        return builder

    def column(self, name: str) -> int:
        """The index of a column, which is made in [0, ∞) when it is new."""
        j = self.column_index.get(name)
        if j is None:
            j = self.column_index[name] = len(self.c)
            self.c.append(0.0)
            self.col_lower.append(0.0)
            self.col_upper.append(math.inf)
        return j

    def add_row(self, name: str | None, lower: float = -math.inf, upper: float = math.inf) -> int:
        """Raises ValueError if the name is taken. A row without one gets c1, c2, … by its position."""
        i = len(self.row_names)
        if name is not None and self.row_index.setdefault(name, i) != i:
            raise ValueError(f"there is already a row named {quoted(name)}; give each row its own name")
        self.row_names.append(name)
        self.row_lower.append(lower)
        self.row_upper.append(upper)
        return i

    def add_entry(self, i: int, j: int, value: float) -> None:
        self.entry_rows.append(i)
        self.entry_columns.append(j)
        self.entry_values.append(value)

    def add_cost(self, name: str, value: float) -> None:
        j = self.column(name)
        if is_zero(self.c[j]):
            self.c[j] = value
        else:
            self.c[j] = add(self.c[j], value)
            self.warn("repeated cost", f"column {quoted(name)} has several costs; they were added")

    def warn(self, kind: str, message: str) -> None:
        """Keep the first warning of each kind, and count the others."""
        first, count = self._warnings.get(kind, (message, 0))
        self._warnings[kind] = (first, count + 1)

    def build(self) -> LinearProgram:
        row_names = [
            name if name is not None else unused_name(f"c{i + 1}", self.row_index)
            for i, name in enumerate(self.row_names)
        ]
        col_names = list(self.column_index)
        rows, columns = np.array(self.entry_rows, dtype=np.int64), np.array(self.entry_columns, dtype=np.int64)
        pattern, entries, repeats = compress(rows, columns, Numbers.of(self.entry_values), len(row_names))
        for k in repeats:
            place = f"column {quoted(col_names[columns[k]])} appears several times in row {quoted(row_names[rows[k]])}"
            self.warn("repeated entry", f"{place}; the coefficients were added")
        numbers = {name: Numbers.of(getattr(self, name)) for name in VECTORS}
        numbers |= {"A": entries, "offset": Numbers.of([self.offset])}
        integer, semicontinuous = np.zeros((2, len(col_names)), dtype=np.bool_)
        integer[list(self.integer)] = True
        semicontinuous[list(self.semicontinuous)] = True
        program = LinearProgram.assemble(self.sense, numbers, pattern, integer, semicontinuous)
        warnings = tuple(
            first if count == 1 else f"{first} (and {count - 1} more like it)"
            for first, count in self._warnings.values()
        )
        return replace(program, col_names=col_names, row_names=row_names, warnings=warnings)


def unused_name(wish: str, taken: Container[str]) -> str:
    while wish in taken:
        wish += "_"
    return wish


def compress(
    rows: Indices, columns: Indices, values: Numbers, row_count: int
) -> tuple[tuple[Indices, Indices], Numbers, list[int]]:
    """Sort triplets into CSR, adding repeated entries as written. Also returns where the repeats stood."""
    keys = rows * (int(columns.max(initial=0)) + 1) + columns
    order = np.argsort(keys, kind="stable")
    repeated = np.flatnonzero(np.diff(keys[order]) == 0) + 1
    repeats = order[repeated].tolist()
    values = values.take(order)
    if repeats:
        sums = values.to_list()
        for k in repeated[::-1]:
            sums[k - 1] = add(sums[k - 1], sums[k])
        kept = np.delete(np.arange(len(order)), repeated)
        order, values = order[kept], Numbers.of(sums).take(kept)
    indptr = np.concatenate(([0], np.cumsum(np.bincount(rows[order], minlength=row_count))))
    return (indptr, columns[order]), values, repeats


def written_rows(program: LinearProgram) -> Iterator[list[tuple[int, float]]]:
    """Each row's nonzero (column, coefficient) pairs, as written."""
    indptr, indices = program.pattern()
    columns, values = indices.tolist(), program.as_written("A")
    for start, end in pairwise(indptr.tolist()):
        yield [(columns[k], values[k]) for k in range(start, end) if not is_zero(values[k])]
