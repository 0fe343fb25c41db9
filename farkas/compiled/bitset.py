"""A set of small numbers as bits. Walking it in order costs one step per member, and one per 64 others."""

import numpy as np
from numba.cpython.unsafe.numbers import leading_zeros, trailing_zeros

from farkas.arrays import Indices
from farkas.compiled.jit import inlined, signed


def empty_bitset(size: int) -> Indices:
    return np.zeros(size // 64 + 1, dtype=np.int64)


@inlined
def insert(bits: Indices, k: int) -> None:
    bits[np.uint32(k >> 6)] |= 1 << signed(k & 63)


@inlined
def remove(bits: Indices, k: int) -> None:
    bits[np.uint32(k >> 6)] &= ~(1 << signed(k & 63))


@inlined
def first_from(bits: Indices, k: int, end: int) -> int:
    """The least member that is at least k, or else a number that is at least `end`."""
    w = k >> 6
    word = bits[np.uint32(w)] & (-1 << signed(k & 63))
    while word == 0:
        w += 1
        if w << 6 >= end:
            return end
        word = bits[np.uint32(w)]
    return (w << 6) + int(trailing_zeros(word))


@inlined
def last_before(bits: Indices, k: int) -> int:
    """The greatest member below k, or −1."""
    w = k >> 6
    word = bits[np.uint32(w)] & ~(-1 << signed(k & 63))
    while word == 0:
        w -= 1
        if w < 0:
            return -1
        word = bits[np.uint32(w)]
    return (w << 6) + 63 - int(leading_zeros(word))
