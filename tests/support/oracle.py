"""Slow and plain answers in fractions, from no code of the product's."""

import math
from fractions import Fraction
from itertools import product


def exact(number):
    return Fraction(str(number))


def lp_optimum(problem):
    """(status, objective) of an LP in the array form, by the two-phase method with Bland's rule."""
    n, sign = len(problem["c"]), 1 if problem["sense"] == "max" else -1
    units = [[int(j == k) for k in range(n)] for j in range(n)]
    lowers, uppers = problem["row_lower"] + problem["col_lower"], problem["row_upper"] + problem["col_upper"]
    halfspaces = []
    for row, lower, upper in zip(problem["A"] + units, lowers, uppers, strict=True):
        for side, bound in ((1, upper), (-1, lower)):
            if bound is not None:
                halfspaces.append(([side * exact(a) for a in row], side * exact(bound)))
    # The columns are one artificial variable, x⁺, x⁻, the slacks and the right side.
    m = len(halfspaces)
    table = [[-1, *a, *(-v for v in a), *(int(i == k) for k in range(m)), b] for i, (a, b) in enumerate(halfspaces)]
    basis = [1 + 2 * n + i for i in range(m)]
    if any(row[-1] < 0 for row in table):
        _pivot(table, basis, min(range(m), key=lambda i: table[i][-1]), 0)
        if _maximize(table, basis, [-1] + [0] * (2 * n + m), first=0) < 0:
            return "infeasible", None
        if 0 in basis:
            i = basis.index(0)
            _pivot(table, basis, i, next(j for j in range(1, 1 + 2 * n + m) if table[i][j]))
    c = [sign * exact(cost) for cost in problem["c"]]
    best = _maximize(table, basis, [0, *c, *(-v for v in c)] + [0] * m, first=1)
    return ("unbounded", None) if best is None else ("optimal", sign * best + exact(problem.get("offset", 0)))


def _maximize(table, basis, c, first):
    while True:
        gains = (
            j for j in range(first, len(c)) if c[j] > sum(c[k] * row[j] for k, row in zip(basis, table, strict=True))
        )
        if (j := next(gains, None)) is None:
            return sum(c[k] * row[-1] for k, row in zip(basis, table, strict=True))
        ratios = [(Fraction(row[-1]) / row[j], basis[i], i) for i, row in enumerate(table) if row[j] > 0]
        if not ratios:
            return None
        _pivot(table, basis, min(ratios)[2], j)


def _pivot(table, basis, i, j):
    table[i], basis[i] = [Fraction(value) / table[i][j] for value in table[i]], j
    for k, row in enumerate(table):
        if k != i and row[j]:
            table[k] = [value - row[j] * other for value, other in zip(row, table[i], strict=True)]


def integer_optimum(problem):
    """(status, objective), by trying every value of the integer variables."""
    boxes = zip(problem["col_lower"], problem["col_upper"], problem["integer"], strict=True)
    choices = [
        [(v, v) for v in range(math.ceil(lower), math.floor(upper) + 1)] if whole else [(lower, upper)]
        for lower, upper, whole in boxes
    ]
    values = []
    for fixed in product(*choices):
        lower, upper = map(list, zip(*fixed, strict=True))
        if all(problem["integer"]):
            values += [_dot(problem["c"], lower)] if is_feasible(problem, lower) else []
        elif (rest := lp_optimum(problem | {"col_lower": lower, "col_upper": upper}))[0] == "optimal":
            values.append(rest[1])
    return ("optimal", (max if problem["sense"] == "max" else min)(values)) if values else ("infeasible", None)


def is_feasible(problem, x, slack=0):
    values = [_dot(row, x) for row in problem["A"]] + [exact(v) for v in x]
    lowers, uppers = problem["row_lower"] + problem["col_lower"], problem["row_upper"] + problem["col_upper"]
    return all(
        (lower is None or value >= exact(lower) - slack) and (upper is None or value <= exact(upper) + slack)
        for value, lower, upper in zip(values, lowers, uppers, strict=True)
    )


def _dot(row, x):
    return sum(exact(a) * exact(v) for a, v in zip(row, x, strict=True))
