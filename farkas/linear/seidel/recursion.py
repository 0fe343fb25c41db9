"""Seidel's recursion on max cᵀx, Ax ≤ b, as a loop that can pause.

The first 2d rows are the box −M ≤ xⱼ ≤ M, where M is a symbol larger than every number, so a point is p + qM. At
depth k there are k tight rows and k eliminated variables, and `frames[k]` writes every variable in terms of those
that remain: x = F·(x, 1, M). Rows are tested as they were given, so none is ever copied or projected.
"""

from typing import NamedTuple

import numpy as np

from farkas.arrays import Floats, Indices
from farkas.jit import kernel

PAUSED, OPTIMAL, INFEASIBLE = 0, 1, 2
DEPTH, FIXING, VIOLATION_TESTS, BASIS_COMPUTATIONS = range(4)


class State(NamedTuple):
    frames: Floats  # (d + 1) × d × (d + 2)
    tight: Indices  # per depth, the row that was made tight; the next depth sees only the rows before it
    eliminated: Indices  # per depth, the variable that the tight row removed
    position: Indices  # per depth, the next row to test
    point: Floats  # p and q: the optimum of the rows seen
    reduced: Floats  # the last violated row, in the remaining variables
    counts: Indices  # FIXING is the depth at which the point was computed: tight[:FIXING] fix it


def initial_state(c: Floats) -> State:
    d = len(c)
    frames = np.zeros((d + 1, d, d + 2))
    frames[0] = np.eye(d, d + 2)
    tight, eliminated, position = np.zeros((3, d + 1), dtype=np.int64)
    state = State(frames, tight, eliminated, position, np.zeros((2, d)), np.zeros(d + 2), np.zeros(4, dtype=np.int64))
    _best_corner(c, frames[0], state.point, 0.0)
    state.counts[BASIS_COMPUTATIONS] = 1
    return state


@kernel
def advance(A: Floats, b: Floats, c: Floats, state: State, tolerance: float, budget: int) -> int:
    """Work until the end, or until a new optimum after at least `budget` operations."""
    frames, tight, eliminated, position, point, reduced, counts = state
    d = len(c)
    while True:
        depth = counts[DEPTH]
        end = len(b) if depth == 0 else tight[depth - 1]
        i = _first_violated(A, b, position[depth], end, point, tolerance)
        tests = min(i + 1, end) - position[depth]
        counts[VIOLATION_TESTS] += tests
        budget -= tests
        if i == end:
            if depth == 0:
                return OPTIMAL
            counts[DEPTH] = depth - 1
            continue
        tight[depth], position[depth] = i, i + 1
        counts[FIXING] = depth + 1
        eliminated[depth] = _eliminate(A[i], b[i], i < 2 * d, frames[depth], frames[depth + 1], reduced, tolerance)
        if eliminated[depth] < 0:
            return INFEASIBLE
        _best_corner(c, frames[depth + 1], point, tolerance)
        counts[DEPTH], position[depth + 1] = depth + 1, 0
        counts[BASIS_COMPUTATIONS] += 1
        budget -= d * d
        if budget < 0:
            return PAUSED


@kernel
def _first_violated(A: Floats, b: Floats, start: int, end: int, point: Floats, tolerance: float) -> int:
    d = A.shape[1]
    finite = True
    for j in range(d):
        finite = finite and point[1, j] == 0
    for i in range(max(start, 2 * d) if finite else start, end):
        if not finite:
            excess = _excess(A, i, point, 1, 1 if i < 2 * d else 0, tolerance)
            if excess > 0:
                return i
            if excess < 0:
                continue
        activity = A[i, 0] * point[0, 0]
        for j in range(1, d):
            activity += A[i, j] * point[0, j]
        if activity > b[i] and _excess(A, i, point, 0, b[i], tolerance) > 0:
            return i
    return end


@kernel
def _excess(A: Floats, i: int, point: Floats, part: int, side: float, tolerance: float) -> float:
    total, size = -side, abs(side)
    for j in range(A.shape[1]):
        total += A[i, j] * point[part, j]
        size += abs(A[i, j] * point[part, j])
    return _unless_noise(total, size, tolerance)


@kernel
def _eliminate(
    a: Floats, side: float, of_box: bool, frame: Floats, below: Floats, reduced: Floats, tolerance: float
) -> int:
    """Write into `below` the frame in which aᵀx = side holds. Returns the variable removed, or −1 if none can be."""
    d = len(a)
    for j in range(d + 2):
        total = -side if j == d else -1.0 if j == d + 1 and of_box else 0.0
        size = abs(total)
        for r in range(d):
            total += a[r] * frame[r, j]
            size += abs(a[r] * frame[r, j])
        reduced[j] = _unless_noise(total, size, tolerance)
    pivot = 0
    for j in range(d):
        if abs(reduced[j]) > abs(reduced[pivot]):
            pivot = j
    if reduced[pivot] == 0:
        return -1
    for r in range(d):
        factor = frame[r, pivot] / reduced[pivot]
        for j in range(d + 2):
            change = factor * reduced[j]
            below[r, j] = _unless_noise(frame[r, j] - change, abs(change), tolerance)
        below[r, pivot] = 0
    return pivot


@kernel
def _best_corner(c: Floats, frame: Floats, point: Floats, tolerance: float) -> None:
    """Send each remaining variable to the end of the box at which (cᵀx, x₁, …, x_d) is lexicographically larger."""
    d = len(c)
    for r in range(d):
        point[0, r], point[1, r] = frame[r, d], frame[r, d + 1]
    for j in range(d):
        slope, size = 0.0, 0.0
        for r in range(d):
            slope += c[r] * frame[r, j]
            size += abs(c[r] * frame[r, j])
        slope = _unless_noise(slope, size, tolerance)
        for r in range(d):
            if slope == 0:
                slope = frame[r, j]
        for r in range(d):
            change = frame[r, j] if slope > 0 else -frame[r, j]
            point[1, r] = _unless_noise(point[1, r] + change, abs(change), tolerance)


@kernel
def _unless_noise(total: float, size: float, tolerance: float) -> float:
    return total if abs(total) > tolerance * size else 0.0
