"""An LP in rationals as the simplex method sees it, and what can be found of it.

min costᵀx  subject to  [A −I]x = 0,  lower ≤ x ≤ upper.  The variables are the columns, and then the row activities.
"""

from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from farkas.arrays import Codes, Flags, Indices, Scalars
from farkas.claim import AT_LOWER, AT_UPPER, AT_ZERO, BASIC
from farkas.problems.rational import ONE, ZERO, RationalProgram, SharedFractions, finite, rationals, zeros


@dataclass(frozen=True, eq=False)
class Optimal:
    values: Scalars
    d: SharedFractions  # reduced costs
    codes: Codes


@dataclass(frozen=True, eq=False)
class Infeasible:
    multipliers: SharedFractions  # of every variable; those of the row activities are Farkas's


@dataclass(frozen=True, eq=False)
class Ray:
    """The LP is unbounded if it is feasible."""

    direction: Scalars
    codes: Codes  # where to look for a solution


Finding: TypeAlias = Optimal | Infeasible | Ray


class ExactLp:
    def __init__(self, program: RationalProgram, lower: Scalars, upper: Scalars, cost: Scalars) -> None:
        """Only the matrix is the program's."""
        self.program, self.lower, self.upper, self.cost = program, lower, upper, cost
        self.has_lower, self.has_upper, self.movable = finite(lower), finite(upper), lower != upper

    @classmethod
    def of(cls, program: RationalProgram) -> "ExactLp":
        return cls(
            program, program.lower, program.upper, np.concatenate((program.sign * program.c, zeros(program.rows)))
        )

    def without_cost(self) -> "ExactLp":
        return ExactLp(self.program, self.lower, self.upper, zeros(len(self.cost)))

    def directions(self) -> "ExactLp":
        """Those that no bound stops, within a box. Its optimum is negative exactly if there is a ray."""
        return ExactLp(
            self.program, np.where(self.has_lower, ZERO, -ONE), np.where(self.has_upper, ZERO, ONE), self.cost
        )

    def toward_bounds(self, sides: Indices) -> "ExactLp":
        """A variable that violates a bound stays on that side of it, and costs its distance."""
        lower = np.select((sides < 0, sides > 0), (-np.inf, self.upper), self.lower)
        upper = np.select((sides < 0, sides > 0), (self.lower, np.inf), self.upper)
        return ExactLp(self.program, lower, upper, rationals(sides.astype(np.float64)))

    def placed(self, basic: Flags, codes: Codes) -> Codes:
        """With each nonbasic variable on a bound that it has."""
        at_upper = self.has_upper & ((codes == AT_UPPER) | ~self.has_lower)
        return np.select((basic, at_upper, self.has_lower), (BASIC, AT_UPPER, AT_LOWER), AT_ZERO).astype(np.int8)

    def resting(self, codes: Codes) -> Scalars:
        """The nonbasic variables' values, and 0 for the others."""
        return np.where(codes == AT_UPPER, self.upper, np.where(codes == AT_LOWER, self.lower, ZERO))

    def sides_violated(self, x: Scalars) -> Indices:
        """Per variable: 1 above its upper bound, −1 below its lower, and 0 between."""
        sides: Indices = (x > self.upper).astype(np.int64) - (x < self.lower)
        return sides

    def improving(self, codes: Codes, d: SharedFractions) -> Flags:
        """The nonbasic variables that can move against their reduced cost."""
        rising, falling = (d.numerators < 0) & (codes != AT_UPPER), (d.numerators > 0) & (codes != AT_LOWER)
        improving: Flags = self.movable & (codes != BASIC) & (rising | falling)
        return improving

    def blocking(self, edge: Scalars) -> Indices:
        """The variables that move toward a bound."""
        return np.flatnonzero(((edge > 0) & self.has_upper) | ((edge < 0) & self.has_lower))

    def reduced(self, cost: SharedFractions, y: SharedFractions) -> SharedFractions:
        """cost − [A −I]ᵀy."""
        if not y.numerators.any():
            return cost
        sums, denominator = self.program.by_columns(y)
        duals = y.numerators * (-denominator // y.denominator)
        return cost.plus(SharedFractions(np.concatenate((sums, duals)), denominator), -ONE)

    def contradiction(self, multipliers: SharedFractions) -> Infeasible | None:
        """Of multipliers that sum to 0 on every solution: whether the bounds keep that sum positive."""
        used = np.flatnonzero(multipliers.numerators != 0)
        weights = multipliers.numerators[used]
        bounds = np.where(weights > 0, self.lower[used], self.upper[used])
        return Infeasible(multipliers) if finite(bounds).all() and sum((bounds * weights).tolist()) > 0 else None
