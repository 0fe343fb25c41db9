"""One engine's search of an integer program, on the form of it that suits the engine."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from farkas.checks.implied_bounds import implied_bounds
from farkas.claim import Claim
from farkas.engines import engine_named
from farkas.engines.interface import Settings
from farkas.integer import semicontinuous
from farkas.integer.settling import Found, rounded
from farkas.linear.evidence.auxiliary import SolveLp
from farkas.linear.forms.scaling import Scaling
from farkas.monitor import Monitor
from farkas.options import SearchOptions
from farkas.problems.linear import LinearProgram, Start
from farkas.team.loose_bounds import tightened, without_idle_limits

_NEGLIGIBLE = 1e-9  # in a scaled row


class Care(NamedTuple):
    tolerance: float
    presolve: bool
    scaled: bool
    drops_limits: bool = True


# Each is tried when the verdict under the one before does not stand.
CARES = (Care(1e-6, True, False), Care(1e-9, False, False), Care(1e-9, True, True), Care(1e-10, False, True, False))


class Opinion(NamedTuple):
    claim: Claim  # its point is not yet checked
    ignored_entries: int  # that the engine took for 0, though they could matter


def opinion_of(
    name: str,
    care: Care,
    program: LinearProgram,
    best: Found | None,
    options: SearchOptions,
    monitor: Monitor,
    solve: SolveLp,
) -> Opinion:
    engine, shown = engine_named(name), tightened(program, best)
    shown = without_idle_limits(shown, solve) if care.drops_limits else shown
    shown = semicontinuous.expand(replace(shown, start=Start(best and best.x)))
    has_tiny_entries = ((shown.entries != 0) & (np.abs(shown.entries) <= engine.smallest_entry)).any()
    scaling = Scaling.geometric(shown) if care.scaled or has_tiny_entries else Scaling.of_cost(shown)
    scaled = scaling.apply(shown)

    def translated(claim: Claim) -> Claim:
        claim = semicontinuous.restrict(program, scaling.undo(claim))
        return replace(claim, x=None if claim.x is None else rounded(program, claim.x), confirmed_by=(name,))

    settings = Settings(options.seed, options.gap, options.node_limit, None, care.tolerance, care.presolve)
    with engine(scaled, monitor.offering(lambda claim: monitor.offer(translated(claim)))) as run:
        claim = translated(run.search(settings))
    return Opinion(claim, _ignored_entries(scaled, engine.smallest_entry))


def _ignored_entries(program: LinearProgram, smallest: float) -> int:
    A = program.csr
    tiny = np.flatnonzero((A.data != 0) & (np.abs(A.data) <= smallest))
    if not len(tiny):
        return 0
    lower, upper = implied_bounds(program.relaxed())
    return int(np.count_nonzero(np.abs(A.data[tiny]) * np.maximum(-lower, upper)[A.indices[tiny]] > _NEGLIGIBLE))
