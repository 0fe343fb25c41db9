"""Ends a method that works from inside: snaps its point to a vertex, and takes the certificate from that basis."""

from dataclasses import replace

from farkas.arrays import Floats
from farkas.checks.linear import holds
from farkas.claim import Claim
from farkas.linear.simplex.driver import ScaledSimplex
from farkas.monitor import Monitor
from farkas.problems.linear import LinearProgram, Start

AGREEMENT = 1e-5


def snapped(program: LinearProgram, x: Floats, allowed: set[str], monitor: Monitor, share: float = 1.0) -> Claim | None:
    """None unless the method had found the answer itself: a status that it `allowed` and, for an optimum, the objective
    to within that share of AGREEMENT."""
    run = ScaledSimplex(replace(program, start=Start(x)), monitor.aside())
    snap = run.engine.iterations
    claim = run.solve()
    if claim.stopped_by not in (None, "numerics"):
        return Claim.stopped(claim.stopped_by)
    if claim.status not in allowed or not holds(program, claim):
        return None
    stats: dict[str, int | float | str] = {"snap_steps": snap, "finishing_pivots": run.engine.iterations - snap}
    if claim.status == "optimal" and claim.x is not None:
        stats["objective_before_snap"] = before = program.value_of(x)
        if abs(before - (optimum := program.value_of(claim.x))) > share * AGREEMENT * max(1.0, abs(optimum)):
            return None
    return claim.annotated(stats=stats)
