"""Checks the optima of many LPs of one shape at once. It passes only a vertex whose multipliers prove it optimal with
every rounding error charged against them, and leaves any doubt to the checker of single answers."""

from typing import NamedTuple

import numpy as np

from farkas.arrays import Flags, Floats
from farkas.checks.sums import UNDERFLOW, error_share
from farkas.checks.tolerances import GAP, GAP_FLOOR, PRIMAL, ROUNDING
from farkas.checks.weighted_rows import largest_corrections


class Stack(NamedTuple):
    """The first axis of each array runs over the problems."""

    sign: Floats  # 1 to minimize, −1 to maximize
    c: Floats
    offset: Floats
    A: Floats
    lower: Floats  # of the columns, and then the rows
    upper: Floats


def check_optima(stack: Stack, x: Floats, multipliers: Floats) -> tuple[Flags, Floats, dict[str, Floats]]:
    """`multipliers` are the reduced costs, then the duals. Returns which hold, the activities and the violations."""
    d, magnitudes = x.shape[1], np.abs(stack.A)
    activities = np.einsum("kij,kj->ki", stack.A, x) + 0.0
    values = np.hstack((x, activities))
    terms = np.hstack((np.abs(x), np.einsum("kij,kj->ki", magnitudes, np.abs(x))))
    errors = error_share(d + 1) * terms + UNDERFLOW
    outside = np.maximum(stack.lower - values, values - stack.upper)
    units = np.hstack((np.ones_like(x), np.minimum(magnitudes.max(axis=2), 1.0)))
    is_feasible = ((outside <= ROUNDING * terms) & (outside + errors <= PRIMAL * units + UNDERFLOW)).all(axis=1)
    pressed = np.where(stack.sign[:, None] * multipliers > 0, stack.lower, stack.upper)
    apart = np.where(multipliers == 0, 0.0, np.abs(values - pressed))
    residual = np.abs(stack.c - multipliers[:, :d] - np.einsum("ki,kij->kj", multipliers[:, d:], stack.A))
    products = np.abs(multipliers) * apart
    # The exact multipliers are less than twice these, and the objective has an error of its own.
    gap = 2 * (products + np.abs(multipliers) * errors).sum(axis=1) + (np.abs(stack.c) * errors[:, :d]).sum(axis=1)
    objective = (stack.c * x).sum(axis=1)
    allowed = GAP * np.minimum(np.abs(objective), np.abs(objective + stack.offset))
    is_tight = gap <= allowed + GAP_FLOOR * np.minimum(np.abs(stack.c).max(axis=1), 1.0)
    violations = {
        "bounds": outside[:, :d].max(axis=1).clip(min=0.0),
        "rows": outside[:, d:].max(axis=1).clip(min=0.0),
        "dual": residual.max(axis=1),
        "complementarity": products.max(axis=1),
        "gap": products.sum(axis=1),
    }
    is_finite = np.isfinite(terms.sum(axis=1) + objective + stack.offset)
    return is_feasible & is_tight & is_finite & _keep_their_signs(stack, multipliers, residual), activities, violations


def _keep_their_signs(stack: Stack, multipliers: Floats, residual: Floats) -> Flags:
    """Whether the multipliers can be corrected to leave no residual at all, each by less than its own size."""
    count, d = residual.shape
    everyone, used = np.arange(count)[:, None], np.argpartition(multipliers == 0, d - 1, axis=1)[:, :d]
    normals = np.where((used < d)[:, :, None], np.eye(d)[used % d], stack.A[everyone, (used - d).clip(min=0)])
    weighted = normals * multipliers[everyone, used][:, :, None]
    doubt = residual + error_share(d + 2) * (np.abs(stack.c) + np.abs(weighted).sum(axis=1)) + UNDERFLOW
    shares = largest_corrections(weighted.mT / doubt[:, :, None])
    kept: Flags = (shares.max(axis=1) < 1) & (np.count_nonzero(multipliers, axis=1) == d)
    return kept
