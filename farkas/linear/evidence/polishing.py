"""Clears rounding noise out of evidence."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from farkas.arrays import Floats
from farkas.checks.linear import holds
from farkas.claim import Claim
from farkas.problems.linear import LinearProgram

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
