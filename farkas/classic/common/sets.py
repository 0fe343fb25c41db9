"""Sets of small numbers for compiled loops: one that lists its members, and disjoint ones that merge."""

from typing import NamedTuple

import numpy as np

from farkas.arrays import Flags, Indices
from farkas.compiled.jit import inlined, kernel, subroutine


class Listed(NamedTuple):
    items: Indices  # the members are items[1 : items[0] + 1]
    slots: Indices  # 0 for one that is absent

    @classmethod
    def of(cls, flags: Flags) -> "Listed":
        listed = cls(np.zeros(len(flags) + 1, np.int64), np.zeros(len(flags), np.int64))
        members = np.flatnonzero(flags)
        size = listed.items[0] = len(members)
        listed.items[1 : size + 1], listed.slots[members] = members, np.arange(1, size + 1)
        return listed

    @classmethod
    def empty(cls, capacity: int) -> "Listed":
        return cls.of(np.zeros(capacity, dtype=np.bool_))


@inlined
def count(listed: Listed) -> int:
    return int(listed.items[0])


@subroutine
def add(listed: Listed, item: int) -> None:
    if listed.slots[item] == 0:
        slot = listed.items[0] = listed.items[0] + 1
        listed.items[slot], listed.slots[item] = item, slot


@subroutine
def discard(listed: Listed, item: int) -> None:
    slot = listed.slots[item]
    if slot:
        last = listed.items[listed.items[0]]
        listed.items[slot], listed.slots[last] = last, slot
        listed.items[0] -= 1
        listed.slots[item] = 0


@subroutine
def save_changes(changed: Listed, current: Flags, saved: Flags) -> None:
    """Keeps a best solution up to date at the cost of what differs, and not of its length."""
    for slot in range(1, count(changed) + 1):
        item = changed.items[slot]
        saved[item], changed.slots[item] = current[item], 0
    changed.items[0] = 0


@subroutine
def root_of(parent: Indices, item: int) -> int:
    """In a disjoint-set forest, where a root holds its size, negated."""
    while parent[item] >= 0:
        above = parent[item]
        if parent[above] >= 0:
            parent[item] = parent[above]
        item = above
    return item


@subroutine
def unite(parent: Indices, first: int, second: int) -> bool:
    """Whether they were apart."""
    large, small = root_of(parent, first), root_of(parent, second)
    if large == small:
        return False
    if parent[large] > parent[small]:
        large, small = small, large
    parent[large] += parent[small]
    parent[small] = large
    return True


@kernel
def unite_in_order(edges: Indices, order: Indices, parent: Indices, joined: Flags, roots: Indices) -> None:
    """Kruskal's loop. Overwrites `joined`, per edge in `order`, and `roots`, per vertex."""
    for e in order:
        joined[e] = unite(parent, edges[e, 0], edges[e, 1])
    for v in range(len(roots)):
        roots[v] = root_of(parent, v)
