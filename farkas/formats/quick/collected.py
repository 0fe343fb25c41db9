"""A program, as a quick reader gathers it."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from scipy.sparse import coo_array

from farkas.arrays import Flags, Indices
from farkas.formats.quick import require
from farkas.formats.quick.name_index import NameIndex, Strings
from farkas.problems.linear import LinearProgram, Sense
from farkas.problems.numbers import Numbers, Written, parse_number
from farkas.problems.texts import Texts, as_array

_FEW_TEXTS = 200


def scattered(parts: Sequence[Numbers], positions: Indices, length: int, default: float) -> Numbers:
    """The parts' numbers, one after another, each at its position."""
    values = np.full(length, default)
    widths = [_texts(part).itemsize for part in parts if part.written]
    texts = np.zeros(length if widths else 0, dtype=f"S{max(widths, default=1)}")
    first = 0
    for part in parts:
        places = positions[first : (first := first + len(part.values))]
        values[places] = part.values
        if part.written:
            texts.put(places, _texts(part))
    return Numbers(values, Texts(texts)) if widths else Numbers(values)


def _texts(numbers: Numbers) -> Strings:
    return as_array(numbers.written, len(numbers.values))


def _thinned(numbers: Numbers) -> Numbers:
    """A few texts take less room by themselves."""
    if len(numbers.written) > _FEW_TEXTS:
        return numbers
    needed = {k: text for k, text in numbers.written.items() if isinstance(parse_number(text), Written)}
    return Numbers(numbers.values, needed)


class Entries:
    """Numbers for a vector's positions, of which none may be given twice."""

    def __init__(self) -> None:
        self._positions = [np.empty(0, dtype=np.int64)]
        self._numbers = list[Numbers]()

    def add(self, positions: Indices, numbers: Numbers | float, only: Flags | None = None) -> None:
        numbers = numbers if isinstance(numbers, Numbers) else Numbers(np.full(len(positions), numbers))
        self._positions.append(positions if only is None else positions[only])
        self._numbers.append(numbers if only is None else numbers.take(np.flatnonzero(only)))

    def given(self, length: int) -> Flags:
        return np.bincount(np.concatenate(self._positions), minlength=length) > 0

    def vector(self, length: int, default: float) -> Numbers:
        positions = np.concatenate(self._positions)
        require(np.count_nonzero(self.given(length)) == len(positions))
        return scattered(self._numbers, positions, length, default)


class Triplets:
    """A matrix's entries, in any order, of which none may be given twice."""

    def __init__(self) -> None:
        self._rows, self._columns, self._numbers = bytearray(), bytearray(), list[Numbers]()

    def add(self, rows: Indices, columns: Indices, numbers: Numbers) -> None:
        self._rows += rows.astype(np.int32).data
        self._columns += columns.astype(np.int32).data
        self._numbers.append(numbers)

    def by_rows(self, shape: tuple[int, int]) -> tuple[tuple[Indices, Indices], Numbers]:
        """CSR's (indptr, indices), and its data."""
        pattern, positions = self._sorted(shape)
        return pattern, scattered(self._numbers, positions, len(positions), 0.0)

    def _sorted(self, shape: tuple[int, int]) -> tuple[tuple[Indices, Indices], Indices]:
        rows, columns = np.frombuffer(self._rows, np.int32), np.frombuffer(self._columns, np.int32)
        arrivals = np.arange(len(rows), dtype=np.int32)
        A = coo_array((arrivals, (rows, columns)), shape=shape).tocsr()
        require(0 < A.nnz == len(arrivals))
        positions = np.empty(A.nnz, dtype=np.int64)
        positions[A.data] = arrivals
        return (A.indptr.astype(np.int64), A.indices.astype(np.int64)), positions


class Collected:
    def __init__(self) -> None:
        self.sense: Sense = "min"
        self.offset = Numbers(np.zeros(1))
        self.columns = NameIndex()
        self.row_names: list[str] = []
        self.c, self.col_lower, self.col_upper, self.row_lower, self.row_upper = (Entries() for _ in range(5))
        self.integer = Entries()
        self.A = Triplets()

    def program(self) -> LinearProgram:
        m, n = len(self.row_names), len(self.columns)
        pattern, entries = self.A.by_rows((m, n))
        numbers = {
            "A": entries,
            "offset": self.offset,
            "c": self.c.vector(n, 0.0),
            "col_lower": (lower := self.col_lower.vector(n, 0.0)),
            "col_upper": (upper := self.col_upper.vector(n, np.inf)),
            "row_lower": self.row_lower.vector(m, -np.inf),
            "row_upper": self.row_upper.vector(m, np.inf),
        }
        require((lower.values < np.inf).all() and (upper.values > -np.inf).all())
        require(((upper.values >= 0) | self.col_lower.given(n)).all())
        numbers = {name: _thinned(each) for name, each in numbers.items()}
        semicontinuous = np.zeros(n, dtype=np.bool_)
        program = LinearProgram.assemble(self.sense, numbers, pattern, self.integer.given(n), semicontinuous)
        return replace(program, col_names=self.columns.listed(), row_names=self.row_names)
