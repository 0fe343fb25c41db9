"""Checks paths, flows and routings."""

import numpy as np

from farkas.arrays import Flags, Floats, Indices
from farkas.checks.classic.base import (
    FIT_TOLERANCE,
    Checker,
    Proof,
    excess,
    flags,
    multipliers,
    positions,
    require,
    total,
)
from farkas.checks.classic.graphs import disconnected, distances
from farkas.problems.classic.routes import CongestionRouting, Flow, MaxFlow, RouteProblem, ShortestPath
from farkas.problems.groups import Groups
from farkas.result import Culprit


def _require_walks(problem: RouteProblem, paths: Groups, pairs: Indices) -> None:
    darts = positions(paths.items, 2 * len(problem.edges))
    ends = problem.edges.ravel()
    require(paths.size == len(pairs), "it is malformed")
    require(not (problem.directed and (darts & 1).any()), "it goes against an edge")
    left = np.insert(ends[darts], paths.start[1:], pairs[:, 1])
    reached = np.insert(ends[darts ^ 1], paths.start[:-1], pairs[:, 0])
    require((left == reached).all(), "a path is broken")


class ShortestPathChecker(Checker[ShortestPath]):
    @property
    def _pair(self) -> Indices:
        return np.array([[self.problem.source, self.problem.target]])

    def cost(self, solution: Indices) -> float:
        _require_walks(self.problem, Groups.of([solution]), self._pair)
        return total(self.problem.weights[solution >> 1])

    def obstacle(self) -> Culprit | None:
        return disconnected(self.problem, self._pair)

    def moats(self, radii: Floats) -> Proof:
        """The vertices up to each radius are a moat, as wide as the step to the next radius."""
        problem, radii = self.problem, multipliers(radii, self.problem.vertices.count)
        rise = np.diff(radii[problem.edges], axis=1).ravel()
        value = radii[problem.target] - radii[problem.source]
        value -= excess(rise if problem.directed else np.abs(rise), problem.weights)

        def evidence() -> dict[str, object]:
            inside = np.flatnonzero(radii < radii[problem.target])
            inside = inside[np.argsort(radii[inside], kind="stable")]
            widths = np.diff(np.append(radii[inside], radii[problem.target]))
            listed = zip(problem.vertices.of(inside), widths.tolist(), strict=True)
            return {"moats": [{"adds": vertex, "dual": width} for vertex, width in listed]}

        return Proof(float(value), evidence)


class MaxFlowChecker(Checker[MaxFlow]):
    def cost(self, solution: Flow) -> float:
        problem, n = self.problem, self.problem.vertices.count
        amounts = multipliers(solution.amounts, len(problem.edges), signed=True)
        require((np.abs(amounts) <= problem.weights).all(), "an edge is over its capacity")
        require(not problem.directed or (amounts >= 0).all(), "it goes against an edge")
        self.cut(solution.source_side)
        tails, heads = problem.edges.T
        surplus = np.bincount(heads, amounts, n) - np.bincount(tails, amounts, n)
        surplus[[problem.source, problem.sink]] = 0
        value = total(amounts[tails == problem.source]) - total(amounts[heads == problem.source])
        moved = total(np.abs(amounts))
        allowed = 0.0 if problem.scale == 1 and moved < 2**53 else FIT_TOLERANCE * abs(value) + 1e-14 * moved
        require(total(np.abs(surplus)) <= allowed, "what enters a vertex does not leave it")
        return value

    def cut(self, source_side: Flags) -> Proof:
        problem, side = self.problem, flags(source_side, self.problem.vertices.count)
        require(side[problem.source] and not side[problem.sink], "its cut does not separate the source from the sink")
        return Proof(total(problem.weights[problem.crossing(side)]), lambda: {"source_side": problem.vertices.of(side)})


class CongestionRoutingChecker(Checker[CongestionRouting]):
    def cost(self, solution: Groups) -> float:
        _require_walks(self.problem, solution, self.problem.pairs)
        return float(np.bincount(solution.items >> 1).max(initial=0))

    def obstacle(self) -> Culprit | None:
        return disconnected(self.problem, self.problem.pairs)

    def lengths(self, lengths: Floats) -> Proof:
        """Under any lengths, the loads' weighted mean is at least the pairs' total distance over the total length."""
        problem, lengths = self.problem, multipliers(lengths, len(self.problem.edges))
        value = total(distances(problem, problem.pairs, lengths)) / total(lengths) if lengths.any() else 0.0
        return Proof(value, lambda: {"edges": problem.named_pairs(problem.edges[lengths > 0], lengths[lengths > 0])})
