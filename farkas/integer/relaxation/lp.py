"""The LP relaxation that a search works on: scaled, minimizing, and with bounds that change from node to node."""

import math
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from farkas.arrays import Flags, Floats, Indices
from farkas.compiled.bitset import empty_bitset
from farkas.integer.relaxation.columns import fix_by_costs, list_fractional
from farkas.integer.relaxation.lessons import Lessons
from farkas.integer.relaxation.logic import LogicInSearch, hold_at_zero
from farkas.integer.relaxation.node_lp import snapshot_for
from farkas.integer.relaxation.propagation import NO_LOG, Log
from farkas.integer.relaxation.safe_bound import Weighing
from farkas.integer.relaxation.steps import NodeArrays, propagate_node, solve_warm
from farkas.integer.tree import Split
from farkas.linear.simplex import state as s
from farkas.linear.simplex.engine import Simplex
from farkas.monitor import Monitor, Stopped
from farkas.problems.linear import LinearProgram


class Fixing(NamedTuple):
    keys: Indices  # j for a lower bound, and n + j for an upper
    values: Floats
    are_fixed: Flags

    @classmethod
    def of(cls, found: Floats) -> "Fixing":
        return cls(found[0].astype(np.int64), found[1].copy(), found[2] != 0)


class Relaxation:
    """`lower` and `upper` run over the columns and then the rows."""

    def __init__(self, program: LinearProgram, grain: Floats, monitor: Monitor, seed: int) -> None:
        """Each column and row activity is a whole multiple of its `grain`, unless that is 0."""
        self.program, self.grain, self.monitor, self.seed = program, grain, monitor, seed
        self.engine = Simplex(program, monitor, seed)
        self.lower, self.upper, self.n = self.engine.lower, self.engine.upper, program.columns
        self.integers = np.flatnonzero(program.integer)
        self.logic = LogicInSearch(program) if program.logic else None
        self.x = self.engine.t.x[: self.n]
        self.has_guessed_cuts, self.lessons, variables = False, Lessons(), len(self.lower)
        self.origins: list[Any] = list(range(program.rows))  # of each row: its number in the model, or a cut
        self.d, self._listed = np.zeros(variables), np.empty(variables + 3 * self.n, dtype=np.int64)
        self.weighing = Weighing(self.lower[: self.n].copy(), self.upper[: self.n].copy(), *np.zeros((2, self.n)))
        self.snapshot = snapshot_for(self.engine.t, self.engine.f)  # for strong branching
        self.fixed = np.empty((3, self.n))
        self.arrays = NodeArrays(
            costs=np.stack((self.engine.cost, self.d, self.d)),
            lower=self.lower,
            upper=self.upper,
            grain=grain,
            integers=self.integers,
            implied=np.empty((2, variables)),
            d=self.d,
            weighing=self.weighing,
            weighed=np.zeros(4),
            pool=self.lessons.pool,
            due=empty_bitset(program.rows),
            listed=self._listed,
            values=np.empty(self.n + 1),
        )

    def with_program(self, program: LinearProgram, grain: Floats) -> "Relaxation":
        """With other rows, and the columns' present bounds."""
        bounded = replace(program, col_lower=self.lower[: self.n], col_upper=self.upper[: self.n])
        other = Relaxation(bounded, grain, self.monitor, self.seed)
        if other.logic:
            other.logic.enforce((other.lower, other.upper), other.lower, other.upper)
        other.engine.t.counts[s.ITERATIONS] = self.engine.iterations
        other.weighing.lower[:], other.weighing.upper[:] = self.weighing.lower, self.weighing.upper
        other.has_guessed_cuts = self.has_guessed_cuts
        return other

    def solve(self, cutoff: float, tried: float | None = None) -> float:
        """An estimate of the bound: the optimum, infinity where there is no point, or any number from `cutoff` on.

        Minus infinity says that the LP is unbounded, or that floating point could not solve it. Plain pivots from
        the last basis come first, unless they were `tried`, with that outcome. Raises Stopped.
        """
        self.monitor.raise_if_stopped()
        bound = self._resolve(cutoff) if tried is None else tried
        self.engine.factored = bound > -math.inf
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
        engine = self.engine
        if not engine.factored:
            engine.factorize()
        estimate = solve_warm(engine.t, engine.f, engine.workspace, self.arrays, cutoff)
        engine.factored = estimate > -math.inf
        return estimate

    def fractional(self) -> Indices:
        return self._listed[: list_fractional(self.integers, self.x, self.lower, self.upper, self._listed)].copy()

    def violation(self, x: Floats) -> Split | None:
        """Of the logic."""
        return self.logic.violation(x, self.lower, self.upper) if self.logic else None

    def narrow(self, variable: int, upward: bool, value: float, zeros: Indices | None) -> Indices:
        """To one side of a split. Returns the columns that have changed."""
        if zeros is None:
            (self.lower if upward else self.upper)[variable] = value
            return np.array([variable])
        hold_at_zero(zeros, self.lower, self.upper)
        return zeros

    def propagate(self, changed: Indices | None, log: Log = NO_LOG) -> bool:
        """From columns whose bounds have changed, or at the root from all. False if no point is left."""
        t, (lower, upper) = self.engine.t, self.arrays.implied
        due = np.arange(self.n) if changed is None else changed
        while len(due):
            if not propagate_node(t.columns, t.rows, self.arrays, due, log):
                return False
            if changed is None:
                np.maximum(self.weighing.lower, lower[: self.n], out=self.weighing.lower)
                np.minimum(self.weighing.upper, upper[: self.n], out=self.weighing.upper)
            due = self.logic.enforce((lower, upper), self.lower, self.upper) if self.logic else due[:0]
            if len(due) and (self.lower[due] > self.upper[due]).any():
                return False
        return changed is None or not any(self.lower[j] > self.upper[j] for j in changed.tolist())

    def fix_by_reduced_costs(self, d: Floats, bound: float, cutoff: float, lower: Floats, upper: Floats) -> Floats:
        """Tighten the integer columns that cannot go far from their bound without lifting the bound to the cutoff.

        Until the next call, the outcome can be read as a Fixing.
        """
        count = fix_by_costs(self.integers, d, bound, cutoff, lower, upper, self.lower, self.upper, self.fixed)
        return self.fixed[:, :count]
