"""The algorithms `highs` and `scip`. The answer is that engine's own, and others can only confirm or refute it."""

from functools import partial

from farkas.claim import Claim
from farkas.engines.interface import Settings
from farkas.monitor import Monitor
from farkas.options import EngineOptions
from farkas.problems.linear import LinearProgram
from farkas.team.integer import solve_integer_program
from farkas.team.linear import solve_lp


def _solve(engine: str, program: LinearProgram, options: EngineOptions, monitor: Monitor) -> Claim:
    if program.type != "lp":
        return solve_integer_program(program, options, monitor, named=engine)
    settings = Settings(options.seed, iteration_limit=options.iteration_limit)
    return solve_lp(engine, program.within_doubles(), monitor, settings)


highs, scip = partial(_solve, "highs"), partial(_solve, "scip")
