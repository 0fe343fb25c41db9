"""One factorization solves a system and its transpose, whatever the sizes of the entries and of the answer."""

import random

import numpy as np
import pytest
from gmpy2 import mpq

from farkas.linear.exact.lifting import RationalSystem
from farkas.monitor import Monitor

NUMBERS = {
    "whole": lambda generator: mpq(generator.randint(1, 9)),
    "decimals": lambda generator: mpq(generator.randint(1, 10**6), 10 ** generator.randrange(9)),
    "fractions": lambda generator: mpq(generator.randint(1, 999), generator.randint(1, 999)),
    "extremes": lambda generator: generator.randint(1, 99) * mpq(10) ** generator.randint(-200, 200),
}


@pytest.mark.parametrize("kind", NUMBERS)
def test_both_solutions_satisfy_their_systems(kind):
    for seed in range(25):
        generator = random.Random(seed)
        n = generator.randint(1, 12)
        signed = [generator.choice((0, 0, 1, -1)) * NUMBERS[kind](generator) for _ in range(n * n + n)]
        *rows, side = np.array(signed, dtype=object).reshape(n + 1, n)
        A = np.array(rows)
        A[range(n), range(n)] = np.abs(A).sum(axis=1) + NUMBERS[kind](generator)  # dominant, and so regular
        A = A[generator.sample(range(n), n)]
        i, j = np.nonzero(A != 0)
        system = RationalSystem(n, i, j, A[i, j], Monitor.endless())
        assert (A @ system.solve(side).fractions() == side).all(), seed
        assert (A.T @ system.solve_transposed(side).fractions() == side).all(), seed
