"""Sparse LU modulo a prime p < 2³¹, and the loop of Dixon's lifting.

A working entry stays in [0, p²), so a product can be taken from it with one comparison, and no division.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from farkas.arrays import Floats, Indices, Positions
from farkas.compiled.bitset import first_from, insert, remove
from farkas.compiled.jit import inlined, kernel, signed


class Columns(NamedTuple):
    start: Indices
    row: Positions
    value: Positions


class Factors(NamedTuple):
    lower: Columns
    upper: Columns
    pivot_row: Indices  # per column; −1 for one that depends on those before it
    inverse_pivot: Indices


class Digits(NamedTuple):
    """An integer matrix in base p: entry (row, column) is the sum of its value·p^place."""

    row: Indices
    column: Indices
    place: Indices
    value: Indices


@kernel
def factorize(A: Columns, p: int, f: Factors, pivot_of: Indices, x: Indices, open_rows: Indices, due: Indices) -> bool:
    """Column by column, on the diagonal where that is not 0. `pivot_of` starts as −1; `open_rows` and `due` are empty
    bitsets. False if the factors need more room."""
    n, lower, upper = len(x), f.lower, f.upper
    for k in range(n):
        below, above = lower.start[k], upper.start[k]
        if max(below, above) + n > len(lower.row):
            return False
        for e in range(A.start[k], A.start[k + 1]):
            x[A.row[e]] = A.value[e]
            _mark(signed(A.row[e]), pivot_of, open_rows, due)
        j = first_from(due, 0, n)
        while j < n:
            remove(due, j)
            amount, x[f.pivot_row[j]] = x[f.pivot_row[j]] % p, 0
            if amount:
                upper.row[above], upper.value[above] = f.pivot_row[j], amount
                above += 1
                _subtract(lower, j, amount, x, p)
                for e in range(lower.start[j], lower.start[j + 1]):
                    _mark(signed(lower.row[e]), pivot_of, open_rows, due)
            j = first_from(due, j + 1, n)
        pivot, i = -1, first_from(open_rows, 0, n)
        while i < n:
            x[i] %= p
            if x[i] and (pivot < 0 or i == k):
                pivot = i
            i = first_from(open_rows, i + 1, n)
        f.pivot_row[k] = pivot
        if pivot >= 0:
            f.inverse_pivot[k], pivot_of[pivot], x[pivot] = _inverse(x[pivot], p), k, 0
        i = first_from(open_rows, 0, n)
        while i < n:
            remove(open_rows, i)
            if x[i]:
                lower.row[below], lower.value[below], x[i] = i, x[i] * f.inverse_pivot[k] % p, 0
                below += 1
            i = first_from(open_rows, i + 1, n)
        lower.start[k + 1], upper.start[k + 1] = below, above
    return True


@kernel
def lift(
    A: Digits,
    f: Factors,
    transposed: bool,
    p: int,
    side: Indices,
    ahead: Indices,
    x: Indices,
    first: int,
    digits: Indices,
) -> None:
    """Fill each row of `digits` with the next digit z of the solution: z = A⁻¹r mod p, then r ← (r − Az)/p.

    r is the digits of `side` that remain, plus `ahead`, whose row t mod its length belongs to p^t. With
    `transposed`, the factors are those of Aᵀ.
    """
    n, places = len(x), len(ahead)
    for t in range(first, first + len(digits)):
        z, now, following = digits[t - first], ahead[t % places], ahead[(t + 1) % places]
        for i in range(n):
            if t < len(side):
                now[i] += side[t, i]
            x[i] = now[i] % p
        if transposed:
            _solve_transposed(f, p, x, z)
        else:
            _solve(f, p, x, z)
        base = t % places
        for e in range(len(A.row)):
            place = base + A.place[e]
            ahead[place - places if place >= places else place, A.row[e]] -= A.value[e] * z[A.column[e]]
        for i in range(n):
            following[i] += now[i] // p
            now[i] = 0


@kernel
def add_limbs(terms: Floats, sums: NDArray[np.uint16]) -> None:
    """Each row is a number in base 2¹⁶, lowest limb first. The limbs of the terms may be larger."""
    for i in range(len(sums)):
        carry = 0
        for k in range(sums.shape[1]):
            carry += int(terms[i, k]) + sums[i, k]
            sums[i, k], carry = carry & 0xFFFF, carry >> 16


@inlined
def _solve(f: Factors, p: int, x: Indices, z: Indices) -> None:
    for k in range(len(x)):
        x[f.pivot_row[k]] %= p
        if x[f.pivot_row[k]]:
            _subtract(f.lower, k, x[f.pivot_row[k]], x, p)
    for k in range(len(x) - 1, -1, -1):
        z[k] = x[f.pivot_row[k]] % p * f.inverse_pivot[k] % p
        if z[k]:
            _subtract(f.upper, k, z[k], x, p)


@inlined
def _solve_transposed(f: Factors, p: int, x: Indices, z: Indices) -> None:
    for k in range(len(x)):
        z[f.pivot_row[k]] = _less_product(x[k], f.upper, k, z, p) * f.inverse_pivot[k] % p
    for k in range(len(x) - 1, -1, -1):
        z[f.pivot_row[k]] = _less_product(z[f.pivot_row[k]], f.lower, k, z, p)


@inlined
def _less_product(value: int, columns: Columns, k: int, z: Indices, p: int) -> int:
    for e in range(np.uint64(columns.start[k]), np.uint64(columns.start[k + 1])):
        value -= columns.value[e] * z[columns.row[e]]
        value += (value >> 63) & (p * p)
    return value % p


@inlined
def _subtract(columns: Columns, k: int, times: int, x: Indices, p: int) -> None:
    for e in range(np.uint64(columns.start[k]), np.uint64(columns.start[k + 1])):
        rest = x[columns.row[e]] - times * columns.value[e]
        x[columns.row[e]] = rest + ((rest >> 63) & (p * p))


@inlined
def _mark(i: int, pivot_of: Indices, open_rows: Indices, due: Indices) -> None:
    if pivot_of[i] < 0:
        insert(open_rows, i)
    else:
        insert(due, pivot_of[i])


@inlined
def _inverse(a: int, p: int) -> int:
    """a^(p − 2), by Fermat."""
    power, exponent = 1, p - 2
    while exponent:
        if exponent & 1:
            power = power * a % p
        a, exponent = a * a % p, exponent >> 1
    return power
