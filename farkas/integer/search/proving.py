"""The search that records a proof (Cook, Koch, Steffy and Wolter, 2013).

Floating point steers it, but a node is closed only by a bound that holds in rationals. Any multipliers give such a
bound, so the rounded duals usually do; where they fall short, the node's LP is solved exactly.
"""

import math
import time
from dataclasses import replace

import numpy as np
from gmpy2 import mpq

from farkas.arrays import Floats, Scalars
from farkas.checks.linear import check
from farkas.checks.vipr import Constraint
from farkas.claim import Claim
from farkas.integer.search.divisibility import grains, objective_grain
from farkas.integer.search.root_facts import derive_root_facts
from farkas.integer.search.search import Search
from farkas.integer.search.tree import Node, Split
from farkas.integer.vipr import MISSING, Box, Fact, ProofWriter, Sum
from farkas.limits import MAX_PROOF_BYTES
from farkas.linear.exact.answers import solve_exactly
from farkas.monitor import Monitor, Stopped
from farkas.options import SearchOptions
from farkas.problems.linear import LinearProgram, Start
from farkas.problems.numbers import Numbers, from_rational
from farkas.problems.rational import ONE, dot, doubles, rationals, zeros
from farkas.result import StopReason

_DIGITS = 12  # of the largest dual, which the others share
_CHECKING_COST = 2.0  # the checker's time, in times that of writing


class ProvingSearch(Search):
    keeps_duals = True

    def __init__(self, program: LinearProgram, options: SearchOptions, monitor: Monitor) -> None:
        """Raises Stopped."""
        self.given = program
        self.writer = ProofWriter(program)
        self.grain = objective_grain(program)
        self.conclusion = derive_root_facts(self.writer, grains(program), monitor)
        self.solution: Scalars | None = None
        self.value: mpq | None = None  # of cᵀx at the solution, as a minimization
        self.leaves, self.exact_solves, self.writing_seconds = 0, 0, 0.0
        self.warnings: tuple[str, ...] = ()
        # The LP gets the rounded bounds. Those found for continuous columns would only slow it.
        values = self.writer.box.values.copy()
        whole = np.concatenate((program.integer, np.ones(program.rows, np.bool_)))
        values[:, ~whole] = np.stack((program.exact.lower, program.exact.upper))[:, ~whole]
        guide = self._within(values).within_doubles()
        step = 0.0 if program.beyond_doubles else float(self.grain)
        super().__init__(replace(guide, integer=program.integer), np.where(whole, 1.0, 0.0), step, options, monitor)

    def run(self, about: LinearProgram) -> Claim:
        """Raises Stopped where there is no time to finish a proof."""
        reason = None if self.conclusion else self.explore()
        if reason == "cancelled":
            raise Stopped(reason)
        while self.open:
            self._close_as_it_is(self.open.pop())
        if self.conclusion is None:
            raise Stopped(reason or "numerics")
        fact = self.writer.round_objective(self.conclusion, self.grain)
        proof = self.writer.finish(about, fact, self.solution)
        stats = self.stats | {"exact_solves": self.exact_solves, "proof_bytes": sum(map(len, proof))}
        claim = Claim("infeasible", exact=True, proof=proof, stats=stats, warnings=self.warnings)
        if fact.bound is None:
            return claim
        bound = self.given.exact.sign * fact.bound + self.given.exact.offset
        if fact.bound == self.value:
            return replace(claim, status="optimal", x=self.solution, bound=bound, warnings=())
        status = "unknown" if self.solution is None else "feasible"
        return replace(claim, status=status, stopped_by=reason, x=self.solution, bound=bound)  # type: ignore[arg-type]

    def limit_reached(self) -> StopReason | None:
        """Leave time and room to close the open nodes, and time to check the whole."""
        growth = 1 + len(self.open) / max(self.leaves, 1)
        if self.writer.size * growth > 0.9 * MAX_PROOF_BYTES:
            self.warnings = (f"the search stopped before its proof passed the limit of {MAX_PROOF_BYTES:,} bytes",)
            return "node_limit"
        if self.monitor.remaining < self.writing_seconds * ((1 + _CHECKING_COST) * growth - 1) + 0.002 * len(self.open):
            return "time_limit"
        return super().limit_reached() if self.nodes else self.monitor.stop_reason()

    def consider(self, point: Floats) -> None:
        if self.lp.engine.cost[: self.lp.n] @ point < self.cutoff:
            self.adopt(point * self.scaling.columns)

    def adopt(self, x: Floats) -> None:
        """Take the integer values of x, and solve exactly for the rest."""
        program, point = self.given, rationals(np.rint(x))
        if not program.integer.all():
            values = np.stack((program.exact.lower, program.exact.upper))
            values[:, : program.columns][:, program.integer] = point[program.integer]
            rest = self._solve_exactly(values, Claim("feasible", x=x))
            point = rest.x if rest.status == "optimal" and rest.x is not None else point
        self._take(point)

    def evaluate(self, node: Node) -> Split | None:
        box, incumbent = self._box(node), self.value
        fact = self.writer.crossed(box)
        if fact is None and node.bound >= self.cutoff and node.inheritance and node.inheritance.duals is not None:
            fact = self._by_rounded_duals(box, node.inheritance.duals, contradiction=False)
        if fact is None:
            bound = self.solve_relaxation(node)
            node.bound = max(node.bound, bound)
            trusted = -math.inf < bound < self.cutoff and not self.given.beyond_doubles
            if trusted and (split := self.choose_split(bound)):
                return split
            if bound > -math.inf:
                fact = self._by_rounded_duals(box, self.lp.d[self.lp.n :], contradiction=bound == math.inf)
        if fact is None:
            claim = self._solve_exactly(box.values, Claim("optimal", basis=self.lp.engine.basis()))
            fractional = [] if claim.x is None else [j for j in self.lp.integers if claim.x[j].denominator != 1]
            if claim.x is not None and not fractional:
                self._take(claim.x)
            total = self._sum_of(box, claim)
            if claim.x is not None and not self._suffices(total.least):
                return Split.around(int(fractional[0]), claim.x[fractional[0]])
            fact = self.writer.conclude(total, None if claim.x is None else self._shortened(total.least))
        self.trace(node, "infeasible" if fact.bound is None else "pruned" if self.value is incumbent else "solution")
        self._close(node, fact)
        return None

    def _take(self, x: Scalars) -> None:
        value = self.given.exact.sign * dot(self.given.exact.c, x)
        is_better = self.value is None or value < self.value
        if is_better and check(self.given, Claim("feasible", x=x, exact=True)).solution_holds:
            self.solution, self.value = x, value
            self.improve(doubles(x), self.program.value_of(doubles(x)))

    def _suffices(self, bound: mpq) -> bool:
        """Whether nothing better than the solution has that bound."""
        return self.value is not None and bool(bound >= self.value or bound > self.value - self.grain)

    def _shortened(self, bound: mpq) -> mpq:
        return bound if self.value is None else min(bound, self.value)

    def _box(self, node: Node) -> Box:
        box = Box(self.writer.box.values.copy(), self.writer.box.reasons.copy())
        if node.parent is not None and node.assumption == MISSING:
            branch = Constraint({node.variable: ONE}, 1 if node.upward else -1, mpq(node.value))
            node.assumption = self.writer.derive(branch, "asm")
        for step in reversed(list(node.path())):
            place = (int(not step.upward), step.variable)
            box.values[place], box.reasons[place] = mpq(step.value), step.assumption
        return box

    def _by_rounded_duals(self, box: Box, duals: Floats, contradiction: bool, any_bound: bool = False) -> Fact | None:
        started, fact = time.perf_counter(), None
        y = duals[: self.given.rows] * self.scaling.rows / (1.0 if contradiction else self.scaling.cost)
        y[box.reasons[(y < 0).astype(np.int64), self.lp.n + np.arange(len(y))] == MISSING] = 0.0
        largest, exact_y = float(np.abs(y).max(initial=0.0)), zeros(len(y))
        if 1e-200 < largest < 1e200:
            exponent = _DIGITS - math.ceil(math.log10(largest))
            used = np.flatnonzero(whole := np.rint(y * 10.0**exponent))
            exact_y[used] = rationals(whole[used]) / mpq(10) ** exponent
        total = self.writer.weigh(box, exact_y, contradiction)
        if total and (total.least > 0 if contradiction else any_bound or self._suffices(total.least)):
            fact = self.writer.conclude(total, None if contradiction else self._shortened(total.least))
        self.writing_seconds += time.perf_counter() - started
        return fact

    def _solve_exactly(self, values: Scalars, hint: Claim) -> Claim:
        self.exact_solves += 1
        return solve_exactly(self._within(values), hint, self.monitor.aside())

    def _within(self, values: Scalars) -> LinearProgram:
        """The relaxation with these bounds."""
        program, n = self.given.relaxed(), self.given.columns
        numbers: dict[str, Numbers] = {}
        for side, (name, given) in enumerate((("lower", self.given.exact.lower), ("upper", self.given.exact.upper))):
            bounds = program.numbers(f"col_{name}").to_list() + program.numbers(f"row_{name}").to_list()
            for k in np.flatnonzero(values[side] != given).tolist():
                bounds[k] = from_rational(values[side, k], binary=program.binary)
            numbers |= {f"col_{name}": Numbers.of(bounds[:n]), f"row_{name}": Numbers.of(bounds[n:])}
        bounded = replace(program.with_numbers(**numbers), start=Start())
        vars(bounded)["exact"] = self.given.exact.with_bounds(values[0], values[1])
        return bounded

    def _sum_of(self, box: Box, claim: Claim) -> Sum:
        y = claim.farkas if claim.duals is None else self.given.exact.sign * claim.duals
        if y is None or (total := self.writer.weigh(box, y, contradiction=claim.duals is None)) is None:
            raise Stopped("numerics")
        return total

    def _close_as_it_is(self, node: Node) -> None:
        """With the bound that it has, for a proof of the range that the search reached."""
        self.monitor.raise_if_stopped()
        box, inherited = self._box(node), node.inheritance
        fact = self.writer.crossed(box)
        if fact is None and inherited and inherited.duals is not None:
            fact = self._by_rounded_duals(box, inherited.duals, contradiction=False, any_bound=True)
        if fact is None:
            claim = self._solve_exactly(box.values, Claim("optimal", basis=inherited.basis if inherited else None))
            total = self._sum_of(box, claim)
            fact = self.writer.conclude(total, None if claim.x is None else self._shortened(total.least))
        self._close(node, fact)

    def _close(self, node: Node, fact: Fact) -> None:
        """Once both children of a node have ended, so has it."""
        self.leaves += 1
        for step in node.path():
            parent = step.parent or step
            if parent.half is None:
                parent.half = (fact, step.assumption)
                return
            fact = self.writer.join(parent.half[0], parent.half[1], fact, step.assumption)
        self.conclusion = fact
