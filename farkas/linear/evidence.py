"""Finds the evidence for a verdict that came without it, and clears rounding noise out of evidence."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import TypeAlias

import numpy as np
from scipy.sparse import csr_array, eye_array, hstack

from farkas.arrays import Floats
from farkas.checks.linear import holds
from farkas.claim import Claim
from farkas.problems.linear import LinearProgram
from farkas.problems.numbers import Numbers

SolveLp: TypeAlias = Callable[[LinearProgram], Claim]

_NOISE_LEVELS = (1e-14, 1e-12, 1e-10, 1e-8)  # of a vector's largest entry
_SHORT_DIGITS = 8


def polished(program: LinearProgram, claim: Claim) -> Claim:
    """The first tidying of the claim that passes the check, or else the claim itself.

    The checker asks sums to cancel relative to their own terms, so a stray 1e-17 in a ray fails it.
    """
    return next((tidy for tidy in _tidyings(program, claim) if holds(program, tidy)), claim)


def _tidyings(program: LinearProgram, claim: Claim) -> Iterator[Claim]:
    if claim.x is not None:
        inside = np.clip(shortened(claim.x), program.col_lower, program.col_upper) + 0.0
        yield replace(claim, x=inside, duals=None if claim.duals is None else shortened(claim.duals))
        yield claim
    if claim.farkas is not None:
        yield from (replace(claim, farkas=vector) for vector in _denoised(claim.farkas))
    if claim.ray is not None:
        open_side = np.isinf(np.where(claim.ray > 0, program.col_upper, program.col_lower))
        yield from (replace(claim, ray=vector) for vector in _denoised(claim.ray * open_side))
    if claim.duals is not None:
        yield from (replace(claim, duals=_above(claim.duals, level)) for level in _NOISE_LEVELS)


def shortened(vector: Floats) -> Floats:
    """12.000000000000005 becomes 12. An entry that is not within rounding error of a short decimal stays."""
    positions = np.flatnonzero(vector != 0)
    values, shortened = vector[positions], vector.copy()
    with np.errstate(all="ignore"):
        scale = 10.0 ** np.clip(_SHORT_DIGITS - np.ceil(np.log10(np.abs(values))), 0, 22)
        short = np.round(values * scale) / scale
        shortened[positions] = np.where(np.abs(short - values) <= _NOISE_LEVELS[0] * np.abs(values), short, values)
    return shortened


def _denoised(direction: Floats) -> Iterator[Floats]:
    largest = float(np.abs(direction).max(initial=0.0))
    if 0 < largest < np.inf:
        yield from (_above(direction / largest, level) for level in (*_NOISE_LEVELS, 0.0))


def _above(vector: Floats, level: float) -> Floats:
    magnitudes = np.abs(vector)
    return np.where(magnitudes > level * magnitudes.max(initial=0.0), vector, 0.0)


def without_optimum(program: LinearProgram, solve: SolveLp) -> Claim:
    """Settle an LP that is said to have no optimum, by two LPs that always have one."""
    least = solve(elastic(program))
    if least.x is None or least.duals is None:
        return Claim("unknown", least.stopped_by or "numerics")
    infeasible = polished(program, Claim("infeasible", farkas=least.duals))
    if holds(program, infeasible):
        return infeasible
    return unbounded_from(program, least.x[: program.columns], solve)


def unbounded_from(program: LinearProgram, point: Floats, solve: SolveLp) -> Claim:
    best = solve(recession(program.relaxed()))
    if best.x is None:
        return Claim("unknown", best.stopped_by or "numerics")
    return polished(program, Claim("unbounded", x=point, ray=best.x))


def elastic(program: LinearProgram) -> LinearProgram:
    """Minimize the rows' total violation. Where that is positive, the duals are a Farkas vector."""
    extra = 2 * program.rows
    identity = eye_array(program.rows, format="csr")
    none = np.zeros(program.columns + extra, dtype=np.bool_)
    return LinearProgram(
        sense="min",
        c=np.concatenate((np.zeros(program.columns), np.ones(extra))),
        A=csr_array(hstack((program.csr, identity, -identity), format="csr")),
        row_lower=program.row_lower,
        row_upper=program.row_upper,
        col_lower=np.concatenate((program.col_lower, np.zeros(extra))),
        col_upper=np.concatenate((program.col_upper, np.full(extra, np.inf))),
        integer=none,
        semicontinuous=none,
    )


def recession(program: LinearProgram) -> LinearProgram:
    """The best direction, within the unit box, that no bound stops. Where it improves the objective, it is a ray."""

    def cone(bounds: Floats, open_side: float) -> Numbers:
        return Numbers(np.where(np.isinf(bounds), open_side, 0.0))

    return program.with_numbers(
        row_lower=cone(program.row_lower, -np.inf),
        row_upper=cone(program.row_upper, np.inf),
        col_lower=cone(program.col_lower, -1.0),
        col_upper=cone(program.col_upper, 1.0),
    )
