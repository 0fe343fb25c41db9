"""Looks for solutions near the relaxation's optimum: by rounding, and by diving."""

import math
from typing import TypeAlias

import numpy as np

from farkas.arrays import Flags, Floats, Indices
from farkas.compiled.jit import inlined
from farkas.integer.relaxation.lp import Relaxation
from farkas.integer.search.branching import Pseudocosts
from farkas.integer.search.holes import Holes
from farkas.integer.tree import Split
from farkas.problems.linear import LinearProgram

Advice: TypeAlias = tuple[Pseudocosts, Floats | None]  # the second is the best solution

RULES = ("length", "upward", "pseudocosts", "guided", "locks")


class Heuristics:
    def __init__(self, program: LinearProgram, holes: Holes) -> None:
        """A row locks a variable in the direction in which it could come to violate that row."""
        A, n = program.csr, program.columns
        row_of, positive, negative = np.repeat(np.arange(program.rows), np.diff(A.indptr)), A.data > 0, A.data < 0
        has_lower, has_upper = np.isfinite(program.row_lower)[row_of], np.isfinite(program.row_upper)[row_of]
        downward = np.bincount(A.indices, (positive & has_lower) | (negative & has_upper), n)
        upward = np.bincount(A.indices, (positive & has_upper) | (negative & has_lower), n)
        self.locks = np.stack((downward, upward))
        self.cost = program.sign * program.c
        self.lengths = np.bincount(A.indices, positive | negative, n)
        self.ways = np.select((downward == 0, upward == 0), (-1.0, 1.0))  # in which each can be rounded, if any
        self.holes = holes

    def rounded(self, x: Floats, fractional: Indices) -> Floats | None:
        """Where each fractional variable has a direction without locks, that way stays feasible."""
        if not self.ways[fractional].all():
            return None
        point = x.copy()
        point[fractional] = np.floor(x[fractional]) + (self.ways[fractional] > 0)
        return point

    def dive(self, lp: Relaxation, rule: str, advice: Advice, cutoff: float, iterations: int) -> Floats | None:
        """Round one variable, propagate, solve again; on failure, try its other side once. Changes the bounds."""
        limit = lp.engine.iterations + iterations
        while lp.engine.iterations < limit:
            fractional = lp.fractional()
            if (point := self.rounded(lp.x, fractional)) is None:
                fractional = fractional[self.ways[fractional] == 0]
                preferred, penalties = self._preferences(rule, fractional, lp.x, advice)
                # Rounding a small value down decides little, and a dive would do so hundreds of times.
                is_idle = ~preferred & (lp.x[fractional] < lp.lower[fractional] + 0.5)
                k = int(np.argmin(np.where(is_idle & ~is_idle.all(), np.inf, penalties)))
                split, upward = Split.around(int(fractional[k]), lp.x[fractional[k]]), preferred[k]
            elif hole := self.holes.deepest(point, lp.lower, lp.upper):
                split, upward = hole, 2 * point[hole.variable] > hole.below + hole.above
            elif broken := lp.violation(point):
                split, upward = broken, broken.share(point) > 0.5
            else:
                return point
            lower, upper = lp.lower.copy(), lp.upper.copy()
            for up in (upward, not upward):
                lp.lower[:], lp.upper[:] = lower, upper
                if lp.propagate(lp.narrow(*split.side(bool(up)))) and -math.inf < lp.solve(cutoff) < cutoff:
                    break
            else:
                return None
            limit -= 1
        return None

    def _preferences(self, rule: str, columns: Indices, x: Floats, advice: Advice) -> tuple[Flags, Floats]:
        """Per candidate, whether to round it up, and how reluctantly."""
        fractions, (pseudocosts, guide) = x[columns] % 1, advice
        upward = fractions > 0.5
        if rule == "pseudocosts":
            down, up = pseudocosts.gains(columns, x) + 1e-9
            upward = (fractions > 0.7) | ((fractions > 0.3) & (up < down))
            return upward, np.where(upward, up / down, down / up)
        if rule == "locks":
            down, up = self.locks[:, columns]
            upward = np.where(down == up, upward, up < down)
            return upward, np.minimum(down, up) + np.abs(upward - fractions)
        if rule == "length":
            upward = self.cost[columns] >= 0
            loss = np.abs(upward - fractions) * (np.abs(self.cost[columns]) + 1e-6)
            return upward, loss / (self.lengths[columns] + 1)
        if rule == "upward":
            upward = fractions > 0
        elif guide is not None:
            upward = guide[columns] > x[columns]
        return upward, np.abs(upward - fractions)


@inlined
def rounded_cost(ways: Floats, cost: Floats, x: Floats, fractional: Indices) -> float:
    """Of the point that `Heuristics.rounded` gives, or infinity."""
    total = 0.0
    for j in fractional:
        if ways[j] == 0:
            return np.inf
        total += cost[j] * (np.floor(x[j]) + (ways[j] > 0) - x[j])
    for j in range(len(ways)):
        total += cost[j] * x[j]
    return total
