"""The LP relaxation that a search works on: scaled, minimizing, and with bounds that change from node to node."""

import math
from dataclasses import replace

import numpy as np

from farkas.arrays import Floats, Indices
from farkas.compiled.bitset import empty_bitset
from farkas.integer.search.node_lp import resolve
from farkas.integer.search.propagation import propagate
from farkas.linear.simplex import state as s
from farkas.linear.simplex.engine import Simplex
from farkas.monitor import Monitor, Stopped
from farkas.problems.linear import LinearProgram

INTEGRALITY = 1e-6
_CANCELLATION = 1e-7  # of the terms of a reduced cost that has no bound to pay for it
_PLAIN_ITERATIONS = 200  # before a node is given to the full method, with its perturbation


class Relaxation:
    """`lower` and `upper` run over the columns and then the rows."""

    def __init__(self, program: LinearProgram, grain: Floats, monitor: Monitor, seed: int) -> None:
        """Each column and row activity is a whole multiple of its `grain`, unless that is 0."""
        self.program, self.grain, self.monitor, self.seed = program, grain, monitor, seed
        self.engine = Simplex(program, monitor, seed)
        self.lower, self.upper, self.n = self.engine.lower, self.engine.upper, program.columns
        self.integers = np.flatnonzero(program.integer)
        self.x = self.engine.t.x[: self.n]
        self.d = np.zeros(len(self.lower))  # the reduced costs, or the Farkas multipliers, behind the last bound
        self.solved = False  # whether x is the optimum of the last solve
        self.wary = False  # whether to distrust the factors
        self._due = empty_bitset(program.rows)
        self._implied = np.empty((2, len(self.lower)))

    def with_program(self, program: LinearProgram, grain: Floats) -> "Relaxation":
        """With other rows, and the columns' present bounds."""
        bounded = replace(program, col_lower=self.lower[: self.n], col_upper=self.upper[: self.n])
        other = Relaxation(bounded, grain, self.monitor, self.seed)
        other.engine.t.counts[s.ITERATIONS] = self.engine.iterations
        return other

    def solve(self, cutoff: float, afresh: bool = False) -> float:
        """A lower bound: the optimum, infinity where there is no point, or any number from `cutoff` on.

        Minus infinity says that the LP is unbounded, or that floating point could not solve it. Raises Stopped.
        """
        self.monitor.raise_if_stopped()
        bound = -math.inf if afresh else self._resolve(cutoff)
        for tolerance in (1e-7, 1e-9, 1e-11):
            if bound > -math.inf:
                break
            self.engine.set_tolerance(tolerance)
            with np.errstate(all="ignore"):
                outcome = self.engine.solve()
            if outcome in ("time_limit", "cancelled"):
                raise Stopped(outcome)
            bound = self._resolve(cutoff) if outcome in ("optimal", "infeasible") else bound
            self.engine.set_tolerance(1e-7)
        return bound

    def _resolve(self, cutoff: float) -> float:
        engine, code, bound = self.engine, s.STALE, -math.inf
        engine.restore()
        if not engine.factored:
            engine.factorize()
        limit = engine.iterations + _PLAIN_ITERATIONS
        for _ in range(_PLAIN_ITERATIONS):
            code, bound = resolve(engine.t, engine.f, engine.cost, cutoff, limit - engine.iterations, self.d)
            if code != s.STALE:
                break
            engine.factorize()
        if self.wary and bound > -math.inf:
            bound = self._bound_from_the_data(contradiction=bound == math.inf)
        self.solved = code == s.OPTIMAL and engine.objective - bound <= 1e-7 * (1 + abs(engine.objective))
        return bound if self.solved or bound >= cutoff else -math.inf

    def _bound_from_the_data(self, contradiction: bool) -> float:
        """What the rows' multipliers prove. A solve drops tiny numbers, which huge entries can make matter."""
        n, matrix, cost = self.n, self.engine.matrix, self.engine.cost * (not contradiction)
        y = self.d[n:] * np.isfinite(np.where(self.d[n:] > 0, self.lower[n:], self.upper[n:]))
        d, sizes = cost - y @ matrix, np.abs(cost) + np.abs(y) @ abs(matrix)
        sides = np.where(d > 0, self.lower, self.upper)
        missing = np.isinf(sides)
        if (np.abs(d) > _CANCELLATION * sizes)[missing].any():
            return -math.inf
        self.d[:], terms = d, d * np.where(missing, self.engine.t.x * (not contradiction), sides)
        if contradiction:
            return math.inf if terms.sum() > 1e-11 * np.abs(terms).sum() else -math.inf
        return float(terms.sum())

    def fractional(self) -> Indices:
        values = self.x[self.integers]
        return self.integers[np.abs(values - np.rint(values)) > INTEGRALITY]

    def propagate(self, changed: Indices) -> bool:
        """False if no point is left. Bounds found for continuous columns serve the reasoning, but would slow the LP."""
        t = self.engine.t
        lower, upper = self._implied
        integers = self.integers
        lower[:], upper[:] = self.lower, self.upper
        if not propagate(t.columns, t.rows, self.grain, lower, upper, changed, self._due):
            return False
        self.lower[integers], self.upper[integers] = lower[integers], upper[integers]
        return not (lower > upper + 1e-6).any()

    def fix_by_reduced_costs(self, d: Floats, room: float, lower: Floats, upper: Floats) -> Indices:
        """Tighten the integer columns that cannot leave their bound without raising the objective by over `room`."""
        with np.errstate(invalid="ignore"):
            span = np.abs(d[self.integers]) * (upper[self.integers] - lower[self.integers])
            columns = self.integers[(span > room) & (np.abs(d[self.integers]) > 1e-6)]
        steps, rising = np.floor(room / np.abs(d[columns]) + 1e-6), d[columns] > 0
        highest = np.where(rising, lower[columns] + steps, np.inf)
        self.upper[columns] = np.minimum(self.upper[columns], highest)
        lowest = np.where(rising, -np.inf, upper[columns] - steps)
        self.lower[columns] = np.maximum(self.lower[columns], lowest)
        return columns
