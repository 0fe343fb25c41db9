"""An LP as max cᵀx, Ax ≤ b with x free: each finite side of a row or a bound is one halfspace."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from farkas.arrays import Codes, Indices, Scalars, compact
from farkas.claim import AT_LOWER, AT_UPPER, BASIC
from farkas.problems.linear import LinearProgram
from farkas.problems.rational import ONE, zeros

NO_HALFSPACE = -1


@dataclass(frozen=True)
class Halfspaces:
    """Each is 2k for the upper side and 2k + 1 for the lower, where k counts the columns and then the rows."""

    program: LinearProgram
    codes: Indices

    @classmethod
    def of(cls, program: LinearProgram) -> Self:
        n = program.columns
        finite = np.empty((n + program.rows, 2), dtype=np.bool_)
        finite[:n, 0], finite[:n, 1] = program.col_upper < np.inf, program.col_lower > -np.inf
        finite[n:, 0], finite[n:, 1] = program.row_upper < np.inf, program.row_lower > -np.inf
        return cls(program, np.flatnonzero(finite))

    def __len__(self) -> int:
        return len(self.codes)

    def take(self, positions: Indices) -> "Halfspaces":
        return Halfspaces(self.program, self.codes[positions])

    def dense(self, exact: bool) -> tuple[Scalars, Scalars]:
        kind = object if exact else np.float64
        A = np.empty((len(self), self.program.columns), dtype=kind)
        b = np.empty(len(self), dtype=kind)
        self.fill(A, b)
        return A, b

    def fill(self, A: Scalars, b: Scalars) -> None:
        """Write the halfspaces into A and b, in order: as rationals if those are arrays of objects."""
        exact, n = A.dtype == object, self.program.columns
        program, one = (self.program.exact, ONE) if exact else (self.program, 1.0)
        rows, lower = (self.codes >> 1) - n, (self.codes & 1).astype(np.bool_)
        if program.rows:
            dense = program.A if isinstance(program.A, np.ndarray) else program.A.toarray()
            dense.take(rows, axis=0, out=A, mode="clip")
            compact(program.row_upper).take(rows, out=b, mode="clip")
            b[lower] = compact(program.row_lower).take(rows[lower], mode="clip")
        bounds = np.flatnonzero(rows < 0)
        columns = rows[bounds] + n
        A[bounds] = 0 * one
        A[bounds, columns] = one
        b[bounds] = np.where(lower[bounds], program.col_lower[columns], program.col_upper[columns])
        flipped = np.flatnonzero(lower)
        A[flipped] *= -1
        b[flipped] *= -1

    def anchors(self) -> Indices:
        """Per column, the position of its lower bound, or else of its upper, or else NO_HALFSPACE."""
        anchors = np.full(self.program.columns, NO_HALFSPACE)
        for side in (0, 1):
            positions = np.flatnonzero((self.codes < 2 * len(anchors)) & (self.codes & 1 == side))
            anchors[self.codes[positions] >> 1] = positions
        return anchors

    def tight_at_start(self) -> Indices:
        """The positions of those that the program's start holds tight."""
        program, start = self.program, self.program.start
        if start.basis is not None:
            return np.flatnonzero(start.basis[self.codes >> 1] == np.where(self.codes & 1, AT_LOWER, AT_UPPER))
        if start.x is None:
            return np.empty(0, dtype=np.int64)
        owners, lower = self.codes >> 1, self.codes & 1
        values = np.concatenate((start.x, program.A @ start.x))[owners]
        lowers, uppers = (program.col_lower, program.row_lower), (program.col_upper, program.row_upper)
        bounds = np.where(lower, np.concatenate(lowers)[owners], np.concatenate(uppers)[owners])
        return np.flatnonzero(np.isclose(values, bounds, rtol=1e-9, atol=1e-9))

    def row_multipliers(self, weights: Scalars) -> Scalars:
        """Weights on the halfspaces, per row of the program: positive for a lower side, negative for an upper."""
        n, count = self.program.columns, self.program.columns + self.program.rows
        multipliers = zeros(count) if weights.dtype == object else np.zeros(count)
        np.add.at(multipliers, self.codes >> 1, np.where(self.codes & 1, weights, -weights))
        return multipliers[n:]

    def as_basis(self) -> Codes:
        """The simplex basis of the vertex at which these halfspaces are tight."""
        basis = np.full(self.program.columns + self.program.rows, BASIC, dtype=np.int8)
        basis[self.codes >> 1] = np.where(self.codes & 1, AT_LOWER, AT_UPPER)
        return basis

    def name(self, position: int) -> dict[str, str]:
        k, lower = divmod(int(self.codes[position]), 2)
        n, side = self.program.columns, "lower" if lower else "upper"
        if k < n:
            return {"variable": self.program.col_name(k), "side": side}
        return {"row": self.program.row_name(k - n), "side": side}

    def label(self, position: int) -> str:
        """A row's name alone where it has only this side; otherwise name.lower or name.upper."""
        program = self.program
        k, lower = divmod(int(self.codes[position]), 2)
        other_sides = program.row_upper if lower else program.row_lower
        other_side = other_sides[k - program.columns] if k >= program.columns else 0
        return program.variable_name(k) + ("" if np.isinf(other_side) else ".lower" if lower else ".upper")
