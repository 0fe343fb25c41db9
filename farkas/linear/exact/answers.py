"""The way into rationals: for a proof, for a last resort, and for what a check in doubles leaves open."""

from dataclasses import replace

from farkas.checks.deciding import decide
from farkas.checks.exact import exactly_crossed
from farkas.claim import Claim
from farkas.linear.exact.dense import solve_densely
from farkas.monitor import Monitor
from farkas.problems.linear import LinearProgram


def solve_exactly(lp: LinearProgram, hint: Claim, monitor: Monitor) -> Claim:
    """An exact verdict, which may differ from the hint. Raises Stopped."""
    if exactly_crossed(lp):
        return Claim("infeasible", exact=True, stats=hint.stats, warnings=hint.warnings)
    if lp.is_small:
        truth = solve_densely(lp.exact, hint.basis, monitor)
        return replace(truth, stats=hint.stats | truth.stats, warnings=hint.warnings)
    from farkas.linear.exact.prove import prove  # only here, as it loads the compiler

    return prove(lp, hint, monitor)


def stands(program: LinearProgram, claim: Claim, monitor: Monitor) -> bool:
    """Whether the claim passes its check, once rationals have settled what they can. Raises Stopped."""
    return decide(program, claim, lambda lp, hint: solve_exactly(lp, hint, monitor.aside())).failure is None


def is_settled(program: LinearProgram, claim: Claim, monitor: Monitor) -> bool:
    """Whether there is no point in trying again: the claim stands, or a limit ended the run. Raises Stopped."""
    return claim.stopped_by != "numerics" and (claim.stopped_by is not None or stands(program, claim, monitor))
