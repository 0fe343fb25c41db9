"""The primal simplex method on a dense tableau of rationals, for an LP so small that lifting would cost more.

Theorem (Bland, 1977). With the least index entering and the least leaving, no basis repeats. While any variable is
outside its bounds, the objective is the sum of such distances, and where that cannot fall, its duals show
infeasibility.
"""

from typing import Any

import numpy as np
from gmpy2 import mpq

from farkas.arrays import Codes, Scalars
from farkas.claim import AT_LOWER, AT_UPPER, AT_ZERO, BASIC, Claim
from farkas.monitor import Monitor
from farkas.problems.rational import ONE, ZERO, RationalProgram


def solve_densely(program: RationalProgram, start: Codes | None, monitor: Monitor) -> Claim:
    """From any basis codes. No bounds may cross. Raises Stopped."""
    tableau, degenerate = _Tableau(program, start), False
    while True:
        excess = tableau.excess()
        d = tableau.reduced_costs(excess)
        improving = [k for k, rate in enumerate(d) if rate and tableau.can_move(k, -rate)]
        if not improving:
            return tableau.conclusion(d, excess)
        _, k = min((tableau.nonbasic[k] if degenerate else -abs(d[k]), k) for k in improving)
        direction = ONE if d[k] < 0 else -ONE
        if (block := tableau.ratio_test(k, direction, excess)) is None:
            return tableau.unbounded(k, direction)
        step, leaving = block
        tableau.move(k, direction * step, leaving)
        degenerate = step == 0
        monitor.raise_if_stopped()


class _Tableau:
    """Variable basic[i] is Σ rows[i][k]·(variable nonbasic[k]). The last row is the objective, to be minimized."""

    def __init__(self, program: RationalProgram, start: Codes | None) -> None:
        n, m = program.columns, program.rows
        self.n, self.sign, self.pivots = n, program.sign, 0
        self.lower, self.upper = program.lower.tolist(), program.upper.tolist()
        self.rows: list[list[mpq]] = [*program.A.tolist(), (program.sign * program.c).tolist()]
        self.basic, self.nonbasic = list(range(n, n + m)), list(range(n))
        codes = [AT_LOWER] * n + [BASIC] * m if start is None else start.tolist()
        for k in range(n):
            tight = (i for i, j in enumerate(self.basic) if codes[j] != BASIC and self.rows[i][k])
            if codes[k] == BASIC and (i := next(tight, None)) is not None:
                self._pivot(i, k)
        self.x = [ZERO] * (n + m)
        for j in self.nonbasic:
            sides = (self.upper[j], self.lower[j]) if codes[j] == AT_UPPER else (self.lower[j], self.upper[j])
            self.x[j] = next((side for side in sides if not isinstance(side, float)), ZERO)
        resting = [(k, self.x[j]) for k, j in enumerate(self.nonbasic) if self.x[j]]
        for j, row in zip(self.basic, self.rows, strict=False):
            self.x[j] = sum((row[k] * value for k, value in resting), ZERO)

    def excess(self) -> list[int]:
        """Per basic variable: 1 above its bounds, −1 below, and 0 within."""
        return [(self.x[j] > self.upper[j]) - (self.x[j] < self.lower[j]) for j in self.basic]

    def reduced_costs(self, excess: list[int]) -> list[mpq]:
        if not any(excess):
            return self.rows[-1]
        outside = [(side, row) for side, row in zip(excess, self.rows, strict=False) if side]
        return [sum((side * row[k] for side, row in outside), ZERO) for k in range(self.n)]

    def can_move(self, k: int, direction: mpq) -> bool:
        j = self.nonbasic[k]
        return bool(self.x[j] < self.upper[j] if direction > 0 else self.x[j] > self.lower[j])

    def ratio_test(self, k: int, direction: mpq, excess: list[int]) -> tuple[mpq, int] | None:
        """The step, and the variable that ends it. One that is outside stops at the bound that it comes to."""
        rates = [(self.nonbasic[k], direction, 0)]
        rates += [(j, direction * row[k], side) for j, row, side in zip(self.basic, self.rows, excess, strict=False)]
        blocks = []
        for j, rate, side in rates:
            if rate and rate * side <= 0:
                bound = self.upper[j] if (side or rate) > 0 else self.lower[j]
                if not isinstance(bound, float):
                    blocks.append(((bound - self.x[j]) / rate, j))
        return min(blocks, default=None)

    def move(self, k: int, change: mpq, leaving: int) -> None:
        self.x[self.nonbasic[k]] += change
        for j, row in zip(self.basic, self.rows, strict=False):
            self.x[j] += row[k] * change
        if leaving != self.nonbasic[k]:
            self._pivot(self.basic.index(leaving), k)
        self.pivots += 1

    def conclusion(self, d: list[mpq], excess: list[int]) -> Claim:
        multipliers = np.full(len(self.x), ZERO, dtype=object)
        multipliers[self.nonbasic], multipliers[self.basic] = d, [mpq(-side) for side in excess]
        if any(excess):
            return self._claim("infeasible", farkas=multipliers[self.n :])
        return self._claim("optimal", x=self._point(), duals=self.sign * multipliers[self.n :], basis=self._codes(d))

    def unbounded(self, k: int, direction: mpq) -> Claim:
        ray = np.full(len(self.x), ZERO, dtype=object)
        ray[self.nonbasic[k]], ray[self.basic] = direction, [direction * row[k] for row in self.rows[:-1]]
        return self._claim("unbounded", x=self._point(), ray=ray[: self.n])

    def _claim(self, status: Any, **evidence: Scalars) -> Claim:
        return Claim(status, **evidence, exact=True, stats={"refinements": 0, "exact_pivots": self.pivots})  # type: ignore[arg-type]

    def _point(self) -> Scalars:
        return np.array(self.x[: self.n], dtype=object)

    def _codes(self, d: list[mpq]) -> Codes:
        codes = np.full(len(self.x), BASIC, dtype=np.int8)
        for j, rate in zip(self.nonbasic, d, strict=True):
            on_lower, on_upper = self.x[j] == self.lower[j], self.x[j] == self.upper[j]
            codes[j] = AT_UPPER if on_upper and (rate < 0 or not on_lower) else AT_LOWER if on_lower else AT_ZERO
        return codes

    def _pivot(self, i: int, k: int) -> None:
        inverse = 1 / self.rows[i][k]
        solved = [-a * inverse if a else a for a in self.rows[i]]
        solved[k] = inverse
        terms = [(other, a) for other, a in enumerate(solved) if a]
        self.rows[i] = solved
        for row in self.rows:
            if row is not solved and (factor := row[k]):
                row[k] = ZERO
                for other, a in terms:
                    row[other] += factor * a
        self.basic[i], self.nonbasic[k] = self.nonbasic[k], self.basic[i]
