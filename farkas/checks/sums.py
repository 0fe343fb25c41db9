"""Sums over some rows of a matrix, with bounds on their rounding errors.

A number as written is within a unit roundoff u of its double, and a sum of k products, in any order, is off by at most
about k·u of its terms (Higham, Accuracy and Stability of Numerical Algorithms, 3.1).
"""

from functools import cached_property

import numpy as np

from farkas.arrays import Floats, Indices
from farkas.problems.linear import LinearProgram, Sparse

ROUNDOFF = 2.0**-53
UNDERFLOW = 1e-290
_WIDE_ROUNDOFF = float(np.finfo(np.longdouble).eps) / 2  # no smaller than a double's on some machines
_DENSE_UP_TO = 2500  # entries; on so few, a sparse operation costs more than the arithmetic


def error_share(terms: Floats | Indices | int) -> Floats:
    """Of the terms' magnitudes, for a sum in doubles of so many products of numbers as written."""
    return np.multiply(1.01 * ROUNDOFF, terms + 3)


class Rows:
    def __init__(self, program: LinearProgram, chosen: Indices) -> None:
        A = program.A
        if not isinstance(A, np.ndarray) and program.rows * program.columns <= _DENSE_UP_TO:
            A = A.toarray()
        self.A: Floats | Sparse = A if len(chosen) == program.rows else A[chosen]
        self.magnitudes = abs(self.A)

    def times(self, x: Floats) -> tuple[Floats, Floats, Floats]:
        """Per row: Ax, the magnitude of its terms, and a bound on its error."""
        terms = self.magnitudes @ np.abs(x)
        return (self._wide @ x).astype(np.float64), terms, self._error(terms, self.A.shape[1])

    def taken_from(self, c: Floats, y: Floats) -> tuple[Floats, Floats, Floats]:
        """Per column: the same for c − Aᵀy."""
        terms = np.abs(c) + np.abs(y) @ self.magnitudes
        return (c - y @ self._wide).astype(np.float64), terms, self._error(terms, self.A.shape[0])

    def largest(self, axis: int) -> Floats:
        """Per column (0) or per row (1)."""
        magnitudes = self.magnitudes
        if 0 in magnitudes.shape:
            return np.zeros(magnitudes.shape[1 - axis])
        largest: Floats = magnitudes.max(axis) if isinstance(magnitudes, np.ndarray) else magnitudes.max(axis).toarray()
        return largest

    def dense(self, columns: Indices) -> Floats:
        part: Floats = self.A[:, columns] if isinstance(self.A, np.ndarray) else self.A[:, columns].toarray()
        return part

    def rounded_terms(self, x: Floats) -> Floats:
        """Per row, the magnitude of the terms that are not products of two whole numbers."""
        sizes, whole = np.abs(x), x == np.rint(x)
        fractional = self.magnitudes.copy()
        entries = fractional if isinstance(fractional, np.ndarray) else fractional.data
        entries[entries == np.rint(entries)] = 0.0
        terms: Floats = self.magnitudes @ (sizes * ~whole) + fractional @ (sizes * whole)
        return terms

    @cached_property
    def _wide(self) -> Floats | Sparse:
        """In the longest floating-point type, so that a long sum adds little to the data's own rounding."""
        return self.A.astype(np.longdouble)

    @staticmethod
    def _error(terms: Floats, length: int) -> Floats:
        error: Floats = (2.1 * ROUNDOFF + (length + 1) * _WIDE_ROUNDOFF) * terms + UNDERFLOW * (terms > 0)
        return error
