"""Solves with the factors of the basis, and their update after a pivot (Forrest and Tomlin, 1972).

A solve visits only the positions marked in a bitset, so a sparse one costs about as much as its nonzeros. Once it has
spent its `budget` on marking, it is dense, and visits every position.
"""

from farkas.arrays import Floats, Indices
from farkas.compiled.bitset import first_from, insert, last_before
from farkas.compiled.jit import inlined, signed, subroutine
from farkas.linear.simplex.state import (
    FACTOR_WORK,
    MAX_UPDATES,
    TINY,
    UPDATE_WORK,
    UPDATES,
    Factors,
    Lines,
    Vector,
)


@inlined
def clear(v: Vector) -> None:
    if 4 * v.size[0] > len(v.value):
        v.value[:] = 0.0
    else:
        for t in range(v.size[0]):
            v.value[v.support[t]] = 0.0
    v.size[0] = 0


@inlined
def add(f: Factors, v: Vector, position: int, amount: float) -> None:
    """To the right side of the next solve."""
    v.value[position] += amount
    insert(f.marks, position)


@inlined
def add_column(f: Factors, v: Vector, columns: Lines, j: int, times: float) -> None:
    for e in range(columns.start[j], columns.start[j + 1]):
        add(f, v, f.position_of_row[columns.other[e]], times * columns.value[e])


@subroutine
def ftran(f: Factors, v: Vector, entering: bool) -> None:
    """v ← B⁻¹v. For the entering column, it keeps the partial result that the update needs."""
    m, updates, x = len(f.row_at), f.counts[UPDATES], v.value
    budget = _sweep_up(f.l_columns, f.ones, x, f.marks, m, m // 2)
    for t in range(updates):
        total = _dot(f.transformations, t, x)
        x[f.retired[t]] = 0.0
        if abs(total) > TINY:
            add(f, v, m + t, total)
    if entering:
        _gather(v, f.marks, m + updates, budget)
        _store(v, f.u_columns, m + updates)
    budget = _sweep_down(f.u_columns, f.inverse_diagonal, x, f.marks, m + updates, budget)
    _gather(v, f.marks, m + updates, budget)
    f.marks[:] = 0


@subroutine
def btran(f: Factors, v: Vector, leaving: bool) -> None:
    """v ← B⁻ᵀv. For the leaving position's unit vector, it keeps the partial result that the update needs."""
    m = len(f.row_at)
    updates = f.counts[UPDATES]
    x = v.value
    rs = f.transformations
    budget = _sweep_up(f.u_rows, f.inverse_diagonal, x, f.marks, m, m // 2)
    for k in range(m, m + updates):
        total = (x[k] - _dot(f.u_columns, k, x)) * f.inverse_diagonal[k] if f.inverse_diagonal[k] != 0 else 0.0
        x[k] = 0.0
        if abs(total) > TINY:
            add(f, v, k, total)
    if leaving:
        _gather(v, f.marks, m + updates, budget)
        _store(v, rs, updates)
    for t in range(updates - 1, -1, -1):
        amount, x[m + t] = x[m + t], 0.0
        if abs(amount) > TINY:
            budget = _scatter(rs, t, -amount, x, f.marks, budget)
    budget = _sweep_down(f.l_rows, f.ones, x, f.marks, m, budget)
    _gather(v, f.marks, m, budget)
    f.marks[:] = 0


@subroutine
def replace_column(f: Factors, p: int, entering: int, pivot: float) -> None:
    """Position p retires, and the entering variable takes a new last one. Follows btran(leaving), ftran(entering).

    With w = U⁻ᵀeₚ, the row uₚₚ·wᵀ clears U but for column p. It becomes the new row, where the entering column has the
    entry uₚₚ·pivot. What U still holds in the retired row and column is never used, and so is not removed.
    """
    t, rs, us = f.counts[UPDATES], f.transformations, f.u_columns
    m = len(f.row_at)
    for e in range(rs.start[t], rs.start[t + 1]):
        rs.value[e] /= f.inverse_diagonal[p]
    f.inverse_diagonal[m + t], f.inverse_diagonal[p] = f.inverse_diagonal[p] / pivot, 0.0
    f.position[f.basic[p]], f.position[entering] = -1, m + t
    f.basic[p], f.basic[m + t], f.retired[t] = -1, entering, p
    f.counts[UPDATES] += 1
    f.counts[UPDATE_WORK] += 3 * (signed(rs.start[t + 1]) + signed(us.start[m + t + 1]) - signed(us.start[m]) + 4 * t)


@inlined
def is_stale(f: Factors) -> bool:
    """Whether the updates have filled their room, or have cost more in solves than new factors would."""
    t, positions = f.counts[UPDATES], len(f.basic)
    return bool(
        t == MAX_UPDATES
        or f.counts[UPDATE_WORK] > f.counts[FACTOR_WORK]
        or f.transformations.start[t] + positions > len(f.transformations.value)
        or f.u_columns.start[len(f.row_at) + t] + positions > len(f.u_columns.value)
    )


@subroutine
def _sweep_up(lines: Lines, inverse_diagonal: Floats, x: Floats, marks: Indices, end: int, budget: int) -> int:
    k = 0
    while budget > 0:
        k = first_from(marks, k, end)
        if k >= end:
            break
        budget = _settle(lines, inverse_diagonal, k, x, marks, budget)
        k += 1
    for rest in range(max(k, 0), end):
        _settle(lines, inverse_diagonal, rest, x, marks, 0)
    return budget


@subroutine
def _sweep_down(lines: Lines, inverse_diagonal: Floats, x: Floats, marks: Indices, end: int, budget: int) -> int:
    k = end
    while budget > 0:
        k = last_before(marks, k)
        if k < 0:
            break
        budget = _settle(lines, inverse_diagonal, k, x, marks, budget)
    while k > 0:
        k -= 1
        _settle(lines, inverse_diagonal, k, x, marks, 0)
    return budget


@inlined
def _settle(lines: Lines, inverse_diagonal: Floats, k: int, x: Floats, marks: Indices, budget: int) -> int:
    if x[k] != 0:
        amount = x[k] * inverse_diagonal[k]
        if abs(amount) > TINY:
            x[k] = amount
            return _scatter(lines, k, amount, x, marks, budget)
        x[k] = 0.0
    return budget


@inlined
def _scatter(lines: Lines, k: int, amount: float, x: Floats, marks: Indices, budget: int) -> int:
    first, last = lines.start[k], lines.start[k + 1]
    for e in range(first, last):
        x[lines.other[e]] -= amount * lines.value[e]
    if budget > 0:
        for e in range(first, last):
            insert(marks, lines.other[e])
        budget -= signed(last) - signed(first) + 1
    return budget


@inlined
def _dot(lines: Lines, k: int, x: Floats) -> float:
    total = 0.0
    for e in range(lines.start[k], lines.start[k + 1]):
        total += lines.value[e] * x[lines.other[e]]
    return total


@subroutine
def _gather(v: Vector, marks: Indices, end: int, budget: int) -> None:
    size = 0
    if budget > 0:
        k = first_from(marks, 0, end)
        while k < end:
            v.support[size] = k
            size += v.value[k] != 0
            k = first_from(marks, k + 1, end)
    else:
        for k in range(end):
            v.support[size] = k
            size += v.value[k] != 0
    v.size[0] = size


@inlined
def _store(v: Vector, lines: Lines, k: int) -> None:
    first = signed(lines.start[k])
    for t in range(v.size[0]):
        lines.other[first + t], lines.value[first + t] = v.support[t], v.value[v.support[t]]
    lines.start[k + 1] = first + v.size[0]
