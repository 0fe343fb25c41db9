"""The `highs` algorithm. An integer program is searched again, with more care, until its answer can be trusted."""

from collections import Counter
from contextlib import closing
from dataclasses import dataclass, replace

from farkas.arrays import Floats
from farkas.checks.linear import holds, meets, whole_box
from farkas.claim import Claim
from farkas.integer.settling import first_incumbent, is_delicate, rounded, settled
from farkas.linear.evidence.auxiliary import unbounded_from
from farkas.linear.forms.scaling import Scaling
from farkas.linear.highs import solve_lp
from farkas.linear.highs_engine import HighsEngine
from farkas.monitor import Monitor
from farkas.options import EngineOptions
from farkas.problems.linear import LinearProgram, Start
from farkas.problems.numbers import Numbers
from farkas.result import relative_gap


@dataclass(frozen=True)
class _Care:
    tolerance: float
    presolve: str
    scaled: bool


_PLAIN = _Care(1e-6, "on", scaled=False)
_CAREFUL = (_Care(1e-9, "off", scaled=False), _Care(1e-9, "on", scaled=True), _Care(1e-10, "off", scaled=True))


def solve(program: LinearProgram, options: EngineOptions, monitor: Monitor) -> Claim:
    if program.type == "lp":
        return solve_lp(program.within_doubles(), monitor, options.seed, options.iteration_limit)
    search = _Search(program, options, monitor)
    search.best, warnings = first_incumbent(search.program, search.solve_lp, monitor)
    search.program = replace(search.program, start=Start(search.best))
    claim = search.run()
    return claim.annotated(stats=dict(search.work), warnings=(*warnings, *claim.warnings))


class _Search:
    def __init__(self, program: LinearProgram, options: EngineOptions, monitor: Monitor) -> None:
        box = whole_box(program)
        self.program = program.with_numbers(col_lower=Numbers(box.col_lower), col_upper=Numbers(box.col_upper))
        self.options = options
        self.monitor = monitor
        self.best: Floats | None = None
        self.work: Counter[str] = Counter()

    def run(self) -> Claim:
        """Accept a verdict that no checked solution contradicts; infeasible, or a delicate model, needs two."""
        delicate = is_delicate(self.program)
        opinions: list[Claim] = []
        for care in (_PLAIN, *_CAREFUL):
            claim = self._search(care, first=not opinions)
            if claim.status == "unbounded" and (claim := self._unbounded()).stopped_by != "numerics":
                return claim
            if claim.status == "infeasible" and not opinions and (proof := self._infeasible_relaxation()):
                return proof
            opinions.append(claim)
            standing = [each for each in opinions if self._stands(each)]
            if len(standing) >= (2 if delicate or self.best is None else 1):
                return self._conclusion(standing[-1])
            if claim.stopped_by not in (None, "numerics"):
                return self._cut_short(claim, standing)
        return Claim.stopped("numerics", self.best)

    def _search(self, care: _Care, first: bool) -> Claim:
        program, options = self.program, self.options
        scaling = Scaling.geometric(program) if care.scaled else Scaling.of_cost(program)
        settings = {
            "random_seed": options.seed,
            "mip_rel_gap": options.gap,
            "mip_abs_gap": 1e-9,
            "mip_max_nodes": options.node_limit,
            "mip_feasibility_tolerance": care.tolerance,
            "presolve": care.presolve,
        }

        def report(claim: Claim) -> None:
            x = None if claim.x is None else rounded(program, claim.x)
            self.monitor.offer(replace(claim, x=x, bound=claim.bound if first else None))

        with closing(HighsEngine(program, scaling, self.monitor, **settings)) as engine:
            claim = engine.search(report)
        self.work.update({name: int(count) for name, count in claim.stats.items()})
        if claim.x is not None and (x := settled(program, claim.x, self.solve_lp)) is not None:
            if self.best is None or program.sign * program.value_of(x) < program.sign * program.value_of(self.best):
                self.best = x
            self.monitor.offer(Claim("feasible", x=x))
        return claim

    def solve_lp(self, model: LinearProgram) -> Claim:
        return solve_lp(replace(model, start=Start()), self.monitor.aside(), self.options.seed)

    def _stands(self, claim: Claim) -> bool:
        if claim.status == "infeasible":
            return self.best is None
        if claim.status != "optimal" or claim.bound is None or self.best is None:
            return False
        objective = self.program.value_of(self.best)
        within_gap = self._below(claim.bound) and relative_gap(objective, claim.bound) <= self.options.gap * (1 + 1e-9)
        return within_gap or meets(self.program, self.best, claim.bound)

    def _below(self, bound: float) -> bool:
        return self.best is None or self.program.sign * (self.program.value_of(self.best) - bound) >= 0

    def _conclusion(self, claim: Claim) -> Claim:
        if self.best is None or claim.bound is None:
            return Claim("infeasible")
        if meets(self.program, self.best, claim.bound):
            return Claim("optimal", x=self.best, bound=claim.bound)
        return Claim("feasible", "gap", x=self.best, bound=claim.bound)

    def _cut_short(self, claim: Claim, standing: list[Claim]) -> Claim:
        warnings = tuple(
            f"one search by HiGHS ended {each.status}, but a second did not finish in time to confirm it"
            for each in standing
        )
        bound = claim.bound if claim.bound is not None and self._below(claim.bound) else None
        return Claim.stopped(claim.stopped_by, self.best, bound, warnings)

    def _infeasible_relaxation(self) -> Claim | None:
        claim = self.solve_lp(self.program.relaxed())
        return claim if claim.status == "infeasible" and holds(self.program, claim) else None

    def _unbounded(self) -> Claim:
        """HiGHS cannot tell unbounded from infeasible. Any feasible point decides it."""
        if self.best is None and self.program.c.any():
            found = solve(self.program.without_objective(), self.options, self.monitor.aside())
            if found.x is None:
                return found
            self.best = found.x
        if self.best is None:
            return Claim.stopped("numerics")
        claim = unbounded_from(self.program, self.best, self.solve_lp)
        return claim if holds(self.program, claim) else Claim.stopped("numerics")
