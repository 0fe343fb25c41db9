"""An LP inside SoPlex, through SCIP's LP interface, which alone gives the basis and the rays."""

from itertools import pairwise
from typing import Any

import numpy as np
from pyscipopt import LP, SCIP_LPPARAM

from farkas.arrays import Codes, Floats
from farkas.claim import Claim, resting_codes, with_basic_count
from farkas.engines.interface import Settings
from farkas.monitor import Monitor
from farkas.problems.linear import LinearProgram

_WORK_PER_PAUSE = 50_000_000  # matrix entries; the solver cannot be interrupted
_LEAST_BURST = 200
# Its time limit must not come before the monitor's, or the stop would have no reason.
_WALL_CLOCK, _TICK = 2, 0.01


class SoplexLp:
    def __init__(self, program: LinearProgram, monitor: Monitor) -> None:
        self.program, self.monitor = program, monitor
        self.lp: Any = LP(sense="minimize" if program.sense == "min" else "maximize")
        A, far = program.csr, self.lp.infinity()
        limits = (program.col_lower, program.col_upper, program.row_lower, program.row_upper)
        col_lower, col_upper, row_lower, row_upper = (np.clip(each, -far, far).tolist() for each in limits)
        self.lp.addCols([[]] * program.columns, program.c.tolist(), col_lower, col_upper)
        entries = list(zip(A.indices.tolist(), A.data.tolist(), strict=True))
        rows = [[entry for entry in entries[start:end] if entry[1]] for start, end in pairwise(A.indptr.tolist())]
        self.lp.addRows(rows, row_lower, row_upper)
        if (basis := program.start.basis) is not None:
            self._start(basis)

    def solve(self, settings: Settings) -> Claim:
        lp, iterations = self.lp, 0
        lp.setIntParam(SCIP_LPPARAM.RANDOMSEED, settings.seed)
        lp.setIntParam(SCIP_LPPARAM.TIMING, _WALL_CLOCK)
        lp.setIntParam(SCIP_LPPARAM.PRESOLVING, False)  # it would lose the basis at each pause
        for name in (SCIP_LPPARAM.FEASTOL, SCIP_LPPARAM.DUALFEASTOL):
            lp.setRealParam(name, settings.tolerance or 1e-7)
        burst = _WORK_PER_PAUSE // (self.program.csr.nnz + 1) + _LEAST_BURST
        while True:
            allowed = burst if settings.iteration_limit is None else min(burst, settings.iteration_limit - iterations)
            lp.setIntParam(SCIP_LPPARAM.LPITLIM, allowed)
            lp.setRealParam(SCIP_LPPARAM.LPTILIM, self.monitor.remaining + _TICK)
            lp.solve()
            iterations += lp.getNIterations()
            if (claim := self._claim(paused=lp.getNIterations() >= allowed)) is not None:
                return claim.annotated(stats={"iterations": iterations})
            if settings.iteration_limit is not None and iterations >= settings.iteration_limit:
                return Claim("unknown", "iteration_limit", stats={"iterations": iterations})

    def _claim(self, paused: bool) -> Claim | None:
        lp = self.lp
        if lp.isOptimal():
            columns, rows = lp.getBase()
            basis = np.array(columns + rows, dtype=np.int8)
            return Claim("optimal", x=np.array(lp.getPrimal()), duals=np.array(lp.getDual()), basis=basis)
        if (farkas := _vector(lp.getDualRay())) is not None:
            return Claim("infeasible", farkas=farkas)
        if (ray := _vector(lp.getPrimalRay())) is not None:
            return Claim("unbounded", x=np.array(lp.getPrimal()), ray=ray)
        reason = self.monitor.stop_reason()
        return None if paused and not reason else Claim.stopped(reason or "numerics")

    def _start(self, basis: Codes) -> None:
        """SoPlex takes only a basis of the right size, with each free row in it, and the rest on bounds they have."""
        program = self.program
        has_lower = np.isfinite(np.concatenate((program.col_lower, program.row_lower)))
        has_upper = np.isfinite(np.concatenate((program.col_upper, program.row_upper)))
        basic = ~(has_lower | has_upper) & (np.arange(len(basis)) >= program.columns)
        basic[~basic] = with_basic_count(basis[~basic], program.rows - int(basic.sum()))
        codes = resting_codes(basis, basic, has_lower, has_upper).tolist()
        self.lp.setBase(codes[: program.columns], codes[program.columns :])


def _vector(values: list[float] | None) -> Floats | None:
    return None if values is None else np.array(values)
