"""A linear program by an engine, with more care each time that its evidence fails the check."""

from collections.abc import Generator
from contextlib import closing
from dataclasses import replace
from itertools import islice

import numpy as np

from farkas.checks.linear import is_final
from farkas.claim import Claim
from farkas.engines import engine_named
from farkas.engines.interface import Engine, Settings
from farkas.linear.evidence.auxiliary import without_optimum
from farkas.linear.evidence.polishing import polished
from farkas.linear.forms.scaling import Scaling
from farkas.monitor import Monitor
from farkas.problems.linear import LinearProgram

_TIGHT = 1e-10
_MANY_ROWS, _MANY_ENTRIES = 1200, 25_000
_TALL, _NETWORK_LIKE = 5, 2.5  # rows, and entries, per column


def solve_lp(
    engine: str, program: LinearProgram, monitor: Monitor, settings: Settings, most_attempts: int | None = None
) -> Claim:
    iterations = 0
    with closing(_attempts(engine_named(engine), program, monitor, settings)) as attempts:
        for claim in islice(attempts, most_attempts):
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


def _attempts(engine: type[Engine], program: LinearProgram, monitor: Monitor, plain: Settings) -> Generator[Claim]:
    tight = plain._replace(tolerance=_TIGHT)

    def afresh(model: LinearProgram, settings: Settings = tight) -> Claim:
        scaling = Scaling.geometric(model)
        with engine(scaling.apply(model), monitor) as run:
            return scaling.undo(run.solve_lp(settings))

    scaling = Scaling.of_cost(program)
    interior = engine.has_interior_point and plain.iteration_limit is None and _suits_interior_point(program)
    with engine(scaling.apply(program), monitor) as run:
        yield scaling.undo(run.solve_lp(plain._replace(interior_point=interior)))
        yield scaling.undo(run.solve_lp(tight))
    yield afresh(program, tight._replace(presolve=False))
    scaling = Scaling.geometric(program)
    yield scaling.undo(without_optimum(scaling.apply(program), afresh))
    if engine.has_interior_point:
        yield afresh(program, tight._replace(interior_point=True))
