"""The feasibility pump (Fischetti, Glover and Lodi, 2005), with propagation (Fischetti and Salvagnin, 2009).

In turn, round the relaxation's point, and find the point of the relaxation that is nearest to the rounded one. Where
that comes back to the same rounding, some variables are flipped. It promises nothing.
"""

from collections.abc import Iterator

import numpy as np

from farkas.arrays import Floats, Indices
from farkas.compiled.bitset import empty_bitset
from farkas.compiled.jit import kernel
from farkas.integer.relaxation.columns import INTEGRALITY
from farkas.integer.relaxation.lp import Relaxation
from farkas.integer.relaxation.propagation import NO_LOG, Log, copy_box, propagate
from farkas.linear.simplex.engine import Simplex
from farkas.linear.simplex.state import Lines

_MOST_ROUNDS, _FLIPS = 60, 20
_FADING = 0.5  # of the objective's weight, in each round


def pumped(lp: Relaxation, pivots: int, generator: np.random.Generator) -> Iterator[Floats]:
    """Roundings that no propagation rules out. The relaxation is solved, and stays as it is."""
    engine, n, integers = Simplex(lp.program, lp.monitor), lp.n, lp.integers
    engine.lower[:], engine.upper[:], engine.iteration_limit = lp.lower, lp.upper, pivots
    engine.load_basis(lp.engine.basis())
    lower, upper, t = lp.lower[integers], lp.upper[integers], engine.t
    objective = engine.cost * (np.sqrt(len(integers)) / (np.linalg.norm(engine.cost) or 1.0))
    x, seen, due = lp.x.copy(), set[bytes](), empty_bitset(lp.program.rows)
    for turn in range(_MOST_ROUNDS):
        # What the relaxation leaves at a lower bound comes last, so that it is still there if the rest fails.
        risen, box = (x[integers] - lower).clip(max=1), np.stack((lp.lower, lp.upper))
        order = integers[
            np.argsort(-risen * generator.uniform(0.8, 1, len(risen)) - 1e-9 * generator.random(len(risen)))
        ]
        aims = x + generator.uniform(-0.1, 0.45, n)
        if _round(t.columns, t.rows, lp.grain, box, np.empty_like(box), order, aims, due, NO_LOG):
            yield np.where(lp.program.integer, box[0, :n], x)
        target = box[0, integers]
        if target.tobytes() in seen:
            apart = np.abs(x[integers] - target) + 0.3 * generator.random(len(integers))
            flipped = np.argsort(-apart)[: generator.integers(_FLIPS // 2, 2 * _FLIPS)]
            step = np.where((x[integers] > target) | (target == lower), 1, -1)
            target[flipped] = (target + step).clip(lower, upper)[flipped]
        seen.add(target.tobytes())
        engine.cost[:] = _FADING ** (turn + 1) * objective
        engine.cost[integers] += (target <= lower).astype(np.float64) - (target >= upper)
        with np.errstate(all="ignore"):
            if engine.solve() != "optimal":
                return
        x = t.x[:n].copy()
        if np.abs(x - np.rint(x))[integers].max() < INTEGRALITY:
            yield x


@kernel
def _round(
    columns: Lines,
    rows: Lines,
    grain: Floats,
    box: Floats,
    saved: Floats,
    order: Indices,
    aims: Floats,
    due: Indices,
    log: Log,
) -> bool:
    """Fixes each in turn, at its other value if the first is ruled out. False if both were, for any of them."""
    holds, lower, upper = True, box[0], box[1]
    for k in range(len(order)):
        j = order[k]
        value = min(max(np.rint(aims[j]), lower[j]), upper[j])
        if holds and lower[j] < upper[j]:
            other = value + 1 if value == lower[j] or (aims[j] > value and value < upper[j]) else value - 1
            copy_box(box, saved)
            for attempt in range(2):
                lower[j] = upper[j] = other if attempt else value
                holds = propagate(columns, rows, grain, lower, upper, order[k : k + 1], due, log)
                if holds:
                    break
                copy_box(saved, box)
        if lower[j] < upper[j]:
            lower[j] = upper[j] = value
    return holds
