"""Keeps the best checked solution and the best bound of a run, so that no limit or cancel loses them."""

from collections.abc import Callable
from dataclasses import replace

from farkas.arrays import Floats
from farkas.checks.linear import check, meets
from farkas.claim import Claim
from farkas.problems.linear import LinearProgram


class Incumbent:
    def __init__(self, program: LinearProgram, on_improvement: Callable[[Claim], None]) -> None:
        self.program = program
        self.on_improvement = on_improvement
        self.x: Floats | None = None
        self.bound: float | None = None

    def offer(self, claim: Claim) -> None:
        if self._take(claim):
            self.on_improvement(Claim.stopped(None, self.x, self.bound))

    def final(self, claim: Claim) -> Claim:
        """The claim if it is a verdict that holds; otherwise the best that is known."""
        failure = check(self.program, claim).failure or self._contradiction(claim)
        if claim.status not in ("feasible", "unknown") and failure is None:
            return claim
        reason, warnings = claim.stopped_by or "numerics", claim.warnings
        if failure is not None and claim.stopped_by is None:
            warnings += (f"the algorithm claimed {claim.status}, but {failure}",)
        if reason == "numerics":
            self.bound, claim = None, replace(claim, bound=None)
        self._take(claim)
        best = Claim.stopped(reason, self.x, self.bound, warnings)
        return replace(best, stats=claim.stats)

    def _contradiction(self, claim: Claim) -> str | None:
        if self.x is None or self.program.type == "lp":
            return None
        if claim.status == "infeasible":
            return "a feasible point was found"
        if claim.status == "optimal" and claim.bound is not None and self._beats(claim.bound):
            return "a better point was found"
        return None

    def _beats(self, bound: float) -> bool:
        program, x = self.program, self.x
        return x is not None and program.sign * (bound - program.value_of(x)) > 0 and not meets(program, x, bound)

    def _is_improved_by(self, x: Floats) -> bool:
        program = self.program
        return self.x is None or program.sign * program.value_of(x) < program.sign * program.value_of(self.x)

    def _take(self, claim: Claim) -> bool:
        program, sign, improved = self.program, self.program.sign, False
        is_better = claim.x is not None and self._is_improved_by(claim.x)
        if is_better and check(program, claim).solution_holds:
            self.x, improved = claim.x, True
        # Beyond doubles, floating point works on a stand-in, whose bounds say nothing of this program.
        trusted = claim.bound is not None and not program.beyond_doubles
        if trusted and (self.bound is None or sign * claim.bound > sign * self.bound):
            self.bound, improved = claim.bound, True
        if self.bound is not None and self._beats(self.bound):
            self.bound = None
        return improved
