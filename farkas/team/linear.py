"""A linear program by an engine, with more care each time that its evidence fails the check."""

from collections.abc import Generator
from contextlib import closing
from dataclasses import replace
from itertools import islice

from farkas.checks.linear import is_final
from farkas.claim import Claim
from farkas.engines import ENGINES, engine_named
from farkas.engines.interface import Settings
from farkas.linear.evidence.auxiliary import without_optimum
from farkas.linear.evidence.polishing import polished
from farkas.linear.forms.scaling import Scaling
from farkas.monitor import Crew, Monitor
from farkas.problems.linear import LinearProgram, Start
from farkas.team.lp_race import help_race, is_worth_racing, race, race_sifting
from farkas.team.sifting import is_worth_sifting

_TIGHT = 1e-10


def solve_lp(
    engine: str, program: LinearProgram, monitor: Monitor, settings: Settings, most_attempts: int | None = None
) -> Claim:
    iterations = 0
    with closing(_attempts(engine, program, monitor, settings)) as attempts:
        for claim in islice(attempts, most_attempts):
            iterations += int(claim.stats.get("iterations", 0))
            claim = polished(program, replace(claim, stats={"iterations": iterations}))
            if is_final(program, claim):
                break
            if reason := monitor.stop_reason():
                return Claim("unknown", reason, stats=claim.stats)
    return claim


def help_with_lp(program: LinearProgram, monitor: Monitor, settings: Settings, crew: Crew) -> None:
    help_race(Scaling.of_cost(program).apply(program), monitor, settings, crew)


def _attempts(engine: str, program: LinearProgram, monitor: Monitor, plain: Settings) -> Generator[Claim]:
    tight = plain._replace(tolerance=_TIGHT)

    def afresh(model: LinearProgram, settings: Settings = tight) -> Claim:
        scaling = Scaling.geometric(model)
        with engine_named(engine)(scaling.apply(model), monitor) as run:
            return scaling.undo(run.solve_lp(settings))

    scaling = Scaling.of_cost(program)
    scaled, pivots = scaling.apply(program), 0
    is_ours_to_choose = engine == "highs" and not plain.interior_point and plain.iteration_limit is None
    if is_ours_to_choose and is_worth_sifting(scaled):
        monitor.progress("method", name="sifting")
        basis, pivots = race_sifting(scaled, monitor, plain)
        scaled = replace(scaled, start=Start(scaled.start.x, basis))
    if is_raced := is_ours_to_choose and is_worth_racing(scaled):
        claim = race(scaled, monitor, plain)
        yield scaling.undo(claim)
        scaled = replace(scaled, start=Start(basis=claim.basis))
    with engine_named(engine)(scaled, monitor) as run:
        if not is_raced:
            claim = run.solve_lp(plain)
            yield scaling.undo(claim.annotated(stats={"iterations": pivots + int(claim.stats.get("iterations", 0))}))
        yield scaling.undo(run.solve_lp(tight))
    yield afresh(program, tight._replace(presolve=False))
    scaling = Scaling.geometric(program)
    yield scaling.undo(without_optimum(scaling.apply(program), afresh))
    if ENGINES[engine].has_interior_point and not plain.interior_point:
        yield afresh(program, tight._replace(interior_point=True))
