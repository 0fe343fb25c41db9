"""`auto`: picks an algorithm by the problem's shape, and hands the work on when an answer fails its check."""

from collections.abc import Iterator
from functools import partial

from farkas.catalogue import algorithm_named
from farkas.checks.linear import check, is_final
from farkas.checks.tolerances import ROUGH
from farkas.claim import Claim
from farkas.engines.interface import Settings
from farkas.linear.exact.answers import is_settled, solve_exactly
from farkas.monitor import Monitor
from farkas.options import EngineOptions
from farkas.problems.linear import LinearProgram
from farkas.team.integer import solve_integer_program
from farkas.team.linear import solve_lp

# Clarkson's algorithm beats HiGHS from this many rows per variable, up to this many variables.
_TALL, _FEW = 5, 30
_LEAST_ROWS = 50  # below this it gains a millisecond, and would cost `farkas solve` the loading of its kernels


def solve(program: LinearProgram, options: EngineOptions, monitor: Monitor) -> Claim:
    return (_linear if program.type == "lp" else _integer)(program, options, monitor)


def _integer(program: LinearProgram, options: EngineOptions, monitor: Monitor) -> Claim:
    if options.iteration_limit is not None:
        return _run("branch_and_bound", program, options, monitor)
    if options.exact:
        from farkas.integer.search.driver import prove_optimum

        monitor.hand_over("branch_and_bound")
        return prove_optimum(program, options, monitor, scout=partial(solve_integer_program, as_team=True))
    if options.trace == "steps" and is_settled(
        program, claim := _run("branch_and_bound", program, options, monitor), monitor
    ):
        return claim
    return solve_integer_program(program, options, monitor, as_team=True)


def _linear(program: LinearProgram, options: EngineOptions, monitor: Monitor) -> Claim:
    """On a small LP, rationals cost less than a second try in doubles, and leave no doubt."""
    for name in _candidates(program, options):
        claim = _run(name, program, options, monitor)
        if program.beyond_doubles or (options.exact and (program.is_small or is_final(program, claim))):
            return claim
        if (settled := is_settled(program, claim, monitor)) or program.is_small:
            break
    is_rough = program.is_small and not claim.stopped_by and check(program, claim).roughness > ROUGH
    if options.exact or (settled and not is_rough):
        return claim
    truth = solve_exactly(program, claim, monitor)
    if settled and truth.status == "infeasible":
        return claim  # a model that has no point may still be solved to the tolerance
    monitor.hand_over("simplex")
    return truth.rounded()


def _candidates(program: LinearProgram, options: EngineOptions) -> Iterator[str]:
    tall = program.columns <= _FEW and program.rows >= max(_TALL * program.columns, _LEAST_ROWS)
    if tall and options.iteration_limit is None:
        yield "clarkson"
    yield from ("simplex", "highs") if options.trace == "steps" else ("highs", "simplex")


def _run(name: str, program: LinearProgram, options: EngineOptions, monitor: Monitor) -> Claim:
    monitor.hand_over(name)
    if name == "highs" and program.is_small:
        settings = Settings(options.seed, iteration_limit=options.iteration_limit)
        return solve_lp(name, program.within_doubles(), monitor, settings, most_attempts=1)
    algorithm = algorithm_named(name)
    claim: Claim = algorithm.load()(program, algorithm.narrowed(options), monitor)
    return claim
