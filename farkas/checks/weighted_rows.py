"""What multipliers of the rows prove, with every rounding error charged against them (Neumaier and Shcherbina, 2004).

For any y, cᵀx = yᵀAx + dᵀx with d = c − Aᵀy. Each term on the right is least at one of its bounds, and the sum of those
least values bounds cᵀx from below. In doubles each dⱼ is known only to within an error, so its worst value counts.
"""

import math

import numpy as np

from farkas.arrays import Flags, Floats
from farkas.checks.implied_bounds import implied_bounds
from farkas.checks.sums import ROUNDOFF, Rows, error_share
from farkas.problems.linear import LinearProgram

MOST_CORRECTED = 40_000  # entries of the system that a correction solves


class WeightedRows:
    def __init__(self, lp: LinearProgram, c: Floats, multipliers: Floats) -> None:
        """A multiplier on a side that its row does not have counts as 0."""
        rows = np.flatnonzero(multipliers != 0)
        y = multipliers[rows]
        sides = np.where(y > 0, lp.row_lower[rows], lp.row_upper[rows])
        usable = np.isfinite(sides)
        self.lp, self.rows, self.y, self.sides = lp, rows[usable], y[usable], sides[usable]
        self.part = Rows(lp, self.rows)
        self.d, self.sizes, self.errors = self.part.taken_from(c, self.y)
        self.pressed = np.where(self.d > 0, lp.col_lower, lp.col_upper)  # the bound at which each term is least

    def least(self, lower: Floats, upper: Floats) -> float:
        """A bound on cᵀx wherever x meets the rows and lies in this box."""
        return self._total(_least_products(self.d, self.errors, lower, upper))

    def least_with(self, held: Flags, x: Floats) -> float:
        """The same in the program's own box, if some variables are held at their values in x."""
        return self.least(np.where(held, x, self.lp.col_lower), np.where(held, x, self.lp.col_upper))

    def proves(self, goal: float, vanishing: Flags) -> bool:
        """Whether cᵀx > goal all over the program. The reduced costs that are `vanishing` should have been 0."""
        if self.least(self.lp.col_lower, self.lp.col_upper) > goal:
            return True
        if self._corrected(vanishing) > goal:
            return True
        return self.least(*implied_bounds(self.lp.with_rows(self.rows) if self.lp.is_tall else self.lp)) > goal

    def _corrected(self, vanishing: Flags) -> float:
        """The bound of multipliers y + δ under which those reduced costs are exactly 0. We need only δ's size."""
        lp, columns = self.lp, np.flatnonzero(vanishing & (self.sizes > 0))
        if not 0 < len(columns) <= len(self.y) <= MOST_CORRECTED / len(columns):
            return -math.inf
        with np.errstate(all="ignore"):
            M = (self.part.dense(columns) * self.y[:, None] / (np.abs(self.d) + self.errors)[columns]).T
            shares = largest_corrections(M[None])[0]  # of each multiplier
            keeps_its_side = (shares < 1) | (lp.row_lower[self.rows] == lp.row_upper[self.rows])
            if not (np.isfinite(shares) & keeps_its_side).all():
                return -math.inf
            changes = shares * np.abs(self.y)
            errors = self.errors + 1.01 * changes @ self.part.magnitudes
            products = _least_products(self.d, errors, lp.col_lower, lp.col_upper)
            products[columns] = 0.0
            return self._total(products) - 1.01 * float(changes @ np.abs(self.sides))

    def _total(self, products: Floats) -> float:
        terms = np.concatenate((self.y * self.sides, products))
        size = float(np.abs(terms).sum())
        return math.fsum(terms[terms != 0].tolist()) - 5 * ROUNDOFF * size if size < math.inf else -math.inf


def largest_corrections(M: Floats) -> Floats:
    """Per matrix of a stack: bounds on a δ with Mδ = r, whatever r is within |r| ≤ 1; or infinity.

    Let R be nearly M's right inverse. If ‖I − MR‖ ≤ 1/2, then δ = Rw solves it for some |w| ≤ 2.
    """
    _, rows, columns = M.shape
    square, unit = M if rows == columns else M @ M.mT, np.eye(rows)
    is_regular = np.isfinite(np.linalg.slogdet(square).logabsdet)
    inverse = np.linalg.inv(np.where(is_regular[:, None, None], square, unit))
    R = inverse if rows == columns else M.mT @ inverse
    defect = np.abs(unit - M @ R) + error_share(columns + 3) * (np.abs(M) @ np.abs(R))
    return np.where((defect.sum(axis=2).max(axis=1) < 0.49)[:, None], 2 * np.abs(R).sum(axis=2), np.inf)


def _least_products(d: Floats, errors: Floats, lower: Floats, upper: Floats) -> Floats:
    """A product of two intervals is least at a corner. 0·∞ is 0 here."""
    with np.errstate(all="ignore"):
        least, most = d - errors, d + errors
        at_lower = np.where(lower > 0, least, most) * lower
        at_upper = np.where(upper > 0, least, most) * upper
        products: Floats = np.fmin(at_lower, at_upper)
    products[np.isnan(products)] = 0.0
    return products
