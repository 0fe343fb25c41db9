"""The bounds that a program's variables really have: rounded where they are whole, and implied by the rows."""

from dataclasses import replace

import numpy as np
from scipy.sparse import csr_array, vstack

from farkas.arrays import Floats, compact
from farkas.checks import tolerances
from farkas.checks.sums import UNDERFLOW, error_share
from farkas.errors import quoted
from farkas.problems.linear import LinearProgram

_SWEEPS = 6


def whole_box(program: LinearProgram) -> LinearProgram:
    """The LP relaxation, with the bounds of integer columns rounded inwards."""
    if program.type == "lp":
        return program
    box, slack = program.relaxed(), tolerances.WHOLE_BOUND
    lower = np.where(program.integer, np.ceil(box.col_lower - slack), box.col_lower) + 0.0
    upper = np.where(program.integer, np.floor(box.col_upper + slack), box.col_upper) + 0.0
    return box.with_numbers(
        col_lower=box.numbers("col_lower").replaced(lower), col_upper=box.numbers("col_upper").replaced(upper)
    )


def crossed_bounds(program: LinearProgram) -> str | None:
    """A column or row whose own bounds admit no value, in words."""
    box = whole_box(program)
    for what, lower, upper, name in (
        ("variable", box.col_lower, box.col_upper, program.col_name),
        ("row", program.row_lower, program.row_upper, program.row_name),
    ):
        if compact(lower).max(initial=-np.inf) > -np.inf and compact(lower).max() > compact(upper).min():
            suspects = np.flatnonzero(lower > upper)
            rounding = tolerances.DATA_ROUNDING * (np.abs(lower[suspects]) + 1)
            for k in suspects[lower[suspects] - upper[suspects] > np.minimum(rounding, tolerances.PRIMAL)][:1]:
                return f"{what} {quoted(name(k))} must be at least {lower[k]:.17g} and at most {upper[k]:.17g}"
    return None


def no_worse_than(lp: LinearProgram, objective: float) -> LinearProgram:
    """With one more row, which keeps the points that are at least that good."""
    most = lp.sign * (objective - lp.offset) + tolerances.allowed_gap(lp, objective, tolerances.SEARCH_GAP_FLOOR)
    A = csr_array(vstack((lp.csr, csr_array(lp.sign * lp.c[None, :])), format="csr"))
    return replace(lp, A=A, row_lower=np.append(lp.row_lower, -np.inf), row_upper=np.append(lp.row_upper, most))


def implied_bounds(lp: LinearProgram, slack: float = 0.0) -> tuple[Floats, Floats]:
    """Bounds of every point that misses no row by more than `slack`, with each rounding error taken outwards.

    In Σ aⱼxⱼ ≤ b, a term is at most b less the least values of the others.
    """
    A = lp.csr
    row_of = np.repeat(np.arange(lp.rows), np.diff(A.indptr))
    sides = np.concatenate((lp.row_upper, -lp.row_lower))
    a, i, j = np.concatenate((A.data, -A.data)), np.concatenate((row_of, row_of + lp.rows)), np.tile(A.indices, 2)
    used = (a != 0) & np.isfinite(sides[i])
    a, i, j = a[used], i[used], j[used]
    share, rising = 2 * error_share(np.bincount(i, minlength=len(sides))[i]), a > 0
    lower, upper = lp.col_lower.copy(), lp.col_upper.copy()
    with np.errstate(all="ignore"):
        for _ in range(_SWEEPS):
            least = a * np.where(rising, lower[j], upper[j])
            endless = ~np.isfinite(least)
            least[endless] = 0.0
            size = np.abs(sides[i]) + np.bincount(i, np.abs(least))[i]
            room = sides[i] - np.bincount(i, least)[i] + least + share * size + (slack + UNDERFLOW)
            bounds = np.where(np.bincount(i, endless)[i] == endless, room / a, np.nan)
            before = np.concatenate((lower, upper))
            np.fmin.at(upper, j[rising], bounds[rising])
            np.fmax.at(lower, j[~rising], bounds[~rising])
            if np.allclose(np.concatenate((lower, upper)), before, rtol=0.1):
                break
    return lower, upper
