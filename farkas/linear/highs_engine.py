"""One model inside HiGHS. This is the only code that calls highspy, and it trusts no return value."""

import math
from collections.abc import Callable
from dataclasses import replace
from itertools import chain
from typing import Any

import highspy
import numpy as np
from highspy import HighsModelStatus as Model
from highspy import HighsStatus

from farkas.arrays import Codes, Floats, Indices
from farkas.claim import AT_ZERO, Claim
from farkas.linear.forms.scaling import Scaling
from farkas.monitor import Monitor
from farkas.problems.linear import LinearProgram, Sparse, Start
from farkas.result import StopReason

_SETTINGS: dict[str, Any] = {
    "output_flag": False,
    "threads": 1,
    # By default HiGHS reads 1e20 as infinite, and drops an entry of 1e-9.
    "infinite_bound": math.inf,
    "infinite_cost": math.inf,
    "small_matrix_value": 1e-12,
}
# A callback per iteration slows a small LP, which ends before anyone could cancel it.
_WATCH_FROM_ENTRIES = 30_000
_LARGEST, _LARGEST_ENTRY = 1e60, 1e15
_REPORT_EVERY = 0.25  # seconds
_LIMITS: dict[Model, StopReason] = {
    Model.kTimeLimit: "time_limit",
    Model.kIterationLimit: "iteration_limit",
    Model.kSolutionLimit: "node_limit",
}
_FEASIBLE = int(highspy.kSolutionStatusFeasible)
_BY_ROWS = int(highspy.MatrixFormat.kRowwise)
_spare: list[Any] = []  # a cleared instance, as making one takes longer than a small LP does


class HighsEngine:
    def __init__(self, program: LinearProgram, scaling: Scaling, monitor: Monitor, **settings: Any) -> None:
        self.scaling = scaling
        self.monitor = monitor
        self.program = scaled = scaling.apply(program)
        self.highs: Any = _spare.pop() if _spare else highspy.Highs()
        self.set(**_SETTINGS | settings)
        indptr, indices, data = _by_rows(scaled)
        head = (scaled.columns, scaled.rows, len(data), _BY_ROWS, int(scaled.sign), scaled.offset)
        vectors = (scaled.c, scaled.col_lower, scaled.col_upper, scaled.row_lower, scaled.row_upper)
        model = (*head, *vectors, indptr, indices, data, scaled.integer)
        self.loaded = _is_tame(scaled) and self.highs.passModel(*model) != HighsStatus.kError
        if self.loaded:
            self._start_from(scaled.start)
        self._next_report = _REPORT_EVERY
        self._is_small_lp = scaled.type == "lp" and len(data) + 10 * scaled.rows < _WATCH_FROM_ENTRIES
        if scaled.type == "lp" and not self._is_small_lp:
            self.highs.cbSimplexInterrupt.subscribe(self._interrupt_on_stop)
            self.highs.cbIpmInterrupt.subscribe(self._interrupt_on_stop)

    def set(self, **settings: Any) -> None:
        for name, value in settings.items():
            if value is not None and self.highs.setOptionValue(name, value) != HighsStatus.kOk:
                raise ValueError(f"HiGHS refuses the option {name} = {value!r}")

    def solve_lp(self) -> Claim:
        """A claim with whatever evidence HiGHS has. Called again, it goes on from its last basis."""
        status = self._run()
        info = self.highs.getInfo()
        stats = {"iterations": max(0, info.simplex_iteration_count) + max(0, info.ipm_iteration_count)}
        x = self._point() if info.primal_solution_status == _FEASIBLE else None
        # Asking for a ray can change the status, so all else is read first.
        if status == Model.kOptimal:
            solution = self.highs.getSolution()
            x = np.array(solution.col_value)
            claim = Claim("optimal", x=x, duals=np.array(solution.row_dual), basis=self._basis())
        elif status in (Model.kInfeasible, Model.kUnboundedOrInfeasible):
            claim = Claim("infeasible", farkas=self._ray(self.highs.getDualRay))
        elif status == Model.kUnbounded:
            claim = Claim("unbounded", x=x, ray=self._ray(self.highs.getPrimalRay))
        else:
            claim = Claim.stopped(self._stop_reason(status), x)
        return self.scaling.undo(replace(claim, stats=dict(stats)))

    def solve_again(self) -> tuple[Floats, Floats] | None:
        """Only the optimal point and duals, for a loop that changes the model. Rows and columns must be unscaled."""
        if self._run() != Model.kOptimal:
            return None
        solution = self.highs.getSolution()
        return np.array(solution.col_value), np.array(solution.row_dual) / self.scaling.cost

    def add_rows(self, A: Sparse, lower: Floats, upper: Floats) -> None:
        self._require(self.highs.addRows(len(lower), lower, upper, A.nnz, A.indptr[:-1], A.indices, A.data))

    def add_columns(self, transposed: Sparse, costs: Floats) -> None:
        """Each lies in [0, ∞)."""
        A, n = transposed, len(costs)
        limits = (np.zeros(n), np.full(n, math.inf))
        scaled_costs = costs * self.scaling.cost
        self._require(self.highs.addCols(n, scaled_costs, *limits, A.nnz, A.indptr[:-1], A.indices, A.data))

    def set_row_lower(self, lower: Floats) -> None:
        n = len(lower)
        self._require(self.highs.changeRowsBounds(n, np.arange(n, dtype=np.int32), lower, np.full(n, math.inf)))

    def _require(self, status: HighsStatus) -> None:
        self.loaded = self.loaded and status != HighsStatus.kError

    def search(self, report: Callable[[Claim], None]) -> Claim:
        """Branch and cut. Its points are whole only to a tolerance, and `unbounded` may also mean infeasible."""

        def on_solution(event: Any) -> None:
            x = np.array(event.data_out.mip_solution)
            report(self.scaling.undo(Claim("feasible", x=x, bound=_finite(event.data_out.mip_dual_bound))))

        def on_interrupt(event: Any) -> None:
            self._interrupt_on_stop(event)
            if self.monitor.elapsed >= self._next_report:
                self._next_report = self.monitor.elapsed + _REPORT_EVERY
                report(self.scaling.undo(Claim("unknown", bound=_finite(event.data_out.mip_dual_bound))))

        self.highs.cbMipImprovingSolution.subscribe(on_solution)
        self.highs.cbMipInterrupt.subscribe(on_interrupt)
        status = self._run()
        info = self.highs.getInfo()
        x = self._point() if info.primal_solution_status == _FEASIBLE else None
        if status == Model.kOptimal:
            claim = Claim("optimal", x=x, bound=_finite(info.mip_dual_bound))
        elif status == Model.kInfeasible:
            claim = Claim("infeasible")
        elif status in (Model.kUnbounded, Model.kUnboundedOrInfeasible):
            claim = Claim("unbounded")
        else:
            reason = self._stop_reason(status)
            bound = None if reason == "numerics" else _finite(info.mip_dual_bound)
            claim = Claim.stopped(reason, x, bound)
        stats = {"iterations": max(0, info.simplex_iteration_count), "nodes": max(0, info.mip_node_count)}
        return self.scaling.undo(replace(claim, stats=dict(stats)))

    def close(self) -> None:
        """The callbacks tie the engine into a cycle; without this its memory waits for the collector."""
        if not self._is_small_lp:
            self.highs.clearCallbacks()
        self.highs.clear()
        if self._is_small_lp and not _spare:
            _spare.append(self.highs)
        self.highs = None

    def _start_from(self, start: Start) -> None:
        program, n = self.program, self.program.columns
        if start.basis is not None and program.type == "lp":
            basis = highspy.HighsBasis()
            statuses = [highspy.HighsBasisStatus(code) for code in range(AT_ZERO + 1)]
            places = [statuses[code] for code in start.basis.tolist()]
            basis.col_status, basis.row_status, basis.alien = places[:n], places[n:], True
            self.highs.setBasis(basis)
        elif start.x is not None:
            solution = highspy.HighsSolution()
            solution.col_value = start.x
            self.highs.setSolution(solution)

    def _run(self) -> Model:
        if not self.loaded:
            return Model.kModelError
        # HiGHS counts its time limit over all runs of one model.
        self.set(time_limit=self.highs.getRunTime() + self.monitor.remaining)
        self.highs.run()
        status: Model = self.highs.getModelStatus()
        return status

    def _interrupt_on_stop(self, event: Any) -> None:
        if self.monitor.stop_reason():
            event.interrupt()

    def _stop_reason(self, status: Model) -> StopReason:
        return self.monitor.stop_reason() or _LIMITS.get(status, "numerics")

    def _point(self) -> Floats:
        return np.array(self.highs.getSolution().col_value)

    @staticmethod
    def _ray(fetch: Callable[[], tuple[HighsStatus, bool, Floats]]) -> Floats | None:
        status, exists, ray = fetch()
        return np.array(ray) if exists and status != HighsStatus.kError else None

    def _basis(self) -> Codes | None:
        """getBasicVariables would be quicker, but it crashes where the simplex method has not run."""
        basis = self.highs.getBasis()
        codes = np.array([status.value for status in chain(basis.col_status, basis.row_status)], dtype=np.int8)
        return codes if basis.valid and codes.max(initial=0) <= AT_ZERO else None


def _by_rows(program: LinearProgram) -> tuple[Indices, Indices, Floats]:
    if not isinstance(A := program.A, np.ndarray):
        return A.indptr, A.indices, A.data
    rows, columns = np.nonzero(A)
    return np.searchsorted(rows, np.arange(len(A) + 1)), columns, A[rows, columns]


def _is_tame(program: LinearProgram) -> bool:
    """Beyond its own limit on entries HiGHS can crash, and so it can where products of the data overflow."""
    bounds = np.concatenate((program.col_lower, program.col_upper, program.row_lower, program.row_upper))
    numbers = np.concatenate((program.c, bounds[~np.isinf(bounds)]))
    return bool((np.abs(numbers) < _LARGEST).all() and (np.abs(program.entries) < _LARGEST_ENTRY).all())


def _finite(bound: float) -> float | None:
    return bound if math.isfinite(bound) else None
