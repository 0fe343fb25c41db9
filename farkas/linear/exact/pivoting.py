"""The parametric self-dual simplex method (Dantzig, 1963), in rationals.

Theorem. Widen the basic variables' bounds and shift the others' costs by μ times random amounts, so that a given basis
is optimal at μ = 1. As μ falls, a basis stays optimal until one value or one reduced cost reaches its limit, and then
one dual or primal pivot gives the next. For almost all amounts no two reach it together, so no basis returns, and the
method ends at μ = 0, or with a row that proves infeasibility, or with a ray.

There is no first phase to lose what is already right, so a basis with few faults needs few pivots.
"""

import numpy as np
from gmpy2 import mpfr, mpq

from farkas.arrays import Flags, Indices, Scalars
from farkas.claim import AT_LOWER, AT_UPPER, AT_ZERO, BASIC
from farkas.linear.exact.basis import ExactBasis
from farkas.linear.exact.lp import Finding, Infeasible, Optimal, Ray
from farkas.problems.rational import ONE, ZERO, SharedFractions, power_of_two_above, zeros

_RANDOM_BITS = 30


class SelfDualSimplex:
    """At μ, the values are x + μ·x_slope, the reduced costs d + μ·d_slope, and likewise the bounds."""

    def __init__(self, basis: ExactBasis, units: Scalars) -> None:
        """`units` makes the variables' sizes comparable."""
        self.basis, self.lp, lp, codes = basis, basis.lp, basis.lp, basis.codes
        self.x, self.d = basis.values.copy(), basis.d
        generator = np.random.default_rng(0)
        noise = generator.integers(1 << _RANDOM_BITS, 2 << _RANDOM_BITS, len(codes)).astype(object) / mpq(
            1 << _RANDOM_BITS
        )
        sides = lp.sides_violated(self.x)
        excess = np.where(sides > 0, lp.upper, np.where(sides < 0, lp.lower, self.x)) - self.x
        self.upper_slope = np.where(codes == BASIC, noise * _covering(excess, sides != 0, units), ZERO)
        self.lower_slope = -self.upper_slope
        self.x_slope = zeros(len(codes))
        d = self.d.fractions()
        shift = noise * _covering(d, lp.improving(codes, self.d), 1 / units)
        slope = np.select((codes == AT_LOWER, codes == AT_UPPER, codes == AT_ZERO), (shift, -shift, -d), ZERO)
        self.d_slope = SharedFractions(slope * self.d.denominator, self.d.denominator).shortened()

    def pivot(self) -> Finding | None:
        """One pivot, or what is found when none is left."""
        lp, codes = self.lp, self.basis.codes
        sides = lp.sides_violated(self.x)
        outside, improving = np.flatnonzero(sides), np.flatnonzero(lp.improving(codes, self.d))
        if not (len(outside) or len(improving)):
            return Optimal(self.x, self.d, codes)
        gap, gap_slope = self._to_bound(outside, sides[outside] > 0)
        limits = np.concatenate((-gap / gap_slope, -self.d.fractions(improving) / self.d_slope.fractions(improving)))
        k = int(np.argmax(limits))
        if k < len(outside):
            return self._dual_pivot(int(outside[k]), int(sides[outside[k]]), limits[k])
        return self._primal_pivot(int(improving[k - len(outside)]), limits[k])

    def _dual_pivot(self, leaving: int, side: int, mu: mpq) -> Infeasible | None:
        row = self.basis.row(leaving, side)
        candidates = np.flatnonzero(self.lp.improving(self.basis.codes, row))
        if not len(candidates):
            return Infeasible(row)
        d, d_slope = (SharedFractions(each.numerators[candidates], each.denominator) for each in (self.d, self.d_slope))
        entering = int(candidates[_least_ratio(d.plus(d_slope, mu).numerators, row.numerators[candidates])])
        self._exchange(entering, self.basis.edge(entering, 1), leaving, side > 0, row)
        return None

    def _primal_pivot(self, entering: int, mu: mpq) -> Ray | None:
        edge = self.basis.edge(entering, 1 if self.d.numerators[entering] < 0 else -1)
        blocking = self.lp.blocking(edge)
        if not len(blocking):
            return Ray(edge, self.basis.codes)
        gap, gap_slope = self._to_bound(blocking, edge[blocking] > 0)
        leaving = int(blocking[np.argmin((gap + mu * gap_slope) / edge[blocking])])
        self._exchange(
            entering, edge, leaving, edge[leaving] > 0, None if leaving == entering else self.basis.row(leaving, 1)
        )
        return None

    def _exchange(
        self, entering: int, edge: Scalars, leaving: int, to_upper: bool, row: SharedFractions | None
    ) -> None:
        """Without a row, the entering variable only goes to its other bound."""
        gaps = self._to_bound(np.array([leaving]), np.array([to_upper]))
        for values, gap in zip((self.x, self.x_slope), gaps, strict=True):
            _add(values, gap[0] / edge[leaving], edge)
        if row is not None:
            self.d, self.d_slope = _eliminated(self.d, entering, row), _eliminated(self.d_slope, entering, row)
        codes = self.basis.codes.copy()
        codes[entering] = BASIC
        codes[leaving] = AT_UPPER if to_upper else AT_LOWER
        self.basis = ExactBasis(self.lp, codes, self.basis.monitor, regular=True)

    def _to_bound(self, variables: Indices, upper: Flags) -> tuple[Scalars, Scalars]:
        """The signed distances at μ = 0, and their slopes."""
        bounds = np.where(upper, self.lp.upper[variables], self.lp.lower[variables])
        slopes = np.where(upper, self.upper_slope[variables], self.lower_slope[variables])
        return bounds - self.x[variables], slopes - self.x_slope[variables]


def _covering(values: Scalars, faulty: Flags, units: Scalars) -> Scalars:
    """Short numbers that exceed the faulty values, and elsewhere are as small as the least of those."""
    sizes = [power_of_two_above(abs(value)) for value in (values[faulty] / units[faulty]).tolist()]
    cover = np.full(len(values), min(sizes, default=ONE), dtype=object)
    cover[faulty] = sizes
    covering: Scalars = cover * units
    return covering


def _add(vector: Scalars, times: mpq, other: Scalars) -> None:
    if times:
        used = np.flatnonzero(other != 0)
        vector[used] += times * other[used]


def _eliminated(costs: SharedFractions, j: int, row: SharedFractions) -> SharedFractions:
    """Less the multiple of the row that leaves 0 at j."""
    if not costs.numerators[j]:
        return costs
    times = -mpq(costs.numerators[j]) / row.numerators[j]
    return costs.plus(SharedFractions(row.numerators, costs.denominator), times).shortened()


def _least_ratio(above: Scalars, below: Scalars) -> int:
    """Where the quotient is smallest in size. Rounded quotients spare most of the gcds."""
    rounded = [abs(mpfr(a) / mpfr(b)) for a, b in zip(above.tolist(), below.tolist(), strict=True)]
    near = min(rounded) * (1 + 1e-9)
    return min((k for k, ratio in enumerate(rounded) if ratio <= near), key=lambda k: abs(mpq(above[k]) / below[k]))
