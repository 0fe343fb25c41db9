"""Models in a neutral form, for each modelling library to build. It imports nothing, so any Python can use it."""

import random
from typing import NamedTuple


class Model(NamedTuple):
    maximize: bool
    costs: list
    columns: list  # lower, upper, integer
    rows: list  # coefficients, relation, right-hand side
    offset: float = 0


def _market_split():
    rng = random.Random(1)
    weights = [[rng.randrange(100) for _ in range(50)] for _ in range(6)]
    rows = [
        (row + [(k == 2 * i) - (k == 2 * i + 1) for k in range(12)], "=", sum(row) // 2)
        for i, row in enumerate(weights)
    ]
    return Model(False, [0] * 50 + [1] * 12, [(0, 1, True)] * 50 + [(0, None, False)] * 12, rows)


PLAIN = (0, None, False)
OPTIMAL = {
    "max": Model(
        True, [13, 23, 1], [PLAIN] * 3, [([5, 15, 9], "<", 480), ([4, 4, 1], "<", 160), ([35, 20, 0], "<", 1190)], 7
    ),
    "min": Model(
        False, [2, 3, -1], [PLAIN, (None, None, False), (1, 4, False)], [([1, 1, 0], ">", 5), ([1, -2, 1], "=", 3)]
    ),
    "integer": Model(
        True, [5, 4, 0.5], [(0, None, True), (0, 9, True), (0, 1, False)], [([6, 4, 1], "<", 24.5), ([1, 2, 0], "<", 6)]
    ),
}
INFEASIBLE = Model(True, [1, 1], [(0, 3, False), PLAIN], [([1, -1], ">", 5), ([1, 1], "<", 20)])
UNBOUNDED = Model(True, [1, 1], [PLAIN] * 2, [([1, -1], "<", 1)])
ENDLESS = _market_split()


def weighted(coefficients, variables):
    return sum(a * x for a, x in zip(coefficients, variables, strict=True) if a)


def constraint(row, variables):
    left, relation, right = weighted(row[0], variables), *row[1:]
    return left <= right if relation == "<" else left >= right if relation == ">" else left == right
