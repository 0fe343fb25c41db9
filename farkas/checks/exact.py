"""Checks a claim whose evidence is in rationals. The tests are those of the floating-point checker, with no tolerance.

A search's bound is checked by replaying its proof.
"""

import numpy as np

from farkas.arrays import Flags, Floats, Indices, Scalars
from farkas.checks.logic import in_force_at
from farkas.checks.model import same_model
from farkas.checks.refuted import Refuted
from farkas.checks.verdict import Verdict
from farkas.checks.vipr import verify_vipr
from farkas.claim import Claim
from farkas.errors import quoted
from farkas.problems.cases import in_case_of
from farkas.problems.linear import LinearProgram
from farkas.problems.rational import ONE, dot, doubles, finite, over_common_denominator, short_fractions, zeros

_SCREEN_FROM_ROWS = 10_000
_UNIT_ROUNDOFF = 2.0**-53
_UNDERFLOW = 1e-290


def check_exactly(program: LinearProgram, claim: Claim, verdict: Verdict) -> None:
    if claim.x is not None:
        _check_point(in_force_at(program, claim.x), claim.x)
        verdict.solution_holds, verdict.checked = True, "solution"
    elif claim.status not in ("infeasible", "unknown"):
        raise Refuted("it has no solution")
    if claim.status == "unbounded":
        assert claim.x is not None
        if (case := in_case_of(program, claim.x, claim.ray)) is not program:
            _check_point(case, claim.x)
        _check_ray(case, claim.ray)
    elif claim.proof is not None:
        _check_proof(program, claim)
    elif claim.status == "infeasible":
        _check_farkas(program, claim.farkas, verdict)
    elif claim.status == "optimal":
        _check_duals(program, claim.x, claim.duals, verdict)
    elif claim.bound is not None or claim.x is None:
        raise Refuted("its bound has no proof")
    verdict.checked = "exact"


def exactly_crossed(program: LinearProgram) -> str | None:
    """A column or row whose own bounds admit no value, in words."""
    for kind, what, name in (("col", "variable", program.col_name), ("row", "row", program.row_name)):
        lower, upper = program.numbers(f"{kind}_lower"), program.numbers(f"{kind}_upper")
        # Rounding keeps the order, so only bounds that are equal as doubles need their text.
        suspects = np.flatnonzero(lower.values >= upper.values)
        pairs = zip(suspects.tolist(), lower.take(suspects).to_list(), upper.take(suspects).to_list(), strict=True)
        for k, least, most in pairs:
            if (least := program.rational(least)) > (most := program.rational(most)):
                return f"{what} {quoted(name(k))} must be at least {least} and at most {most}"
    return None


def violated_rows(program: LinearProgram, x: Scalars, homogeneous: bool = False) -> Indices:
    """Exactly those that x violates; with `homogeneous`, those that stop the ray x."""
    violated, rows = _screened(program, x, homogeneous)
    part = program.with_rows(rows).exact
    activities, denominator = part.by_rows(over_common_denominator(x))  # as long fractions are slow to reduce
    lower, upper = part.row_lower, part.row_upper
    if homogeneous:
        violated[rows] = ((activities < 0) & finite(lower)) | ((activities > 0) & finite(upper))
    else:
        lower, upper = (sides * np.where(finite(sides), np.array(denominator, object), 1) for sides in (lower, upper))
        violated[rows] = (activities < lower) | (activities > upper)
    return np.flatnonzero(violated)


def _screened(program: LinearProgram, x: Scalars, homogeneous: bool) -> tuple[Flags, Indices]:
    """Which rows floating point shows to be violated, and the rows that it cannot decide.

    Each datum is within a unit roundoff u of its double, and a sum of k products in any order adds at most k·u of its
    terms (Higham, Accuracy and Stability of Numerical Algorithms, 3.1). Twice that covers the bound's own rounding.
    """
    rounded = doubles(x)
    size = float(np.abs(rounded).sum())
    if program.rows < _SCREEN_FROM_ROWS or program.beyond_doubles or not size < 1e150:
        return np.zeros(program.rows, dtype=np.bool_), np.arange(program.rows)
    largest = max(float(program.entries.max(initial=0.0)), -float(program.entries.min(initial=0.0)))
    share, underflow = 2 * (program.columns + 4) * _UNIT_ROUNDOFF, _UNDERFLOW * (1 + largest + size)
    lower, upper = program.row_lower, program.row_upper
    if homogeneous:
        lower, upper = np.where(np.isinf(lower), lower, 0.0), np.where(np.isinf(upper), upper, 0.0)
    with np.errstate(over="ignore", invalid="ignore"):
        activities = program.A @ rounded
        violated, rows = _compared(activities, share * largest * size + underflow, lower, upper)
        # Then by each row's own terms. One that has none is exactly 0, as every row is at the apex of a cone.
        used = np.flatnonzero(x != 0)
        magnitudes = abs(program.A[rows][:, used])
        errors = share * (magnitudes @ np.abs(rounded[used])) + underflow * (magnitudes.sum(axis=1) > 0)
        violated[rows], still = _compared(activities[rows], errors, lower[rows], upper[rows])
    return violated, rows[still]


def _compared(values: Floats, errors: Floats | float, lower: Floats, upper: Floats) -> tuple[Flags, Indices]:
    """Which are surely outside their bounds, and the positions of those that are not surely on either side."""
    least, most = values - errors, values + errors
    outside = ((most < lower) | (least > upper)) & np.isfinite(values)
    return outside, np.flatnonzero(~(outside | ((least >= lower) & (most <= upper) & np.isfinite(values))))


def _check_point(program: LinearProgram, x: Scalars) -> None:
    box = program.without_rows.exact
    outside = ((x < box.col_lower) | (x > box.col_upper)) & ~(program.semicontinuous & (x == 0))
    for j in np.flatnonzero(outside):
        raise Refuted(f"{quoted(program.col_name(j))} is outside its bounds")
    for j in np.flatnonzero(program.integer):
        if x[j].denominator != 1:
            raise Refuted(f"{quoted(program.col_name(j))} is not whole")
    for i in violated_rows(program, x):
        raise Refuted(f"row {quoted(program.row_name(i))} is violated")


def _check_ray(program: LinearProgram, ray: Scalars | None) -> None:
    box = program.without_rows.exact
    if ray is None or not box.sign * dot(box.c, ray) < 0:
        raise Refuted("the objective does not improve along its ray")
    for j in np.flatnonzero(((ray < 0) & finite(box.col_lower)) | ((ray > 0) & finite(box.col_upper))):
        raise Refuted(f"a bound of {quoted(program.col_name(j))} stops its ray")
    for i in violated_rows(program, ray, homogeneous=True):
        raise Refuted(f"row {quoted(program.row_name(i))} stops its ray")


def _least_value(program: LinearProgram, c: Scalars, y: Scalars) -> tuple[Scalars, Scalars]:
    """cᵀx = yᵀAx + dᵀx, and each term is least at one of its bounds. Returns that least sum, and d."""
    rows = np.flatnonzero(y != 0) if program.rows >= _SCREEN_FROM_ROWS else np.arange(program.rows)
    part = program.with_rows(rows).exact
    d = short_fractions(c).plus(part.by_columns(over_common_denominator(y[rows])), -ONE).fractions()
    multipliers = np.concatenate((d, y[rows]))
    used = np.flatnonzero(multipliers != 0)
    bounds = np.where(multipliers[used] > 0, part.lower[used], part.upper[used])
    for k in used[~finite(bounds)]:
        name = program.col_name(k) if k < program.columns else program.row_name(rows[k - program.columns])
        raise Refuted(f"the multiplier of {quoted(name)} has the wrong sign")
    return dot(bounds, multipliers[used]), d


def _check_duals(program: LinearProgram, x: Scalars | None, duals: Scalars | None, verdict: Verdict) -> None:
    if x is None or duals is None:
        raise Refuted("it has no duals")
    box = program.without_rows.exact
    bound, d = _least_value(program.relaxed(), box.sign * box.c, duals if box.sign > 0 else -duals)
    if bound != box.sign * dot(box.c, x):
        raise Refuted("its duals leave a gap: complementary slackness does not hold")
    verdict.duals, verdict.reduced_costs = duals, box.sign * d


def _check_farkas(program: LinearProgram, farkas: Scalars | None, verdict: Verdict) -> None:
    if exactly_crossed(program.relaxed()) is not None:
        return
    if farkas is None or not _least_value(program.relaxed(), zeros(program.columns), farkas)[0] > 0:
        raise Refuted("its Farkas sum is no contradiction")
    verdict.duals = farkas


def _check_proof(program: LinearProgram, claim: Claim) -> None:
    proved = verify_vipr(claim.proof or ())
    same_model(proved.model, program)
    if proved.infeasible != (claim.status == "infeasible"):
        raise Refuted("its proof is of another status")
    if not proved.infeasible:
        bound = proved.lower if program.sense == "min" else proved.upper
        if (None if bound is None else bound + program.exact.offset) != claim.bound:
            raise Refuted("its proof is of another bound")
        if claim.status == "optimal" and (claim.x is None or program.exact.value_of(claim.x) != claim.bound):
            raise Refuted("its bound does not meet its objective")
