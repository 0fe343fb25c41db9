"""Karmarkar's projective algorithm (A new polynomial-time algorithm for linear programming, 1984).

The reduction. For max cᵀx, Ax ≤ b, x ≥ 0 and its dual, let z = (y, x, τ), and let w = Mz be the slacks of Ax ≤ bτ,
Aᵀy ≥ cτ and cᵀx ≥ bᵀy. With r = 1 − M·1, the canonical form is

    min λ  subject to  Mz − w + rλ = 0,  with (z, w, λ) on the unit simplex.

Its centre is feasible, its optimum is 0, and the w give it full row rank whatever A is. Inside its optimal face either
τ > 0, and x/τ is optimal; or τ = 0, and y or x is a ray that shows there is no optimum (Goldman and Tucker, 1956).

Each step maps the point to the centre, projects the cost onto the null space, and moves against it.

Theorem. With a step of α/√(n(n−1)), α = 1/4 and n ≥ 4, the potential Σ ln(λ/xⱼ) falls by at least 1/10.
"""

import math

import numpy as np
from scipy.linalg import lapack
from scipy.optimize import minimize_scalar

from farkas.arrays import Floats
from farkas.claim import Claim
from farkas.linear.forms.halfspaces import Halfspaces
from farkas.linear.forms.scaling import Scaling
from farkas.linear.forms.standard_form import StandardForm
from farkas.linear.simplex.snapping import snapped
from farkas.monitor import Monitor
from farkas.options import KarmarkarOptions
from farkas.problems.linear import LinearProgram

_ALPHA = 1 / 4
_LEAST_FALL = 1 / 10
_LONGEST_STEP = 0.9  # of the way to the boundary
_FIRST_ACCURACY = 1e-8  # at which the point is first snapped; each failure asks for 30 times more
_LEAST_COST = 1e-22  # of λ, below which rounding has the last word


def solve(program: LinearProgram, options: KarmarkarOptions, monitor: Monitor) -> Claim:
    program = program.within_doubles()
    form = _CanonicalForm(program)
    n = form.matrix.shape[1]
    point = np.full(n, 1 / n)
    iterations = 0
    accuracy = _FIRST_ACCURACY
    claim = None
    while claim is None:
        if monitor.wants_steps:
            monitor.step("iterate", **form.describe(point), potential=_potential(point))
        if reason := monitor.stop_reason() or ("iteration_limit" if iterations == options.iteration_limit else None):
            claim = Claim.stopped(reason)
            break
        following = _step(form.matrix, point, options.step == "fixed")
        stalled = not (following[-1] > _LEAST_COST and _potential(following) <= _potential(point) - _LEAST_FALL)
        if stalled or form.error(point) < accuracy:
            claim = snapped(program, form.solution(point), form.statuses(point), monitor, share=1.0 if stalled else 0.1)
            accuracy = form.error(point) / 30
        if stalled and claim is None:
            claim = Claim.stopped("numerics", warnings=["Karmarkar's algorithm did not converge; use auto"])
        point, iterations = following, iterations + (claim is None)
    return claim.annotated(stats={"iterations": iterations, "dimension": n, **claim.stats})


def _potential(point: Floats) -> float:
    return float(len(point) * np.log(point[-1]) - np.log(point).sum())


def _step(matrix: Floats, point: Floats, fixed: bool) -> Floats:
    n = len(point)
    direction = _projected_cost(np.vstack((matrix * point, np.ones(n))))
    length = _ALPHA / math.sqrt(n * (n - 1))
    if not fixed and direction.max() > 0:
        longest = _LONGEST_STEP / (n * direction.max())
        search = minimize_scalar(
            lambda t: _potential(1 / n - t * direction), bounds=(length, longest), options={"xatol": length / 4}
        )
        length = min((length, search.x), key=lambda t: _potential(1 / n - t * direction))
    moved: Floats = point * (1 / n - length * direction)
    moved /= moved.sum()
    return moved


def _projected_cost(rows: Floats) -> Floats:
    """The last unit vector, projected onto the null space and scaled to length 1.

    It goes by Householder's QR, because the normal equations lose all accuracy as the point nears a vertex.
    """
    m, n = rows.shape
    rows /= np.linalg.norm(rows, axis=1, keepdims=True)
    reflectors, factors, _, _ = lapack.dgeqrf(rows.T, lwork=64 * m, overwrite_a=True)
    rotated = lapack.dormqr("L", "T", reflectors, factors, np.eye(n, 1, 1 - n), 64)[0]
    rotated[:m] = 0.0
    projected: Floats = lapack.dormqr("L", "N", reflectors, factors, rotated, 64)[0][:, 0]
    return projected / np.linalg.norm(projected)


class _CanonicalForm:
    def __init__(self, program: LinearProgram) -> None:
        self.program, self.scaling = program, Scaling.geometric(program)
        scaled = self.scaling.apply(program)
        halfspaces = Halfspaces.of(scaled)
        standard = self.standard = StandardForm(halfspaces, *halfspaces.dense(exact=False), -scaled.sign * scaled.c)
        # The centre stands for x = y = 1, so the sides and costs are brought near that size.
        self.x_unit, self.y_unit = _typical_size(standard.b), _typical_size(standard.c)
        A, b, c = standard.A, standard.b[:, None] / self.x_unit, standard.c[:, None] / self.y_unit
        self.m, n = A.shape
        self.tau = sum(A.shape)
        M = np.block([[np.zeros((self.m, self.m)), -A, b], [A.T, np.zeros((n, n)), -c], [-b.T, c.T, np.zeros((1, 1))]])
        self.matrix = np.column_stack((M, -np.eye(len(M)), 1 - M.sum(axis=1)))

    def solution(self, point: Floats) -> Floats:
        z = point[self.m : self.tau] * self.x_unit / max(point[self.tau], point[-2] * 1e-3)
        x: Floats = (self.standard.origin + self.standard.direction(z)) * self.scaling.columns
        return x

    def error(self, point: Floats) -> float:
        """How far the point is from either ending."""
        primal, dual = self._values(point)
        optimal = max(point[-1] / point[self.tau], abs(primal - dual) / (1 + abs(primal)))
        return float(min(optimal, point[self.tau] / point[-2]))

    def statuses(self, point: Floats) -> set[str]:
        """An LP whose dual is infeasible is itself unbounded or infeasible."""
        if point[self.tau] > point[-2]:
            return {"optimal"}
        return {"infeasible", "unbounded"} if self._values(point)[0] > 0 else {"infeasible"}

    def describe(self, point: Floats) -> dict[str, object]:
        x = self.solution(point)
        primal, dual = self._values(point)
        gap = abs(dual - primal) / self.scaling.cost
        return {"point": x, "objective": self.program.value_of(x), "gap": gap, "artificial": point[-1]}

    def _values(self, point: Floats) -> tuple[float, float]:
        y, x, tau = point[: self.m] * self.y_unit, point[self.m : self.tau] * self.x_unit, point[self.tau]
        return float(self.standard.c @ x / tau), float(self.standard.b @ y / tau)


def _typical_size(values: Floats) -> float:
    return max(1.0, float(np.abs(values).mean())) if len(values) else 1.0
