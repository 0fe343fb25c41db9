"""One LP inside our simplex method. Its bounds and costs can change between solves, which go on from the last basis."""

import math
from collections.abc import Callable
from typing import Literal, TypeAlias

import numpy as np
from scipy.sparse import csr_array

from farkas.arrays import Codes, Floats
from farkas.claim import with_basic_count
from farkas.linear.simplex import state as s
from farkas.linear.simplex.dual import iterate_dual, prepare_dual
from farkas.linear.simplex.factorization import new_workspace
from farkas.linear.simplex.primal import iterate_primal, push_to_vertex
from farkas.linear.simplex.tableau import (
    compute_duals,
    compute_values,
    place_nonbasic,
    read_codes,
    refactorize,
    write_codes,
)
from farkas.monitor import Monitor
from farkas.problems.linear import LinearProgram, Sparse
from farkas.result import StopReason

Outcome: TypeAlias = Literal["optimal", "infeasible", "unbounded"] | StopReason

_ENDINGS: dict[int, Outcome] = {
    s.OPTIMAL: "optimal",
    s.INFEASIBLE: "infeasible",
    s.UNBOUNDED: "unbounded",
}
_ROUNDS = 12  # of dual and primal in turn, before the trouble is put down to numerics
_PATIENCE = 100  # pivots per column and row in one phase; past that, rounding errors are leading it in circles
_PERTURBATION = 5  # dual tolerances
_FREE_BOX = 1000.0  # in the dual's first phase, so that free variables are the first to enter
_WORK_PER_PAUSE = 20_000_000  # matrix entries


def with_row_activities(A: Sparse) -> Sparse:
    """[A −I]."""
    m, n = A.shape
    ends = A.indptr[1:]
    data = np.insert(A.data, ends, -1.0)
    indices = np.insert(A.indices, ends, np.arange(n, n + m))
    whole = csr_array((data, indices, A.indptr + np.arange(m + 1)), shape=(m, n + m))
    whole.eliminate_zeros()
    return whole


class Simplex:
    """It minimizes, and numbers the row activities after the columns. Scale the program first."""

    def __init__(self, program: LinearProgram, monitor: Monitor, seed: int = 0) -> None:
        self.monitor = monitor
        self.m, self.n = program.rows, program.columns
        self.lower = np.concatenate((program.col_lower, program.row_lower))
        self.upper = np.concatenate((program.col_upper, program.row_upper))
        self.cost = np.concatenate((program.sign * program.c, np.zeros(self.m)))
        self.matrix = with_row_activities(program.csr)
        self.t = s.new_tableau(s.lines_of(self.matrix.tocsc()), s.lines_of(self.matrix), seed)
        self.iteration_limit = math.inf
        self.on_pivot: Callable[[str], None] | None = None  # gets the phase
        self._room = min(self.matrix.nnz, 20 * self.m) + 6 * self.m + 100
        self._allocate(np.concatenate((np.full(self.n, -1), np.arange(self.m))))
        self.factored = False

    @property
    def iterations(self) -> int:
        return int(self.t.counts[s.ITERATIONS])

    @property
    def objective(self) -> float:
        return float(self.t.reals[s.OBJECTIVE])

    def set_tolerance(self, tolerance: float) -> None:
        self.t.reals[[s.PRIMAL_TOLERANCE, s.DUAL_TOLERANCE]] = tolerance

    def basis(self) -> Codes:
        codes = np.empty(len(self.lower), dtype=np.int8)
        write_codes(self.t.move, self.t.d, self.f.position, codes)
        return codes

    def load_basis(self, codes: Codes) -> None:
        """Any codes will do: surplus and dependent columns are dropped, and row activities fill the gaps."""
        if read_codes(codes, self.t.move, self.f.position) != self.m:
            self.f.position[:] = with_basic_count(codes, self.m).astype(np.int64) - 1
        self.factored = False

    def settle_at_basis(self) -> tuple[float, float]:
        """With the true costs and bounds, and new factors. Returns the largest primal and dual infeasibility."""
        self.restore()
        if not self.factored or self.f.counts[s.UPDATES]:
            self.factorize()
        return self.measure(by_cost=False)

    def load_point(self, x: Floats) -> None:
        """Go from the point to a vertex that is no worse. Call it before any solve."""
        t, n = self.t, self.n
        self.settle_at_basis()
        x = np.clip(x, self.lower[:n], self.upper[:n])
        t.x[:n] = x
        t.move[:n] = np.where(x == self.lower[:n], s.UP, np.where(x == self.upper[:n], s.DOWN, s.EITHER))
        t.move[self.lower == t.upper] = s.STILL
        compute_values(t, self.f, 1)
        while push_to_vertex(t, self.f) == s.STALE and not self.monitor.stop_reason():
            self.factorize()
            compute_duals(t, self.f, 1)
            compute_values(t, self.f, 1)

    def solve(self) -> Outcome:
        """The dual method on perturbed costs, then the primal on the true ones, in turn until neither has work left."""
        primal_tolerance, dual_tolerance = self.t.reals[[s.PRIMAL_TOLERANCE, s.DUAL_TOLERANCE]]
        for attempt in range(_ROUNDS):
            primal_excess, dual_excess = self.settle_at_basis()
            if primal_excess <= primal_tolerance and dual_excess <= dual_tolerance:
                return "optimal"
            if primal_excess <= primal_tolerance:
                outcome = self._primal()
            else:
                outcome = self._dual(_PERTURBATION * dual_tolerance / 4**attempt, first=attempt == 0)
            if outcome != "optimal":
                return outcome
        return "numerics"

    def factorize(self) -> None:
        while not refactorize(self.t, self.f, self.workspace):
            self._room *= 2
            self._allocate(self.f.position)
        self.factored = True

    def measure(self, by_cost: bool, passes: int = 2) -> tuple[float, float]:
        """Compute the values and reduced costs afresh. Returns the largest primal and dual infeasibility."""
        compute_duals(self.t, self.f, passes)
        dual_excess = place_nonbasic(self.t, self.f, by_cost)
        return compute_values(self.t, self.f, passes), dual_excess

    def farkas(self) -> Floats:
        """After `infeasible`: multipliers of the rows."""
        j, y = self.t.counts[s.LEAVING], np.empty(self.m)
        y[self.f.row_at] = self.t.rho.value[: self.m]
        return y if self.t.x[j] > self.t.upper[j] else -y

    def ray(self) -> Floats:
        """After `unbounded`: a direction of the columns."""
        j, column = self.t.counts[s.ENTERING], self.t.column
        ray, positions = np.zeros(self.n + self.m), column.support[: column.size[0]]
        ray[self.f.basic[positions]], ray[j] = -column.value[positions], 1.0
        direction: Floats = -np.sign(self.t.d[j]) * ray[: self.n]
        return direction

    def _allocate(self, position: np.ndarray) -> None:
        self.f, self.workspace = s.new_factors(position, self.m, self._room), new_workspace(self.m, self._room)

    def restore(self) -> None:
        """Undo all perturbations and shifts."""
        self.t.lower[:], self.t.upper[:], self.t.cost[:] = self.lower, self.upper, self.cost

    def _dual(self, perturbation: float, first: bool) -> Outcome:
        t = self.t
        self._perturb_costs(perturbation)
        compute_duals(t, self.f, 1)
        if first and place_nonbasic(t, self.f, True) > t.reals[s.DUAL_TOLERANCE]:
            # In this box the optimum is minus the least sum of dual infeasibilities (Koberstein and Suhl, 2007).
            radius = np.where(np.isinf(self.lower) & np.isinf(self.upper), _FREE_BOX, 1.0)
            t.lower[:], t.upper[:] = -radius * np.isinf(self.lower), radius * np.isinf(self.upper)
            outcome = self._run("dual 1")
            t.lower[:], t.upper[:] = self.lower, self.upper
            if outcome not in _ENDINGS.values():
                return outcome
        return self._run("dual 2")

    def _perturb_costs(self, size: float) -> None:
        """Each nonbasic variable's, toward the side that makes it dual feasible, so that ties in the ratio test are
        rare. The duals stay as they are, and so does a variable whose reduced cost is about 0."""
        t, low, high = self.t, np.isfinite(self.lower), np.isfinite(self.upper)
        side = np.where(
            low & high,
            np.where(np.where(np.abs(t.d) > size, t.d, t.move) < 0, -1.0, 1.0),
            low.astype(np.float64) - high,
        )
        side[(self.lower == self.upper) | (self.f.position >= 0)] = 0.0
        side[self.n :] *= 1e-3
        t.cost[:] += side * size * t.noise * (1 + np.abs(self.cost))

    def _primal(self) -> Outcome:
        self.t.devex[:] = 1.0
        return self._run("primal")

    def _run(self, phase: str) -> Outcome:
        t, primal = self.t, phase == "primal"
        burst = 1 if self.on_pivot else _WORK_PER_PAUSE // (self.matrix.nnz + 1) + 1
        patience = self.iterations + _PATIENCE * len(self.lower)
        self._refresh(primal)
        while not (reason := self.monitor.stop_reason()):
            before = self.iterations
            if before >= self.iteration_limit:
                return "iteration_limit"
            allowed = int(min(burst, self.iteration_limit - before, patience - before))
            code = iterate_primal(t, self.f, allowed) if primal else iterate_dual(t, self.f, allowed, math.inf)
            if self.on_pivot and self.iterations > before:
                self.on_pivot(phase)
            if not math.isfinite(self.objective) or self.iterations >= patience:
                return "numerics"
            # Only new factors may say that there is no pivot; `solve` confirms an optimum itself.
            if code == s.STALE or (code in (s.INFEASIBLE, s.UNBOUNDED) and self.f.counts[s.UPDATES]):
                self.factorize()
                self._refresh(primal)
            elif code != s.PAUSED:
                return _ENDINGS[code]
        return reason

    def _refresh(self, primal: bool) -> None:
        if primal:
            self.measure(by_cost=False, passes=1)
        else:
            prepare_dual(self.t, self.f)
