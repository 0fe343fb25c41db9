"""Seidel's algorithm (Small-dimensional linear programming and convex hulls made easy, 1991).

Add the halfspaces in random order, and keep the lexicographically largest optimum of those seen. When one cuts that
point off, the new optimum lies on its boundary: make it tight, eliminate a variable, and solve the earlier ones again.

Theorem. At most d halfspaces fix the optimum, so the i-th is violated with probability at most d/i. The expected
work is at most e·d!·m violation tests and (1 + H_m)^d basis computations, whatever the input.

The objective cut bounds only the value, so under it the symbolic box still breaks the ties.
"""

import math
from collections import Counter
from functools import partial
from typing import Any

import numpy as np

from farkas.checks.linear import is_final
from farkas.claim import Claim
from farkas.compiled.waiting import interpreted
from farkas.linear.evidence.polishing import polished
from farkas.linear.forms.boxed import BoxedSystem
from farkas.linear.forms.halfspaces import Halfspaces
from farkas.linear.forms.vertex_bound import DOUBLE_BITS, seidel_radius
from farkas.linear.seidel import recursion
from farkas.linear.seidel.recursion import (
    BASIS_COMPUTATIONS,
    FIXING,
    INFEASIBLE,
    NUMERIC,
    PAUSED,
    SYMBOLIC,
    VIOLATION_TESTS,
)
from farkas.monitor import Monitor
from farkas.options import SeidelOptions
from farkas.problems.linear import LinearProgram

# A run whose answer fails the check is repeated with the next, and in the end in rationals.
_TOLERANCES = (1e-12, 1e-10, 1e-14, 1e-9, 1e-13, 1e-8)
_OPERATIONS_PER_PAUSE = 5_000_000
_RATIONAL_SLOWDOWN = 1000
# Beyond this many expected tests, an exact answer is found in floating point and then proved.
_RATIONAL_TESTS = 200_000


def solve(program: LinearProgram, options: SeidelOptions, monitor: Monitor) -> Claim:
    random, d = np.random.default_rng(options.seed), program.columns
    large = 0 if options.bounding == "symbolic" else seidel_radius(program, options.bounding)
    halfspaces = Halfspaces.of(program)
    m = len(halfspaces) + 2 * d + 1
    expected = {
        "expected_violation_tests": math.e * math.factorial(d) * m,
        "expected_basis_computations": (1 + math.log(m) + np.euler_gamma + 1 / (2 * m)) ** d,
    }
    needs_rationals = program.beyond_doubles or large >= 2**DOUBLE_BITS
    rational = options.exact and (needs_rationals or expected["expected_violation_tests"] <= _RATIONAL_TESTS)
    work: Counter[str] = Counter()
    for tolerance in (0,) if rational else (*_TOLERANCES, 0):
        with np.errstate(all="ignore"):
            system = BoxedSystem(_shuffled(halfspaces, random), tolerance, exact=tolerance == 0)
            run = _Run(system, options.bounding, large)
            claim = run.solve(monitor)
        counts = run.state.counts.tolist()
        work.update(violation_tests=counts[VIOLATION_TESTS], basis_computations=counts[BASIS_COMPUTATIONS])
        claim = claim.annotated(stats={"iterations": work["basis_computations"], **work, **expected})
        if claim.exact:
            return claim if options.exact else polished(program, claim.rounded())
        if is_final(program, claim := polished(program, claim)):
            break
        monitor.step("restart", reason="rounding errors spoiled the answer")
    return claim


def _shuffled(halfspaces: Halfspaces, random: np.random.Generator) -> Halfspaces:
    """Those that the start holds tight come first."""
    random.shuffle(halfspaces.codes)
    for front, position in enumerate(halfspaces.tight_at_start()[: 4 * halfspaces.program.columns].tolist()):
        halfspaces.codes[[front, position]] = halfspaces.codes[[position, front]]
    return halfspaces


class _Run:
    def __init__(self, system: BoxedSystem, bounding: str, large: Any) -> None:
        self.system, self.bounding, d = system, bounding, len(system.c)
        if bounding == "objective_cut":
            system.A[2 * d] = system.c
        box_part = NUMERIC if bounding == "box" else SYMBOLIC
        large = large if system.exact else float(large)
        self.lp = recursion.Problem(system.A, system.b, system.c, box_part, large, system.tolerance)
        zeros = partial(np.full, fill_value=system.zero, dtype=system.A.dtype)
        frames, point, reduced = zeros((d + 1, d, d + 3)), zeros((3, d)), zeros(d + 3)
        frames[0, np.arange(d), np.arange(d)] = system.one
        tight, eliminated, position = np.zeros((3, d + 1), dtype=np.int64)
        self.state = recursion.State(frames, tight, eliminated, position, point, reduced, np.zeros(4, dtype=np.int64))

    def solve(self, monitor: Monitor) -> Claim:
        exact = self.system.exact
        advance = interpreted(recursion.advance) if exact else recursion.advance
        while True:
            budget = _OPERATIONS_PER_PAUSE // (_RATIONAL_SLOWDOWN if exact else 1)
            outcome = advance(self.lp, self.state, 0 if monitor.wants_steps else budget)
            if monitor.wants_steps and outcome != recursion.OPTIMAL:
                self._trace(monitor, outcome)
            if outcome != PAUSED:
                return self._conclusion(outcome)
            if reason := monitor.stop_reason():
                return Claim.stopped(reason)

    def _conclusion(self, outcome: int) -> Claim:
        system, count = self.system, self.state.counts[FIXING]
        rows, variables = self.state.tight[:count], self.state.eliminated[:count]
        if outcome == INFEASIBLE:
            return system.infeasible(rows, variables[:-1])
        p, u, q = self.state.point
        if u.any():  # U is beyond every vertex, so it may as well grow: with enough of q, u is a direction
            q = u + (max(system.least_multiple(u, q, 0 * system.b[system.first :]), 0) + 1) * q
        return system.feasible(rows, variables, p, q)

    def _trace(self, monitor: Monitor, outcome: int) -> None:
        system, depth = self.system, int(self.state.counts[FIXING]) - 1
        tight = [system.name(row) for row in self.state.tight[: depth + 1].tolist()]
        monitor.step("violation", depth=depth, **tight[-1])
        if outcome != INFEASIBLE:
            monitor.step("elimination", depth=depth, variable=system.program.col_name(self.state.eliminated[depth]))
            p, u, q = self.state.point
            point = (p + u * self.lp.large).tolist()
            monitor.step("optimum", depth=depth + 1, point=point, times_m=q.tolist(), tight=tight)
