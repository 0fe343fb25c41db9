"""Turns a point that is whole to a tolerance into one that is whole."""

import numpy as np

from farkas.arrays import Floats
from farkas.checks.linear import check, holds
from farkas.claim import Claim
from farkas.linear.evidence.auxiliary import SolveLp
from farkas.monitor import Monitor
from farkas.problems.linear import LinearProgram
from farkas.problems.numbers import Numbers

# A coefficient this large, times the integrality tolerance of 1e-6, moves a row as far as a whole unit does.
_DELICATE_RATIO = 1e6


def is_delicate(program: LinearProgram) -> bool:
    """Whether a row, or the matrix as a whole, has magnitudes at which a search's tolerances can mislead it."""
    A = program.csr
    nonzero = A.data != 0
    sizes = np.abs(A.data[nonzero])
    rows = np.repeat(np.arange(program.rows), np.diff(A.indptr))[nonzero]
    smallest = np.full(program.rows, np.inf)
    np.minimum.at(smallest, rows, sizes)
    whole = program.integer[A.indices[nonzero]]
    return bool((whole & (sizes >= _DELICATE_RATIO * np.minimum(smallest[rows], 10))).any() or (sizes < 1e-6).any())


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


def first_incumbent(program: LinearProgram, solve: SolveLp, monitor: Monitor) -> tuple[Floats | None, tuple[str, ...]]:
    """From the program's start, with a warning if that is of no use."""
    if program.start.x is None:
        return None, ()
    whole = rounded(program, program.start.x)
    inside = ((whole >= program.col_lower) & (whole <= program.col_upper)).all()
    if inside and (x := settled(program, whole, solve)) is not None:
        monitor.offer(Claim("feasible", x=x))
        return x, ()
    failure = check(program, Claim("feasible", x=whole)).failure
    return None, (f"the start was not used, because with its integer values {failure}",)
