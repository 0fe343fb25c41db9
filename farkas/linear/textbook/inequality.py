"""`simplex_inequality`: simplex on max cᵀx, Ax ≤ b (Schrijver, Theory of Linear and Integer Programming, 11).

A basis B is n tight rows, and its vertex is x = A_B⁻¹b_B. Let λᵀ = cᵀA_B⁻¹. A row with λᵢ < 0 leaves: x moves along
the negated column i of A_B⁻¹ until another row is tight. The inverse is updated by column operations in O(n²), so an
iteration is O(mn).

Theorem. If λ ≥ 0 then cᵀx′ = λᵀA_Bx′ ≤ λᵀb_B = cᵀx for every feasible x′. Each entry of A_B⁻¹ is a quotient of two
determinants of the data, so by Hadamard's inequality its size is polynomial, however many pivots led to it.

A variable with no bound starts with the stand-in row xⱼ = 0, which may leave to either side and never returns.
"""

import math
from typing import Any

import numpy as np

from farkas.arrays import Indices, Scalars
from farkas.claim import Claim
from farkas.linear.forms.halfspaces import NO_HALFSPACE, Halfspaces
from farkas.linear.textbook.form import ARTIFICIAL, Form, without_noise
from farkas.linear.textbook.method import solve_in_form
from farkas.monitor import Monitor
from farkas.options import TextbookOptions
from farkas.problems.linear import LinearProgram
from farkas.problems.rational import over_common_denominator

_NOISE = 1e-13  # in a recomputed inverse, of a scaled model


def solve(program: LinearProgram, options: TextbookOptions, monitor: Monitor) -> Claim:
    return solve_in_form(TightRows, program, options, monitor)


class TightRows(Form):
    """The rows of A and b are by label: the stand-ins, the halfspaces, and the artificial variable's bound."""

    def __init__(self, halfspaces: Halfspaces, exact: bool) -> None:
        super().__init__(halfspaces, exact)
        n, free = self.program.columns, np.flatnonzero(self.anchors == NO_HALFSPACE)
        self.stand_ins = len(free)
        stand_ins = self.filled(len(free), n)
        stand_ins[np.arange(len(free)), free] = self.one
        self.A = np.vstack((stand_ins, self.A, self.filled(1, n)))
        self.b = np.concatenate((self.filled(len(free)), self.b, self.filled(1)))
        self.names = [f"{self.program.col_name(j)} = 0" for j in free]
        self.names += [*map(halfspaces.label, range(len(halfspaces))), "artificial"]
        self.halfspace_of = np.concatenate((np.full(len(free), NO_HALFSPACE), range(len(halfspaces)), [NO_HALFSPACE]))
        self.halfspace_of = self.halfspace_of.astype(np.int64)
        self.tight = self.anchors + len(free)
        self.tight[free] = np.arange(len(free))
        self.loose = np.setdiff1d(len(free) + np.arange(len(halfspaces)), self.tight)
        self.inverse = self.A[self.tight]  # diagonal with entries ±1, and so its own inverse
        self.objective = self.c
        self._matrix_changed()

    def slacks(self) -> Scalars:
        return self.difference(self.b, self._times(self._point()))[self.loose]

    def gains(self) -> Scalars:
        multipliers = self._product(self.inverse.T, self.objective)
        for s in np.flatnonzero((self.tight >= 0) & (self.tight < self.stand_ins) & (multipliers > 0)):
            self.A[self.tight[s]] *= -1
            self.inverse[:, s] *= -1
            multipliers[s] *= -1
        return -multipliers

    def rates(self, s: int) -> Scalars:
        return self._times(-self.inverse[:, s])[self.loose]

    def rates_of(self, rows: Indices) -> Scalars:
        return -self._product(self.A[self.loose[rows]], self.inverse)

    def exchange(self, r: int, s: int) -> None:
        """With wᵀ = aᵣᵀA_B⁻¹, divide column s of the inverse by wₛ, and take wₖ times it from each other column k."""
        w = self._product(self.inverse.T, self.A[self.loose[r]])
        self.inverse[:, s] /= w[s]
        w[s] = self.zero
        self.eliminate(self.inverse, self.inverse[:, s], w)
        self.loose[r], self.tight[s] = self.tight[s], self.loose[r]
        if 0 <= self.loose[r] < self.stand_ins:
            self.loose = np.delete(self.loose, r)

    def add_artificial(self) -> None:
        n, column = len(self.tight), self.filled(len(self.A), 1)
        column[self.loose] = column[ARTIFICIAL] = -self.one
        self.A, self.tight = np.hstack((self.A, column)), np.append(self.tight, ARTIFICIAL)
        self.objective = self.A[ARTIFICIAL].copy()
        self.inverse = np.vstack((np.hstack((self.inverse, self.filled(n, 1))), self.objective))
        self._matrix_changed()

    def drop_artificial(self, s: int) -> None:
        self.A, self.tight, self.objective = self.A[:, :-1], np.delete(self.tight, s), self.c
        self.inverse = np.delete(self.inverse[:-1], s, axis=1)
        self._matrix_changed()

    def recompute(self) -> None:
        inverse = np.linalg.inv(self.A[self.tight])
        self.inverse = np.where(np.abs(inverse) > _NOISE, inverse, 0.0)

    def vertex(self) -> Scalars:
        return self._point()[: self.program.columns]

    def edge(self, s: int) -> Scalars:
        return -self.inverse[: self.program.columns, s]

    def held_at_zero(self) -> Indices:
        return np.flatnonzero(self.anchors == NO_HALFSPACE)[self.tight[self.tight < self.stand_ins]]

    def describe_pivot(self, r: int | None, s: int, in_full: bool) -> dict[str, Any]:
        event = {"leaving": self.names[self.tight[s]], "entering": None if r is None else self.names[self.loose[r]]}
        details = {"multipliers": self.named(self.tight, -self.gains()), "direction": self.by_column(self.edge(s))}
        return event | (details if in_full else {}) | self._sizes()

    def describe(self) -> dict[str, Any]:
        basis = [self.names[label] for label in self.tight]
        return {
            "basis": basis,
            "inverse": (self.inverse + 0).tolist(),
            "new_multipliers": self.named(self.tight, -self.gains()),
        }

    def _sizes(self) -> dict[str, Any]:
        """The longest numerator or denominator in the inverse, and Hadamard's bound on it, in bits."""
        if not self.exact:
            return {"inverse_bits": None, "hadamard_bits": None}
        rows = [over_common_denominator(row) for row in self.A[self.tight]]
        determinant = int(math.prod(row @ row for row, _ in rows)).bit_length() // 2 + 1
        longest = max(max(abs(entry.numerator), entry.denominator) for entry in self.inverse.flat)
        return {
            "inverse_bits": longest.bit_length(),
            "hadamard_bits": determinant + max((s - 1).bit_length() for _, s in rows),
        }

    def _point(self) -> Scalars:
        return self._product(self.inverse, self.b[self.tight])

    def _matrix_changed(self) -> None:
        self.magnitudes = self.A if self.exact else np.abs(self.A)

    def _times(self, x: Scalars) -> Scalars:
        return self._product(self.A, x) if self.exact else without_noise(self.A @ x, self.magnitudes @ np.abs(x))

    def _product(self, left: Scalars, right: Scalars) -> Scalars:
        used = np.flatnonzero(right != 0 if right.ndim == 1 else (left != 0).any(axis=0))
        left, right = left[:, used], right[used]
        product: Scalars = left @ right + self.zero
        return product if self.exact else without_noise(product, np.abs(left) @ np.abs(right))
