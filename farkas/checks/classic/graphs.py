"""Questions about a graph that several checkers ask."""

from typing import Any

import numpy as np
from scipy.sparse import csgraph, csr_array

from farkas.arrays import Floats, Indices
from farkas.checks.classic.base import require
from farkas.errors import quoted
from farkas.problems.classic.graph import GraphProblem
from farkas.problems.groups import Groups
from farkas.result import Culprit


def matrix(edges: Indices, n: int, lengths: Floats | None = None) -> csr_array:
    """With an entry per edge, so that parallel edges and lengths of 0 stay what they are."""
    start, order = Groups.by_key(edges[:, 0], n)
    return csr_array((np.ones(len(edges)) if lengths is None else lengths[order], edges[order, 1], start), shape=(n, n))


def components(edges: Indices, n: int) -> tuple[int, Indices]:
    count, labels = csgraph.connected_components(matrix(edges, n), directed=False) if n else (0, np.empty(0, np.int64))
    return count, labels


class EdgeSet:
    def __init__(self, problem: GraphProblem) -> None:
        self._n = problem.vertices.count
        self._keys = np.append(np.sort(self._key(*problem.edges.T)), self._n**2)

    def _key(self, firsts: Indices, seconds: Indices) -> Indices:
        return np.asarray(np.minimum(firsts, seconds) * self._n + np.maximum(firsts, seconds))

    def has_all(self, firsts: Indices, seconds: Indices) -> bool:
        wanted = np.sort(self._key(firsts, seconds))
        return bool((self._keys[np.searchsorted(self._keys, wanted)] == wanted).all())


def distances(problem: GraphProblem, pairs: Indices, lengths: Floats | None = None) -> Floats:
    graph = matrix(problem.edges, problem.vertices.count, lengths)
    found = np.empty(len(pairs))
    for source in np.unique(pairs[:, 0]).tolist():
        asked = pairs[:, 0] == source
        found[asked] = csgraph.dijkstra(graph, directed=problem.directed, indices=source)[pairs[asked, 1]]
    return found


def disconnected(problem: GraphProblem, pairs: Indices) -> Culprit | None:
    if problem.directed:
        graph = matrix(problem.edges, problem.vertices.count)
        graph.sum_duplicates()  # on a repeated entry, SciPy's search for strong components never ends
        _, strong = csgraph.connected_components(graph, connection="strong")
        pairs = pairs[strong[pairs[:, 0]] != strong[pairs[:, 1]]]
        apart = pairs[np.isinf(distances(problem, pairs))]
    else:
        _, labels = components(problem.edges, problem.vertices.count)
        apart = pairs[labels[pairs[:, 0]] != labels[pairs[:, 1]]]
    names = problem.named_pairs(apart)
    return Culprit.among(names, "no path leads from {} to {}".format(*map(quoted, names[0]))) if names else None


class Nesting:
    """Sets that nest or are disjoint, as a forest. The vertices are its first nodes; a root's parent is −1."""

    def __init__(self, parent: Indices, n: int) -> None:
        self.size = size = len(parent)
        require(size >= n and ((parent == -1) | ((parent >= n) & (parent < size))).all(), "its sets are malformed")
        # jumps[k] is each node's ancestor 2^k levels up. One more node stands above the roots.
        self._jumps = [np.append(np.where(parent < 0, size, parent), size).astype(np.int32)]
        while (self._jumps[-1] < size).any():
            require(2 ** (len(self._jumps) - 1) <= size, "a set contains itself")
            self._jumps.append(self._jumps[-1][self._jumps[-1]])

    def sum_above(self, values: Floats) -> Floats:
        """Over a node and the sets around it."""
        sums = np.append(values, 0.0)
        for jump in self._jumps:
            sums = sums + sums[jump]
        return sums

    def sum_within(self, values: Floats) -> Floats:
        sums = np.append(values, 0.0)
        for jump in self._jumps:
            sums = sums + np.bincount(jump, sums, self.size + 1)
        return sums[:-1]

    def smallest_around(self, pairs: Indices) -> Any:
        """The least common ancestor of each pair, which is `size` where there is none."""
        depth = self.sum_above(np.ones(self.size)).astype(np.int32)
        swapped = depth[pairs[:, 0]] < depth[pairs[:, 1]]
        deep, high = np.where(swapped[:, None], pairs[:, ::-1], pairs).T.astype(np.int32)
        difference = depth[deep] - depth[high]
        for k, jump in enumerate(self._jumps):
            deep = np.where(difference >> k & 1, jump[deep], deep)
        for jump in reversed(self._jumps):
            above_deep, above_high = jump[deep], jump[high]
            apart = above_deep != above_high
            deep, high = np.where(apart, above_deep, deep), np.where(apart, above_high, high)
        return np.where(deep == high, deep, self._jumps[0][deep])


def vertex_groups(problem: GraphProblem, groups: Groups, duals: Floats) -> list[dict[str, Any]]:
    listed = zip(groups.split(problem.vertices.of(groups.items)), duals.tolist(), strict=True)
    return [{"vertices": vertices, "dual": dual} for vertices, dual in listed]


def nested_sets(problem: GraphProblem, parent: Indices, duals: Floats) -> list[dict[str, Any]]:
    """Each set by the vertices and the sets directly inside it, the latter by their place in this list."""
    n = problem.vertices.count
    inside = np.flatnonzero(parent >= 0)
    children = Groups.by_key(parent[inside] - n, len(parent) - n)
    name = problem.vertices.__getitem__
    return [
        {"vertices": [name(k) for k in nodes if k < n], "sets": [k - n for k in nodes if k >= n], "dual": dual}
        for nodes, dual in zip(children.split(inside[children.items].tolist()), duals[n:].tolist(), strict=True)
    ]
