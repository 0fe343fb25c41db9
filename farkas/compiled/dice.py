"""Random numbers for compiled loops, by SplitMix64. The caller owns the state, so that a seed fixes a run."""

import numpy as np
from numpy.typing import NDArray

from farkas.compiled.jit import inlined, signed, subroutine

Dice = NDArray[np.uint64]


def dice_for(seed: int) -> Dice:
    return np.array([seed], dtype=np.uint64)


@subroutine
def uniform(dice: Dice) -> float:
    """In [0, 1)."""
    z = dice[0] = dice[0] + np.uint64(0x9E3779B97F4A7C15)
    z = (z ^ (z >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    z = (z ^ (z >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return signed(z >> np.uint64(11)) * 2.0**-53


@inlined
def below(dice: Dice, end: int) -> int:
    return int(uniform(dice) * end)
