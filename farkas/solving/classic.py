"""The way from an admitted classic problem to its result."""

import copy
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from farkas.catalogue import Algorithm
from farkas.checkpoint import Checkpoint
from farkas.classic.run import Bounded, Run, Standing
from farkas.finding import Finding
from farkas.monitor import Observer, Stopped
from farkas.options import Options
from farkas.problems.classic.base import ClassicProblem
from farkas.result import BoundEvidence, Culprit, Evidence, Result, StopReason, relative_gap


def solve_classic(problem: ClassicProblem, algorithm: Algorithm, options: Options, observer: Observer | None) -> Result:
    function = algorithm.load()
    run = Run(problem, options, observer, algorithm.name)
    is_search = algorithm.name in ("auto", "ilp")  # any other gives its own solution, or none

    def show() -> None:
        if is_search and (best := run.standing.best):
            run.observer.checkpoint = Checkpoint(best.solution, best.algorithm)
        run.observer.improved(_snapshot(run, None))

    run.on_improvement = show
    if is_search and (earlier := run.observer.checkpoint):
        finder = copy.copy(run)
        finder.algorithm = earlier.found_by or algorithm.name
        finder.take(Finding(earlier.solution))
    stopped_by: StopReason | None = None
    if (obstacle := run.checker.obstacle()) is None:
        try:
            run.take(function(problem, options, run))
        except Stopped as stop:
            stopped_by = stop.reason
    if stopped_by is None and is_search and not run.optimal:
        stopped_by = "gap" if run.settled else "numerics"
    render = _snapshot(run, stopped_by or ("numerics" if run.standing.refuted else None), obstacle)
    run.observer.solved()
    result = render()
    run.progress("end", status=result.status, objective=result.objective, bound=result.bound)
    return result


def _snapshot(run: Run, stopped_by: StopReason | None, obstacle: Culprit | None = None) -> Callable[[], Result]:
    """The run goes on while another thread renders this."""
    standing = replace(run.standing, warnings=[*run.problem.warnings, *run.standing.warnings])
    standing.stats = {"solve_seconds": run.elapsed, **run.standing.stats}
    return partial(_result, run.problem, standing, run.bound, run.optimal, run.algorithm, stopped_by, obstacle)


def _result(
    problem: ClassicProblem,
    standing: Standing,
    bound: Bounded,
    optimal: bool,
    algorithm: str,
    stopped_by: StopReason | None,
    obstacle: Culprit | None,
) -> Result:
    result = partial(Result, algorithm=algorithm, warnings=standing.warnings, violations={}, stats=standing.stats)
    unsolved = partial(result, objective=None, gap=None, solution=None)
    if culprit := obstacle or standing.conflict:
        evidence = Evidence(culprit=culprit)
        checked = "tolerance" if obstacle else "none"
        return unsolved(status="infeasible", stopped_by=None, bound=None, checked=checked, evidence=evidence)
    if standing.relaxation:
        value, values = standing.relaxation
        closed = partial(result, status="optimal", stopped_by=None, gap=0.0, checked="tolerance")
        return closed(objective=value, bound=value, solution={"values": values})
    shown = BoundEvidence(kind=bound.kind, **(bound.evidence() if bound.evidence else {}))
    if (best := standing.best) is None:
        return unsolved(
            status="unknown", stopped_by=stopped_by, bound=bound.value, checked="none", bound_evidence=shown
        )
    return result(
        status="optimal" if optimal else "feasible",
        stopped_by=None if optimal else stopped_by,
        objective=best.objective,
        bound=best.objective if optimal else bound.value,
        gap=0.0 if optimal else relative_gap(best.objective, bound.value),
        checked="tolerance" if bound.evidence else "solution",
        algorithm=best.algorithm,
        solution=problem.describe(best.solution),
        guarantee=standing.guarantee,
        bound_evidence=shown,
    )
