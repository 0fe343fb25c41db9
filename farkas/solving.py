"""The way from an admitted request to its result: solve, check, report."""

import numpy as np

from farkas.checks.linear import crossed_bounds, holds
from farkas.claim import Claim
from farkas.incumbent import Incumbent
from farkas.integer import semicontinuous
from farkas.monitor import Monitor, Observer
from farkas.problems.linear import LinearProgram
from farkas.report import report
from farkas.request import Request
from farkas.result import Result


def solve(request: Request, observer: Observer | None = None) -> Result:
    algorithm, options = request.algorithm, request.options
    run = algorithm.load()
    monitor = Monitor(options, observer, algorithm.name)
    program = request.problem.relaxed() if options.relax else request.problem

    def publish(best: Claim) -> None:
        monitor.progress(objective=None if best.x is None else program.value_of(best.x), bound=best.bound)
        monitor.observer.improved(lambda: report(program, best, options, monitor.algorithm, monitor.elapsed))

    incumbent = Incumbent(program, publish)
    monitor.offer = lambda claim: incumbent.offer(semicontinuous.restrict(program, claim))
    working = semicontinuous.expand(program)
    claim = _settled_by_inspection(working) or run(working, options, monitor)
    claim = incumbent.final(semicontinuous.restrict(program, claim))
    seconds = monitor.elapsed
    monitor.observer.solved()
    result = report(program, claim, options, monitor.algorithm, seconds)
    monitor.progress("end", status=result.status, objective=result.objective, bound=result.bound)
    return result


def _settled_by_inspection(program: LinearProgram) -> Claim | None:
    """Crossed bounds, and a program with no variables, leave an algorithm nothing to do."""
    if crossed_bounds(program) is not None:
        return Claim("infeasible", stats={"iterations": 0})
    if program.columns:
        return None
    empty = Claim("optimal", x=np.zeros(0), duals=np.zeros(program.rows), stats={"iterations": 0})
    farkas = (program.row_lower > 0).astype(np.float64) - (program.row_upper < 0)
    return empty if holds(program, empty) else Claim("infeasible", farkas=farkas, stats=empty.stats)
