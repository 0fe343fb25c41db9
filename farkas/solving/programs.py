"""The way from a linear or integer program to its result: solve, check, prove, analyse, report.

The stages after the solve are imported when they are asked for, so that a plain solve need not load the compiler.
"""

from collections.abc import Callable

import numpy as np

from farkas.catalogue import Algorithm
from farkas.checks.exact import exactly_crossed
from farkas.checks.linear import check, crossed_bounds, holds
from farkas.claim import BASIC, UNPROVED, Claim
from farkas.integer import semicontinuous
from farkas.monitor import Monitor, Observer, Stopped
from farkas.options import LinearOptions
from farkas.problems.linear import LinearProgram
from farkas.result import Result
from farkas.solving.incumbent import Incumbent
from farkas.solving.report import report


def solve_program(
    problem: LinearProgram, algorithm: Algorithm, options: LinearOptions, observer: Observer | None
) -> Result:
    run = algorithm.load()
    monitor = Monitor(options, observer, algorithm.name)
    program = problem.relaxed() if options.relax else problem

    def show(best: Claim) -> None:
        name = monitor.algorithm
        monitor.observer.improved(lambda: report(program, best, options, name, monitor.elapsed))

    claim = _answer(program, options, monitor, run, show)
    if options.sensitivity or options.explain:
        show(claim.warning("the solve was stopped before its sensitivity or its explanation was ready"))
        claim = _analysed(program, claim, options, monitor, run)
    seconds = monitor.elapsed
    monitor.observer.solved()
    if claim.proof:
        monitor.observer.proof(claim.proof)
    result = report(program, claim, options, monitor.algorithm, seconds)
    monitor.progress("end", status=result.status, objective=result.objective, bound=result.bound)
    return result


def _answer(
    program: LinearProgram,
    options: LinearOptions,
    monitor: Monitor,
    run: Callable[..., Claim],
    show: Callable[[Claim], None],
) -> Claim:
    """A claim that has passed its check."""

    def publish(best: Claim) -> None:
        monitor.progress(objective=None if best.x is None else program.value_of(best.x), bound=best.bound)
        show(best)

    incumbent = Incumbent(program, publish)
    monitor.offer = lambda claim: incumbent.offer(semicontinuous.restrict(program, claim))
    monitor.provisional = lambda claim: show(incumbent.final(semicontinuous.restrict(program, claim)).warning(UNPROVED))
    working = semicontinuous.expand(program)
    claim = _settled_by_inspection(working, options.exact) or run(working, options, monitor)
    if options.exact and not claim.exact and working.type == "lp" and claim.stopped_by in (None, "numerics"):
        claim = _proved(working, claim, monitor)
    if claim.exact:
        if holds(working, claim):
            return semicontinuous.restrict_proved(program, working, claim)
        if claim.stopped_by is None:
            claim = claim.warning(f"the proof failed its check: {check(working, claim).failure}")
        claim = claim.rounded()
    claim = incumbent.final(semicontinuous.restrict(program, claim))
    if claim.status == "optimal" and claim.basis is None and program.type == "lp":
        from farkas.linear.simplex.driver import at_vertex

        claim = at_vertex(program, claim, monitor)
    return claim


def _proved(program: LinearProgram, claim: Claim, monitor: Monitor) -> Claim:
    from farkas.linear.exact.prove import prove

    decided = claim.stopped_by is None and holds(program, claim)
    if decided:
        monitor.provisional(claim)
    try:
        return prove(program, claim, monitor)
    except Stopped as stop:
        return (claim if decided else Claim.stopped(stop.reason)).warning(UNPROVED)


def _analysed(
    program: LinearProgram, claim: Claim, options: LinearOptions, monitor: Monitor, run: Callable[..., Claim]
) -> Claim:
    from farkas.linear.duality.conflict import find_conflict
    from farkas.linear.duality.ranging import ranges_of
    from farkas.linear.simplex.driver import solve_lp

    def decide(part: LinearProgram, within: Monitor) -> Claim:
        method = run if part.type != "lp" else lambda model, _, watch: solve_lp(model, watch)
        return _answer(part, options.model_copy(update={"node_limit": None}), within, method, lambda best: None)

    if options.explain and claim.status == "infeasible":
        conflict = find_conflict(program, claim, decide, monitor)
        claim = claim.annotated(conflict=conflict)
        if not conflict.irreducible:
            cause = "the search for it was cut short" if monitor.stop_reason() else "some members could not be decided"
            return claim.warning(f"the explanation may not be minimal: {cause}")
    if options.sensitivity and claim.status == "optimal":
        try:
            if claim.basis is not None and not program.beyond_doubles:
                return claim.annotated(ranges=ranges_of(program, claim.basis, monitor))
            return claim.warning("there is no sensitivity, because no basis holds in floating point")
        except Stopped:
            return claim.warning("the solve was stopped before its sensitivity was ready")
    return claim


def _settled_by_inspection(program: LinearProgram, exact: bool) -> Claim | None:
    """Crossed bounds, and a program with no variables, leave an algorithm nothing to do."""
    stats: dict[str, int | float | str] = {"iterations": 0}
    if (program.type == "lp" and exactly_crossed(program)) if exact else crossed_bounds(program):
        return Claim("infeasible", exact=exact, stats=stats)
    if program.columns:
        return None
    basis = np.full(program.rows, BASIC, dtype=np.int8)
    empty = Claim("optimal", x=np.zeros(0), duals=np.zeros(program.rows), basis=basis, stats=stats)
    farkas = (program.row_lower > 0).astype(np.float64) - (program.row_upper < 0)
    return empty if holds(program, empty) else Claim("infeasible", farkas=farkas, stats=stats)
