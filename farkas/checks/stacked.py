"""Checks the optima of many LPs of one shape at once. It allows only rounding error, which is less than the checker of
single answers does, so whatever passes here would pass there."""

from typing import NamedTuple

import numpy as np

from farkas.arrays import Flags, Floats
from farkas.checks.tolerances import ROUNDING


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
    rounding = ROUNDING * np.hstack((np.abs(x), np.einsum("kij,kj->ki", magnitudes, np.abs(x))))
    outside = np.maximum(stack.lower - values, values - stack.upper).clip(min=0.0)
    pressed = np.where(stack.sign[:, None] * multipliers > 0, stack.lower, stack.upper)
    apart = np.where(multipliers == 0, 0.0, np.abs(values - pressed))
    residual = np.abs(stack.c - multipliers[:, :d] - np.einsum("ki,kij->kj", multipliers[:, d:], stack.A))
    sizes = np.abs(stack.c) + np.einsum("ki,kij->kj", np.abs(multipliers[:, d:]), magnitudes)
    holds = ((outside <= rounding) & (apart <= rounding)).all(axis=1) & (residual <= ROUNDING * sizes).all(axis=1)
    products = np.abs(multipliers) * apart
    violations = {
        "bounds": outside[:, :d].max(axis=1),
        "rows": outside[:, d:].max(axis=1),
        "dual": residual.max(axis=1),
        "complementarity": products.max(axis=1),
        "gap": products.sum(axis=1),
    }
    finite = np.isfinite(rounding.sum(axis=1) + (sizes * np.abs(x)).sum(axis=1) + stack.offset)
    return holds & finite, activities, violations
