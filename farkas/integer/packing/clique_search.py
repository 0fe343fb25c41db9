"""The heaviest clique among the items that can go together (Carraghan and Pardalos, 1990; Tavares, 2016).

Theorem. Cover the candidates with colours, each a set of items that exclude each other, and give each colour a share
so that the shares of an item's colours add up to its weight. A clique has at most one item of each colour, so it weighs
no more than all the shares. The arithmetic is in whole numbers, so a search that ends is a proof.
"""

import math
from typing import NamedTuple

import numpy as np

from farkas.arrays import Indices
from farkas.claim import Claim
from farkas.compiled.bitset import first_from, remove
from farkas.compiled.jit import kernel, subroutine
from farkas.integer.exhaustive import outcome_of
from farkas.integer.packing.conflicts import Packing
from farkas.monitor import Monitor
from farkas.problems.linear import LinearProgram

_WORK_PER_PAUSE = 2_000_000
_MOST_BRANCHES = 4_000_000  # that wait at once
_DEPTH, _BEST_WEIGHT, _BEST_SIZE, _NODES = range(4)


class _Tree(NamedTuple):
    weights: Indices
    excluded: Indices  # per item, as bits
    candidates: Indices  # per depth, as bits
    chosen: Indices  # per depth
    weight_at: Indices  # per depth
    branches_end: Indices  # per depth, and one more before the first
    branches: Indices  # items, the next to try last
    reach: Indices  # per branch, the most weight that it and those before it can add
    best: Indices
    counts: Indices
    residue: Indices
    uncoloured: Indices
    free: Indices
    colour: Indices


def clique_search(program: LinearProgram, packing: Packing, monitor: Monitor, budget: float = math.inf) -> Claim:
    """The budget is in operations on words."""
    order, tree = _planted(packing)
    x, weight, work = packing.base, 0, _branches_of(tree, 0)
    while tree.counts[_DEPTH] >= 0 and 0 <= work < budget and not monitor.stop_reason():
        done = _grow(tree, _WORK_PER_PAUSE)
        work = work + done if done >= 0 else -1
        if tree.counts[_BEST_WEIGHT] > weight:
            x, weight = packing.point(order[tree.best[: tree.counts[_BEST_SIZE]]]), tree.counts[_BEST_WEIGHT]
            monitor.offer(Claim("feasible", x=x))
    return outcome_of(program, x, tree.counts[_DEPTH] < 0, tree.counts[_NODES], monitor)


def _planted(packing: Packing) -> tuple[Indices, _Tree]:
    """Items that exclude few others are coloured first, and so tried last."""
    n, groups = len(packing.items), packing.groups
    words, starts = n // 64 + 1, groups.indptr.astype(np.int64)

    def zeros(*shape: int) -> Indices:
        return np.zeros(shape, dtype=np.int64)

    def exclusions(places: Indices) -> Indices:
        _exclude(starts, places[groups.indices], zeros(words), excluded := zeros(n, words))
        return excluded

    order = np.argsort(np.bitwise_count(exclusions(np.arange(n)).view(np.uint64)).sum(axis=1), kind="stable")
    room = min(n * (n + 1) // 2, _MOST_BRANCHES) + n
    per_depth = (zeros(n + 1, words), zeros(n + 1), zeros(n + 1), zeros(n + 2))
    scratch = (zeros(n), zeros(words), zeros(words), zeros(n))
    weights, excluded = packing.weights[order], exclusions(np.argsort(order))
    tree = _Tree(weights, excluded, *per_depth, zeros(room), zeros(room), zeros(n), zeros(4), *scratch)
    tree.candidates[0] = np.packbits(np.arange(64 * words) < n, bitorder="little").view("<i8")
    return order, tree


@kernel
def _exclude(starts: Indices, members: Indices, group: Indices, excluded: Indices) -> None:
    for i in range(len(starts) - 1):
        group[:] = 0
        for k in range(starts[i], starts[i + 1]):
            group[members[k] >> 6] |= 1 << (members[k] & 63)
        for k in range(starts[i], starts[i + 1]):
            for w in range(len(group)):
                excluded[members[k], w] |= group[w]
    for item in range(len(excluded)):
        remove(excluded[item], item)


@kernel
def _grow(tree: _Tree, budget: int) -> int:
    """Returns the work done, or −1 if the branches no longer fit."""
    counts, ends, work = tree.counts, tree.branches_end, 0
    while counts[_DEPTH] >= 0 and work < budget:
        depth = counts[_DEPTH]
        last = ends[depth + 1] - 1
        if last < ends[depth] or tree.weight_at[depth] + tree.reach[last] <= counts[_BEST_WEIGHT]:
            counts[_DEPTH] -= 1
            continue
        if last + len(tree.weights) >= len(tree.branches):
            return -1
        item = tree.chosen[depth] = tree.branches[last]
        ends[depth + 1] = last
        remove(tree.candidates[depth], item)
        for w in range(len(tree.free)):
            tree.candidates[depth + 1, w] = tree.candidates[depth, w] & ~tree.excluded[item, w]
        weight = tree.weight_at[depth + 1] = tree.weight_at[depth] + tree.weights[item]
        if weight > counts[_BEST_WEIGHT]:
            counts[_BEST_WEIGHT], counts[_BEST_SIZE] = weight, depth + 1
            for k in range(depth + 1):
                tree.best[k] = tree.chosen[k]
        counts[_DEPTH], counts[_NODES] = depth + 1, counts[_NODES] + 1
        work += _branches_of(tree, depth + 1)
    return work


@kernel
def _branches_of(tree: _Tree, depth: int) -> int:
    """Colour the candidates. Those that are covered before the shares reach the best weight need no branch."""
    n, words = len(tree.weights), len(tree.free)
    for w in range(words):
        tree.uncoloured[w] = tree.candidates[depth, w]
    item = first_from(tree.uncoloured, 0, n)
    while item < n:
        tree.residue[item], item = tree.weights[item], first_from(tree.uncoloured, item + 1, n)
    end, shares, work = tree.branches_end[depth], 0, words
    while first_from(tree.uncoloured, 0, n) < n:
        size, share = _next_colour(tree)
        shares, work = shares + share, work + size * (words + 8)
        for k in range(size):
            item = tree.colour[k]
            tree.residue[item] -= share
            if tree.residue[item] == 0:
                remove(tree.uncoloured, item)
                if tree.weight_at[depth] + shares > tree.counts[_BEST_WEIGHT]:
                    tree.branches[end], tree.reach[end], end = item, shares, end + 1
    tree.branches_end[depth + 1] = end
    return work


@subroutine
def _next_colour(tree: _Tree) -> tuple[int, int]:
    """Greedily, from the items that are not yet covered. Returns its size, and the least that one of them lacks."""
    n, free, size, share = len(tree.weights), tree.free, 0, 2**62
    for w in range(len(free)):
        free[w] = tree.uncoloured[w]
    item = first_from(free, 0, n)
    while item < n:
        tree.colour[size], size, share = item, size + 1, min(share, tree.residue[item])
        for w in range(item >> 6, len(free)):
            free[w] &= tree.excluded[item, w]
        item = first_from(free, item + 1, n)
    return size, share
