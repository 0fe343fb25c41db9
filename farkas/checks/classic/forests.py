"""Checks matchings, Steiner forests and feedback vertex sets."""

import numpy as np

from farkas.arrays import Flags, Floats, Indices
from farkas.checks.classic.base import Checker, Proof, excess, flags, multipliers, positions, require, total
from farkas.checks.classic.graphs import EdgeSet, Nesting, components, disconnected, nested_sets, vertex_groups
from farkas.problems.classic.edge_sets import Matching, SteinerForest
from farkas.problems.classic.graph import GraphProblem
from farkas.problems.classic.vertex_sets import FeedbackVertexSet
from farkas.problems.groups import Groups
from farkas.result import Culprit


def _with_sets(problem: GraphProblem, value: float, parent: Indices, y: Floats) -> Proof:
    n = problem.vertices.count
    return Proof(value, lambda: {"vertices": problem.vertices.nonzero(y[:n]), "sets": nested_sets(problem, parent, y)})


class MatchingChecker(Checker[Matching]):
    def cost(self, solution: Flags) -> float:
        chosen = flags(solution, len(self.problem.edges))
        require((np.bincount(self.problem.edges[chosen].ravel()) <= 1).all(), "a vertex is matched twice")
        return total(self.problem.weights[chosen])

    def odd_sets(self, parent: Indices, y: Floats) -> Proof:
        """A matching has one edge at a vertex, and ⌊|S|/2⌋ inside a set S."""
        problem, n = self.problem, self.problem.vertices.count
        nesting = Nesting(parent, n)
        y = multipliers(y, len(parent))
        is_vertex = np.arange(len(parent)) < n
        proper = problem.edges[:, 0] != problem.edges[:, 1]
        edges = problem.edges[proper]
        paid = y[edges].sum(axis=1) + nesting.sum_above(y * ~is_vertex)[nesting.smallest_around(edges)]
        room = np.where(is_vertex, 1, nesting.sum_within(is_vertex.astype(np.float64)) // 2)
        return _with_sets(problem, total(y * room) + excess(problem.weights[proper], paid), parent, y)


class SteinerForestChecker(Checker[SteinerForest]):
    def cost(self, solution: Flags) -> float:
        problem, chosen = self.problem, flags(solution, len(self.problem.edges))
        _, labels = components(problem.edges[chosen], problem.vertices.count)
        require((labels[problem.pairs[:, 0]] == labels[problem.pairs[:, 1]]).all(), "a pair is not connected")
        return total(problem.weights[chosen])

    def obstacle(self) -> Culprit | None:
        return disconnected(self.problem, self.problem.pairs)

    def moats(self, parent: Indices, y: Floats) -> Proof:
        """A solution has an edge out of each set that separates a pair."""
        problem, size = self.problem, len(parent)
        nesting, y = Nesting(parent, problem.vertices.count), multipliers(y, size)
        ends = np.bincount(problem.pairs.ravel(), minlength=size + 1)
        ends -= 2 * np.bincount(nesting.smallest_around(problem.pairs), minlength=size + 1)
        require((nesting.sum_within(ends[:-1].astype(np.float64)) > 0)[y > 0].all(), "a moat separates no pair")
        around = nesting.sum_above(y)
        loads = around[problem.edges].sum(axis=1) - 2 * around[nesting.smallest_around(problem.edges)]
        return _with_sets(problem, total(y) - excess(loads, problem.weights), parent, y)


class FeedbackVertexSetChecker(Checker[FeedbackVertexSet]):
    def cost(self, solution: Flags) -> float:
        problem, n = self.problem, self.problem.vertices.count
        chosen = flags(solution, n)
        left = problem.edges[~chosen[problem.edges].any(axis=1)]
        require(len(left) == n - components(left, n)[0], "a cycle remains")
        return total(problem.weights[chosen])

    def cycles(self, cycles: Groups, y: Floats) -> Proof:
        """A solution has a vertex on each cycle."""
        problem = self.problem
        y = multipliers(y, cycles.size)
        n = problem.vertices.count
        members, owners = positions(cycles.items, n), cycles.owners
        require(not np.isin(cycles.sizes, (0, 2)).any(), "a cycle is too short")
        following = np.arange(1, len(members) + 1)
        following[cycles.start[1:] - 1] = cycles.start[:-1]
        require(EdgeSet(problem).has_all(members, members[following]), "a cycle lacks an edge")
        require(len(cycles.without_repeats(n).items) == len(members), "a cycle repeats a vertex")
        value = total(y) - excess(np.bincount(members, y[owners], n), problem.weights)
        return Proof(value, lambda: {"cycles": vertex_groups(problem, cycles, y)})
