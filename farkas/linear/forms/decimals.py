"""Makes whole numbers of the short decimals that most models are written in."""

import numpy as np

from farkas.arrays import Floats, Indices
from farkas.problems.linear import Sparse

_MOST_DECIMALS = 9
_COMPUTED = 1e-14  # a number that is this near to a decimal, for its size, is that decimal


def whole_multipliers(numbers: Floats, groups: Indices | None, count: int) -> Floats:
    """For each group, the least power of ten that makes its numbers whole; inf where that takes too many digits."""
    multipliers, pending = np.ones(count), np.arange(len(numbers))
    for decimals in range(_MOST_DECIMALS + 1):
        scaled = numbers[pending] * 10.0**decimals
        pending = pending[np.abs(scaled - np.round(scaled)) > _COMPUTED * np.abs(scaled)]
        owners = np.zeros_like(pending) if groups is None else groups[pending]
        multipliers[owners] = 10.0 ** (decimals + 1) if decimals < _MOST_DECIMALS else np.inf
    return multipliers


def row_of_entries(A: Sparse) -> Indices:
    return np.repeat(np.arange(A.shape[0]), np.diff(A.indptr))
