"""One model inside HiGHS. This is the only code that calls highspy, and it trusts no return value."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import highspy
import numpy as np
from highspy import HighsModelStatus as Model
from highspy import HighsStatus

from farkas.arrays import Codes, Floats
from farkas.claim import AT_LOWER, AT_UPPER, AT_ZERO, BASIC, Claim
from farkas.linear.scaling import Scaling
from farkas.monitor import Monitor
from farkas.problems.linear import LinearProgram, Start
from farkas.result import StopReason

_SETTINGS: dict[str, Any] = {
    "output_flag": False,
    "threads": 1,
    # By default HiGHS reads 1e20 as infinite, refuses an entry of 1e15, and drops one of 1e-9.
    "infinite_bound": math.inf,
    "infinite_cost": math.inf,
    "large_matrix_value": math.inf,
    "small_matrix_value": 1e-12,
}
# A callback per iteration slows a small LP, which ends before anyone could cancel it.
_WATCH_FROM_ENTRIES = 30_000
_REPORT_EVERY = 0.25  # seconds
_LIMITS: dict[Model, StopReason] = {
    Model.kTimeLimit: "time_limit",
    Model.kIterationLimit: "iteration_limit",
    Model.kSolutionLimit: "node_limit",
}
_FEASIBLE = int(highspy.kSolutionStatusFeasible)


class HighsEngine:
    def __init__(self, program: LinearProgram, scaling: Scaling, monitor: Monitor, **settings: Any) -> None:
        self.scaling = scaling
        self.monitor = monitor
        self.program = scaled = scaling.apply(program)
        self.highs: Any = highspy.Highs()
        self.set(**_SETTINGS | settings)
        A = scaled.csr
        loaded = self.highs.passModel(
            *(scaled.columns, scaled.rows, A.nnz, int(highspy.MatrixFormat.kRowwise), int(scaled.sign), scaled.offset),
            *(scaled.c, scaled.col_lower, scaled.col_upper, scaled.row_lower, scaled.row_upper),
            *(A.indptr, A.indices, A.data, scaled.integer),
        )
        self.loaded = loaded != HighsStatus.kError
        if self.loaded:
            self._start_from(scaled.start)
        self._next_report = _REPORT_EVERY
        if scaled.type == "lp" and A.nnz + 10 * scaled.rows >= _WATCH_FROM_ENTRIES:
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
            x, activities = np.array(solution.col_value), np.array(solution.row_value)
            claim = Claim("optimal", x=x, duals=np.array(solution.row_dual), basis=self._basis(x, activities))
        elif status in (Model.kInfeasible, Model.kUnboundedOrInfeasible):
            claim = Claim("infeasible", farkas=self._ray(self.highs.getDualRay))
        elif status == Model.kUnbounded:
            claim = Claim("unbounded", x=x, ray=self._ray(self.highs.getPrimalRay))
        else:
            claim = Claim.stopped(self._stop_reason(status), x)
        return self.scaling.undo(replace(claim, stats=dict(stats)))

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
        self.highs.clearCallbacks()
        self.highs.clear()

    def _start_from(self, start: Start) -> None:
        program, n = self.program, self.program.columns
        if start.basis is not None and program.type == "lp":
            basis, statuses = highspy.HighsBasis(), [highspy.HighsBasisStatus(code) for code in range(AT_ZERO + 1)]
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

    def _basis(self, x: Floats, activities: Floats) -> Codes | None:
        """Which variables are basic comes as an array; the side of the others shows in their values."""
        program = self.program
        # With an empty matrix, which may be one whose tiny entries it dropped, HiGHS crashes when asked.
        if not self.highs.getNumNz() or self.highs.getInfo().basis_validity != int(highspy.kBasisValidityValid):
            return None
        status, basic = self.highs.getBasicVariables()
        if status != HighsStatus.kOk:
            return None
        values = np.concatenate((x, activities))
        lower = np.concatenate((program.col_lower, program.row_lower))
        upper = np.concatenate((program.col_upper, program.row_upper))
        basis = np.where(np.abs(values - lower) <= np.abs(upper - values), AT_LOWER, AT_UPPER).astype(np.int8)
        basis[np.isinf(lower) & np.isinf(upper)] = AT_ZERO
        basis[np.where(basic >= 0, basic, program.columns - 1 - basic)] = BASIC
        return basis


def _finite(bound: float) -> float | None:
    return bound if math.isfinite(bound) else None
