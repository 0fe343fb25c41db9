"""A dense dual simplex method on the rows of a boxed system, for few variables.

It starts at the box's best corner, which is dual feasible, and brings in the most violated row until none is. Ties in
the ratio test go by the rows of the inverse, so (cᵀx, x₁, …, x_d) falls lexicographically, and no basis comes twice.
"""

from typing import NamedTuple

import numpy as np

from farkas.arrays import Floats, Indices
from farkas.compiled.jit import inlined, kernel

UNFINISHED, OPTIMAL, INFEASIBLE = 0, 1, 2
TOLERANCE = 1e-13  # of the terms of a sum, below which it counts as 0
PIVOTS_PER_VARIABLE = 500  # after which rounding errors must have caused a cycle


class Basis(NamedTuple):
    rows: Indices  # d tight ones; on INFEASIBLE, the last entry is the row that contradicts them
    table: Floats  # row 0 is the multipliers cᵀA_B⁻¹, and the others are A_B⁻¹
    point: Floats  # p and q
    weights: Floats  # the entering row, as a sum of the tight ones
    pivots: Indices


def corner_basis(c: Floats) -> Basis:
    """For one objective, or for each of a stack."""
    *stack, d = c.shape
    rows = np.zeros((*stack, d + 1), dtype=np.int64)
    table = np.zeros((*stack, d + 1, d))
    rows[..., :d], table[..., 0, :] = np.arange(d) + d * (c < 0), np.abs(c)
    table[..., 1 + np.arange(d), np.arange(d)] = np.where(c < 0, -1.0, 1.0)
    return Basis(rows, table, np.zeros((*stack, 2, d)), np.zeros((*stack, d)), np.zeros((*stack, 1), dtype=np.int64))


def optimize_each(A: Floats, b: Floats, c: Floats) -> tuple[Indices, Floats, Floats, Indices]:
    """For a stack of boxed systems: the tight rows, the points, the multipliers, and the pivots or −1."""
    bases = corner_basis(c)
    _optimize_each(A, b, bases, TOLERANCE, PIVOTS_PER_VARIABLE * c.shape[1])
    return bases.rows[:, :-1], bases.point[:, 0], bases.table[:, 0], bases.pivots[:, 0]


@kernel
def _optimize_each(A: Floats, b: Floats, bases: Basis, tolerance: float, iterations: int) -> None:
    for k in range(len(b)):
        basis = Basis(bases.rows[k], bases.table[k], bases.point[k], bases.weights[k], bases.pivots[k])
        if optimize(A[k], b[k], basis, tolerance, iterations) != OPTIMAL:
            basis.pivots[0] = -1


@kernel
def optimize(A: Floats, b: Floats, basis: Basis, tolerance: float, iterations: int) -> int:
    rows, table, point, weights, pivots = basis
    d = A.shape[1]
    for _ in range(iterations):
        for j in range(d):
            point[0, j] = _coordinate(table, j, rows, b, tolerance, False)
            point[1, j] = _coordinate(table, j, rows, b, tolerance, True)
        rows[d] = entering = _most_violated(A, b, point, tolerance)
        if entering < 0:
            return OPTIMAL
        leaving = -1
        for s in range(d):
            total, size = 0.0, 0.0
            for j in range(d):
                total = total + A[entering, j] * table[1 + j, s]
                size = size + abs(A[entering, j] * table[1 + j, s])
            weights[s] = total if abs(total) > 100 * tolerance * size else 0.0
            if weights[s] > 0 and (leaving < 0 or _has_smaller_ratio(table, weights, s, leaving, tolerance)):
                leaving = s
        if leaving < 0:
            return INFEASIBLE
        for r in range(d + 1):
            factor = table[r, leaving] / weights[leaving]
            for s in range(d):
                rest = table[r, s] - factor * weights[s]
                table[r, s] = rest if abs(rest) > tolerance * abs(table[r, s]) else 0.0
            table[r, leaving] = factor
        rows[leaving] = entering
        pivots[0] += 1
    return UNFINISHED


@inlined
def _coordinate(table: Floats, j: int, rows: Indices, b: Floats, tolerance: float, of_m: bool) -> float:
    d, total, size = table.shape[1], 0.0, 0.0
    for s in range(d):
        term = table[1 + j, s] * ((1.0 if rows[s] < 2 * d else 0.0) if of_m else b[rows[s]])
        total, size = total + term, size + abs(term)
    return total if abs(total) > tolerance * size else 0.0


@inlined
def _most_violated(A: Floats, b: Floats, point: Floats, tolerance: float) -> int:
    """By distance: first in the part of M, where there is one, and then in the plain part."""
    d, far = A.shape[1], False
    for j in range(d):
        far = far or point[1, j] != 0
    worst, worst_part, largest = -1, 0, 0.0
    for i in range(0 if far else 2 * d, len(b)):
        part, excess = 1, 0.0
        if far:
            excess = _distance(A, i, point, 1, 1.0 if i < 2 * d else 0.0, tolerance)
        if excess == 0 and worst_part == 0:
            part, excess = 0, -b[i]
            for j in range(d):
                excess += A[i, j] * point[0, j]
            if excess > 0:
                excess = _distance(A, i, point, 0, b[i], tolerance)
        if excess > 0 and (part > worst_part or excess > largest):
            worst, worst_part, largest = i, part, excess
    return worst


@inlined
def _distance(A: Floats, i: int, point: Floats, part: int, side: float, tolerance: float) -> float:
    total, size, length = -side, abs(side), 1e-300
    for j in range(A.shape[1]):
        total = total + A[i, j] * point[part, j]
        size = size + abs(A[i, j] * point[part, j])
        length += abs(A[i, j])
    return total / length if abs(total) > 100 * tolerance * size else 0.0


@inlined
def _has_smaller_ratio(table: Floats, weights: Floats, s: int, other: int, tolerance: float) -> bool:
    for r in range(len(table)):
        first, second = table[r, s] * weights[other], table[r, other] * weights[s]
        if abs(first - second) > tolerance * (abs(first) + abs(second)):
            return bool(first < second)
    return False
