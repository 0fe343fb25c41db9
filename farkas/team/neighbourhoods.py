"""Large neighbourhood search (Shaw, 1998): most integer variables stay as in the best solution, and an engine is given
a moment for the rest. It runs by the clock, so only a helper may use it."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from farkas.arrays import Flags, Floats
from farkas.claim import Claim
from farkas.monitor import Monitor
from farkas.problems.linear import LinearProgram

_FIRST_SHARE, _GROWTH = 0.3, 1.2  # of the integer variables, that are free
_FIRST_SECONDS, _PATIENCE = 0.5, 1.05  # the second is for each neighbourhood that brought nothing
_MOST_MISSES = 2


def search_neighbourhoods(
    program: LinearProgram,
    best: Callable[[], Floats],
    search: Callable[[LinearProgram, Monitor], Claim],
    monitor: Monitor,
    seed: int,
    is_brief: bool,
) -> None:
    """Until it is stopped or, if it `is_brief`, no longer pays. What `search` offers for a part must reach `best`."""
    generator, share, seconds = np.random.default_rng(seed), _FIRST_SHARE, _FIRST_SECONDS
    misses = 0  # neighbourhoods in a row that used all their time for nothing
    while not monitor.stop_reason() and not (is_brief and (misses == _MOST_MISSES or share == 1)):
        x = best()
        choose = _scattered if generator.random() < 0.5 else _connected
        fixed = program.integer & ~program.semicontinuous & ~choose(program, share, generator)
        bounds = np.where(fixed, x, program.col_lower), np.where(fixed, x, program.col_upper)
        claim = search(replace(program, col_lower=bounds[0], col_upper=bounds[1], written={}), monitor.within(seconds))
        share = share / _GROWTH if claim.stopped_by == "time_limit" else min(1.0, share * _GROWTH)
        seconds *= _PATIENCE if best() is x else 1.0
        misses = misses + (claim.stopped_by == "time_limit") if best() is x else 0


def _scattered(program: LinearProgram, share: float, generator: np.random.Generator) -> Flags:
    return generator.random(program.columns) < share


def _connected(program: LinearProgram, share: float, generator: np.random.Generator) -> Flags:
    """The variables of rows that have some in common, each row whole, so that one can take another's place."""
    A, free = abs(program.csr), np.zeros(program.columns, dtype=np.bool_)
    is_taken, wanted = np.zeros(program.rows, dtype=np.bool_), share * np.count_nonzero(program.integer)
    while np.count_nonzero(free & program.integer) < wanted and not is_taken.all():
        near = np.flatnonzero((A @ free > 0) & ~is_taken)
        rows = near if len(near) else np.flatnonzero(~is_taken)
        rows = generator.choice(rows, 1 + np.count_nonzero(is_taken) // 4)
        is_taken[rows], free[A[rows].indices] = True, True
    return free
