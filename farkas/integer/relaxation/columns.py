"""Kernels for what a search does with its columns at every node."""

import numpy as np

from farkas.arrays import Floats, Indices
from farkas.compiled.jit import inlined, kernel
from farkas.integer.relaxation.propagation import LARGEST_BOUND

INTEGRALITY = 1e-6
ROUNDING, _CROSSING = 1e-12, 1e-6
_LEAST_COST = 1e-6


@kernel
def list_fractional(integers: Indices, x: Floats, lower: Floats, upper: Floats, found: Indices) -> int:
    """One that a failed solve left outside its bounds does not count, as a split there would change nothing."""
    count = 0
    for j in integers:
        if abs(x[j] - np.rint(x[j])) > INTEGRALITY and lower[j] < x[j] < upper[j]:
            found[count], count = j, count + 1
    return count


@inlined
def list_moved(lower: Floats, upper: Floats, old_lower: Floats, old_upper: Floats, found: Indices) -> int:
    count = 0
    for j in range(len(lower)):
        if lower[j] != old_lower[j] or upper[j] != old_upper[j]:
            found[count], count = j, count + 1
    return count


@inlined
def adopt_whole_bounds(integers: Indices, implied: Floats, lower: Floats, upper: Floats) -> bool:
    """False if any of the implied bounds cross."""
    for j in integers:
        lower[j], upper[j] = implied[0, j], implied[1, j]
    crossed = 0
    for j in range(len(lower)):
        crossed += implied[0, j] > implied[1, j] + _CROSSING + ROUNDING * abs(implied[1, j])
    return crossed == 0


@kernel
def fix_by_costs(
    integers: Indices,
    d: Floats,
    bound: float,
    cutoff: float,
    from_lower: Floats,
    from_upper: Floats,
    lower: Floats,
    upper: Floats,
    found: Floats,
) -> int:
    """Each tightened bound leaves its key, its value, and whether it fixes its column."""
    count, room = 0, max(cutoff - bound, 0.0) + ROUNDING * abs(bound)
    for j in integers:
        if abs(d[j]) > _LEAST_COST:
            steps, rising = np.floor(room / abs(d[j]) * (1 + ROUNDING) + 1e-6), d[j] > 0
            limit = from_lower[j] + steps if rising else from_upper[j] - steps
            if (
                (limit < upper[j] if rising else limit > lower[j])
                and steps < LARGEST_BOUND
                and abs(limit) < LARGEST_BOUND
            ):
                if rising:
                    upper[j] = limit
                else:
                    lower[j] = limit
                found[0, count], found[1, count], found[2, count] = j + len(d) * rising, limit, steps == 0
                count += 1
    return count
