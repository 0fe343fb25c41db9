"""Slow and plain answers in fractions, from no code of the product's."""

import math
from itertools import product

from gmpy2 import mpq


def exact(number):
    return mpq(str(number))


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
        costed = [(c[k], row) for k, row in zip(basis, table, strict=True) if c[k]]
        gains = (j for j in range(first, len(c)) if c[j] > sum(cost * row[j] for cost, row in costed))
        if (j := next(gains, None)) is None:
            return sum(cost * row[-1] for cost, row in costed)
        ratios = [(mpq(row[-1]) / row[j], basis[i], i) for i, row in enumerate(table) if row[j] > 0]
        if not ratios:
            return None
        _pivot(table, basis, min(ratios)[2], j)


def _pivot(table, basis, i, j):
    inverse = 1 / mpq(table[i][j])
    table[i], basis[i] = [value * inverse for value in table[i]], j
    for k, row in enumerate(table):
        if k != i and (factor := row[j]):
            table[k] = [value - factor * other if other else value for value, other in zip(row, table[i], strict=True)]


def integer_optimum(problem):
    """(status, objective), by trying every value of the integer variables, and each semi-continuous one off and on."""
    n, best = len(problem["c"]), max if problem["sense"] == "max" else min
    marks = problem.get("integer", [False] * n), problem.get("semicontinuous", [False] * n)
    choices = [_choices(*column) for column in zip(problem["col_lower"], problem["col_upper"], *marks, strict=True)]
    rest = [j for j in range(n) if not marks[0][j]]
    rows = [[exact(a) for a in row] for row in (problem["c"], *problem["A"])]
    sides = [[None if side is None else exact(side) for side in problem[name]] for name in ("row_lower", "row_upper")]
    values = []
    for chosen in product(*choices):
        fixed = [(j, chosen[j][0]) for j in range(n) if marks[0][j] and chosen[j][0]]
        cost, *used = (sum(row[j] * value for j, value in fixed) for row in rows)
        lower, upper = ([None if b is None else b - a for a, b in zip(used, each, strict=True)] for each in sides)
        if not rest:
            values += [cost] * (all(b is None or b <= 0 for b in lower) and all(b is None or b >= 0 for b in upper))
            continue
        c, *A = ([row[j] for j in rest] for row in rows)
        box = {"col_lower": [chosen[j][0] for j in rest], "col_upper": [chosen[j][1] for j in rest]}
        status, value = lp_optimum(
            {"sense": problem["sense"], "c": c, "A": A, "row_lower": lower, "row_upper": upper} | box
        )
        if status == "unbounded":
            return status, None
        values += [] if value is None else [cost + value]
    return ("optimal", best(values) + exact(problem.get("offset", 0))) if values else ("infeasible", None)


def _choices(lower, upper, whole, optional):
    ranges = (
        [(v, v) for v in range(math.ceil(exact(lower)), math.floor(exact(upper)) + 1)] if whole else [(lower, upper)]
    )
    return ranges + [(0, 0)] * optional


def is_feasible(problem, x, slack=0):
    values = [_dot(row, x) for row in problem["A"]] + [exact(v) for v in x]
    lowers, uppers = problem["row_lower"] + problem["col_lower"], problem["row_upper"] + problem["col_upper"]
    return all(
        (lower is None or value >= exact(lower) - slack) and (upper is None or value <= exact(upper) + slack)
        for value, lower, upper in zip(values, lowers, uppers, strict=True)
    )


def _dot(row, x):
    return sum(exact(a) * exact(v) for a, v in zip(row, x, strict=True))
