"""Seidel's recursion on the rows of a boxed system, as a loop that can pause. Uncompiled, it runs on rationals too.

A point has three parts, p + uU + qM: U is a large number, and M a symbol larger than every number. Kept apart, the
large parts cost the small one no precision. At depth k there are k tight rows and k eliminated variables, and
`frames[k]` writes every variable in terms of those that remain: x = F·(x, 1, U, M). Rows are tested as they were
given, so none is ever copied or projected.
"""

from typing import NamedTuple

from farkas.arrays import Indices, Scalars
from farkas.compiled.jit import inlined, kernel

PAUSED, OPTIMAL, INFEASIBLE = 0, 1, 2
PLAIN, NUMERIC, SYMBOLIC = 0, 1, 2  # the parts
DEPTH, FIXING, VIOLATION_TESTS, BASIS_COMPUTATIONS = range(4)


class Problem(NamedTuple):
    A: Scalars
    b: Scalars
    c: Scalars
    box_part: int  # in which the box's sides are 1; the cut's side is U
    large: float  # U
    tolerance: float


class State(NamedTuple):
    frames: Scalars  # (d + 1) × d × (d + 3)
    tight: Indices  # per depth, the row that was made tight; the next depth sees only the rows before it
    eliminated: Indices  # per depth, the variable that the tight row removed
    position: Indices  # per depth, the next row to test
    point: Scalars  # by part: the optimum of the rows seen
    reduced: Scalars  # the last violated row, in the remaining variables
    counts: Indices  # FIXING is the depth at which the point was computed: tight[:FIXING] fix it


@kernel
def advance(lp: Problem, state: State, budget: int) -> int:
    """Work until the end, or until a new optimum after at least `budget` operations."""
    frames, tight, eliminated, position, point, reduced, counts = state
    d = len(lp.c)
    if counts[BASIS_COMPUTATIONS] == 0:
        _best_corner(lp, frames[0], point)
        counts[BASIS_COMPUTATIONS] = 1
    while True:
        depth = counts[DEPTH]
        end = len(lp.b) if depth == 0 else tight[depth - 1]
        i = _first_violated(lp, position[depth], end, point)
        tests = max(min(i + 1, end) - max(position[depth], 2 * d + 1), 0)  # the box is part of a basis computation
        counts[VIOLATION_TESTS] += tests
        budget -= tests
        if i == end:
            if depth == 0:
                return OPTIMAL
            counts[DEPTH] = depth - 1
            continue
        tight[depth], position[depth] = i, i + 1
        counts[FIXING] = depth + 1
        eliminated[depth] = -1 if depth == d else _eliminate(lp, i, frames[depth], frames[depth + 1], reduced)
        if eliminated[depth] < 0:
            return INFEASIBLE
        _best_corner(lp, frames[depth + 1], point)
        counts[DEPTH], position[depth + 1] = depth + 1, 0
        counts[BASIS_COMPUTATIONS] += 1
        budget -= d * d
        if budget < 0:
            return PAUSED


@inlined
def _first_violated(lp: Problem, start: int, end: int, point: Scalars) -> int:
    A, b, d = lp.A, lp.b, len(lp.c)
    plain = True
    for j in range(d):
        plain = plain and point[NUMERIC, j] == 0 and point[SYMBOLIC, j] == 0
    if not plain:
        for i in range(start, end):
            if _is_violated(lp, i, point):
                return i
        return end
    for i in range(max(start, 2 * d + 1), end):
        activity = A[i, 0] * point[PLAIN, 0]
        for j in range(1, d):
            activity += A[i, j] * point[PLAIN, j]
        if activity > b[i] and _excess(lp, i, point, PLAIN) > 0:
            return i
    return end


@inlined
def _is_violated(lp: Problem, i: int, point: Scalars) -> bool:
    excess = _excess(lp, i, point, SYMBOLIC)
    if excess == 0:
        excess = _excess(lp, i, point, NUMERIC) * lp.large + _excess(lp, i, point, PLAIN)
    return excess > 0


@inlined
def _side(lp: Problem, i: int, part: int) -> float:
    d = len(lp.c)
    is_one = (i < 2 * d and part == lp.box_part) or (i == 2 * d and part == NUMERIC)
    side: float = lp.b[i] if part == PLAIN else lp.A[0, 0] * (1 if is_one else 0)  # A[0, 0] is 1, of the right type
    return side


@inlined
def _excess(lp: Problem, i: int, point: Scalars, part: int) -> float:
    total = -_side(lp, i, part)
    size = abs(total)
    for j in range(len(lp.c)):
        total += lp.A[i, j] * point[part, j]
        size += abs(lp.A[i, j] * point[part, j])
    return _unless_noise(lp, total, size)


@inlined
def _eliminate(lp: Problem, i: int, frame: Scalars, below: Scalars, reduced: Scalars) -> int:
    """Write into `below` the frame in which row i is tight. Returns the variable removed, or −1 if none can be."""
    d = len(lp.c)
    for j in range(d + 3):
        total = -_side(lp, i, j - d) if j >= d else 0 * lp.b[i]
        size = abs(total)
        for r in range(d):
            total += lp.A[i, r] * frame[r, j]
            size += abs(lp.A[i, r] * frame[r, j])
        reduced[j] = _unless_noise(lp, total, size)
    pivot = 0
    for j in range(d):
        if abs(reduced[j]) > abs(reduced[pivot]):
            pivot = j
    if reduced[pivot] == 0:
        return -1
    for r in range(d):
        factor = frame[r, pivot] / reduced[pivot]
        for j in range(d + 3):
            change = factor * reduced[j]
            below[r, j] = _unless_noise(lp, frame[r, j] - change, abs(change))
    return pivot


@inlined
def _best_corner(lp: Problem, frame: Scalars, point: Scalars) -> None:
    """Send each remaining variable to the end of the box at which (cᵀx, x₁, …, x_d) is lexicographically larger."""
    d = len(lp.c)
    for r in range(d):
        for part in range(3):
            point[part, r] = frame[r, d + part]
    for j in range(d):
        if frame[j, j] != 0:
            slope = size = 0 * frame[j, j]
            for r in range(d):
                slope += lp.c[r] * frame[r, j]
                size += abs(lp.c[r] * frame[r, j])
            slope = _unless_noise(lp, slope, size)
            for r in range(d):
                if slope == 0:
                    slope = frame[r, j]
            for r in range(d):
                change = frame[r, j] if slope > 0 else -frame[r, j]
                point[lp.box_part, r] = _unless_noise(lp, point[lp.box_part, r] + change, abs(change))


@inlined
def _unless_noise(lp: Problem, total: float, size: float) -> float:
    return total if abs(total) > lp.tolerance * size else 0 * size
