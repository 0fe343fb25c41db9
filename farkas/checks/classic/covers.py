"""Checks set covers, vertex covers and independent sets."""

import numpy as np

from farkas.arrays import Flags, Floats, Indices, Scalars
from farkas.checks.classic.base import Checker, Proof, excess, flags, multipliers, positions, require, total
from farkas.checks.classic.graphs import EdgeSet, vertex_groups
from farkas.errors import quoted
from farkas.problems.classic.set_cover import SetCover
from farkas.problems.classic.vertex_sets import VertexCover
from farkas.problems.groups import Groups
from farkas.result import Culprit


class SetCoverChecker(Checker[SetCover]):
    def _uncovered(self, chosen: Flags) -> Flags:
        covered = np.zeros(self.problem.elements.count, dtype=np.bool_)
        covered[self.problem.contents[np.repeat(chosen, np.diff(self.problem.start))]] = True
        return ~covered

    def cost(self, solution: Flags) -> float:
        chosen = flags(solution, self.problem.sets.count)
        require(not self._uncovered(chosen).any(), "an element is not covered")
        return total(self.problem.costs[chosen])

    def obstacle(self) -> Culprit | None:
        names = self.problem.elements.of(self._uncovered(np.ones(self.problem.sets.count, dtype=np.bool_)))
        return Culprit.among(names, f"the element {quoted(names[0])} is in no set") if names else None

    def dual(self, y: Floats) -> Proof:
        problem, y = self.problem, multipliers(y, self.problem.elements.count)
        value = total(y) - excess(problem.members.sums(y[problem.contents]), problem.costs)
        return Proof(value, lambda: {"elements": problem.elements.nonzero(y)})


class VertexCoverChecker(Checker[VertexCover]):
    def cost(self, solution: Flags) -> float:
        chosen = flags(solution, self.problem.vertices.count)
        at_tail, at_head = chosen[self.problem.edges].T
        require((at_tail | at_head).all(), "an edge is not covered")
        return total(self.problem.weights[chosen])

    def _bound(self, y: Floats, sizes: Indices, spare: Flags, loads: Scalars) -> float:
        """From groups of so many vertices, of which a cover can spare one, or none."""
        return total(y * (sizes - spare)) - excess(loads, self.problem.weights)

    def dual(self, y: Floats) -> Proof:
        problem, y = self.problem, multipliers(y, len(self.problem.edges))
        raised, n = np.flatnonzero(y > 0), problem.vertices.count
        tails, heads = problem.edges[raised].T
        y = y[raised]
        loads = np.bincount(tails, y, n) + np.bincount(heads, y * (tails != heads), n)
        value = self._bound(y, 1 + (tails != heads), tails != heads, loads)
        return Proof(value, lambda: {"edges": problem.named_pairs(problem.edges[raised], y)})

    def cliques(self, cliques: Groups, y: Floats) -> Proof:
        """A cover has all but one vertex of each clique."""
        problem = self.problem
        y = multipliers(y, cliques.size)
        n = problem.vertices.count
        members, owners = positions(cliques.items, n), cliques.owners
        within, edges = np.arange(len(members)), EdgeSet(problem)
        for distance in range(1, int(cliques.sizes.max(initial=0))):
            within = within[within + distance < cliques.start[owners[within] + 1]]
            firsts, seconds = members[within], members[within + distance]
            require((firsts != seconds).all() and edges.has_all(firsts, seconds), "a clique lacks an edge")
        value = self._bound(y, cliques.sizes, cliques.sizes > 0, np.bincount(members, y[owners], n))
        return Proof(value, lambda: {"cliques": vertex_groups(problem, cliques, y)})


class IndependentSetChecker(VertexCoverChecker):
    def cost(self, solution: Flags) -> float:
        chosen = flags(solution, self.problem.vertices.count)
        at_tail, at_head = chosen[self.problem.edges].T
        require(not (at_tail & at_head).any(), "two of its vertices share an edge")
        return total(self.problem.weights[chosen])

    def _bound(self, y: Floats, sizes: Indices, spare: Flags, loads: Scalars) -> float:
        """The total weight less the cover's bound, in a form where nothing large cancels."""
        return total(y * spare) + excess(self.problem.weights, loads)
