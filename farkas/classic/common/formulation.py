"""A classic problem as an integer program, built from blocks of rows."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from farkas.arrays import Flags, Floats, Indices, Scalars
from farkas.problems.linear import LinearProgram, Sense, Sparse


class Rows(NamedTuple):
    A: Sparse
    lower: Floats
    upper: Floats


def rows(A: Any, lower: Scalars | float = -np.inf, upper: Scalars | float = np.inf) -> Rows:
    matrix = sparse.csr_array(A, dtype=np.float64)
    matrix.sum_duplicates()
    matrix.eliminate_zeros()
    return Rows(matrix, np.full(matrix.shape[0], lower, np.float64), np.full(matrix.shape[0], upper, np.float64))


def entries(row: Indices, column: Indices, values: Floats | float, shape: tuple[int, int]) -> Sparse:
    """Repeated entries add up."""
    return sparse.csr_array((np.full(len(row), values, np.float64), (row, column)), shape=shape)


def as_graph(edges: Indices, n: int) -> Sparse:
    """For scipy.sparse.csgraph."""
    return entries(edges[:, 0], edges[:, 1], 1.0, (n, n))


def incidence(arcs: Indices, n: int, at_tail: float) -> Sparse:
    """A column per arc, with 1 in the row of its head."""
    columns = np.repeat(np.arange(len(arcs)), 2)
    return entries(arcs.ravel(), columns, np.tile([at_tail, 1.0], len(arcs)), (n, len(arcs)))


def stacked(blocks: Sequence[Rows]) -> Rows:
    matrices, lowers, uppers = zip(*blocks, strict=True)
    return Rows(sparse.vstack(matrices, format="csr"), np.concatenate(lowers), np.concatenate(uppers))


def program_of(
    sense: Sense,
    c: Floats,
    *blocks: Rows,
    lower: Scalars | float = 0.0,
    upper: Scalars | float = 1.0,
    integer: Flags | bool = True,
) -> LinearProgram:
    n = len(c)
    A, row_lower, row_upper = stacked(blocks or [rows(sparse.csr_array((0, n)))])
    box = np.full(n, lower, np.float64), np.full(n, upper, np.float64)
    marks = np.full(n, integer), np.zeros(n, bool)
    return LinearProgram(sense, c.astype(np.float64), A, row_lower, row_upper, *box, *marks)


def with_more(program: LinearProgram, blocks: Sequence[Rows]) -> LinearProgram:
    A, lower, upper = stacked([Rows(program.csr, program.row_lower, program.row_upper), *blocks])
    return replace(program, A=A, row_lower=lower, row_upper=upper)


@dataclass(frozen=True)
class Formulation:
    program: LinearProgram
    name: Callable[[int], object]  # of a column
    decode: Callable[[Floats], Any] = lambda x: x > 0.5
    encode: Callable[[Any], Floats] | None = None
    # Where there are exponentially many rows: some that x violates, or None. It is exact, for fractional x too.
    separate: Callable[[Floats], Rows | None] | None = None
    units: Floats | float = 1.0  # what 1 of a column is, in the problem's terms


def unit_for(amounts: Floats) -> float:
    """A power of two that lifts small amounts above the engine's absolute tolerances."""
    largest = float(amounts.max(initial=0))
    return float(2.0 ** np.floor(np.log2(largest))) if 0 < largest < 1 else 1.0


def as_numbers(chosen: Flags) -> Floats:
    return chosen.astype(np.float64)


def arrow(ends: Sequence[object], directed: bool = False) -> str:
    return ("->" if directed else "--").join(map(str, ends))
