"""When a search looks for solutions, and by which heuristic. Each gets a share of the pivots."""

import math
from collections import Counter

from farkas.arrays import Floats
from farkas.integer.relaxation.lp import Relaxation
from farkas.integer.search.best import Best
from farkas.integer.search.branching import Pseudocosts
from farkas.integer.search.heuristics import RULES, Heuristics
from farkas.integer.search.improving import Improver

_DIVE_SHARE = 0.05  # of the pivots, before any failure
_PATIENCE = 20  # dives in vain, after which their share has halved
_ENTRIES_PER_STEP = 3000  # outside the compiled loop, a step costs as much as a pivot on so many


class Finder:
    def __init__(
        self, heuristics: Heuristics, best: Best, units: Floats, improver: Improver | None, dives: bool
    ) -> None:
        self.heuristics, self.best, self.units, self.improver = heuristics, best, units, improver
        self._misses, self._tries, self._wins = 0, Counter[str](), Counter[str]()
        self._next_dive = 0.0 if dives else math.inf

    @property
    def due_at(self) -> float:
        """The pivots from which more than rounding is tried."""
        return min(self._next_dive, self.improver.due_at if self.improver else math.inf)

    def look(self, lp: Relaxation, pseudocosts: Pseudocosts, estimate: float, dives: int) -> float:
        """With at least so many dives, if any. Returns the estimate of the relaxation, which is as it was."""
        best = self.best
        if -math.inf < estimate < best.cutoff:
            point = self.heuristics.rounded(lp.x, lp.fractional())
            if point is not None and not lp.violation(point):
                self._consider(lp, point)
        for _ in range(max(dives, lp.engine.iterations >= self._next_dive) if self._next_dive < math.inf else 0):
            if -math.inf < estimate < best.cutoff:
                estimate = self._dive(lp, pseudocosts)
        if self.improver and -math.inf < estimate < best.cutoff:
            self.improver.improve(lp)
        return estimate

    def _consider(self, lp: Relaxation, point: Floats) -> None:
        is_better = lp.engine.cost[: lp.n] @ point < self.best.tie
        if is_better and not self.heuristics.holes.deepest(point, lp.lower, lp.upper):
            self.best.consider(point * self.units)

    def _dive(self, lp: Relaxation, pseudocosts: Pseudocosts) -> float:
        best, known, engine = self.best, self.best.found, lp.engine
        lower, upper, basis, before = lp.lower.copy(), lp.upper.copy(), engine.basis(), engine.iterations
        rule = min(RULES, key=lambda rule: self._tries[rule] / (1 + self._wins[rule]))
        advice = pseudocosts, None if (guide := best.guide) is None else guide / self.units
        engine.iteration_limit = before + (pivots := 1000 + before // 10)
        try:
            point = self.heuristics.dive(lp, rule, advice, best.cutoff, pivots)
        finally:
            engine.iteration_limit = math.inf
        lp.lower[:], lp.upper[:] = lower, upper
        if point is not None:
            self._consider(lp, point)
        engine.load_basis(basis)
        estimate = lp.solve(best.cutoff)
        self._tries[rule], self._wins[rule] = self._tries[rule] + 1, self._wins[rule] + (best.found is not known)
        self._misses = self._misses + 1 if best.found is known else 0
        cost = (engine.iterations - before + 10) * (1 + _ENTRIES_PER_STEP / (100 + engine.matrix.nnz))
        self._next_dive = min(self._next_dive, engine.iterations) + cost * (1 + self._misses / _PATIENCE) / _DIVE_SHARE
        return estimate
