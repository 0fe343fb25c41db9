"""Checks in floating point that a point meets a program."""

import numpy as np

from farkas.arrays import Flags, Floats, Indices, outside
from farkas.checks import tolerances
from farkas.checks.refuted import Refuted
from farkas.checks.sums import Rows, error_share
from farkas.checks.tolerances import DATA_ROUNDING, PRIMAL, PRIMAL_FLOOR, ROUNDING, allowance, allowed_gap
from farkas.checks.verdict import Doubt, Verdict
from farkas.errors import quoted
from farkas.problems.linear import LinearProgram
from farkas.problems.numbers import LARGEST_EXACT_INTEGER, nearest_double
from farkas.problems.rational import rationals

_BLOCK = 1 << 15  # rows of a dense matrix at a time, so that their activities stay in cache


def check_point(program: LinearProgram, x: Floats, verdict: Verdict) -> None:
    _evaluate(program, x, verdict)
    _check_bounds(program, x, verdict)
    verdict.violations["rows"] = 0.0
    if len(rows := _unclear_rows(program, x)):
        _check_rows(program, rows, x, verdict)


def _evaluate(program: LinearProgram, x: Floats, verdict: Verdict) -> None:
    """In rationals where the terms cancel. What rounding the continuous values did to it is then in doubt."""
    verdict.objective = program.value_of(x) + 0.0
    if not np.isfinite(verdict.objective):
        raise FloatingPointError
    terms = np.abs(program.c * x)
    allowed = allowed_gap(program, verdict.objective, tolerances.GAP_FLOOR) / 10
    verdict.objective_rounding = DATA_ROUNDING * float(terms[~program.integer].sum())
    if error_share(int(np.count_nonzero(terms))) * terms.sum() > allowed:
        verdict.objective = nearest_double(program.without_rows.exact.value_of(rationals(x)))
        if verdict.objective_rounding > allowed:
            verdict.point_doubt = Doubt.NOISE


def _check_bounds(program: LinearProgram, x: Floats, verdict: Verdict) -> None:
    misses = np.maximum(program.col_lower - x, x - program.col_upper)
    misses[program.semicontinuous & (x == 0)] = 0.0
    allowed = allowance(np.abs(x), 1.0, PRIMAL, PRIMAL_FLOOR)
    allowed[program.integer] = tolerances.WHOLE_BOUND
    if (j := verdict.worst_miss("bounds", misses, allowed)) is not None:
        raise Refuted(f"{quoted(program.col_name(j))} is {misses[j]:.3g} outside its bounds")
    if program.type != "lp":
        fractions = np.abs(x - np.round(x)) * program.integer
        if (j := verdict.worst_miss("integrality", fractions, 0.0)) is not None:
            raise Refuted(f"{quoted(program.col_name(j))} is {float(x[j])!r}, which is not whole")


def _unclear_rows(program: LinearProgram, x: Floats) -> Indices:
    """All but those that hold by more than any rounding error. By Cauchy and Schwarz, |a|ᵀ|x| ≤ ‖A‖·‖x‖."""
    dense, found = isinstance(program.A, np.ndarray), [np.empty(0, dtype=np.int64)]
    step = _BLOCK if dense else max(program.rows, 1)
    for start in range(0, program.rows, step):
        block = slice(start, start + step)
        A = program.A[block] if dense else program.A
        activities, entries = A @ x, A.ravel() if dense else program.entries
        with np.errstate(all="ignore"):
            margin = float(error_share(program.columns) * np.sqrt((entries @ entries) * (x @ x)))
            unclear = outside(activities, program.row_lower[block], program.row_upper[block], margin)
        found.append(start + np.flatnonzero(unclear))
    return np.concatenate(found)


def _is_as_written(program: LinearProgram) -> Flags:
    """Per row. An entry of 1 + 10⁻²⁰ is not whole, though its double is."""
    spelled = np.ones(program.rows, dtype=np.bool_)
    if positions := list(program.written.get("A", ())):
        spelled[np.searchsorted(program.pattern()[0], positions, side="right") - 1] = False
    return spelled


def _check_rows(program: LinearProgram, rows: Indices, x: Floats, verdict: Verdict) -> None:
    part, lower, upper = Rows(program, rows), program.row_lower[rows], program.row_upper[rows]
    activities, terms, errors = part.times(x)
    misses = np.maximum(lower - activities, activities - upper)
    sides = np.abs(np.where(lower - activities > activities - upper, lower, upper))
    sides[np.isinf(sides)] = 0.0
    unit = part.largest(axis=1)
    unit[unit == 0] = 1.0
    # A side that is not whole may be a sum that some program rounded.
    allowed = allowance(terms, unit, PRIMAL, PRIMAL_FLOOR) + DATA_ROUNDING * sides * (sides != np.rint(sides))
    sure = np.minimum(allowed, PRIMAL * np.maximum(unit, sides))
    verdict.roughness = float((misses / np.maximum(terms, 1e-300)).max(initial=0.0))
    if verdict.worst_miss("rows", misses, sure - errors) is None:
        return
    errors[(part.rounded_terms(x) == 0) & (terms < LARGEST_EXACT_INTEGER) & _is_as_written(program)[rows]] = 0.0
    rounding = part.magnitudes @ (np.abs(x) * np.where(program.integer, DATA_ROUNDING, ROUNDING))
    rounding[(errors == 0) & (part.magnitudes @ ~program.integer == 0)] = 0.0
    if (k := verdict.worst_miss("rows", misses, allowed + rounding)) is not None:
        raise Refuted(f"row {quoted(program.row_name(rows[k]))} is violated by {misses[k]:.3g}")
    ceiling = tolerances.ROW_CEILING * np.minimum(unit, 1.0) + ROUNDING * sides
    if (k := verdict.worst_miss("rows", misses, np.maximum(allowed, ceiling) - errors)) is not None:
        cause = f"row {quoted(program.row_name(rows[k]))} may be violated by {misses[k] + errors[k]:.3g}"
        verdict.point_doubt = verdict.leave_open(f"{cause}, as its terms are so large")
    elif (misses + errors > sure).any():
        verdict.point_doubt = Doubt.RESIDUAL
