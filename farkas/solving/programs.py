"""The way from a linear or integer program to its result: solve, check, prove, analyse, report.

The stages after the solve are imported when they are asked for, so that a plain solve need not load the compiler.
"""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

import numpy as np

from farkas.catalogue import Algorithm, algorithm_named
from farkas.checkpoint import Checkpoint
from farkas.checks.exact import exactly_crossed
from farkas.checks.implied_bounds import crossed_bounds
from farkas.checks.linear import check, holds
from farkas.claim import BASIC, UNPROVED, Claim
from farkas.linear.exact.answers import solve_exactly, stands
from farkas.monitor import Monitor, Observer, Stopped
from farkas.options import EngineOptions, LinearOptions
from farkas.problems.linear import LinearProgram, Start
from farkas.result import Result
from farkas.solving.incumbent import Incumbent
from farkas.solving.report import report


def solve_program(
    problem: LinearProgram, algorithm: Algorithm, options: LinearOptions, observer: Observer | None
) -> Result:
    run = algorithm.load()
    monitor = Monitor(options, observer, algorithm.name)
    program = as_solved(problem, options)
    is_searched = problem.type != "lp" and not options.relax
    is_resumable, resumed = program.type != "lp" and algorithm.takes_start, None
    if is_resumable and (earlier := monitor.observer.checkpoint):
        resumed = Claim("feasible", x=np.asarray(earlier.solution), found_by=earlier.found_by)
        program = replace(program, start=Start(resumed.x))

    def show(best: Claim) -> None:
        name = best.found_by or monitor.algorithm
        if is_resumable and best.x is not None and not best.exact:
            monitor.observer.checkpoint = Checkpoint(best.x, best.found_by)
        monitor.observer.improved(lambda: report(program, best, options, name, monitor.elapsed, is_searched))

    claim = _answer(program, options, monitor, run, show, resumed)
    if options.sensitivity or options.explain:
        show(claim.warning("the solve was stopped before its sensitivity or its explanation was ready"))
        claim = _analysed(program, claim, options, monitor, algorithm)
    seconds = monitor.elapsed
    monitor.observer.solved()
    if claim.proof:
        monitor.observer.proof(claim.proof)
    result = report(program, claim, options, claim.found_by or monitor.algorithm, seconds, is_searched)
    monitor.progress("end", status=result.status, objective=result.objective, bound=result.bound)
    return result


def as_solved(problem: LinearProgram, options: LinearOptions) -> LinearProgram:
    return problem.relaxed() if options.relax else problem.without_idle_marks()


def _answer(
    program: LinearProgram,
    options: LinearOptions,
    monitor: Monitor,
    run: Callable[..., Claim],
    show: Callable[[Claim], None],
    resumed: Claim | None = None,
) -> Claim:
    """A claim that has passed its check."""

    def publish(best: Claim) -> None:
        objective = None if best.x is None else check(program, best).objective
        credits = {"found_by": best.found_by, "bound_by": next(iter(best.confirmed_by), None)}
        monitor.progress(objective=objective, bound=best.bound, **{key: who for key, who in credits.items() if who})
        show(best)

    incumbent = Incumbent(program, monitor, publish)
    monitor.offer = incumbent.offer
    monitor.provisional = lambda claim: show(incumbent.final(claim).warning(UNPROVED))
    if resumed:
        incumbent.offer(resumed)
    try:
        claim = _settled_by_inspection(program, options.exact) or run(program, options, monitor)
    except Stopped as stop:
        claim = incumbent.so_far(stop.reason)
    lacks_proof = not claim.exact or (claim.status == "optimal" and claim.basis is None)
    if options.exact and lacks_proof and program.type == "lp" and claim.stopped_by in (None, "numerics"):
        claim = _proved(program, claim, monitor)
    if claim.exact:
        if holds(program, claim):
            return claim
        if claim.stopped_by is None:
            claim = claim.warning(f"the proof failed its check: {check(program, claim).failure}")
        claim = claim.rounded()
    claim = incumbent.final(claim)
    if claim.status == "optimal" and claim.basis is None and program.type == "lp":
        claim = _at_vertex(program, claim, monitor)
    return claim


def _at_vertex(program: LinearProgram, claim: Claim, monitor: Monitor) -> Claim:
    """An optimal claim that has no basis, moved to a vertex that has one."""
    from farkas.linear.simplex.driver import ScaledSimplex

    vertex = ScaledSimplex(replace(program, start=Start(claim.x)), monitor.aside()).solve()
    with suppress(Stopped):
        if vertex.status == "optimal" and stands(program, vertex, monitor):
            return vertex.annotated(stats=claim.stats, warnings=claim.warnings)
    return claim


def _proved(program: LinearProgram, claim: Claim, monitor: Monitor) -> Claim:
    """With a basis, which an exact answer lacks where its optima form an unbounded set."""
    decided = claim.stopped_by is None and holds(program, claim)
    if decided and not claim.exact:
        monitor.provisional(claim)
    try:
        return solve_exactly(program, claim, monitor)
    except Stopped as stop:
        return claim if claim.exact else (claim if decided else Claim.stopped(stop.reason)).warning(UNPROVED)


def _analysed(
    program: LinearProgram, claim: Claim, options: LinearOptions, monitor: Monitor, algorithm: Algorithm
) -> Claim:
    from farkas.linear.duality.conflict import find_conflict
    from farkas.linear.duality.ranging import ranges_of

    def decide(part: LinearProgram, within: Monitor) -> Claim:
        """With bounds gone, an engine may search without end, where our search sees that nothing divides."""
        name = "branch_and_bound" if part.type == "lp" or algorithm.name == "branch_and_bound" else "auto"
        asked = EngineOptions(exact=options.exact, seed=options.seed)
        return _answer(part, asked, within, algorithm_named(name).load(), lambda best: None)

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
