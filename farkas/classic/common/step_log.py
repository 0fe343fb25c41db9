"""Steps that a compiled loop notes for the trace. Each is a kind, two whole numbers and an amount."""

from collections.abc import Iterator

import numpy as np

from farkas.arrays import Floats
from farkas.compiled.jit import subroutine
from farkas.monitor import Monitor

_LEAST_EVENT_BYTES = 24


def new_log(monitor: Monitor) -> Floats:
    """Row 0 holds the count. There is room for more steps than the trace can take, or for none."""
    rows = min(monitor.trace_room // _LEAST_EVENT_BYTES, 2**22) + 1 if monitor.wants_steps else 0
    return np.zeros((rows + 1, 4))


@subroutine
def note(log: Floats, kind: float, first: int, second: int, amount: float) -> None:
    row = int(log[0, 0]) + 1
    if row < len(log):
        log[0, 0], log[row, 0], log[row, 1], log[row, 2], log[row, 3] = row, kind, first, second, amount


def drain(log: Floats, monitor: Monitor) -> Iterator[tuple[int, int, int, float]]:
    rows, log[0, 0] = log[1 : int(log[0, 0]) + 1], 0
    for kind, first, second, amount in rows.tolist():
        if monitor.wants_steps:
            yield int(kind), int(first), int(second), amount
