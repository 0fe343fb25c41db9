"""A binary heap of small numbers whose keys can change. Equal keys come out by least number."""

from typing import NamedTuple

import numpy as np

from farkas.arrays import Floats, Indices
from farkas.compiled.jit import inlined, signed, subroutine


class Heap(NamedTuple):
    keys: Floats  # by slot; slot 1 is the top
    items: Indices  # by slot; slot 0 holds the size
    slots: Indices  # by item; 0 for one that is absent

    @classmethod
    def empty(cls, capacity: int) -> "Heap":
        return cls(np.zeros(capacity + 1), np.zeros(capacity + 1, np.int64), np.zeros(capacity, np.int64))

    @classmethod
    def of(cls, keys: Floats) -> "Heap":
        """With every item whose key is finite."""
        heap = cls.empty(len(keys))
        order = np.argsort(keys, kind="stable")[: np.isfinite(keys).sum()]
        size = heap.items[0] = len(order)
        heap.keys[1 : size + 1], heap.items[1 : size + 1] = keys[order], order
        heap.slots[order] = np.arange(1, size + 1)
        return heap


@inlined
def is_empty(heap: Heap) -> bool:
    return bool(heap.items[0] == 0)


@subroutine
def _settle(keys: Floats, items: Indices, slots: Indices, slot: int, item: int, key: float) -> None:
    while True:
        other = slot >> 1
        if other == 0 or keys[other] < key or (keys[other] == key and items[other] < item):
            other = 2 * slot
            if other > items[0]:
                break
            right = min(other + 1, items[0])
            other += keys[right] < keys[other] or (keys[right] == keys[other] and items[right] < items[other])
            if key < keys[other] or (key == keys[other] and item < items[other]):
                break
        keys[slot], items[slot] = keys[other], items[other]
        slots[items[slot]] = slot
        slot = other
    keys[slot], items[slot], slots[item] = key, item, slot


@subroutine
def put(heap: Heap, item: int, key: float) -> None:
    """Insert it, or change its key."""
    slot = heap.slots[item]
    if slot == 0:
        slot = heap.items[0] = heap.items[0] + 1
    _settle(heap.keys, heap.items, heap.slots, slot, item, key)


@subroutine
def pop(heap: Heap) -> tuple[int, float]:
    item, key, last = heap.items[1], heap.keys[1], heap.items[0]
    heap.items[0], heap.slots[item] = last - 1, 0
    if last > 1:
        _settle(heap.keys, heap.items, heap.slots, signed(1), heap.items[last], heap.keys[last])
    return item, key


@subroutine
def clear(heap: Heap) -> None:
    for slot in range(1, heap.items[0] + 1):
        heap.slots[heap.items[slot]] = 0
    heap.items[0] = 0
