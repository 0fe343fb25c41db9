"""One model inside HiGHS. It trusts no return value."""

import math
from itertools import chain
from typing import Any

import highspy
import numpy as np
from highspy import HighsModelStatus, HighsStatus

from farkas.arrays import Codes, Floats, Indices
from farkas.claim import AT_ZERO
from farkas.engines import ENGINES
from farkas.engines.callbacks import Callbacks
from farkas.monitor import Monitor
from farkas.problems.linear import LinearProgram

_OPTIONS: dict[str, Any] = {
    "output_flag": False,
    "threads": 1,
    # By default HiGHS reads 1e20 as infinite, and drops an entry of 1e-9.
    "infinite_bound": math.inf,
    "infinite_cost": math.inf,
    "small_matrix_value": ENGINES["highs"].smallest_entry,
    # The search for dependent equations can take longer than the solve, and it gives up by the clock.
    "presolve_rule_off": 1 << 10,
}
# A callback per iteration slows a small LP, which ends before anyone could cancel it.
_WATCH_FROM_ENTRIES = 30_000
_LARGEST, _LARGEST_ENTRY = 1e60, 1e15
_BY_ROWS = int(highspy.MatrixFormat.kRowwise)
_spare: list[Any] = []  # a cleared instance, as making one takes longer than a small LP does


class HighsModel:
    def __init__(self, program: LinearProgram, monitor: Monitor) -> None:
        self.monitor, self.callbacks = monitor, Callbacks()
        self.highs: Any = _spare.pop() if _spare else highspy.Highs()
        self.set(**_OPTIONS)
        indptr, indices, data = _by_rows(program)
        head = (program.columns, program.rows, len(data), _BY_ROWS, int(program.sign), program.offset)
        vectors = (program.c, program.col_lower, program.col_upper, program.row_lower, program.row_upper)
        model = (*head, *vectors, indptr, indices, data, program.integer)
        self.loaded = _is_tame(program) and self.highs.passModel(*model) != HighsStatus.kError
        if self.loaded:
            self._start(program)
        self._is_small_lp = program.type == "lp" and len(data) + 10 * program.rows < _WATCH_FROM_ENTRIES
        if program.type == "lp" and not self._is_small_lp:
            self.highs.cbSimplexInterrupt.subscribe(self.callbacks.guard(self.interrupt_on_stop))
            self.highs.cbIpmInterrupt.subscribe(self.callbacks.guard(self.interrupt_on_stop))

    def set(self, **options: Any) -> None:
        for name, value in options.items():
            if value is not None and self.highs.setOptionValue(name, value) != HighsStatus.kOk:
                raise ValueError(f"HiGHS refuses the option {name} = {value!r}")

    def run(self) -> HighsModelStatus:
        if not self.loaded:
            return HighsModelStatus.kModelError
        # HiGHS counts its time limit over all runs of one model.
        self.set(time_limit=self.highs.getRunTime() + self.monitor.remaining)
        self.highs.run()
        self.callbacks.raise_if_failed()
        status: HighsModelStatus = self.highs.getModelStatus()
        return status

    def basis(self) -> Codes | None:
        """getBasicVariables would be quicker, but it crashes where the simplex method has not run."""
        basis = self.highs.getBasis()
        codes = np.array([status.value for status in chain(basis.col_status, basis.row_status)], dtype=np.int8)
        return codes if basis.valid and codes.max(initial=0) <= AT_ZERO else None

    def interrupt_on_stop(self, event: Any) -> None:
        if self.callbacks.error or self.monitor.stop_reason():
            event.interrupt()

    def close(self) -> None:
        if not self._is_small_lp:
            self.highs.clearCallbacks()
        self.highs.clear()
        if self._is_small_lp and not _spare:
            _spare.append(self.highs)
        self.highs = None

    def _start(self, program: LinearProgram) -> None:
        start, n = program.start, program.columns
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


def _by_rows(program: LinearProgram) -> tuple[Indices, Indices, Floats]:
    if not isinstance(A := program.A, np.ndarray):
        return A.indptr, A.indices, A.data
    rows, columns = np.nonzero(A)
    return np.searchsorted(rows, np.arange(len(A) + 1)), columns, A[rows, columns]


def _is_tame(program: LinearProgram) -> bool:
    """Beyond its own limit on entries HiGHS can crash, and so it can where products of the data overflow."""
    return program.largest_number < _LARGEST and bool((np.abs(program.entries) < _LARGEST_ENTRY).all())
