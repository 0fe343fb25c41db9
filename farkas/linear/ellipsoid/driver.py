"""The ellipsoid method (Khachiyan, 1979), with a sliding objective.

Keep an ellipsoid around every feasible point that is better than the best so far. Cut it through its centre, by a
violated row or else by the objective, and take the least ellipsoid around the half that remains.

Theorem. Each central cut multiplies the volume by at most e^(−1/(2(n+1))). With the rows loosened by δ, a feasible set
holds a ball of radius δ; so once the volume is below that ball's with no feasible centre, there is no feasible point.

The theorem's first ball holds every vertex. Where that is too large for floating point to resolve δ within it, we try
growing practical radii, and the certificate decides.
"""

import math
from collections.abc import Iterator

import numpy as np
from scipy.linalg import lstsq, null_space, orth

from farkas.arrays import Floats
from farkas.claim import Claim
from farkas.linear.ellipsoid import cutting
from farkas.linear.ellipsoid.cutting import BEST_VALUE, DEPTH, ITERATIONS, LAST_CUT, PAUSED
from farkas.linear.forms.halfspaces import Halfspaces
from farkas.linear.forms.scaling import Scaling
from farkas.linear.forms.vertex_bound import vertex_bits
from farkas.linear.simplex.snapping import snapped
from farkas.monitor import Monitor, Stopped
from farkas.options import EllipsoidOptions
from farkas.problems.linear import LinearProgram

# In the scaled program: the radius that is taken to hold the vertices, and the loosening.
_ATTEMPTS = ((1e3, 1e-9), (1e5, 1e-9), (1e1, 1e-12), (1e7, 1e-8), (1e3, 1e-11), (1e10, 1e-6), (1e13, 1e-4))
_BOX = 4  # radii; room to see the objective pass every vertex
_RANK = 1e-11
_OPERATIONS_PER_PAUSE = 20_000_000


def solve(program: LinearProgram, options: EllipsoidOptions, monitor: Monitor) -> Claim:
    program = program.within_doubles()
    try:
        with np.errstate(over="raise", invalid="raise"):
            method = _Method(program, options, monitor)
    except (FloatingPointError, ValueError):
        return Claim.stopped("numerics", warnings=["the ellipsoid method overflows on this model; use auto"])
    claim = None
    try:
        for radius, loosening in method.attempts():
            x, allowed = method.run(radius, loosening)
            if claim := snapped(program, x, allowed, monitor):
                break
    except Stopped as stop:
        claim = Claim.stopped(stop.reason, method.best_point())
    claim = claim or Claim.stopped("numerics", warnings=["the ellipsoid method did not converge; use auto"])
    return claim.annotated(stats={"iterations": method.iterations, "dimension": len(method.c), **claim.stats})


class _Method:
    """It works on z, where the scaled x is origin + basis·z: the equalities hold, and directions in which neither a
    row nor the objective changes are left out."""

    def __init__(self, program: LinearProgram, options: EllipsoidOptions, monitor: Monitor) -> None:
        self.program, self.options, self.monitor, self.iterations = program, options, monitor, 0
        self.scaling = Scaling.geometric(program)
        scaled = self.scaling.apply(program)
        halfspaces = Halfspaces.of(scaled)
        A, b = halfspaces.dense(exact=False)
        lengths = np.linalg.norm(A, axis=1)
        A = A / np.where(lengths > 0, lengths, 1.0)[:, None]
        b = b / np.where(lengths > 0, lengths, 1.0)
        fixed = np.concatenate((scaled.col_lower == scaled.col_upper, scaled.row_lower == scaled.row_upper))
        equal, c = fixed[halfspaces.codes >> 1], scaled.sign * scaled.c
        self.origin = lstsq(A[equal], b[equal], cond=_RANK)[0] if equal.any() else np.zeros(len(c))
        self.basis = null_space(A[equal], _RANK) if equal.any() else np.eye(len(c))
        changing = np.vstack((A, c / (np.linalg.norm(c) or 1.0))) @ self.basis
        changing[np.abs(changing) < _RANK] = 0.0
        if (span := orth(changing.T, _RANK)).shape[1] < self.basis.shape[1]:
            self.basis = self.basis @ span
        G, h = A @ self.basis, b - A @ self.origin
        lengths = np.linalg.norm(G, axis=1)
        live = lengths > _RANK
        self.G, self.h, self.c = G[live] / lengths[live, None], h[live] / lengths[live], c @ self.basis
        self.c[np.abs(self.c) < _RANK * np.linalg.norm(c)] = 0.0
        self.constant_violation = float((-h[~live] / (1 + np.abs(b[~live]))).max(initial=0.0))
        self.halfspaces = halfspaces.take(np.flatnonzero(live))
        self.ellipsoid: cutting.Ellipsoid | None = None

    def attempts(self) -> Iterator[tuple[float, float]]:
        farthest = 2.0 ** min(vertex_bits(self.program), 200) * np.linalg.norm(1 / self.scaling.columns)
        proven = float(farthest + np.linalg.norm(self.origin))
        yield from dict.fromkeys((min(radius, proven), loosening) for radius, loosening in _ATTEMPTS)

    def run(self, radius: float, loosening: float) -> tuple[Floats, set[str]]:
        """A point, and the statuses that the run's ending allows. Raises Stopped."""
        n, monitor = len(self.c), self.monitor
        if self.constant_violation > loosening or n == 0:
            return self._point(np.zeros(n)), {"infeasible" if self.constant_violation > loosening else "optimal"}
        ball = _BOX * radius * math.sqrt(n)
        lowest = -float(np.linalg.norm(self.c)) * radius
        floor = n * math.log(loosening / 1000)
        deep = self.options.cuts == "deep"
        task = cutting.Task(self.G, self.h + loosening, self.c, _BOX * radius, lowest, floor, deep)
        centre, best, normal, image, axis = np.zeros((5, n))
        reals = np.array([n * math.log(ball), math.inf, 0.0])
        counts = np.zeros(2, np.int64)
        e = self.ellipsoid = cutting.Ellipsoid(centre, ball * np.eye(n), best, normal, image, axis, counts, reals)
        monitor.step("ball", dimension=n, radius=ball, loosening=loosening, **self._shape(e))
        outcome, before = PAUSED, self.iterations
        while outcome == PAUSED:
            monitor.raise_if_stopped()
            left = math.inf if self.options.iteration_limit is None else self.options.iteration_limit - self.iterations
            if left == 0:
                raise Stopped("iteration_limit")
            burst = 1 if monitor.wants_steps else _OPERATIONS_PER_PAUSE // (self.G.size + 3 * n * n) + 1
            outcome = cutting.advance(task, e, int(min(burst, left)))
            self.iterations = before + int(e.counts[ITERATIONS])
            if outcome == PAUSED and monitor.wants_steps:
                self._trace(e)
        if e.reals[BEST_VALUE] == math.inf:
            return self._point(np.nan_to_num(e.centre)), {"infeasible"}
        if outcome == cutting.BEYOND_VERTICES:
            return self._point(e.best), {"unbounded"}
        return self._point(e.best), {"optimal", "unbounded"} if np.linalg.norm(e.best) > radius else {"optimal"}

    def best_point(self) -> Floats | None:
        e = self.ellipsoid
        return None if e is None or e.reals[BEST_VALUE] == math.inf else self._point(e.best)

    def _point(self, z: Floats) -> Floats:
        x: Floats = (self.origin + self.basis @ z) * self.scaling.columns
        return x

    def _shape(self, e: cutting.Ellipsoid) -> dict[str, object]:
        """The volume is relative to the unit ball's, in the scaled variables."""
        shape: dict[str, object] = {"centre": self._point(e.centre), "log_volume": float(np.linalg.slogdet(e.B)[1])}
        if self.program.columns == 2:
            axes = self.scaling.columns[:, None] * (self.basis @ e.B)
            shape["ellipse"] = axes @ axes.T
        return shape

    def _trace(self, e: cutting.Ellipsoid) -> None:
        cut = int(e.counts[LAST_CUT])
        others = {cutting.OBJECTIVE_CUT: "objective", cutting.BOX_CUT: "box"}
        named = {"cut": others[cut]} if cut in others else self.halfspaces.name(cut)
        normal = self.basis @ e.normal / self.scaling.columns
        self.monitor.step("cut", **named, normal=normal, depth=e.reals[DEPTH], **self._shape(e))
