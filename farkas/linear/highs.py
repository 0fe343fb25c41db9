"""Linear programs by HiGHS, with more care each time that its evidence fails the check."""

from collections.abc import Generator
from contextlib import closing
from dataclasses import replace

import numpy as np

from farkas.checks.linear import is_final
from farkas.claim import Claim
from farkas.linear.evidence.auxiliary import without_optimum
from farkas.linear.evidence.polishing import polished
from farkas.linear.forms.scaling import Scaling
from farkas.linear.highs_engine import HighsEngine
from farkas.monitor import Monitor
from farkas.problems.linear import LinearProgram

TIGHT = {"primal_feasibility_tolerance": 1e-10, "dual_feasibility_tolerance": 1e-10}
_MANY_ROWS, _MANY_ENTRIES = 1200, 25_000
_TALL, _NETWORK_LIKE = 5, 2.5  # rows, and entries, per column


def solve_lp(program: LinearProgram, monitor: Monitor, seed: int = 0, iteration_limit: int | None = None) -> Claim:
    iterations = 0
    with closing(_attempts(program, monitor, seed, iteration_limit)) as attempts:
        for claim in attempts:
            iterations += int(claim.stats.get("iterations", 0))
            claim = polished(program, replace(claim, stats={"iterations": iterations}))
            if is_final(program, claim):
                break
            if reason := monitor.stop_reason():
                return Claim("unknown", reason, stats=claim.stats)
    return claim


def _suits_interior_point(program: LinearProgram) -> bool:
    """Large, and with more in a column than a network has. On networks and staircases a pivot costs almost nothing."""
    if program.rows < _MANY_ROWS or program.rows > _TALL * program.columns or program.start.basis is not None:
        return False
    return int(np.count_nonzero(program.entries)) > max(_MANY_ENTRIES, _NETWORK_LIKE * program.columns)


def _attempts(program: LinearProgram, monitor: Monitor, seed: int, iteration_limit: int | None) -> Generator[Claim]:
    settings = {"random_seed": seed, "simplex_iteration_limit": iteration_limit, "ipm_iteration_limit": iteration_limit}

    def afresh(model: LinearProgram, **more: str) -> Claim:
        with closing(HighsEngine(model, Scaling.geometric(model), monitor, **settings, **TIGHT, **more)) as engine:
            return engine.solve_lp()

    with closing(HighsEngine(program, Scaling.of_cost(program), monitor, **settings)) as engine:
        if iteration_limit is None and _suits_interior_point(program):
            engine.set(solver="ipm")
        yield engine.solve_lp()
        engine.set(solver="simplex", **TIGHT)
        yield engine.solve_lp()
    yield afresh(program, presolve="off")
    scaling = Scaling.geometric(program)
    yield scaling.undo(without_optimum(scaling.apply(program), afresh))
    yield afresh(program, solver="ipm")
