"""The algorithms that name an engine. The answer is that engine's own; others only confirm or refute it."""

from functools import partial

from farkas.claim import Claim
from farkas.engines.interface import Settings
from farkas.monitor import Monitor
from farkas.options import EngineOptions, IterativeOptions
from farkas.problems.linear import LinearProgram
from farkas.team.integer import solve_integer_program
from farkas.team.linear import solve_lp


def _solve(engine: str, program: LinearProgram, options: EngineOptions, monitor: Monitor) -> Claim:
    if program.type != "lp":
        return solve_integer_program(program, options, monitor, named=engine)
    settings = Settings(options.seed, iteration_limit=options.iteration_limit)
    return solve_lp(engine, program.within_doubles(), monitor, settings)


def interior_point(program: LinearProgram, options: IterativeOptions, monitor: Monitor) -> Claim:
    settings = Settings(options.seed, iteration_limit=options.iteration_limit, interior_point=True)
    return solve_lp("highs", program.within_doubles(), monitor, settings)


highs, scip, cp_sat = (partial(_solve, engine) for engine in ("highs", "scip", "cp_sat"))
