"""Turns a point that is whole to a tolerance into one that is whole."""

import numpy as np

from farkas.arrays import Floats
from farkas.checks.linear import holds
from farkas.claim import Claim
from farkas.linear.evidence import SolveLp
from farkas.problems.linear import LinearProgram
from farkas.problems.numbers import Numbers


def rounded(program: LinearProgram, x: Floats) -> Floats:
    return np.where(program.integer, np.round(x), np.clip(x, program.col_lower, program.col_upper)) + 0.0


def settled(program: LinearProgram, x: Floats, solve: SolveLp) -> Floats | None:
    """Round the integer variables and solve for the others again. None if that leaves no feasible point."""
    candidates = [rounded(program, x)]
    if not program.integer.all():
        fixed = program.relaxed().with_numbers(
            col_lower=Numbers(np.where(program.integer, candidates[0], program.col_lower)),
            col_upper=Numbers(np.where(program.integer, candidates[0], program.col_upper)),
        )
        rest = solve(fixed)
        if rest.x is not None and (rest.status == "optimal" or not rest.stopped_by):
            candidates.insert(0, np.where(program.integer, candidates[0], rest.x))
    return next((point for point in candidates if holds(program, Claim("feasible", x=point))), None)
