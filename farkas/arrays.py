"""Names for the array types that the whole project uses."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Indices: TypeAlias = NDArray[np.int64]
Flags: TypeAlias = NDArray[np.bool_]
Codes: TypeAlias = NDArray[np.int8]
# Unsigned, so that compiled code does not test each index for being negative.
Positions: TypeAlias = NDArray[np.uint32]
# Either doubles or, with dtype object, rationals.
Scalars: TypeAlias = NDArray[Any]


def compact(array: Scalars) -> Scalars:
    """Only the first entry, where the array is one value broadcast."""
    return array[:1] if array.strides == (0,) else array


def outside(values: Floats, lower: Floats, upper: Floats, margin: float = 0.0) -> Flags:
    """Which values are not between their bounds, by the margin. A bound that is one value for all costs less."""
    lower, upper = compact(lower), compact(upper)
    inside = values <= (upper - margin if margin else upper)
    if len(lower) != 1 or lower[0] > -np.inf:
        inside &= values >= (lower + margin if margin else lower)
    return ~inside


def sorted_distinct(values: Indices) -> Indices:
    """Of numbers from 0 on. For long arrays, sorting is several times faster than the hashing of np.unique."""
    ordered = np.sort(values)
    distinct: Indices = ordered[np.diff(ordered, prepend=-1) != 0]
    return distinct
