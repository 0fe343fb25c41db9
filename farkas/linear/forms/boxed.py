"""Halfspaces behind the rows that keep a start finite, and the way from a point of theirs to a claim.

Rows 0 to 2d − 1 are the box ±xⱼ ≤ M, and row 2d is the cut cᵀx ≤ U, or empty. A point is p + qM, for a direction q
in which M is larger than every number that matters.
"""

from typing import Any

import numpy as np

from farkas.arrays import Indices, Scalars
from farkas.claim import Claim
from farkas.linear.forms.halfspaces import Halfspaces
from farkas.problems.rational import ONE, ZERO


class BoxedSystem:
    def __init__(self, halfspaces: Halfspaces, tolerance: float, exact: bool = False) -> None:
        """`tolerance` is the share of a sum's terms below which it counts as 0."""
        self.halfspaces, self.program, self.tolerance, self.exact = halfspaces, halfspaces.program, tolerance, exact
        d, kind = self.program.columns, object if exact else np.float64
        self.zero: Any = ZERO if exact else 0.0
        self.one: Any = ONE if exact else 1.0
        self.first = 2 * d + 1  # of the halfspaces
        self.A = np.empty((self.first + len(halfspaces), d), kind)
        self.b = np.empty(self.first + len(halfspaces), kind)
        self.A[: self.first], self.b[: self.first] = self.zero, self.zero
        self.A[np.arange(2 * d), np.arange(2 * d) % d] = np.repeat([1, -1], d).astype(kind) * self.one
        halfspaces.fill(self.A[self.first :], self.b[self.first :])
        self.c = -int(self.program.sign) * (self.program.exact.c if exact else self.program.c)

    def infeasible(self, rows: Indices, variables: Indices) -> Claim:
        """The last row is a sum of the others, with weights of the contradicting sign."""
        weights = self._solved(self.A[np.ix_(rows[:-1], variables)].T, -self.A[rows[-1], variables])
        return Claim("infeasible", farkas=self._multipliers(rows, np.append(weights, self.one)), exact=self.exact)

    def feasible(self, rows: Indices, variables: Indices, p: Scalars, q: Scalars) -> Claim:
        """The rows are tight, and determine those variables. It is unbounded exactly when the value depends on M."""
        square, x, basis = self.A[np.ix_(rows, variables)], p.copy(), None
        if not self.exact:
            x[variables] += self._solved(square, self.b[rows] - self.A[rows] @ p)
        if q.any():
            x += self.least_multiple(x, q, self.b[self.first :]) * q
            if self.c @ q > self.tolerance * (np.abs(self.c) @ np.abs(q)):
                return Claim("unbounded", x=x, ray=q, exact=self.exact)
        else:
            basis = self.halfspaces.take(rows - self.first).as_basis()
        weights = self._solved(square.T, self.c[variables])
        duals = self._multipliers(rows, weights, int(self.program.sign))
        return Claim("optimal", x=x, duals=duals, basis=basis, exact=self.exact)

    def least_multiple(self, p: Scalars, q: Scalars, sides: Scalars) -> Any:
        """The least t at which p + tq meets every halfspace from which q recedes."""
        A = self.A[self.first :]
        rates = A @ q
        receding = np.flatnonzero(rates < -self.tolerance * (np.abs(A) @ np.abs(q)))
        return ((sides[receding] - A[receding] @ p) / rates[receding]).max() if len(receding) else self.zero

    def name(self, row: int) -> dict[str, Any]:
        if row >= self.first:
            return self.halfspaces.name(row - self.first)
        lower, j = divmod(row, self.program.columns)
        if lower == 2:
            return {"cut": "objective"}
        return {"box": self.program.col_name(j), "side": "lower" if lower else "upper"}

    def _multipliers(self, rows: Indices, weights: Scalars, sign: int = 1) -> Scalars:
        real = rows >= self.first
        halfspaces = self.halfspaces.take(rows[real] - self.first)
        return halfspaces.row_multipliers(sign * np.maximum(weights[real], self.zero))

    def _solved(self, matrix: Scalars, side: Scalars) -> Scalars:
        if self.exact:
            return _solved_exactly(np.column_stack((matrix, side)))
        try:
            solution = np.linalg.solve(matrix, side)
            return solution + np.linalg.solve(matrix, side - matrix @ solution)
        except np.linalg.LinAlgError:
            return np.full(len(side), np.nan)


def _solved_exactly(augmented: Scalars) -> Scalars:
    for k in range(len(augmented)):
        pivot = k + int(np.argmax(augmented[k:, k] != 0))
        row = augmented[pivot] / augmented[pivot, k]
        augmented[pivot] = augmented[k]
        augmented -= np.outer(augmented[:, k], row)
        augmented[k] = row
    return augmented[:, -1]
