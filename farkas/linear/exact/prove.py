"""From a floating-point answer to an exact one.

Floating point and iterative refinement look for a basis, which is then solved in rationals. Where they end without an
optimum and their evidence does not hold exactly, auxiliary LPs that always have an optimum decide (Gleixner, Steffy and
Wolter, 2016). What floating point cannot see at any magnification is left to exact pivots, which always end.
"""

from collections import Counter
from dataclasses import replace

import numpy as np

from farkas.arrays import Codes
from farkas.checks.exact import violated_rows
from farkas.claim import AT_LOWER, AT_UPPER, BASIC, Claim
from farkas.linear.exact.basis import ExactBasis
from farkas.linear.exact.lp import ExactLp, Finding, Infeasible, Optimal, Ray
from farkas.linear.exact.pivoting import SelfDualSimplex
from farkas.linear.exact.recombination import Recombination
from farkas.linear.exact.refinement import Guess, Refiner
from farkas.linear.forms.row_generation import for_whole_program
from farkas.monitor import Monitor
from farkas.problems.linear import LinearProgram
from farkas.problems.rational import ONE, short_fractions

_SMALL = 500  # rows, up to which a basis solved in vain costs less than a floating-point solve
_FRUITLESS = 2  # bases in a row with no fewer faults, before refinement is left


def prove(program: LinearProgram, claim: Claim, monitor: Monitor) -> Claim:
    """An exact verdict on an LP, which may differ from the claim. Raises Stopped."""
    if program.is_tall:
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
    work = Counter(refinements=0, exact_pivots=0)
    proved = _Prover(program, claim, monitor, work).run(may_recombine=True)
    return replace(proved, stats={**claim.stats, **work}, warnings=claim.warnings)


class _Prover:
    def __init__(self, program: LinearProgram, claim: Claim, monitor: Monitor, work: Counter[str]) -> None:
        self.program, self.claim, self.monitor, self.work = program, claim, monitor, work
        self.refiner = Refiner(program, claim, monitor, work)

    def run(self, may_recombine: bool) -> Claim:
        lp, n, codes = ExactLp.of(self.program.exact), self.program.columns, self.claim.basis
        if (
            codes is not None
            and self.claim.status == "optimal"
            and (self.program.rows <= _SMALL or self.refiner.sees_no_fault())
        ):
            guess = Guess("optimal", codes)
        else:
            guess = self.refiner.first_guess(lp)
        found, basis, outcome = self._by_refinement(lp, guess)
        if not found and may_recombine and (recombination := Recombination(basis, self.refiner.units)).weights:
            other = _Prover(
                recombination.apply(self.program), Claim("unknown", basis=basis.codes), self.monitor, self.work
            )
            claim = recombination.undo(other.run(may_recombine=False))
            if claim.basis is None:
                return claim
            # The other LP's basis is this one's too, but for degenerate equations.
            found, basis, outcome = self._by_refinement(lp, Guess("optimal", claim.basis))
        found = self._decide(found, basis, outcome)
        if isinstance(found, Ray):
            ray, found = found, self._decide(*self._by_refinement(lp.without_cost(), Guess("optimal", found.codes)))
            if isinstance(found, Optimal):
                return Claim("unbounded", x=found.values[:n], ray=ray.direction[:n], exact=True)
        if isinstance(found, Infeasible):
            return Claim("infeasible", farkas=found.multipliers.fractions(slice(n, None)), exact=True)
        assert isinstance(found, Optimal)
        duals = lp.program.sign * found.d.fractions(slice(n, None))
        return Claim("optimal", x=found.values[:n], duals=duals, basis=found.codes, exact=True)

    def _decide(self, found: Finding | None, basis: ExactBasis, outcome: str) -> Finding:
        """From where refinement ended."""
        lp = basis.lp
        if not found and outcome == "unbounded":
            found = self._find_ray(lp, basis.codes)
        if not found and outcome == "infeasible":
            found, basis = self._find_feasible(basis)
            if not found:
                found, basis, _ = self._by_refinement(lp, Guess("optimal", basis.codes))
        return found or self._by_pivots(basis)

    def _optimum(self, auxiliary: ExactLp, codes: Codes) -> Optimal:
        found, basis, _ = self._by_refinement(auxiliary, Guess("optimal", codes))
        found = found or self._by_pivots(basis)
        assert isinstance(found, Optimal)
        return found

    def _by_refinement(self, lp: ExactLp, guess: Guess) -> tuple[Finding | None, ExactBasis, str]:
        """Also the basis with the fewest faults, and how floating point ended."""
        best = basis = ExactBasis(lp, guess.codes, self.monitor)
        fruitless, outcome = 0, "optimal"
        while not (found := _confirmed(basis, guess)):
            best, fruitless = (basis, 0) if basis.faults < best.faults else (best, fruitless + 1)
            if fruitless > _FRUITLESS or "optimal" not in (outcome, guess.outcome):
                break
            outcome, guess = guess.outcome, self.refiner.refine(lp, basis.codes, basis.values, basis.d)
            if (guess.codes != basis.codes).any():
                basis = ExactBasis(lp, guess.codes, self.monitor)
        return found, best, guess.outcome

    def _find_ray(self, lp: ExactLp, codes: Codes) -> Ray | None:
        best = self._optimum(lp.directions(), codes)
        return Ray(best.values, codes) if lp.cost @ best.values < 0 else None

    def _find_feasible(self, basis: ExactBasis) -> tuple[Infeasible | None, ExactBasis]:
        """Minimize the sum of the violations. Either one of them vanishes, or the duals are a contradiction."""
        lp = basis.lp
        while (sides := lp.sides_violated(basis.values)).any():
            auxiliary = lp.toward_bounds(sides)
            nearest = self._optimum(auxiliary, basis.codes)
            if found := lp.contradiction(nearest.d.plus(short_fractions(auxiliary.cost), -ONE)):
                return found, basis
            arrived = (sides != 0) & (nearest.codes != BASIC)
            basis = ExactBasis(
                lp, np.where(arrived, np.where(sides > 0, AT_UPPER, AT_LOWER), nearest.codes), self.monitor
            )
        return None, basis

    def _by_pivots(self, basis: ExactBasis) -> Finding:
        """Floating point tries again whenever the pivots have doubled, since they may have passed what stopped it."""
        method, pivots = SelfDualSimplex(basis, self.refiner.units), 0
        while not (found := method.pivot()):
            pivots += 1
            self.work["exact_pivots"] += 1
            if pivots >= 4 and pivots.bit_count() == 1:
                guess = self.refiner.refine(basis.lp, method.basis.codes, method.x, method.d)
                if found := _confirmed(ExactBasis(basis.lp, guess.codes, self.monitor), guess):
                    break
        return found


def _confirmed(basis: ExactBasis, guess: Guess) -> Finding | None:
    """What floating point says of the basis, if that holds exactly; or else its optimum, if it has no fault."""
    lp, j, found = basis.lp, guess.variable, None
    if guess.outcome == "infeasible" and basis.codes[j] == BASIC:
        found = lp.contradiction(basis.row(j, guess.sign))
    if guess.outcome == "unbounded" and basis.codes[j] != BASIC:
        edge = basis.edge(j, guess.sign)
        if not len(lp.blocking(edge)) and guess.sign * basis.d.numerators[j] < 0:
            return Ray(edge, basis.codes)
    return found or (None if basis.faults else Optimal(basis.values, basis.d, basis.codes))
