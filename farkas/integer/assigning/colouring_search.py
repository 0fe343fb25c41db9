"""The fewest colours, by DSATUR (Brélaz, 1979): always branch on the vertex whose neighbours show the most colours.

Theorem. Unused colours are alike, so a vertex need try only one of them, and a clique may be coloured beforehand. A
search that ends has therefore seen every colouring with fewer colours than its best, and is a proof.
"""

from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from farkas.arrays import Flags, Floats, Indices
from farkas.claim import Claim
from farkas.compiled.jit import inlined, kernel
from farkas.integer.assigning.colours import Colouring
from farkas.integer.exhaustive import outcome_of
from farkas.integer.settling import as_solution
from farkas.monitor import Monitor
from farkas.problems.linear import LinearProgram

_WORK_PER_PAUSE = 2_000_000
_CLIQUE_STARTS = 30
_DEPTH, _FEWEST, _NODES, _CLIQUE = range(4)


class _Tree(NamedTuple):
    starts: Indices
    neighbours: Indices
    order: Indices  # the vertex of each depth; the later ones have no colour
    used_at: Indices  # colours, before each depth
    colour: Indices  # of each vertex, or −1
    seen: Indices  # by colour and vertex: the neighbours that have it
    urgency: Indices  # of each vertex: n for each colour that it sees, and 1 for each neighbour without one
    counts: Indices


def colouring_search(program: LinearProgram, colouring: Colouring, monitor: Monitor, budget: float) -> Claim:
    """The budget is in visits to vertices. It gives up at a colouring that the program's other rows forbid."""
    tree, work = _planted(colouring), 0
    x: Floats | None = None
    while tree.counts[_DEPTH] >= 0 and work < budget and not monitor.stop_reason():
        fewest = tree.counts[_FEWEST]
        work += _grow(tree, _WORK_PER_PAUSE)
        if tree.counts[_FEWEST] < fewest:
            point = colouring.point(tree.colour)
            if point is None or as_solution(program, point, monitor.unhurried()) is None:
                break
            monitor.offer(Claim("feasible", x=(x := point)))
    return outcome_of(program, x, tree.counts[_DEPTH] < 0, tree.counts[_NODES], monitor)


def _planted(colouring: Colouring) -> _Tree:
    adjacent, (n, colours) = colouring.adjacent, colouring.choices.shape
    graph, degrees = csr_array(adjacent), adjacent.sum(axis=1, dtype=np.int64)
    starts = np.argsort(-degrees, kind="stable")[:_CLIQUE_STARTS].tolist()
    clique = max((_clique_with(vertex, adjacent) for vertex in starts), key=len)
    return _Tree(
        starts=graph.indptr.astype(np.int64),
        neighbours=graph.indices.astype(np.int64),
        order=np.concatenate((clique, np.setdiff1d(np.arange(n), clique))),
        used_at=np.zeros(n, dtype=np.int64),
        colour=np.full(n, -1),
        seen=np.zeros((colours, n), dtype=np.int64),
        urgency=degrees,
        counts=np.array([0, colours + 1, 0, len(clique)]),
    )


def _clique_with(vertex: int, adjacent: Flags) -> list[int]:
    clique, candidates = [vertex], np.flatnonzero(adjacent[vertex])
    inner = adjacent[np.ix_(candidates, candidates)].sum(axis=1)
    while len(candidates):
        clique.append(int(candidates[inner.argmax()]))
        stays = adjacent[clique[-1], candidates]
        inner = inner[stays] - adjacent[np.ix_(candidates[stays], candidates[~stays])].sum(axis=1)
        candidates = candidates[stays]
    return clique


@kernel
def _grow(tree: _Tree, budget: int) -> int:
    """Returns the work done, at once if all have a colour."""
    counts, order, n, work = tree.counts, tree.order, len(tree.order), 0
    while counts[_DEPTH] >= 0 and work < budget:
        depth = counts[_DEPTH]
        vertex, used = order[depth], tree.used_at[depth]
        colour, end = tree.colour[vertex] + 1, min(used + 1, counts[_FEWEST] - 1)
        if colour > 0:
            work += _paint(tree, vertex, colour - 1, -1)
        while colour < end and tree.seen[colour, vertex]:
            colour += 1
        if colour >= end or used >= counts[_FEWEST]:
            tree.colour[vertex], counts[_DEPTH] = -1, depth - 1
            continue
        work += _paint(tree, vertex, colour, 1) + n - depth
        tree.colour[vertex], used, counts[_NODES] = colour, max(used, colour + 1), counts[_NODES] + 1
        if depth + 1 == n:
            counts[_FEWEST] = used
            break
        chosen = depth + 1
        for k in range(depth + 2, n if depth + 1 >= counts[_CLIQUE] else 0):
            if tree.urgency[order[k]] > tree.urgency[order[chosen]]:
                chosen = k
        order[depth + 1], order[chosen] = order[chosen], order[depth + 1]
        tree.used_at[depth + 1], counts[_DEPTH] = used, depth + 1
    return work


@inlined
def _paint(tree: _Tree, vertex: int, colour: int, step: int) -> int:
    """A step of −1 takes the colour off again."""
    n, seen, urgency = len(tree.order), tree.seen[colour], tree.urgency
    for k in range(tree.starts[vertex], tree.starts[vertex + 1]):
        other = np.uint32(tree.neighbours[np.uint32(k)])
        before = seen[other]
        seen[other] = before + step
        urgency[other] += step * (n * (min(before, before + step) == 0) - 1)
    return int(tree.starts[vertex + 1] - tree.starts[vertex])
