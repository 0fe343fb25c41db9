"""The nodes that wait, in arrays that the compiled loop can work on, and the rule for which comes next.

A plunge goes on to a child, or back to the latest sibling, for as long as those are promising. Then the siblings join
the heap, and the node with the best bound begins the next plunge.
"""

import math
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from farkas.arrays import Codes, Floats, Indices
from farkas.compiled.jit import inlined, kernel, signed
from farkas.integer.relaxation.columns import list_moved
from farkas.integer.relaxation.lp import Relaxation
from farkas.integer.tree import Node, Split
from farkas.linear.simplex.tableau import read_codes, write_codes
from farkas.problems.groups import Groups
from farkas.problems.numbers import nearest_double

_UP_FROM = 0.3  # the fraction above which the upper child comes first
_PLUNGE_SHARE = 0.3  # of the gap; a node whose bound is above it waits its turn
_MEMORY = 1 << 29  # bytes of open nodes, from which the search goes depth first
_LEAST_ROOM = 16  # nodes
_SPARE_ENTRIES = 200_000  # so that a long search with few open nodes seldom has to make room
_LATE = 1e300  # stands in the heap for the bound of a node that is postponed
# A node's fields. It has the bounds from START to END in place of the root's, and its parent's BASIS.
NUMBER, BOUND, DEPTH, VARIABLE, UPWARD, VALUE, DISTANCE, START, END, BASIS = range(10)
# Shelf.counts. A plunge below DEEPEST may be following a variable to infinity.
HEAP, SIBLINGS, ENTRIES, BASES, CREATED, HAS_CHILD, DEEPEST, IS_CROWDED = range(8)


class Shelf(NamedTuple):
    heap: Floats
    siblings: Floats  # the deepest last
    current: Floats  # the node at work, and then the least bound when its plunge began
    columns: Indices
    bounds: Floats
    bases: Codes
    counts: Indices


class OpenNodes:
    def __init__(self, root: Node | None, deepest: int) -> None:
        """With no root, there are none."""
        rows, counts = np.zeros((2, _LEAST_ROOM, BASIS + 1)), np.zeros(IS_CROWDED + 1, dtype=np.int64)
        entries = np.empty(0, np.int64), np.empty((2, 0)), np.empty((0, 0), np.int8)
        self.shelf = Shelf(rows[0], rows[1], np.zeros(BASIS + 2), *entries, counts)
        self._root, self._known = root, dict[int, Node]()  # the compiled loop's own nodes have no objects
        self._postponed = math.inf  # the least bound of those that are
        if root:
            rows[0, 0, [NUMBER, BOUND]], self._known[root.number] = (root.number, root.bound), root
            counts[[HEAP, CREATED, DEEPEST]] = 1, root.number + 1, deepest

    def __len__(self) -> int:
        return int(self.shelf.counts[HEAP] + self.shelf.counts[SIBLINGS])

    @property
    def bound(self) -> float:
        return min(least_bound(self.shelf), self._postponed if self.shelf.counts[HEAP] else math.inf)

    @property
    def created(self) -> int:
        return int(self.shelf.counts[CREATED])

    def objects(self) -> Iterable[Node]:
        """All the nodes, unless the compiled loop has run."""
        return self._known.values()

    def postpone(self, nodes: Iterable[Node]) -> None:
        """These, and no others, come last, and the first of them last of all. It ends the plunge."""
        heap, siblings, *_, counts = self.shelf
        rows = np.concatenate((heap[: counts[HEAP]], siblings[: counts[SIBLINGS]]))
        late = {node.number: _LATE / (1 + k) for k, node in enumerate(nodes) if node.number in self._known}
        for k in np.flatnonzero(np.isin(rows[:, NUMBER], list(late)) | (rows[:, BOUND] > _LATE**0.5)).tolist():
            rows[k, BOUND] = late.get(number := int(rows[k, NUMBER]), self._known[number].bound)
        heap[: len(rows)] = rows[np.lexsort((-rows[:, NUMBER], rows[:, BOUND]))]
        counts[[HEAP, SIBLINGS, HAS_CHILD]] = len(rows), 0, False
        self._postponed = min((self._known[number].bound for number in late), default=math.inf)

    def advance(self, cutoff: float) -> tuple[Node, bool]:
        """The next node, and whether it is a child of the last."""
        is_child = advance(self.shelf, cutoff)
        return self.current(), is_child

    def current(self) -> Node:
        number, bound, depth, j, upward, value, distance = self.shelf.current[:START].tolist()
        known = self._known.pop(int(number), None)
        return known or Node(int(number), bound, self._root, int(depth), int(j), upward > 0, value, distance)

    def branch(self, node: Node, split: Split, lp: Relaxation, root_box: Floats) -> tuple[Node, Node]:
        """The current node, whose bounds and basis the relaxation has."""
        (j, below, above, zeros), fraction, t = split, split.share(lp.x), lp.engine.t
        down = Node(self.created, node.bound, node, node.depth + 1, j, False, below, fraction)
        up = Node(self.created + 1, node.bound, node, down.depth, j, True, above, 1 - fraction)
        if zeros is not None:
            (down.zeros, up.zeros), down.distance, up.distance = zeros, 0.0, 0.0
        self._known |= {down.number: down, up.number: up}
        self.make_room(len(lp.lower))
        sides = nearest_double(below), nearest_double(above)
        branch(
            self.shelf,
            (lp.lower, lp.upper),
            root_box,
            (t.move, t.d, lp.engine.f.position),
            j,
            *sides,
            fraction,
            node.bound,
        )
        return down, up

    def make_room(self, variables: int) -> None:
        """For a branching. What only closed nodes had is dropped, and the arrays grow to thrice the rest."""
        if has_room(old := self.shelf, variables):
            return
        in_heap, count = int(old.counts[HEAP]), len(self)
        nodes = np.concatenate((old.heap[:in_heap], old.siblings[: count - in_heap]))
        slots, first, position = np.unique(nodes[:, BASIS].astype(np.int64), return_index=True, return_inverse=True)
        start, entries = Groups(
            nodes[first, START : END + 1].astype(np.int64).ravel(), np.arange(len(old.columns))
        ).select(2 * np.arange(len(first)))
        nodes[:, START], nodes[:, END], nodes[:, BASIS] = start[position], start[position + 1], position
        spare = _LEAST_ROOM + min(self.created // 8, _SPARE_ENTRIES // variables)
        room, width = 3 * count + spare, 3 * len(entries) + spare * variables
        heap, siblings = np.empty((2, room, BASIS + 1))
        columns, bounds, bases = np.empty(width, np.int64), np.empty((2, width)), np.empty((room, variables), np.int8)
        heap[:in_heap], siblings[: count - in_heap] = nodes[:in_heap], nodes[in_heap:]
        columns[: len(entries)], bounds[:, : len(entries)] = old.columns[entries], old.bounds[:, entries]
        if count:
            bases[: len(slots)] = old.bases[slots]
        size = nodes.nbytes + 24 * len(entries) + len(slots) * variables
        old.counts[[ENTRIES, BASES, IS_CROWDED]] = len(entries), len(slots), size > _MEMORY / 3
        self.shelf = Shelf(heap, siblings, old.current, columns, bounds, bases, old.counts)


@kernel
def has_room(s: Shelf, variables: int) -> bool:
    has_places = s.counts[HEAP] + s.counts[SIBLINGS] + 2 <= len(s.heap) and s.counts[BASES] < len(s.bases)
    return bool(has_places and s.counts[ENTRIES] + variables <= len(s.columns))


@kernel
def least_bound(s: Shelf) -> float:
    on_heap = s.heap[0, BOUND] if s.counts[HEAP] else np.inf
    return float(min(on_heap, s.siblings[0, BOUND]) if s.counts[SIBLINGS] else on_heap)


@kernel
def branch(
    s: Shelf,
    box: tuple[Floats, Floats],
    root: Floats,
    basis: tuple[Codes, Floats, Indices],
    j: int,
    below: float,
    above: float,
    fraction: float,
    bound: float,
) -> None:
    start, counts = s.counts[ENTRIES], s.counts
    end = start + list_moved(box[0], box[1], root[0], root[1], s.columns[start:])
    for k in range(start, end):
        s.bounds[0, k], s.bounds[1, k] = box[0][s.columns[k]], box[1][s.columns[k]]
    write_codes(basis[0], basis[1], basis[2], s.bases[counts[BASES]])
    for place in range(2):
        node, upward = s.siblings[counts[SIBLINGS] + place], (fraction > _UP_FROM) == place
        node[NUMBER], node[BOUND], node[DEPTH], node[VARIABLE] = (
            counts[CREATED] + upward,
            bound,
            s.current[DEPTH] + 1,
            j,
        )
        node[UPWARD], node[VALUE], node[DISTANCE] = upward, above if upward else below, abs(upward - fraction)
        node[START], node[END], node[BASIS] = start, end, counts[BASES]
    counts[SIBLINGS], counts[CREATED], counts[HAS_CHILD] = counts[SIBLINGS] + 2, counts[CREATED] + 2, True
    counts[ENTRIES], counts[BASES], s.current[-1] = end, counts[BASES] + 1, min(s.current[-1], bound)


@kernel
def advance(s: Shelf, cutoff: float) -> bool:
    """Makes the next node the current one. Returns whether it is a child of the last."""
    counts, floor, has_child = s.counts, s.current[-1], s.counts[HAS_CHILD] > 0
    counts[HAS_CHILD] = False
    if counts[SIBLINGS]:
        node = s.siblings[counts[SIBLINGS] - 1]
        is_promising = (has_child or cutoff < np.inf) and not node[BOUND] > floor + _PLUNGE_SHARE * (cutoff - floor)
        if counts[IS_CROWDED] or (is_promising and not (node[DEPTH] > counts[DEEPEST] and node[DEPTH] % 8 == 0)):
            counts[SIBLINGS] -= 1
            _copy(node, s.current)
            return bool(has_child)
    for k in range(counts[SIBLINGS]):
        _sift_up(s.heap, counts[HEAP] + k, s.siblings[k])
    counts[HEAP], counts[SIBLINGS] = counts[HEAP] + counts[SIBLINGS] - 1, 0
    _copy(s.heap[0], s.current)
    _sift_down(s.heap, counts[HEAP])
    s.current[-1] = s.heap[0, BOUND] if counts[HEAP] else np.inf
    return False


@kernel
def inherit(s: Shelf, box: tuple[Floats, Floats], root: Floats, move: Codes, position: Indices) -> None:
    """Gives the relaxation the bounds and the basis that the current node's parent had."""
    lower, upper = box
    for j in range(len(lower)):
        lower[j], upper[j] = root[0, j], root[1, j]
    for k in range(signed(s.current[START]), signed(s.current[END])):
        j = s.columns[k]
        lower[j], upper[j] = max(lower[j], s.bounds[0, k]), min(upper[j], s.bounds[1, k])
    read_codes(s.bases[signed(s.current[BASIS])], move, position)


@inlined
def _precedes(node: Floats, other: Floats) -> bool:
    return bool(node[BOUND] < other[BOUND] or (node[BOUND] == other[BOUND] and node[NUMBER] > other[NUMBER]))


@inlined
def _sift_up(heap: Floats, k: int, node: Floats) -> None:
    while k and _precedes(node, heap[(k - 1) // 2]):
        _copy(heap[(k - 1) // 2], heap[k])
        k = (k - 1) // 2
    _copy(node, heap[k])


@inlined
def _sift_down(heap: Floats, size: int) -> None:
    """The first place is empty, and the node just past the end moves in."""
    k, node = 0, heap[size]
    while 2 * k + 1 < size:
        child = 2 * k + 2 if 2 * k + 2 < size and _precedes(heap[2 * k + 2], heap[2 * k + 1]) else 2 * k + 1
        if not _precedes(heap[child], node):
            break
        _copy(heap[child], heap[k])
        k = child
    _copy(node, heap[k])


@inlined
def _copy(node: Floats, target: Floats) -> None:
    for field in range(BASIS + 1):
        target[field] = node[field]
