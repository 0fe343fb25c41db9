"""How far a floating-point answer may miss. docs/checking.md explains the rule."""

import numpy as np

from farkas.arrays import Floats

ROUNDING = 1e-12  # of the terms of a sum: what arithmetic in doubles may have lost
DATA_ROUNDING = 1e-15  # of a term whose variable is whole, so that only its coefficient was rounded
PRIMAL, PRIMAL_FLOOR = 1e-6, 1e-9
DUAL, DUAL_FLOOR = 1e-7, 1e-11
GAP, GAP_FLOOR = 1e-7, 1e-9
SEARCH_GAP_FLOOR = 1e-6  # a search's bound comes from relaxations that are themselves solved to a tolerance
RAY = 1e-9  # of the terms of a sum that should cancel
FARKAS_MARGIN = 1e-14  # of the terms of the contradiction
WHOLE_BOUND = 1e-9  # an integer's bound this near a whole number is that number


def allowance(size: Floats, unit: Floats | float, tolerance: float, floor: float) -> Floats:
    """The violation allowed in a sum whose terms add up to `size` in magnitude, and whose coefficients reach `unit`.

    It is relative for small terms, so that a model in tiny units is held to account; and absolute for large ones, so
    that a big-M cannot hide a violation.
    """
    allowed: Floats = np.minimum(tolerance * size + floor * np.minimum(unit, 1.0), tolerance)
    return allowed
