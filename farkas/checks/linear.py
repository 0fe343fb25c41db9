"""Checks a claim about a linear or integer program in floating point, from the program's own data alone.

Optimal     x is feasible, and with the duals y and d = c − Aᵀy each nonzero multiplier sits on a tight bound of the
            right side. Then no feasible point is better (weak duality).
Infeasible  Σ yᵢ·(row i) has a left side that stays below its right side all over the box of the variables (Farkas).
Unbounded   x is feasible, no bound stops the ray, and the objective improves along it.
"""

from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from farkas.arrays import Floats, Indices, compact, outside
from farkas.checks import tolerances
from farkas.checks.exact import check_exactly
from farkas.checks.refuted import Refuted
from farkas.checks.tolerances import ROUNDING, allowance
from farkas.checks.verdict import Verdict
from farkas.claim import Claim
from farkas.errors import quoted
from farkas.problems.linear import LinearProgram, Sparse
from farkas.problems.numbers import Numbers

_BLOCK = 1 << 15  # rows of a dense matrix at a time, so that their activities stay in cache


def check(program: LinearProgram, claim: Claim) -> Verdict:
    """A claim is immutable, so its verdict is remembered: `auto` and the final report pay for one check."""
    if program not in claim.verdicts:
        verdict = Verdict()
        with _recording_failure(verdict):
            (check_exactly if claim.exact else _check)(program, claim, verdict)
        claim.verdicts[program] = verdict
    remembered: Verdict = claim.verdicts[program]
    return remembered


def holds(program: LinearProgram, claim: Claim) -> bool:
    return check(program, claim).failure is None


def is_final(program: LinearProgram, claim: Claim) -> bool:
    """Whether there is no point in trying again: the claim holds, or a limit ended the run."""
    return claim.stopped_by != "numerics" and (claim.stopped_by is not None or holds(program, claim))


@contextmanager
def _recording_failure(verdict: Verdict) -> Iterator[None]:
    try:
        with np.errstate(over="raise", invalid="raise"):
            yield
    except Refuted as error:
        verdict.failure = str(error)
    except FloatingPointError:
        verdict.failure = "its numbers overflow a double"


def _check(program: LinearProgram, claim: Claim, verdict: Verdict) -> None:
    if program.beyond_doubles and claim.status != "unknown":
        raise Refuted("the model has numbers outside the range of a double")
    if claim.status == "infeasible":
        if claim.farkas is not None:
            _check_farkas(whole_box(program), _vector(claim.farkas, program.rows), verdict)
        elif crossed_bounds(program) is None:
            if program.type == "lp":
                raise Refuted("it has no Farkas vector")
            return
        verdict.checked = "tolerance"
    elif claim.status != "unknown":
        x = _vector(claim.x, program.columns)
        if not np.isfinite(program.value_of(x)):
            raise FloatingPointError
        _check_bounds(program, x, verdict)
        _check_rows(program, x, verdict)
        verdict.solution_holds, verdict.checked = True, "solution"
        if claim.status == "unbounded":
            _check_ray(program, _vector(claim.ray, program.columns), verdict)
            verdict.checked = "tolerance"
        elif claim.status == "optimal" and program.type == "lp":
            _check_duals(program, x, _vector(claim.duals, program.rows), verdict)
            verdict.checked = "tolerance"
        elif claim.status == "optimal" and (claim.bound is None or not meets(program, x, claim.bound)):
            raise Refuted(f"its bound {claim.bound} does not meet its objective {program.value_of(x)}")


def meets(program: LinearProgram, x: Floats, bound: float) -> bool:
    """Whether a search's bound is the objective of x, to the tolerance."""
    return abs(program.value_of(x) - bound) <= _allowed_gap(program, x, tolerances.SEARCH_GAP_FLOOR)


def whole_box(program: LinearProgram) -> LinearProgram:
    """The LP relaxation, with the bounds of integer columns rounded inwards."""
    if program.type == "lp":
        return program
    box, slack = program.relaxed(), tolerances.WHOLE_BOUND
    lower = np.where(program.integer, np.ceil(box.col_lower - slack), box.col_lower)
    upper = np.where(program.integer, np.floor(box.col_upper + slack), box.col_upper)
    return box.with_numbers(col_lower=Numbers(lower + 0.0), col_upper=Numbers(upper + 0.0))


def crossed_bounds(program: LinearProgram) -> str | None:
    """A column or row whose own bounds admit no value, in words."""
    box = whole_box(program)
    for what, lower, upper, name in (
        ("variable", box.col_lower, box.col_upper, program.col_name),
        ("row", program.row_lower, program.row_upper, program.row_name),
    ):
        if compact(lower).max(initial=-np.inf) > -np.inf and compact(lower).max() > compact(upper).min():
            suspects = np.flatnonzero(lower > upper)
            rounding = ROUNDING * np.abs(lower[suspects]) + tolerances.DATA_ROUNDING
            for k in suspects[lower[suspects] - upper[suspects] > rounding][:1]:
                return f"{what} {quoted(name(k))} must be at least {lower[k]:.17g} and at most {upper[k]:.17g}"
    return None


def _vector(values: Floats | None, length: int) -> Floats:
    if values is None or values.shape != (length,) or not np.isfinite(values.sum()):
        raise Refuted("its evidence is missing or not finite")
    return values


def _rows(program: LinearProgram, chosen: Indices) -> Floats | Sparse:
    return program.A if len(chosen) == program.rows else program.A[chosen]


def _largest(magnitudes: Floats | Sparse, axis: int) -> Floats:
    if 0 in magnitudes.shape:
        return np.zeros(magnitudes.shape[1 - axis])
    largest: Floats = magnitudes.max(axis) if isinstance(magnitudes, np.ndarray) else magnitudes.max(axis).toarray()
    return largest


def _require_small(verdict: Verdict, kind: str, misses: Floats, allowed: Floats) -> int | None:
    """Record the largest miss, and return the position of the worst that is not allowed."""
    verdict.violations[kind] = max(verdict.violations.get(kind, 0.0), float(misses.max(initial=0.0)))
    return None if (misses <= allowed).all() else int(np.argmax(misses - allowed))


def _check_bounds(program: LinearProgram, x: Floats, verdict: Verdict) -> None:
    misses = np.maximum(program.col_lower - x, x - program.col_upper)
    misses[program.semicontinuous & (x == 0)] = 0.0
    allowed = allowance(np.abs(x), 1.0, tolerances.PRIMAL, tolerances.PRIMAL_FLOOR) + ROUNDING * np.abs(x)
    allowed[program.integer] = tolerances.WHOLE_BOUND
    if (j := _require_small(verdict, "bounds", misses, allowed)) is not None:
        raise Refuted(f"{quoted(program.col_name(j))} is {misses[j]:.3g} outside its bounds")
    if program.type != "lp":
        fractions = np.abs(x - np.round(x)) * program.integer
        if (j := _require_small(verdict, "integrality", fractions, np.zeros(1))) is not None:
            raise Refuted(f"{quoted(program.col_name(j))} is {float(x[j])!r}, which is not whole")


def _check_rows(program: LinearProgram, x: Floats, verdict: Verdict) -> None:
    verdict.violations["rows"] = 0.0
    dense = isinstance(program.A, np.ndarray)
    step = _BLOCK if dense else max(program.rows, 1)
    for start in range(0, program.rows, step):
        block = slice(start, start + step)
        activities = (program.A[block] if dense else program.A) @ x
        lower, upper = program.row_lower[block], program.row_upper[block]
        beyond = np.flatnonzero(outside(activities, lower, upper))
        if len(beyond):
            misses = np.maximum(lower[beyond] - activities[beyond], activities[beyond] - upper[beyond])
            magnitudes = abs(_rows(program, start + beyond))
            rounding = magnitudes @ (np.abs(x) * np.where(program.integer, tolerances.DATA_ROUNDING, ROUNDING))
            unit = _largest(magnitudes, axis=1)
            unit[unit == 0] = 1.0
            allowed = allowance(magnitudes @ np.abs(x), unit, tolerances.PRIMAL, tolerances.PRIMAL_FLOOR) + rounding
            if (k := _require_small(verdict, "rows", misses, allowed)) is not None:
                raise Refuted(f"row {quoted(program.row_name(start + beyond[k]))} is violated by {misses[k]:.3g}")


def _usable_multipliers(program: LinearProgram, y: Floats, sign: float = 1.0) -> tuple[Indices, Floats, Floats]:
    """The rows whose multiplier has a bound on its side, those multipliers, and those bounds."""
    rows = np.flatnonzero(y != 0)
    y = sign * y[rows]
    sides = np.where(y > 0, program.row_lower[rows], program.row_upper[rows])
    usable = np.isfinite(sides)
    return rows[usable], y[usable], sides[usable]


def _allowed_gap(program: LinearProgram, x: Floats, floor: float) -> float:
    unit = min(1.0, float(np.abs(program.c).max(initial=0.0))) or 1.0
    size = min(abs(float(program.c @ x)), abs(program.value_of(x)))
    terms = float(np.abs(program.c) @ np.abs(x)) + abs(program.offset)
    return tolerances.GAP * size + ROUNDING * terms + floor * unit


def _check_duals(program: LinearProgram, x: Floats, duals: Floats, verdict: Verdict) -> None:
    c = program.sign * program.c
    rows, y, sides = _usable_multipliers(program, duals, program.sign)
    A = _rows(program, rows)
    magnitudes = abs(A)
    d = c - y @ A
    sizes = np.abs(c) + np.abs(y) @ magnitudes
    unit = min(1.0, float(np.abs(c).max(initial=0.0))) * np.minimum(_largest(magnitudes, axis=0), 1.0)
    noise = ROUNDING * sizes + tolerances.DUAL_FLOOR * unit
    d[np.abs(d) <= noise] = 0.0
    bounds = np.where(d > 0, program.col_lower, program.col_upper)
    unsupported = np.isinf(bounds)
    misses = np.abs(d) * unsupported
    allowed = allowance(sizes, unit, tolerances.DUAL, tolerances.DUAL_FLOOR) + ROUNDING * sizes
    if (j := _require_small(verdict, "dual", misses, allowed)) is not None:
        raise Refuted(f"the reduced cost of {quoted(program.col_name(j))} has the wrong sign, by {misses[j]:.3g}")
    # These products add up to the duality gap: cᵀx − (yᵀb + dᵀbounds) = yᵀ(Ax − b) + dᵀ(x − bounds).
    products = np.abs(np.concatenate((y * (A @ x - sides), d * (x - np.where(unsupported, x, bounds)))))
    verdict.violations["complementarity"] = float(products.max(initial=0.0))
    verdict.violations["gap"] = gap = float(products.sum())
    if not gap <= _allowed_gap(program, x, tolerances.GAP_FLOOR) + ROUNDING * float(sizes @ np.abs(x)):
        raise Refuted(f"its duals leave a gap of {gap:.3g}: complementary slackness does not hold")
    verdict.duals = np.zeros(program.rows)
    verdict.duals[rows] = program.sign * y
    verdict.reduced_costs = program.sign * d + 0.0


def _check_farkas(program: LinearProgram, farkas: Floats, verdict: Verdict) -> None:
    rows, y, sides = _usable_multipliers(program, farkas)
    A = _rows(program, rows)
    combined, sizes = y @ A, np.abs(y) @ abs(A)
    combined[np.abs(combined) <= tolerances.FARKAS_MARGIN * sizes] = 0.0
    bounds = np.where(combined > 0, program.col_upper, program.col_lower)
    unsupported = np.isinf(bounds)
    misses = np.abs(combined) * unsupported
    if (j := _require_small(verdict, "farkas", misses, tolerances.RAY * sizes)) is not None:
        raise Refuted(f"{quoted(program.col_name(j))} does not cancel in its Farkas sum, by {misses[j]:.3g}")
    bounds[unsupported | (combined == 0)] = 0.0
    margin = float(y @ sides - combined @ bounds)
    if not margin > tolerances.FARKAS_MARGIN * float(np.abs(y) @ np.abs(sides) + sizes @ np.abs(bounds)):
        raise Refuted("its Farkas sum is no contradiction")
    verdict.duals = np.zeros(program.rows)
    verdict.duals[rows] = y


def _check_ray(program: LinearProgram, ray: Floats, verdict: Verdict) -> None:
    """With integer variables too: for rational data, a feasible MILP is unbounded when its relaxation is (Meyer)."""
    if not -program.sign * float(program.c @ ray) > tolerances.RAY * float(np.abs(program.c) @ np.abs(ray)):
        raise Refuted("the objective does not improve along its ray")
    blocked = np.flatnonzero((ray != 0) & np.isfinite(np.where(ray > 0, program.col_upper, program.col_lower)))
    if len(blocked):
        raise Refuted(f"a bound of {quoted(program.col_name(blocked[0]))} stops its ray")
    rates = program.A @ ray
    rows = np.flatnonzero((rates != 0) & np.isfinite(np.where(rates > 0, program.row_upper, program.row_lower)))
    allowed = tolerances.RAY * (abs(_rows(program, rows)) @ np.abs(ray))
    if (k := _require_small(verdict, "ray", np.abs(rates[rows]), allowed)) is not None:
        raise Refuted(f"row {quoted(program.row_name(rows[k]))} stops its ray")
