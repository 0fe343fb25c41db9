"""From a floating-point answer to an exact one.

Solve its basis in rationals. If that is not exactly optimal, magnify what is wrong and let the floating-point simplex
method correct it (Gleixner, Steffy and Wolter, 2016). What still remains, the primal simplex method does in rationals,
with Bland's rule after a degenerate pivot so that it always ends.
"""

from collections import Counter
from dataclasses import replace
from functools import cached_property

import numpy as np
from gmpy2 import mpq

from farkas.arrays import Codes, Flags, Floats, Scalars
from farkas.checks.exact import violated_rows
from farkas.claim import AT_LOWER, AT_UPPER, BASIC, Claim
from farkas.linear.exact.basis import ExactBasis
from farkas.linear.forms.row_generation import for_whole_program
from farkas.linear.simplex.driver import ScaledSimplex
from farkas.linear.simplex.state import LEAVING
from farkas.monitor import Monitor
from farkas.problems.linear import LinearProgram, Start
from farkas.problems.rational import ONE, doubles, finite, rationals, zeros

_TALL = 100  # rows per column, from which most rows are only screened
_REFINEMENTS = 10
_TOLERANCE = 1e-10
_FAR = 1e9  # a magnified number is clipped here, where it no longer matters


def prove(program: LinearProgram, claim: Claim, monitor: Monitor) -> Claim:
    """An exact verdict on an LP, which may differ from the claim. Raises Stopped."""
    if program.rows > _TALL * (program.columns + 10):
        return _prove_on_few_rows(program, claim, monitor)
    return _prove(program, claim, monitor)


def _prove_on_few_rows(program: LinearProgram, claim: Claim, monitor: Monitor) -> Claim:
    """Start from the rows that fix the claim, and add those that the exact answer violates."""
    n, rows = program.columns, np.empty(0, dtype=np.int64)
    if (multipliers := claim.farkas if claim.duals is None else claim.duals) is not None:
        rows = np.flatnonzero(multipliers != 0)
    if claim.basis is not None:
        rows = np.union1d(rows, np.flatnonzero(claim.basis[n:] != BASIC))
    while True:
        basis = None if claim.basis is None else np.concatenate((claim.basis[:n], claim.basis[n + rows]))
        part = _prove(program.with_rows(rows), replace(claim, basis=basis, x=None), monitor)
        violated = np.empty(0, dtype=np.int64) if part.x is None else violated_rows(program, part.x)
        if part.ray is not None:
            violated = np.union1d(violated, violated_rows(program, part.ray, homogeneous=True))
        claim = for_whole_program(program, rows, part)
        if not len(violated):
            return claim
        rows = np.union1d(rows, np.random.default_rng(len(rows)).permutation(violated)[: len(rows) + 10 * n])


def _prove(program: LinearProgram, claim: Claim, monitor: Monitor) -> Claim:
    prover = _Prover(program, claim, monitor)
    return replace(prover.run(), stats={**claim.stats, **prover.work}, warnings=claim.warnings)


class _Prover:
    def __init__(self, program: LinearProgram, claim: Claim, monitor: Monitor) -> None:
        self.program, self.exact, self.claim, self.monitor = program, program.exact, claim, monitor
        self.n = program.columns
        self.cost = np.concatenate((self.exact.sign * self.exact.c, zeros(program.rows)))
        self.movable = self.exact.lower != self.exact.upper
        self.work = Counter(refinements=0, exact_pivots=0)

    @cached_property
    def floating(self) -> ScaledSimplex:
        start = Start(None if self.claim.exact else self.claim.x, self.claim.basis)
        program = replace(self.program.within_doubles(), start=start)
        run = ScaledSimplex(program, self.monitor.aside())
        run.engine.set_tolerance(_TOLERANCE)
        run.engine.iteration_limit = 50 * (program.rows + self.n) + 1000
        return run

    def run(self) -> Claim:
        # A tighter floating-point solve is far cheaper than a basis solved in vain, unless the model is tiny.
        codes, outcome = self.claim.basis, "optimal"
        if codes is None or self.claim.status != "optimal" or self.program.rows > 50:
            codes, outcome = self._solve_floating()
        while True:
            basis = ExactBasis(self.exact, codes, self.monitor)
            if outcome == "infeasible" and (proof := self._infeasible_row(basis)):
                return proof
            d = basis.reduced_costs(self.cost)
            below, above = self._outside(basis)
            improving = self._improving(basis, d)
            if not (below | above | improving).any():
                return self._optimal(basis, d)
            if outcome != "optimal" or self.work["refinements"] == _REFINEMENTS:
                return self._pivot(basis)
            self._magnify(basis, d, below | above, improving)
            codes, outcome = self._solve_floating()

    def _solve_floating(self) -> tuple[Codes, str]:
        with np.errstate(all="ignore"):
            outcome = self.floating.engine.solve()
        return self.floating.engine.basis(), outcome

    def _magnify(self, basis: ExactBasis, d: Scalars, outside: Flags, improving: Flags) -> None:
        """The same LP around the basic solution, in units in which its largest faults are 1."""
        engine = self.floating.engine
        units = rationals(self.floating.units)
        x = basis.values
        sides = [(bounds, finite(bounds)) for bounds in (self.exact.lower, self.exact.upper)]
        to_lower, to_upper = (np.where(known, bounds, x) - x for bounds, known in sides)
        primal = max((np.maximum(to_lower, -to_upper) / units)[outside], default=ONE)
        dual = max(np.abs(d * units)[improving], default=1 / mpq(self.floating.scaling.cost))
        engine.lower = np.where(basis.has_lower, _clipped(to_lower, units * primal), -np.inf)
        engine.upper = np.where(basis.has_upper, _clipped(to_upper, units * primal), np.inf)
        engine.cost = _clipped(d, dual / units)
        engine.load_basis(basis.codes)
        engine.set_tolerance(1e-7)
        self.work["refinements"] += 1

    def _infeasible_row(self, basis: ExactBasis) -> Claim | None:
        """The row of the tableau on which the dual simplex method stopped."""
        j = self.floating.engine.t.counts[LEAVING]
        below, above = self._outside(basis)
        cost = zeros(len(self.cost))
        cost[j] = mpq(int(above[j]) - int(below[j]))
        d = basis.reduced_costs(cost)
        return self._infeasible(d, cost) if cost[j] and not self._improving(basis, d).any() else None

    def _pivot(self, basis: ExactBasis) -> Claim:
        """While any variable is outside its bounds, the objective is the sum of such distances."""
        degenerate = False
        while True:
            below, above = self._outside(basis)
            feasible = not (below | above).any()
            cost = self.cost if feasible else rationals(above.astype(np.float64) - below)
            d = basis.reduced_costs(cost)
            candidates = np.flatnonzero(self._improving(basis, d))
            if not len(candidates):
                return self._optimal(basis, d) if feasible else self._infeasible(d, cost)
            entering = candidates[0 if degenerate else np.argmax(np.abs(d[candidates]))]
            unit = zeros(len(d))
            unit[entering] = ONE if d[entering] < 0 else -ONE
            edge = basis.completed(unit)
            # A variable that is outside stops at the bound that it comes to, and never when it moves away.
            to_upper = np.where(edge > 0, ~below, above)
            stops = np.where(to_upper, basis.has_upper, basis.has_lower) & np.where(edge > 0, ~above, ~below)
            blocking = np.flatnonzero((edge != 0) & stops)
            if not len(blocking):
                return Claim("unbounded", x=basis.values[: self.n], ray=edge[: self.n], exact=True)
            bounds = np.where(to_upper, self.exact.upper, self.exact.lower)[blocking]
            steps = (bounds - basis.values[blocking]) / edge[blocking]
            leaving = blocking[np.argmin(steps)]
            degenerate = min(steps) == 0
            codes = basis.codes.copy()
            codes[entering] = BASIC
            codes[leaving] = AT_UPPER if to_upper[leaving] else AT_LOWER
            basis = ExactBasis(self.exact, codes, self.monitor)
            self.work["exact_pivots"] += 1

    def _outside(self, basis: ExactBasis) -> tuple[Flags, Flags]:
        return basis.values < self.exact.lower, basis.values > self.exact.upper

    def _improving(self, basis: ExactBasis, d: Scalars) -> Flags:
        rising = (d < 0) & (basis.codes != AT_UPPER)
        falling = (d > 0) & (basis.codes != AT_LOWER)
        improving: Flags = self.movable & (rising | falling)
        return improving

    def _optimal(self, basis: ExactBasis, d: Scalars) -> Claim:
        duals = self.exact.sign * d[self.n :]
        return Claim("optimal", x=basis.values[: self.n], duals=duals, basis=basis.codes, exact=True)

    def _infeasible(self, d: Scalars, cost: Scalars) -> Claim:
        return Claim("infeasible", farkas=(d - cost)[self.n :], exact=True)


def _clipped(values: Scalars, units: Scalars) -> Floats:
    return np.clip(doubles(values / units), -_FAR, _FAR)
