"""Seidel's algorithm (Small-dimensional linear programming and convex hulls made easy, 1991).

Add the halfspaces in random order, and keep the lexicographically largest optimum of those seen. When one cuts that
point off, the new optimum lies on its boundary: make it tight, eliminate a variable, and solve the earlier ones again.

Theorem. At most d halfspaces fix the optimum, so the i-th is violated with probability at most d/i. The expected
work is at most e·d!·m violation tests and (1 + H_m)^d basis computations, whatever the input.
"""

from collections import Counter
from dataclasses import replace
from typing import Any

import numpy as np

from farkas.arrays import Floats, Indices
from farkas.checks.linear import is_final
from farkas.claim import Claim
from farkas.linear.evidence import polished
from farkas.linear.halfspaces import Halfspaces
from farkas.linear.seidel import recursion
from farkas.linear.seidel.recursion import BASIS_COMPUTATIONS, FIXING, INFEASIBLE, PAUSED, VIOLATION_TESTS
from farkas.monitor import Monitor
from farkas.options import LinearOptions
from farkas.problems.linear import LinearProgram

# Of the terms of a sum, below which it counts as 0. A run whose answer fails the check is repeated with the next.
_TOLERANCES = (1e-12, 1e-10, 1e-14, 1e-9, 1e-13, 1e-8)
_OPERATIONS_PER_PAUSE = 5_000_000


def solve(program: LinearProgram, options: LinearOptions, monitor: Monitor) -> Claim:
    random = np.random.default_rng(options.seed)
    work: Counter[str] = Counter()
    for tolerance in _TOLERANCES:
        halfspaces = Halfspaces.of(program)
        random.shuffle(halfspaces.codes)
        run = _Run(halfspaces, tolerance)
        with np.errstate(all="ignore"):
            claim = run.solve(monitor)
        counts = run.state.counts.tolist()
        work.update(violation_tests=counts[VIOLATION_TESTS], basis_computations=counts[BASIS_COMPUTATIONS])
        claim = polished(program, replace(claim, stats={"iterations": work["basis_computations"], **work}))
        if is_final(program, claim):
            break
        monitor.step("restart", reason="rounding errors spoiled the answer")
    return claim


class _Run:
    def __init__(self, halfspaces: Halfspaces, tolerance: float) -> None:
        self.halfspaces, self.tolerance = halfspaces, tolerance
        self.program = program = halfspaces.program
        d = program.columns
        self.box = 2 * d
        self.A, self.b = np.empty((self.box + len(halfspaces), d)), np.zeros(self.box + len(halfspaces))
        self.A[: self.box] = np.vstack((np.eye(d), -np.eye(d)))
        halfspaces.fill(self.A[self.box :], self.b[self.box :])
        self.c = -program.sign * program.c
        self.state = recursion.initial_state(self.c)

    def solve(self, monitor: Monitor) -> Claim:
        while True:
            budget = 0 if monitor.wants_steps else _OPERATIONS_PER_PAUSE
            outcome = recursion.advance(self.A, self.b, self.c, self.state, self.tolerance, budget)
            if outcome != PAUSED:
                return self._infeasible() if outcome == INFEASIBLE else self._feasible()
            if monitor.wants_steps:
                self._trace(monitor)
            if reason := monitor.stop_reason():
                return Claim.stopped(reason)

    def _fixing(self) -> tuple[Indices, Indices]:
        count = self.state.counts[FIXING]
        return self.state.tight[:count], self.state.eliminated[:count]

    def _infeasible(self) -> Claim:
        """The last violated row is a combination of the tight ones, with weights of the contradicting sign."""
        rows, variables = self._fixing()
        variables = variables[:-1]
        weights = _solved(self.A[np.ix_(rows[:-1], variables)].T, -self.A[rows[-1], variables])
        return Claim("infeasible", farkas=self._multipliers(rows, np.append(weights, 1.0)))

    def _feasible(self) -> Claim:
        rows, variables = self._fixing()
        p, q = self.state.point
        square = self.A[np.ix_(rows, variables)]
        x = p.copy()
        x[variables] += _solved(square, self.b[rows] - self.A[rows] @ p)
        basis = None
        if q.any():
            x += self._least_radius(x, q) * q
            if self.c @ q > self.tolerance * (np.abs(self.c) @ np.abs(q)):
                return Claim("unbounded", x=x, ray=q)
        else:
            basis = self.halfspaces.take(rows - self.box).as_basis()
        duals = self.program.sign * self._multipliers(rows, _solved(square.T, self.c[variables]))
        return Claim("optimal", x=x, duals=duals, basis=basis)

    def _least_radius(self, p: Floats, q: Floats) -> float:
        """The least M at which p + qM meets every halfspace."""
        A, b = self.A[self.box :], self.b[self.box :]
        rates = A @ q
        receding = np.flatnonzero(rates < -self.tolerance * (np.abs(A) @ np.abs(q)))
        return float(((b[receding] - A[receding] @ p) / rates[receding]).max()) if len(receding) else 0.0

    def _multipliers(self, rows: Indices, weights: Floats) -> Floats:
        real = rows >= self.box
        return self.halfspaces.take(rows[real] - self.box).row_multipliers(weights[real].clip(min=0.0))

    def _name(self, row: int) -> dict[str, Any]:
        if row >= self.box:
            return self.halfspaces.name(row - self.box)
        lower, j = divmod(row, self.program.columns)
        return {"box": self.program.col_name(j), "side": "lower" if lower else "upper"}

    def _trace(self, monitor: Monitor) -> None:
        rows, variables = self._fixing()
        depth, (p, q) = len(rows) - 1, self.state.point
        monitor.step("violation", depth=depth, **self._name(rows[-1]))
        monitor.step("elimination", depth=depth, variable=self.program.col_name(variables[-1]))
        monitor.step("optimum", depth=depth + 1, point=p, times_m=q, tight=[self._name(row) for row in rows])


def _solved(matrix: Floats, side: Floats) -> Floats:
    try:
        solution = np.linalg.solve(matrix, side)
        return solution + np.linalg.solve(matrix, side - matrix @ solution)
    except np.linalg.LinAlgError:
        return np.full(len(side), np.nan)
