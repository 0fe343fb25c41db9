"""How far from the origin a vertex can be.

Scale each row of [A b] to integers. By Cramer's rule a vertex's coordinate is a quotient of two d×d determinants; the
divisor is at least 1, and by Hadamard's inequality the dividend is at most the product of the d longest rows' lengths.
"""

import math

import numpy as np
from gmpy2 import mpq

from farkas.arrays import Floats
from farkas.linear.forms.halfspaces import Halfspaces
from farkas.options import SeidelOptions
from farkas.problems.linear import LinearProgram
from farkas.problems.rational import over_common_denominator

DOUBLE_BITS = 900  # of a radius, which leaves room to multiply it by the data
_EXACTLY_UP_TO = 20_000  # entries


def vertex_bits(program: LinearProgram) -> int:
    """2 to this power exceeds every coordinate of every vertex."""
    halfspaces, d = Halfspaces.of(program), program.columns
    if len(halfspaces) * d <= _EXACTLY_UP_TO or any(program.written.values()):
        rows = (over_common_denominator(row)[0] for row in np.column_stack(halfspaces.dense(exact=True)))
        lengths = np.array([int(row @ row).bit_length() / 2 for row in rows])
    else:
        lengths = _length_bits(np.abs(np.column_stack(halfspaces.dense(exact=False))))
    return int(np.sort(np.concatenate((lengths.clip(min=1), np.ones(d))))[-d:].sum()) + 2


def _length_bits(sizes: Floats) -> Floats:
    """A double has at most 17 decimal digits, so 10¹⁷ over a row's least entry bounds the scale that makes it whole."""
    least = np.where(sizes % 1 != 0, sizes, 1e18).min(axis=1)
    bits: Floats = np.log2(sizes.max(axis=1).clip(min=1e-300)) + np.log2(1e18) - np.log2(least)
    return bits + math.log2(sizes.shape[1])


def seidel_radius(program: LinearProgram, bounding: str) -> mpq:
    """The half-width of the box, or the objective's limit."""
    radius = mpq(2) ** vertex_bits(program)
    return radius if bounding == "box" else radius * math.ceil(1 + sum(map(abs, program.without_rows.exact.c)))


def seidel_refusal(program: LinearProgram, options: SeidelOptions) -> tuple[str, str] | None:
    if options.bounding != "symbolic" and not options.exact and program.columns:
        bits = seidel_radius(program, options.bounding).numerator.bit_length()
        if bits > DOUBLE_BITS:
            return "bounding", f"here its bound is 2^{bits}, which does not fit a double; use exact, or symbolic"
    return None
