"""The search in floating point, with propagation, reduced-cost fixing and cuts."""

import math
from dataclasses import replace

import numpy as np

from farkas.arrays import Floats
from farkas.checks.linear import holds, whole_box
from farkas.checks.model import sides_of
from farkas.claim import Claim
from farkas.integer.search.cuts import strengthened
from farkas.integer.search.divisibility import grains, impossible_sums, objective_grain
from farkas.integer.search.heuristics import RULES
from farkas.integer.search.search import Search
from farkas.integer.search.tightening import with_least_coefficients, with_whole_sides
from farkas.integer.search.tree import Node
from farkas.integer.settling import is_delicate, rounded, settled
from farkas.linear.simplex.driver import solve_lp
from farkas.monitor import Monitor, Stopped
from farkas.options import SearchOptions
from farkas.problems.linear import LinearProgram, Start
from farkas.problems.numbers import Numbers
from farkas.problems.rational import doubles

_FINEST_GRAIN = 1e-7  # of the largest coefficient; a finer one is an accident of rounding
_SLACK = 1e-6  # of each equation


class FloatingSearch(Search):
    def __init__(self, program: LinearProgram, options: SearchOptions, monitor: Monitor) -> None:
        box, n = whole_box(program), program.columns
        grain, step = doubles(grains(program)), float(objective_grain(program))
        grain[n:][grain[n:] < _FINEST_GRAIN * abs(program.csr).max(axis=1).toarray()] = 0.0
        rounded_box = replace(program, col_lower=box.col_lower, col_upper=box.col_upper, written={})
        tightened = with_whole_sides(rounded_box, grain[n:])
        if not is_delicate(program):
            tightened = with_least_coefficients(tightened)
            grain[n:][(tightened.csr != program.csr).sum(axis=1) > 0] = 0.0
        super().__init__(tightened, grain, step * (step > _FINEST_GRAIN * np.abs(program.c).max()), options, monitor)
        self.given, self.lp.wary = program, is_delicate(program)
        self.root_costs: tuple[Floats, float, Floats, Floats] | None = None
        self._fixed_for = math.inf

    def run(self) -> Claim:
        if (self.lp.lower > self.lp.upper).any() or self._indivisible():
            return Claim("infeasible", stats=self.stats)
        reason = self.explore()
        x = self.best
        if x is not None and (polished := settled(self.given, x, self.solve_lp)) is not None:
            x = polished if self.given.sign * (self.given.value_of(polished) - self.given.value_of(x)) <= 1e-9 else x
        if reason:
            return Claim.stopped(reason, x, self.in_user_terms(self.open.bound)).annotated(stats=self.stats)
        if x is None:
            return Claim("infeasible", stats=self.stats)
        return Claim("optimal", x=x, bound=self.given.value_of(x), stats=self.stats)

    def solve_lp(self, model: LinearProgram) -> Claim:
        return solve_lp(replace(model, start=Start()), self.monitor.aside(), self.options.seed)

    def consider(self, point: Floats) -> None:
        if self.lp.engine.cost[: self.lp.n] @ point < self.cutoff:
            x: Floats | None = rounded(self.given, point * self.scaling.columns)
            if x is not None and not holds(self.given, Claim("feasible", x=x)):
                x = settled(self.given, x, self.solve_lp)
            if x is not None and self.program.sign * (self.program.c @ x) * self.scaling.cost < self.best_value:
                self.improve(x)

    def enter(self, node: Node, warm: bool) -> None:
        if not warm and self.root_costs and self.cutoff < self._fixed_for:
            d, bound, lower, upper = self.root_costs
            self.lp.lower[:], self.lp.upper[:], self._fixed_for = self.root_lower, self.root_upper, self.cutoff
            self.lp.fix_by_reduced_costs(d, max(self.cutoff - bound, 0.0), lower, upper)
            self.root_lower, self.root_upper = self.lp.lower.copy(), self.lp.upper.copy()
        super().enter(node, warm)

    def evaluate(self, node: Node) -> tuple[int, int] | None:
        changed = np.arange(self.lp.n) if node.parent is None else np.array([node.variable])
        if node.bound < self.cutoff and not self.lp.propagate(changed):
            node.bound = math.inf
        incumbent = self.best
        if node.bound < self.cutoff:
            bound = self.solve_relaxation(node)
            if node.parent is None and -math.inf < bound < self.cutoff:
                bound = self._strengthen_root(bound)
            node.bound = max(node.bound, bound)
            if node.bound < self.cutoff and (split := self._split(bound)):
                return split
        self.trace(node, "infeasible" if node.bound == math.inf else "pruned" if self.best is incumbent else "solution")
        return None

    def _split(self, bound: float) -> tuple[int, int] | None:
        lp = self.lp
        if bound > -math.inf and (split := self.choose_split(bound)):
            if self.best is not None:
                lp.fix_by_reduced_costs(lp.d, self.cutoff - bound, lp.lower.copy(), lp.upper.copy())
            return split
        # The optimum is whole to the tolerance but no solution, or there is none. Fix more, until an LP remains.
        free = lp.integers[lp.lower[lp.integers] < lp.upper[lp.integers]]
        if len(free):
            j = int(free[np.argmax(np.abs(lp.x[free] - np.rint(lp.x[free])))])
            return j, int(np.clip(np.floor(np.nan_to_num(lp.x[j])), lp.lower[j], lp.upper[j] - 1))
        fixed = {
            name: Numbers(np.where(self.given.integer, lp.lower[: lp.n], getattr(self.given, name)))
            for name in ("col_lower", "col_upper")
        }
        rest = self.solve_lp(model := self.given.relaxed().with_numbers(**fixed))
        if rest.stopped_by or rest.status == "unbounded" or not holds(model, rest):
            raise Stopped(rest.stopped_by or "numerics")
        if rest.x is not None:
            self.consider(rest.x / self.scaling.columns)
        return None

    def _strengthen_root(self, bound: float) -> float:
        self.monitor.offer(Claim("unknown", bound=self.in_user_terms(bound)))
        if not is_delicate(self.program):
            plain = self.lp
            self.lp, bound = strengthened(self.lp, bound, self.cutoff)
            if self.lp is not plain and -math.inf < bound < self.cutoff:
                bound = self.dive(len(RULES))
        lp = self.lp
        self.root_lower, self.root_upper = lp.lower.copy(), lp.upper.copy()
        if bound > -math.inf:
            self.root_costs = (lp.d.copy(), bound, lp.lower.copy(), lp.upper.copy())
        return bound

    def _indivisible(self) -> bool:
        """Branching alone may never end on integer variables without bounds."""
        program = self.given
        if np.isfinite(program.col_upper - program.col_lower)[program.integer].all():
            return False
        equations = [(each.terms, each.side) for _, each in sides_of(program) if each.sense == 0]
        return any(
            _SLACK * float(sum(map(abs, multipliers.values()))) < min(value % 1, -value % 1)
            for multipliers, value in impossible_sums(equations, program.integer)
        )
