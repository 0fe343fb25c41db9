"""Checks duals, a Farkas vector or a ray in floating point.

Each test has three steps. What misses by more than rounding could explain is refuted. What holds with every rounding
error charged against it is proved. The rest is in doubt, and passes only within an allowance that the model sets.
"""

import numpy as np

from farkas.arrays import Flags, Floats
from farkas.checks import tolerances
from farkas.checks.refuted import Refuted
from farkas.checks.sums import Rows, error_share
from farkas.checks.tolerances import DUAL, DUAL_FLOOR, RAY, ROUNDING, allowance, allowed_gap
from farkas.checks.verdict import Doubt, Verdict
from farkas.checks.weighted_rows import MOST_CORRECTED, WeightedRows, largest_corrections
from farkas.errors import quoted
from farkas.problems.linear import LinearProgram


def check_duals(lp: LinearProgram, x: Floats, duals: Floats, verdict: Verdict) -> None:
    total, largest_cost = WeightedRows(lp, lp.sign * lp.c, lp.sign * duals), float(np.abs(lp.c).max(initial=0.0))
    unit = min(1.0, largest_cost) * np.minimum(total.part.largest(axis=0), 1.0)
    vanishing = np.abs(total.d) <= ROUNDING * total.sizes + DUAL_FLOOR * unit
    d, unsupported = np.where(vanishing, 0.0, total.d), np.isinf(total.pressed) & ~vanishing
    misses = np.abs(d) * unsupported
    allowed = allowance(total.sizes, unit, DUAL, DUAL_FLOOR) + ROUNDING * total.sizes
    if (j := verdict.worst_miss("dual", misses, allowed)) is not None:
        raise Refuted(f"the reduced cost of {quoted(lp.col_name(j))} has the wrong sign, by {misses[j]:.3g}")
    # These products add up to the duality gap: cᵀx − (yᵀb + dᵀbounds) = yᵀ(Ax − b) + dᵀ(x − bounds).
    held = vanishing | unsupported
    distances = np.concatenate((total.part.A @ x - total.sides, x - np.where(held, x, total.pressed)))
    products = np.abs(np.concatenate((total.y, d)) * distances)
    verdict.violations["complementarity"] = float(products.max(initial=0.0))
    verdict.violations["gap"] = gap = float(products.sum())
    tolerance = allowed_gap(lp, verdict.objective, tolerances.GAP_FLOOR)
    if not gap <= tolerance + 2 * ROUNDING * float(total.sizes @ np.abs(x)):
        raise Refuted(f"its duals leave a gap of {gap:.3g}: complementary slackness does not hold")
    verdict.duals = np.zeros(lp.rows)
    verdict.duals[total.rows] = lp.sign * total.y
    verdict.reduced_costs = lp.sign * d + 0.0

    goal = lp.sign * (verdict.objective - lp.offset) - tolerance
    ceiling = DUAL * np.maximum(unit, np.abs(lp.c)) + tolerances.COST_CEILING * largest_cost
    excess = (np.abs(total.d) + total.errors - ceiling) * held
    shortfall = goal - total.least_with(held, x)
    doubt, failure = Doubt.RESIDUAL if unsupported.any() or shortfall > 0 else Doubt.NOISE, None
    if excess.max(initial=0.0) > 0:
        failure = f"its duals are so large that the reduced cost of {quoted(lp.col_name(excess.argmax()))} is unknown"
    elif shortfall > tolerances.GAP_CEILING * largest_cost:
        failure = f"with their rounding errors, its duals leave a gap of {shortfall + tolerance:.3g}"
    # Noise in a large model's duals mostly passes as it is, so no work goes into removing it.
    is_idle = doubt == Doubt.NOISE and not (failure or lp.is_small or lp.is_tall)
    if not (total.least(lp.col_lower, lp.col_upper) > goal if is_idle else total.proves(goal, held)):
        verdict.evidence_doubt = doubt if failure is None else verdict.leave_open(failure)


def check_farkas(lp: LinearProgram, farkas: Floats, verdict: Verdict) -> None:
    total = WeightedRows(lp, np.zeros(lp.columns), farkas)
    vanishing = np.abs(total.d) <= ROUNDING * total.sizes
    held = vanishing | np.isinf(total.pressed)
    misses = np.abs(total.d) * (held & ~vanishing)
    if (j := verdict.worst_miss("farkas", misses, RAY * total.sizes)) is not None:
        raise Refuted(f"{quoted(lp.col_name(j))} does not cancel in its Farkas sum, by {misses[j]:.3g}")
    inside = np.clip(0.0, lp.col_lower, lp.col_upper)
    margin, bounds = total.least_with(held, inside), np.abs(np.where(held, inside, total.pressed))
    if not margin > -ROUNDING * float(np.abs(total.y) @ np.abs(total.sides) + total.sizes @ bounds):
        raise Refuted("its Farkas sum is no contradiction")
    verdict.duals = np.zeros(lp.rows)
    verdict.duals[total.rows] = total.y

    reach = tolerances.REACH * max(1.0, float(np.abs(total.sides).max(initial=0.0)), float(bounds.max(initial=0.0)))
    unit = np.minimum(total.part.largest(axis=0), 1.0)
    spans = np.minimum(reach / np.maximum(unit, 1e-200), lp.col_upper - lp.col_lower)
    charges, failure = (np.abs(total.d) + total.errors) * held * spans, None
    if margin <= 0:
        failure = "its Farkas sum is no contradiction"
    elif margin <= charges.max(initial=0.0):
        failure = f"{quoted(lp.col_name(charges.argmax()))} does not cancel in its Farkas sum, for so small a margin"
    if not total.proves(0.0, held):
        doubt = Doubt.RESIDUAL if misses.any() else Doubt.NOISE
        verdict.evidence_doubt = doubt if failure is None else verdict.leave_open(failure)


def check_ray(program: LinearProgram, ray: Floats, verdict: Verdict) -> None:
    """With integer variables too: for rational data, a feasible MILP is unbounded when its relaxation is (Meyer)."""
    gain, terms = -program.sign * float(program.c @ ray), float(np.abs(program.c) @ np.abs(ray))
    if not gain > -ROUNDING * terms:
        raise Refuted("the objective does not improve along its ray")
    blocked = np.flatnonzero((ray != 0) & np.isfinite(np.where(ray > 0, program.col_upper, program.col_lower)))
    if len(blocked):
        raise Refuted(f"a bound of {quoted(program.col_name(blocked[0]))} stops its ray")
    part = Rows(program, np.arange(program.rows))
    rates, sizes, errors = part.times(ray)
    rising = np.where(np.isfinite(program.row_upper), rates, -np.inf)
    misses = np.maximum(rising, np.where(np.isfinite(program.row_lower), -rates, -np.inf))
    if (i := verdict.worst_miss("ray", misses, RAY * sizes)) is not None:
        raise Refuted(f"row {quoted(program.row_name(i))} stops its ray")

    if not gain > RAY * terms:
        verdict.evidence_doubt = verdict.leave_open("the objective does not improve along its ray")
    elif ((room := -(misses + errors)) < 0).any():
        # The gain, in steps of the costliest variable, is a length that cancelling entries cannot stretch.
        ceiling = RAY * gain / np.abs(program.c[ray != 0]).max() * part.largest(axis=1)
        if (i := verdict.worst_miss("ray", misses, ceiling - errors)) is not None:
            verdict.evidence_doubt = verdict.leave_open(f"row {quoted(program.row_name(i))} may stop its ray")
        elif not _is_near_a_ray(program, part, ray, room < RAY * sizes, np.abs(rates) + errors, room):
            verdict.evidence_doubt = Doubt.RESIDUAL if (misses > ROUNDING * sizes).any() else Doubt.NOISE


def _is_near_a_ray(program: LinearProgram, part: Rows, ray: Floats, held: Flags, rates: Floats, room: Floats) -> bool:
    """Whether a correction makes the `held` rows' rates exactly 0, and spoils nothing. We need only its size."""
    rows, columns = np.flatnonzero(held), np.flatnonzero(ray)
    if not len(rows) <= len(columns) <= MOST_CORRECTED / len(rows):
        return False
    changes = np.zeros(program.columns)
    with np.errstate(all="ignore"):
        M = Rows(program, rows).dense(columns) * ray[columns] / rates[rows, None]
        shares = 1.01 * largest_corrections(M[None])[0]  # of each entry
        changes[columns] = shares * np.abs(ray[columns])
        loss = np.abs(program.c) @ (changes + error_share(program.columns) * np.abs(ray))
        keeps_clear = held | (part.magnitudes @ changes <= room)
        return bool((shares < 1).all() and keeps_clear.all() and -program.sign * (program.c @ ray) > loss)
