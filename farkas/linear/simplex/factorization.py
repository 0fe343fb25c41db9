"""Sparse LU of a basis, by Markowitz's rule with threshold pivoting (Suhl and Suhl, 1990).

Row activities in the basis are pivots for free. Of the rest, each step takes a large enough entry whose row and
column are short, so that elimination creates few new entries. A *slot* numbers a basic column until it is pivoted.
"""

from typing import NamedTuple

import numpy as np
from scipy.sparse import csc_array

from farkas.arrays import Floats, Indices, Positions
from farkas.compiled.jit import inlined, kernel, signed, subroutine
from farkas.linear.simplex.state import FACTOR_WORK, TINY, UPDATE_WORK, UPDATES, Factors, Lines, lines_of, new_factors

NO_ROOM = -1
_SMALLEST_PIVOT = 1e-11
_LINES_SEARCHED = 4
_SPARE = 4  # entries, in each line


class Pool(NamedTuple):
    """The rows or the columns that remain. A line that outgrows its place moves to the end."""

    start: Positions
    length: Positions
    capacity: Positions
    other: Positions
    value: Floats  # columns only
    head: Indices  # per length, a doubly linked list of the lines that have it
    after: Indices
    before: Indices
    used: Indices


class Triplets(NamedTuple):
    row: Positions
    column: Positions
    value: Floats
    size: Indices


class Workspace(NamedTuple):
    columns: Pool
    rows: Pool
    lower: Triplets  # (row, position)
    upper: Triplets  # (position, slot)
    variable: Indices  # per slot
    slot_position: Indices
    largest: Floats  # per slot; negative when not known
    multiplier: Floats  # per row
    stamp: Indices  # per row, the last column update that met it


def new_workspace(m: int, room: int) -> Workspace:
    def pool(values: int) -> Pool:
        start, length, capacity = np.zeros((3, m), dtype=np.uint32)
        head, after, before = np.zeros((3, m + 1), dtype=np.int64)
        other = np.empty(2 * room, dtype=np.uint32)
        return Pool(start, length, capacity, other, np.empty(values), head, after, before, np.zeros(1, dtype=np.int64))

    def triplets() -> Triplets:
        row, column = np.empty((2, room), dtype=np.uint32)
        return Triplets(row, column, np.empty(room), np.zeros(1, dtype=np.int64))

    variable, slot_position, stamp = np.zeros((3, m), dtype=np.int64)
    per_line = (variable, slot_position, np.zeros(m), np.zeros(m), stamp)
    return Workspace(pool(2 * room), pool(0), triplets(), triplets(), *per_line)


def sparse_pivot_order(n: int, rows: Indices, columns: Indices) -> tuple[Indices, Indices]:
    """An order of the rows and one of the columns in which a square matrix of this pattern fills in little."""
    generic = csc_array((np.random.default_rng(0).uniform(1, 2, len(rows)), (rows, columns)), shape=(n, n))
    matrix, room = lines_of(generic), 2 * len(rows) + 6 * n + 100
    while factorize(matrix, f := new_factors(np.repeat([0, -1], n), n, room), new_workspace(n, room), 1e-3) == NO_ROOM:
        room *= 3
    order = f.basic[:n]
    order[order >= n] = np.flatnonzero(f.position[:n] < 0)
    return f.row_at.astype(np.int64), order


@kernel
def factorize(matrix: Lines, f: Factors, w: Workspace, threshold: float) -> int:
    """Returns NO_ROOM, or how many dependent columns were replaced by row activities."""
    m = len(f.row_at)
    slots = _load(matrix, f, w)
    if slots == NO_ROOM:
        return NO_ROOM
    k, work = m - slots, 0
    while k < m:
        i, slot = _choose_pivot(w, threshold)
        if i < 0:
            break
        work += signed(w.rows.length[i]) * signed(w.columns.length[slot])
        if not _eliminate(f, w, k, i, slot):
            return NO_ROOM
        k += 1
    replaced = m - k
    _finish(f, w, slots, k)
    entries = w.lower.size[0] + w.upper.size[0]
    f.counts[UPDATES], f.counts[UPDATE_WORK] = 0, 0
    f.counts[FACTOR_WORK] = 4 * work + 30 * entries + 150 * slots + 20 * m + 3 * len(matrix.value) + 40_000
    return replaced


@subroutine
def _load(matrix: Lines, f: Factors, w: Workspace) -> int:
    """Pivot on the basic row activities, and copy what remains of the other basic columns. Returns their number."""
    m, columns, rows = len(f.row_at), w.columns, w.rows
    n, k, slots, entries = len(f.position) - m, 0, 0, 0
    for i in range(m):
        rows.length[i], f.position_of_row[i], w.stamp[i] = 0, m, -1
        if f.position[n + i] >= 0:
            _place(f, k, i, n + i, -1.0)
            k += 1
    for j in range(n):
        if f.position[j] >= 0:
            w.variable[slots] = j
            slots += 1
            entries += signed(matrix.start[j + 1]) - signed(matrix.start[j])
    if entries + _SPARE * m > len(w.upper.row):
        return NO_ROOM
    columns.head[:], rows.head[:] = -1, -1
    w.lower.size[0] = w.upper.size[0] = used = 0
    for slot in range(slots):
        j, first = w.variable[slot], used
        for e in range(matrix.start[j], matrix.start[j + 1]):
            i = matrix.other[e]
            if f.position_of_row[i] < m:
                _append(w.upper, f.position_of_row[i], slot, matrix.value[e])
            else:
                columns.other[used], columns.value[used] = i, matrix.value[e]
                rows.length[i] += 1
                used += 1
        columns.start[slot], columns.length[slot], columns.capacity[slot] = first, used - first, used - first + _SPARE
        w.slot_position[slot], w.largest[slot] = -1, -1.0
        _link(columns, slot)
        used += _SPARE
    columns.used[0], used = used, 0
    for i in range(m):
        if f.position_of_row[i] == m:
            _link(rows, i)
            rows.start[i], rows.capacity[i], rows.length[i] = used, rows.length[i] + _SPARE, 0
            used += rows.capacity[i]
    rows.used[0] = used
    for slot in range(slots):
        for e in range(columns.start[slot], _end(columns, slot)):
            i = columns.other[e]
            rows.other[_end(rows, i)] = slot
            rows.length[i] += 1
    return slots


@inlined
def _choose_pivot(w: Workspace, threshold: float) -> tuple[int, int]:
    """The row and slot of least (row length − 1)(column length − 1) among a few of the shortest lines."""
    columns, rows = w.columns, w.rows
    best_row, best_slot, least, searched = -1, -1, 1 << 60, 0
    for length in range(1, len(columns.head)):
        slot = columns.head[length]
        while slot >= 0:
            floor = _least_pivot(w, slot, threshold)
            for e in range(columns.start[slot], _end(columns, slot)):
                fill = (length - 1) * (rows.length[columns.other[e]] - 1)
                if fill < least and abs(columns.value[e]) >= floor:
                    best_row, best_slot, least = signed(columns.other[e]), slot, fill
            searched += 1
            if best_row >= 0 and (searched >= _LINES_SEARCHED or least <= (length - 1) * (length - 1)):
                return best_row, best_slot
            slot = columns.after[slot]
        i = rows.head[length]
        while i >= 0:
            for e in range(rows.start[i], _end(rows, i)):
                slot = signed(rows.other[e])
                fill = (length - 1) * (columns.length[slot] - 1)
                if fill < least:
                    # A row's only entry changes no other entry, so it cannot make them grow.
                    floor = _SMALLEST_PIVOT if length == 1 else _least_pivot(w, slot, threshold)
                    if abs(columns.value[_find(columns, slot, i)]) >= floor:
                        best_row, best_slot, least = i, slot, fill
            searched += 1
            if best_row >= 0 and (searched >= _LINES_SEARCHED or least <= length * (length - 1)):
                return best_row, best_slot
            i = rows.after[i]
    return best_row, best_slot


@inlined
def _least_pivot(w: Workspace, slot: int, threshold: float) -> float:
    if w.largest[slot] < 0:
        largest = 0.0
        for e in range(w.columns.start[slot], _end(w.columns, slot)):
            largest = max(largest, abs(w.columns.value[e]))
        w.largest[slot] = largest
    return max(threshold * float(w.largest[slot]), _SMALLEST_PIVOT)


@inlined
def _eliminate(f: Factors, w: Workspace, k: int, pivot_row: int, pivot_slot: int) -> bool:
    """The pivot's column goes to L and its row to U; their product leaves the rest. False if room ran out."""
    columns, rows, lower = w.columns, w.rows, w.lower
    if max(lower.size[0], w.upper.size[0]) + len(f.row_at) > len(lower.row):
        return False
    _unlink(columns, pivot_slot)
    _unlink(rows, pivot_row)
    pivot = _take(columns, pivot_slot, pivot_row)
    _drop(rows, pivot_row, pivot_slot)
    _place(f, k, pivot_row, w.variable[pivot_slot], pivot)
    w.slot_position[pivot_slot] = k
    first = lower.size[0]
    for e in range(columns.start[pivot_slot], _end(columns, pivot_slot)):
        i = columns.other[e]
        w.multiplier[i] = columns.value[e] / pivot
        _append(lower, i, k, w.multiplier[i])
        _unlink(rows, i)
        _drop(rows, i, pivot_slot)
    fits = True
    for e in range(rows.start[pivot_row], _end(rows, pivot_row)):
        slot = rows.other[e]
        _unlink(columns, slot)
        entry = _take(columns, slot, pivot_row)
        _append(w.upper, k, slot, entry)
        if lower.size[0] > first:
            fits = fits and _subtract(w, slot, entry, first)
        w.largest[slot] = -1.0
        _link(columns, slot)
    for t in range(first, lower.size[0]):
        w.multiplier[lower.row[t]] = 0.0
        _link(rows, lower.row[t])
    return fits


@inlined
def _subtract(w: Workspace, slot: int, entry: float, first: int) -> bool:
    """From one column, `entry` times the multipliers, which are those of L from `first` on."""
    columns, rows, lower, stamp = w.columns, w.rows, w.lower, w.upper.size[0]
    missing, cancelled = lower.size[0] - first, False
    for e in range(columns.start[slot], _end(columns, slot)):
        i = columns.other[e]
        columns.value[e] -= entry * w.multiplier[i]
        w.stamp[i] = stamp
        missing -= w.multiplier[i] != 0
        cancelled |= abs(columns.value[e]) < TINY
    if cancelled:
        for e in range(_end(columns, slot) - 1, signed(columns.start[slot]) - 1, -1):
            # Only the rows of the multipliers are out of their lists, and so free to change length.
            if abs(columns.value[e]) < TINY and w.multiplier[columns.other[e]] != 0:
                _drop(rows, columns.other[e], slot)
                _take(columns, slot, columns.other[e])
    if missing:
        if not _reserve(columns, slot, missing):
            return False
        for t in range(first, lower.size[0]):
            i = lower.row[t]
            if w.stamp[i] != stamp:
                if not _reserve(rows, i, 1):
                    return False
                columns.other[_end(columns, slot)], columns.value[_end(columns, slot)] = i, -entry * lower.value[t]
                rows.other[_end(rows, i)] = slot
                columns.length[slot] += 1
                rows.length[i] += 1
    return True


@subroutine
def _finish(f: Factors, w: Workspace, slots: int, k: int) -> None:
    """Complete a singular basis, number everything by position, and store each factor by rows and by columns."""
    m, lower, upper = len(f.row_at), w.lower, w.upper
    for i in range(m):
        if f.position_of_row[i] == m:
            _place(f, k, i, len(f.position) - m + i, -1.0)
            k += 1
    for slot in range(slots):
        f.position[w.variable[slot]] = -1
    for k in range(m):
        f.position[f.basic[k]] = k
    for t in range(lower.size[0]):
        lower.row[t] = f.position_of_row[lower.row[t]]
    size, upper.size[0] = upper.size[0], 0
    for t in range(size):
        if w.slot_position[upper.column[t]] >= 0:
            _append(upper, upper.row[t], w.slot_position[upper.column[t]], upper.value[t])
    _compress(lower.column, lower.row, lower, f.l_columns, m)
    _compress(lower.row, lower.column, lower, f.l_rows, m)
    _compress(upper.column, upper.row, upper, f.u_columns, m)
    _compress(upper.row, upper.column, upper, f.u_rows, m)


@subroutine
def _compress(line: Positions, other: Positions, entries: Triplets, into: Lines, m: int) -> None:
    start = into.start
    start[: m + 2] = 0
    for t in range(entries.size[0]):
        start[line[t] + 2] += 1
    for k in range(m):
        start[k + 2] += start[k + 1]
    for t in range(entries.size[0]):
        e = start[line[t] + 1]
        into.other[e], into.value[e] = other[t], entries.value[t]
        start[line[t] + 1] = e + 1


@inlined
def _place(f: Factors, k: int, i: int, variable: int, pivot: float) -> None:
    f.basic[k], f.row_at[k], f.position_of_row[i], f.inverse_diagonal[k] = variable, i, k, 1 / pivot


@inlined
def _append(entries: Triplets, row: int, column: int, value: float) -> None:
    t = np.uint32(entries.size[0])
    entries.row[t], entries.column[t], entries.value[t] = row, column, value
    entries.size[0] += 1


@inlined
def _end(pool: Pool, line: int) -> int:
    return signed(pool.start[line]) + signed(pool.length[line])


@inlined
def _find(pool: Pool, line: int, other: int) -> int:
    e = signed(pool.start[line])
    while pool.other[e] != other:
        e += 1
    return e


@inlined
def _drop(pool: Pool, line: int, other: int) -> None:
    pool.other[_find(pool, line, other)] = pool.other[_end(pool, line) - 1]
    pool.length[line] -= 1


@inlined
def _take(pool: Pool, line: int, other: int) -> float:
    e, last = _find(pool, line, other), _end(pool, line) - 1
    value: float = pool.value[e]
    pool.other[e], pool.value[e] = pool.other[last], pool.value[last]
    pool.length[line] -= 1
    return value


@inlined
def _reserve(pool: Pool, line: int, more: int) -> bool:
    length = signed(pool.length[line])
    if length + more > pool.capacity[line]:
        old = signed(pool.start[line])
        new = pool.used[0]
        capacity = 2 * (length + more)
        if new + capacity > len(pool.other):
            return False
        for e in range(length):
            pool.other[new + e] = pool.other[old + e]
        for e in range(length if len(pool.value) else 0):
            pool.value[new + e] = pool.value[old + e]
        pool.start[line], pool.capacity[line], pool.used[0] = new, capacity, new + capacity
    return True


@inlined
def _link(pool: Pool, line: int) -> None:
    first = pool.head[pool.length[line]]
    pool.after[line], pool.before[line], pool.head[pool.length[line]] = first, -1, line
    if first >= 0:
        pool.before[first] = line


@inlined
def _unlink(pool: Pool, line: int) -> None:
    before, after = pool.before[line], pool.after[line]
    if before >= 0:
        pool.after[before] = after
    else:
        pool.head[pool.length[line]] = after
    if after >= 0:
        pool.before[after] = before
