"""The loop of the ellipsoid method, for min cᵀz, Gz ≤ h with rows of length 1.

The ellipsoid is {centre + Bu : ‖u‖ ≤ 1}, so its matrix Q = BBᵀ stays positive definite whatever the rounding.
"""

from typing import NamedTuple

import numpy as np

from farkas.arrays import Floats, Indices
from farkas.compiled.jit import inlined, kernel, reordered

PAUSED, COLLAPSED, BEYOND_VERTICES = 0, 1, 2
OBJECTIVE_CUT, BOX_CUT = -1, -2
ITERATIONS, LAST_CUT = 0, 1
LOG_VOLUME, BEST_VALUE, DEPTH = 0, 1, 2
_GAP = 1e-10
_OVERHANG = 4  # times n: how far the ellipsoid may reach past the box, in half-widths


class Task(NamedTuple):
    G: Floats
    h: Floats  # already loosened
    c: Floats
    half_width: float  # of a box that holds all points of interest
    least_vertex_value: float
    least_log_volume: float
    deep: bool


class Ellipsoid(NamedTuple):
    centre: Floats
    B: Floats
    best: Floats  # the best feasible centre
    normal: Floats  # of the last cut
    image: Floats
    axis: Floats
    counts: Indices
    reals: Floats


@kernel
def advance(task: Task, e: Ellipsoid, iterations: int) -> int:
    for _ in range(iterations):
        if e.reals[LOG_VOLUME] < task.least_log_volume:
            return COLLAPSED
        cut, excess = _choose_cut(task, e)
        if cut == OBJECTIVE_CUT:
            value = _dot(task.c, e.centre)
            if value < e.reals[BEST_VALUE]:
                e.reals[BEST_VALUE] = value
                for j in range(len(e.centre)):
                    e.best[j] = e.centre[j]
            if value < task.least_vertex_value:
                return BEYOND_VERTICES
            excess = value - e.reals[BEST_VALUE]
        width = _width(e)
        # The objective cannot fall by more than the width within the ellipsoid, which holds every better point.
        if not width > 0 or (cut == OBJECTIVE_CUT and width - excess <= _GAP * (1 + abs(e.reals[BEST_VALUE]))):
            return COLLAPSED
        depth = excess / width if task.deep or excess < 0 else 0.0
        if depth >= 1:
            return COLLAPSED
        _shrink(e, depth)
        e.counts[LAST_CUT], e.reals[DEPTH] = cut, depth
        e.counts[ITERATIONS] += 1
    return PAUSED


@inlined
def _choose_cut(task: Task, e: Ellipsoid) -> tuple[int, float]:
    """The most violated row, or else the objective, with the amount by which the centre violates it.

    An axis that no row cuts grows without end, and would take all precision with it. A shallow cut by the box's side
    trims it.
    """
    n, cut, excess = len(e.centre), OBJECTIVE_CUT, 0.0
    j = e.counts[ITERATIONS] % n
    if _dot(e.B[j], e.B[j]) > (_OVERHANG * n * task.half_width) ** 2 or abs(e.centre[j]) > task.half_width:
        e.normal[:] = 0.0
        e.normal[j] = 1.0 if e.centre[j] >= 0 else -1.0
        return BOX_CUT, abs(e.centre[j]) - task.half_width
    for i in range(len(task.h)):
        violation = _dot(task.G[i], e.centre) - task.h[i]
        if violation > excess:
            cut, excess = i, violation
    for j in range(n):
        e.normal[j] = task.G[cut, j] if cut >= 0 else task.c[j]
    return cut, excess


@inlined
def _width(e: Ellipsoid) -> float:
    """√(aᵀQa) for the cut's normal a. Leaves Bᵀa, scaled to length 1, in `image`."""
    n = len(e.centre)
    e.image[:] = 0.0
    for i in range(n):
        for j in range(n):
            e.image[j] += e.B[i, j] * e.normal[i]
    width = float(np.sqrt(_dot(e.image, e.image)))
    for j in range(n):
        e.image[j] /= width
    return width


@inlined
def _shrink(e: Ellipsoid, depth: float) -> None:
    """To the least ellipsoid around the part that the cut leaves. In one dimension that is the part itself."""
    n = len(e.centre)
    along = n * (1 - depth) / (n + 1)
    across = np.sqrt(n * n * (1 - depth * depth) / (n * n - 1)) if n > 1 else 1.0
    for i in range(n):
        e.axis[i] = _dot(e.B[i], e.image)
        e.centre[i] -= (1 + n * depth) / (n + 1) * e.axis[i]
        for j in range(n):
            e.B[i, j] = across * e.B[i, j] + (along - across) * e.axis[i] * e.image[j]
    e.reals[LOG_VOLUME] += np.log(along) + (n - 1) * np.log(across)


@reordered
def _dot(first: Floats, second: Floats) -> float:
    total = 0.0
    for j in range(len(first)):
        total += first[j] * second[j]
    return total
