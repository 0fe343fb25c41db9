"""An LP as max cᵀx, Ax ≤ b with x free: each finite side of a row or a bound is one halfspace."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from farkas.arrays import Codes, Floats, Indices
from farkas.claim import AT_LOWER, AT_UPPER, BASIC
from farkas.problems.linear import LinearProgram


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

    def fill(self, A: Floats, b: Floats) -> None:
        """Write the halfspaces into A and b, in order."""
        program, n = self.program, self.program.columns
        rows, lower = (self.codes >> 1) - n, (self.codes & 1).astype(np.bool_)
        if program.rows:
            dense = program.A if isinstance(program.A, np.ndarray) else program.A.toarray()
            dense.take(rows, axis=0, out=A, mode="clip")
            program.row_upper.take(rows, out=b, mode="clip")
            b[lower] = program.row_lower.take(rows[lower], mode="clip")
        bounds = np.flatnonzero(rows < 0)
        columns = rows[bounds] + n
        A[bounds] = 0.0
        A[bounds, columns] = 1.0
        b[bounds] = np.where(lower[bounds], program.col_lower[columns], program.col_upper[columns])
        flipped = np.flatnonzero(lower)
        A[flipped] *= -1.0
        b[flipped] *= -1.0

    def row_multipliers(self, weights: Floats) -> Floats:
        """Weights on the halfspaces, per row of the program: positive for a lower side, negative for an upper."""
        n = self.program.columns
        multipliers = np.zeros(n + self.program.rows)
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
