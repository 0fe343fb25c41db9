"""`exact` for a classic problem: its evidence in rationals, and where that leaves a gap, a proof on its formulation."""

from functools import cached_property
from typing import Any

from farkas.checks.refuted import Refuted
from farkas.checks.vipr import verify_vipr
from farkas.claim import UNPROVED, Claim
from farkas.classic.base.formulation import Formulation, with_more
from farkas.classic.base.problem import Json
from farkas.classic.base.showing import Shown, by_evidence, by_proof, feasible_or_none
from farkas.classic.common import bridge
from farkas.classic.common.run import Run
from farkas.classic.kinds import KINDS, checker_of
from farkas.integer.search.driver import prove_optimum
from farkas.monitor import Stopped
from farkas.options import SearchOptions
from farkas.problems.numbers import nearest_double
from farkas.problems.rational import doubles
from farkas.result import BoundEvidence, Exact, Result, StopReason, relative_gap

_ENTRIES_PER_SECOND = 20_000  # of the time limit; a larger formulation would not get past its root
_SEARCH_SHARE, _SHARE_WITHOUT_PROOF = 0.5, 0.9  # of the time, for the algorithm itself


class Prover:
    def __init__(self, run: Run, is_search: bool) -> None:
        self.run, self.is_search, self.checker = run, is_search, checker_of(run.problem, exact=True)

    def search_seconds(self) -> float:
        return self.run.remaining * (_SEARCH_SHARE if self.is_search and self._formulation else _SHARE_WITHOUT_PROOF)

    def proved(self, result: Result) -> Result:
        """From the result in floating point, which stands with a warning where nothing is proved."""
        run, problem, checker = self.run, self.run.problem, self.checker
        if result.checked == "tolerance" and result.status == "infeasible":
            return self._exactly(result, Shown("infeasible"))
        # In the user's names, so that what is checked here is what a certificate will hold.
        given = None if result.solution is None else feasible_or_none(checker, problem.solution_in(result.solution))
        evidence = run.standing.checked.described()
        shown, reason = by_evidence(checker, given, evidence), result.stopped_by
        if self._is_open(shown) and (self.is_search or result.status == "optimal"):
            run.observer.improved(lambda: result.model_copy(update={"warnings": [*result.warnings, UNPROVED]}))
            claim = self._searched(shown.solution)
            reason = claim.stopped_by or "numerics"
            if claim.proof and (further := self._judged(claim, shown)):
                run.observer.proof(claim.proof)
                finder = run.algorithm if self.is_search and further.solution is not given else result.algorithm
                result = result.model_copy(update={"stats": result.stats | claim.stats, "algorithm": finder})
                shown, evidence = further, {"kind": "vipr"}
        if shown.status == "unknown" and result.status != "unknown":
            cause = UNPROVED if reason in ("time_limit", "cancelled") else "this answer holds only in floating point"
            return result.model_copy(update={"warnings": [*result.warnings, cause]})
        return self._exactly(result, shown, evidence, reason)

    @cached_property
    def _formulation(self) -> Formulation | None:
        """None if it is too large."""
        problem, kind = self.run.problem, KINDS[self.run.problem.type]
        if kind.excess_of_formulation(problem):
            return None
        found: Formulation = (
            kind.load(kind.searchable)(problem, self.run) if kind.searchable else self.checker.formulation()
        )
        most = _ENTRIES_PER_SECOND * max(self.run.options.time_limit, 1)
        return found if found.program.csr.nnz + found.program.columns <= most else None

    def _is_open(self, shown: Shown) -> bool:
        if shown.objective is None:
            return True
        return shown.status != "optimal" and not self._is_within_gap(shown)

    def _is_within_gap(self, shown: Shown) -> bool:
        options = self.run.options
        return options.has_gap and options.is_within_gap(nearest_double(shown.objective), nearest_double(shown.bound))

    def _searched(self, solution: Any) -> Claim:
        """Again with more rows, for as long as the optimum violates any."""
        if (formulation := self._formulation) is None:
            self.run.warn("the formulation is too large to prove anything of it within this time limit")
            return Claim.stopped("time_limit")
        self.run.hand_over("branch_and_bound")
        run, separate, program = self.run.aside(), formulation.separate, formulation.for_proof()
        limits = run.options.model_dump(include={"gap", "absolute_gap", "seed", "node_limit"})
        x = None if solution is None else formulation.encode(solution)
        # As one that was stopped, it comes back with the reason why no proof was made.
        guess = Claim("optimal" if run.optimal and x is not None else "feasible", x=x, stopped_by="numerics")
        try:
            if separate:
                program = with_more(bridge.relaxation(formulation, run).program, run.standing.rows)
            while True:
                claim = prove_optimum(program, SearchOptions(exact=True, **limits), run, lambda *_: guess)
                if not (separate and claim.status == "optimal" and claim.proof and claim.x is not None):
                    return claim
                if (violated := separate(doubles(claim.x))) is None:
                    return claim
                program = with_more(program, [violated])
        except Stopped as stop:
            return Claim.stopped(stop.reason)

    def _judged(self, claim: Claim, known: Shown) -> Shown | None:
        """What the proof shows, if that is more."""
        try:
            shown = by_proof(self.checker, known.solution, verify_vipr(claim.proof or ()))
        except Refuted as failure:
            self.run.warn(f"the proof failed its check: {failure}")
            return None
        is_settled = shown.status in ("optimal", "infeasible")
        return shown if is_settled or int(self.run.problem.sign) * (shown.bound - known.bound) >= 0 else None

    def _exactly(
        self, result: Result, shown: Shown, evidence: Json | None = None, reason: StopReason | None = None
    ) -> Result:
        problem, numbers = self.run.problem, {"objective": shown.objective, "bound": shown.bound}
        objective, bound = (None if each is None else nearest_double(each) for each in numbers.values())
        fields: dict[str, Any] = dict(result) | {"status": shown.status, "objective": objective, "bound": bound}
        fractions: dict[str, Any] = {name: None if each is None else str(each) for name, each in numbers.items()}
        fields["warnings"] = [*problem.warnings, *self.run.standing.warnings]
        if shown.status in ("optimal", "infeasible"):
            reason = None
        elif result.status == "optimal":
            fields["warnings"].append("this solution is optimal in floating point, but only its bound was proved")
        if objective is not None and bound is not None:
            fields |= {"solution": problem.describe(shown.solution), "gap": relative_gap(objective, bound)}
            fractions["solution"] = problem.describe_exactly(shown.solution)
            reason = "gap" if reason and self._is_within_gap(shown) else reason
        if evidence and shown.status != "infeasible":
            fields.update(bound_evidence=BoundEvidence(**evidence), evidence=None)
        else:
            fields["bound_evidence"] = None
        fields["stats"] = result.stats | {"solve_seconds": self.run.elapsed}
        fields.update(stopped_by=reason, checked="exact", exact=Exact(**fractions))
        return Result(**fields)
