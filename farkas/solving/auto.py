"""`auto`: picks an algorithm by the problem's shape, and hands the work on when an answer fails its check."""

from collections.abc import Iterator

from farkas.catalogue import algorithm_named
from farkas.checks.linear import is_final
from farkas.claim import Claim
from farkas.monitor import Monitor, Stopped
from farkas.options import EngineOptions
from farkas.problems.linear import LinearProgram

# Clarkson's algorithm beats HiGHS from this many rows per variable, up to this many variables.
_TALL, _FEW = 5, 30
_LEAST_ROWS = 50  # below this it gains a millisecond, and would cost `farkas solve` the loading of its kernels


def solve(program: LinearProgram, options: EngineOptions, monitor: Monitor) -> Claim:
    if options.exact and program.type != "lp":
        from farkas.integer.search.driver import solve_exactly

        monitor.hand_over("branch_and_bound")
        return solve_exactly(program, options, monitor, scout=algorithm_named("highs").load())
    for name in _candidates(program, options):
        algorithm = algorithm_named(name)
        monitor.hand_over(name)
        claim: Claim = algorithm.load()(program, algorithm.narrowed(options), monitor)
        if is_final(program, claim) or program.beyond_doubles:
            return claim
    return _by_exact_arithmetic(program, claim, monitor) if program.type == "lp" and not options.exact else claim


def _by_exact_arithmetic(program: LinearProgram, failed: Claim, monitor: Monitor) -> Claim:
    """The last resort. Its answer is rounded, and checked as any other."""
    from farkas.linear.exact.prove import prove

    monitor.hand_over("simplex")
    try:
        return prove(program, failed, monitor).rounded()
    except Stopped as stop:
        return Claim.stopped(stop.reason)


def _candidates(program: LinearProgram, options: EngineOptions) -> Iterator[str]:
    tall = program.columns <= _FEW and program.rows >= max(_TALL * program.columns, _LEAST_ROWS)
    if program.type == "lp" and tall and options.iteration_limit is None:
        yield "clarkson"
    own = "simplex" if program.type == "lp" else "branch_and_bound"
    yield from (own, "highs") if options.trace == "steps" else ("highs", own)
