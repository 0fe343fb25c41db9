"""Conflict analysis by dual proofs (Witzig, Berthold and Heinz, 2017).

Theorem. The multipliers that close a node give cᵀx ≥ dᵀx + k for every point of the whole model. So dᵀx ≤ cutoff − k
holds for every better solution, though the node cannot meet it. Kept short and propagated, it closes other nodes that
fail for the same reason, without an LP.
"""

from typing import Any, NamedTuple

import numpy as np

from farkas.arrays import Floats, Indices
from farkas.compiled.jit import inlined, kernel, signed, subroutine
from farkas.integer.relaxation.propagation import (
    CONFLICT,
    FIRST,
    HEAD,
    SIZE,
    TERM_ROUNDING,
    TOLERANCE,
    Log,
    log_bound,
    log_premises,
    narrow,
)
from farkas.linear.simplex.state import Lines, empty_lines
from farkas.problems.groups import Groups

_MOST_LESSONS, _MOST_ENTRIES, _LONGEST = 1000, 12_000, 40
_BITS = 2.0**20  # of a coefficient, so that a proof's numbers stay short


class Pool(NamedTuple):
    rows: Lines  # each is Σ value·x ≤ side, on integer columns
    sides: Floats
    last_used: Indices
    counts: Indices  # of the rows, and of the sweeps so far


class Lessons:
    def __init__(self) -> None:
        rows = empty_lines(_MOST_LESSONS, _MOST_ENTRIES + _LONGEST)
        self.pool = Pool(rows, np.empty(_MOST_LESSONS), np.empty(_MOST_LESSONS, np.int64), np.zeros(2, np.int64))
        self.origins: list[Any] = []  # of each row, for a proof; it is replaced when rows are dropped

    def keep(self, origin: object) -> None:
        """The one that was drafted."""
        self.pool.counts[0] += 1
        self.origins += [origin] if origin else []
        self.make_room()

    def drafted(self) -> tuple[Indices, Floats, float]:
        rows, sides, _, (count, _) = self.pool
        span = slice(rows.start[count], rows.start[count + 1])
        return rows.other[span].astype(np.int64), rows.value[span].copy(), float(sides[count])

    def make_room(self) -> None:
        if is_full(self.pool):
            self._forget_half()

    def _forget_half(self) -> None:
        rows, sides, last_used, counts = self.pool
        kept = np.sort(np.argsort(last_used[: counts[0]], kind="stable")[counts[0] // 2 :])
        start, entries = Groups(rows.start[: counts[0] + 1].astype(np.int64), np.arange(len(rows.other))).select(kept)
        rows.start[: len(start)], counts[0] = start, len(kept)
        for array, taken in ((rows.other, entries), (rows.value, entries), (sides, kept), (last_used, kept)):
            array[: len(taken)] = array[taken]
        self.origins = [self.origins[k] for k in kept.tolist()] if self.origins else []


@kernel
def is_full(pool: Pool) -> bool:
    return bool(pool.counts[0] == len(pool.sides) or pool.rows.start[pool.counts[0]] >= _MOST_ENTRIES)


@inlined
def draft(pool: Pool, columns: Indices, values: Floats, side: float) -> None:
    """Writes it after the last one. It counts once the pool's count has risen."""
    count, first = pool.counts[0], signed(pool.rows.start[pool.counts[0]])
    for k in range(len(columns)):
        pool.rows.other[first + k], pool.rows.value[first + k] = columns[k], values[k]
    pool.rows.start[count + 1], pool.sides[count], pool.last_used[count] = first + len(columns), side, pool.counts[1]


@subroutine
def choose_terms(
    integers: Indices,
    d: Floats,
    node: tuple[Floats, Floats],
    root: tuple[Floats, Floats],
    room: float,
    found: Indices,
    values: Floats,
) -> int:
    """The terms of dᵀx that a lesson keeps, with a largest value near 1; the divisor follows them. 0 if it is too long.

    It needs those whose bounds have moved, less a few that are small beside the `room` by which the node is closed.
    """
    count, others, largest = 0, 0, 0.0
    for j in integers:
        if _gain(d, node, root, j) > max(0.01 * room, 0.0):
            found[count], count, largest = j, count + 1, max(largest, abs(d[j]))
        others += d[j] != 0 and root[0][j] < root[1][j] and _gain(d, node, root, j) == 0
    if count == 0 or count > _LONGEST:
        return 0
    for j in integers[: len(integers) * (count + others <= _LONGEST)]:
        if abs(d[j]) > 1e-4 * largest and root[0][j] < root[1][j] and _gain(d, node, root, j) == 0:
            found[count], count = j, count + 1
    divisor = 2.0 ** np.ceil(np.log2(largest))
    for k in range(count):
        values[k] = np.rint(min(max(d[found[k]] / divisor, -100.0), 100.0) * _BITS) / _BITS
    values[count] = divisor
    return count


@inlined
def _gain(d: Floats, node: tuple[Floats, Floats], root: tuple[Floats, Floats], j: int) -> float:
    return float(d[j] * (node[0][j] - root[0][j] if d[j] > 0 else node[1][j] - root[1][j])) if d[j] else 0.0


@subroutine
def sweep(pool: Pool, grain: Floats, lower: Floats, upper: Floats, changed: Indices, log: Log) -> int:
    """How many columns it has `changed`, or −1 if no point is left. In the log its rows follow the LP's."""
    rows, count, is_logged = pool.rows, 0, len(log.reasons) > 0
    pool.counts[1] += 1
    for i in range(pool.counts[0]):
        least, size, widest, length = 0.0, abs(pool.sides[i]), 0.0, signed(rows.start[i + 1] - rows.start[i])
        for e in range(rows.start[i], rows.start[i + 1]):
            j, a = rows.other[e], rows.value[e]
            term = min(a * lower[j], a * upper[j])
            least, size, widest = least + term, size + abs(term), max(widest, abs(a) * (upper[j] - lower[j]))
        room = pool.sides[i] + TOLERANCE + TERM_ROUNDING * (length + 4) * size - least
        if not widest > room or count + length > len(changed):
            continue
        if is_logged and log.marks[SIZE] + HEAD + 5 * length > len(log.entries):
            continue
        pool.last_used[i], at = pool.counts[1], -1
        if is_logged:
            at = log_premises(rows, log, i, 1.0)
            log.entries[at] += len(lower) - len(log.reasons) // 2
        if room < 0:
            if is_logged:
                log.marks[CONFLICT] = log.marks[FIRST] + at
            return -1
        for e in range(rows.start[i], rows.start[i + 1]):
            j, a = signed(rows.other[e]), rows.value[e]
            if a != 0 and narrow(grain, lower, upper, j, room / a + (lower[j] if a > 0 else upper[j]), a > 0):
                changed[count], count = j, count + 1
                if is_logged:
                    key = j + len(log.reasons) // 2 * (a > 0)
                    log_bound(log, at, key, upper[j] if a > 0 else lower[j], lower[j] == upper[j])
    return count
