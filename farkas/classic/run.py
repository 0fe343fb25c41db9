"""A classic algorithm's monitor. It checks each finding as it comes, and keeps the best solution and bound."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from farkas.arrays import Scalars
from farkas.checks.classic.kinds import CHECKERS
from farkas.checks.refuted import Refuted
from farkas.finding import Bound, Finding
from farkas.monitor import Monitor, Observer
from farkas.options import Options
from farkas.problems.classic.base import ClassicProblem, Json
from farkas.result import Culprit, Guarantee

# Both are relative: the rounding of a sum of doubles, and the gap that counts as none where the data has no unit.
_NOISE, _NO_GAP = 1e-13, 1e-10


class Solved(NamedTuple):
    objective: float
    solution: Any
    algorithm: str


class Bounded(NamedTuple):
    value: float
    kind: str
    evidence: Callable[[], Json] | None  # None where the bound is an algorithm's word


@dataclass
class Standing:
    """What is known so far. Every stage of a run shares it."""

    checked: Bounded
    claimed: Bounded | None = None
    best: Solved | None = None
    guarantee: Guarantee | None = None
    relaxation: tuple[float, dict[str, float]] | None = None  # with `relax`, the LP's checked optimum
    conflict: Culprit | None = None  # why a search found no solution
    refuted: bool = False
    stats: dict[str, int | float | str] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)


class Run(Monitor):
    def __init__(self, problem: ClassicProblem, options: Options, observer: Observer | None, algorithm: str) -> None:
        super().__init__(options, observer, algorithm)
        self.problem, self.seed, self.options = problem, options.seed, options
        self.checker = CHECKERS[problem.type](problem)
        self.on_improvement: Callable[[], None] = lambda: None
        trivial = self.checker.trivial()
        self.standing = Standing(Bounded(self._tidied(trivial.value), "trivial", trivial.evidence))

    @property
    def solution(self) -> Any:
        return None if self.standing.best is None else self.standing.best.solution

    @property
    def objective(self) -> float:
        return self.problem.sign * math.inf if self.standing.best is None else self.standing.best.objective

    @property
    def bound(self) -> Bounded:
        """The checked one, unless a claimed one says more."""
        checked, claimed = self.standing.checked, self.standing.claimed
        if claimed is None or self._meets(checked.value) or self.problem.sign * (claimed.value - checked.value) <= 0:
            return checked
        return claimed

    @property
    def optimal(self) -> bool:
        return self._meets(self.bound.value)

    @property
    def settled(self) -> bool:
        """Whether a search may stop."""
        if self.standing.best is None:
            return self.standing.conflict is not None
        return self.optimal or self.options.is_within_gap(self.objective, self.bound.value)

    def take(self, finding: Finding) -> None:
        before = (self.objective, self.bound.value)
        try:
            if finding.solution is not None:
                self._take_solution(finding)
            if finding.bound is not None:
                self._take_bound(finding.bound)
            if finding.exhaustive:
                self._take_bound(Bound("search", value=self.objective), rounded=False)
        except Refuted as failure:
            self._refute(f"an answer of {self.algorithm} failed its check: {failure}")
        self._drop_false_claim()
        self.standing.stats |= finding.stats
        if before != (self.objective, self.bound.value):
            self.progress(objective=self.standing.best and self.objective, bound=self.bound.value)
            self.on_improvement()

    def while_tracing(self, *columns: Scalars) -> Iterator[tuple[Any, ...]]:
        """The rows of these columns, for as long as the trace takes steps."""
        if self.wants_steps:
            for row in zip(*(column[: self.trace_room].tolist() for column in columns), strict=True):
                yield row
                if not self.wants_steps:
                    return

    def warn(self, message: str) -> None:
        if message not in self.standing.warnings:
            self.standing.warnings.append(message)

    def _take_solution(self, finding: Finding) -> None:
        objective = self._tidied(self.checker.cost(finding.solution))
        self.standing.guarantee = finding.guarantee or self.standing.guarantee
        if self.problem.sign * (objective - self.objective) < 0:
            self.standing.best = Solved(objective, finding.solution, self.algorithm)

    def _take_bound(self, bound: Bound, rounded: bool = True) -> None:
        verify = getattr(self.checker, bound.kind, None)
        proof = verify(*bound.evidence) if verify else None
        value = proof.value if proof else bound.value
        if value is None or not math.isfinite(value):
            return
        new = Bounded(self._rounded(value) if rounded else value, bound.kind, proof.evidence if proof else None)
        old = self.standing.checked if proof else self.standing.claimed
        if old is None or self.problem.sign * (new.value - old.value) > 0:
            setattr(self.standing, "checked" if proof else "claimed", new)

    def _drop_false_claim(self) -> None:
        claimed = self.standing.claimed
        if claimed and self.problem.sign * (claimed.value - self.objective) > 1e-7 * abs(self.objective) + 1e-9:
            self.standing.claimed = None
            self._refute(f"a bound from {claimed.kind} was dropped, as a checked solution is better")

    def _refute(self, message: str) -> None:
        self.standing.refuted = True
        self.warn(message)

    def _meets(self, bound: float) -> bool:
        if self.standing.best is None:
            return False
        whole = self.problem.scale == 1 and abs(self.objective) < 2**53
        return self.problem.sign * (self.objective - bound) <= (0.0 if whole else _NO_GAP * abs(self.objective))

    def _tidied(self, value: float) -> float:
        """0.1 + 0.2 is 0.3."""
        scale = self.problem.scale
        return (round(value * scale) / scale if scale and abs(value) * scale < 2**50 else value) + 0.0

    def _rounded(self, bound: float) -> float:
        """To the next value that an objective can have."""
        sign, scale = self.problem.sign, self.problem.scale
        if not scale or (units := abs(bound) * scale) * _NOISE > 0.25:
            return bound
        return sign * math.ceil(sign * bound * scale - 1e-6 - units * _NOISE) / scale + 0.0
