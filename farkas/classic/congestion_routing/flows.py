"""The multicommodity flow program, and Raghavan and Thompson's rounding of it. Williamson and Shmoys, section 5.11."""

import math

import numpy as np
from scipy import sparse

from farkas.arrays import Floats, Indices
from farkas.classic.common import bridge
from farkas.classic.common.formulation import Formulation, arrow, as_numbers, entries, incidence, program_of, rows
from farkas.classic.common.paths import path_tree
from farkas.classic.run import Run
from farkas.finding import Bound, Finding
from farkas.options import IlpOptions, Options
from farkas.problems.classic.routes import CongestionRouting
from farkas.problems.groups import Groups
from farkas.result import Guarantee

_C = 12  # the theorem's constant
_NO_FLOW = 1e-7


class FlowModel:
    """min W, with a flow per source. Pairs with one source can share a flow, since it splits into their paths."""

    def __init__(self, problem: CongestionRouting) -> None:
        self.problem, self.graph = problem, problem.adjacency
        self.sources, self.commodity = np.unique(problem.pairs[:, 0], return_inverse=True)
        self.darts = np.flatnonzero(problem.per_dart(np.ones(len(problem.edges)), 0.0))

    def formulation(self) -> Formulation:
        problem = self.problem
        darts = self.darts
        k = len(self.sources)
        n = problem.vertices.count
        arcs = self.graph.ends[np.column_stack((darts, darts ^ 1))]
        m = len(problem.edges)
        ends = self.commodity[:, None] * n + problem.pairs
        demand = np.bincount(ends.ravel(), np.tile([-1.0, 1.0], len(ends)), k * n).astype(np.float64)
        inflow = sparse.kron(sparse.eye_array(k), incidence(arcs, n, at_tail=-1))
        loads = entries(np.tile(darts >> 1, k), np.arange(k * len(darts)), 1.0, (m, k * len(darts)))
        is_congestion = np.arange(k * len(darts) + 1) == k * len(darts)
        program = program_of(
            "min",
            as_numbers(is_congestion),
            rows(sparse.hstack((loads, -np.ones((m, 1)))), upper=0),
            rows(sparse.hstack((inflow, sparse.csr_array((k * n, 1)))), demand, demand),
            upper=np.inf,
        )

        def name(j: int) -> str:
            if is_congestion[j]:
                return "congestion"
            source, arc = divmod(j, len(darts))
            return f"from {problem.vertices[self.sources[source]]} on {arrow(problem.vertices.of(arcs[arc]), True)}"

        return Formulation(program, name, lambda x: Groups.of(paths[0][0] for paths in self.split(x)))

    def split(self, x: Floats) -> list[list[tuple[Indices, float]]]:
        """Per pair, its paths with their shares."""
        found: list[list[tuple[Indices, float]]] = [[] for _ in self.commodity]
        for c, source in enumerate(self.sources.tolist()):
            left = np.zeros(len(self.graph.ends))
            left[self.darts] = x[c * len(self.darts) : (c + 1) * len(self.darts)]
            for pair in np.flatnonzero(self.commodity == c).tolist():
                target, wanted = self.problem.pairs[pair, 1], 1.0
                while wanted > 10 * _NO_FLOW:
                    tree = path_tree(self.graph, np.where(left > _NO_FLOW, 1.0, np.inf), source, target)
                    if np.isinf(tree.distance[target]):
                        break
                    path = tree.darts_to(target, self.graph)
                    share = float(left[path].min(initial=wanted))
                    left[path], wanted = left[path] - share, wanted - share
                    found[pair].append((path, share))
        return found


def randomized_rounding(problem: CongestionRouting, options: Options, run: Run) -> Finding:
    """Solve the flow LP, split each pair's flow into paths, and draw one with the probability of its share.

    Theorem: an edge's load is a sum of independent draws, with a mean of at most the LP's W*. If W* ≥ c·ln n, then by
    Chernoff's bound it passes W* + √(c·W*·ln n) with probability at most n^(−c/3). With c = 12 and at most n² edges, no
    edge does, except with probability 1/n².
    """
    model, rng = FlowModel(problem), np.random.default_rng(options.seed)
    relaxed = bridge.relaxation(model.formulation(), run)
    run.step("relaxation", value=relaxed.value)
    chosen = []
    for source, paths in zip(problem.pairs[:, 0].tolist(), model.split(relaxed.x), strict=True):
        shares = np.array([share for _, share in paths])
        path, share = paths[rng.choice(len(paths), p=shares / shares.sum())]
        chosen.append(path)
        run.step("path_drawn", path=problem.visited(source, path), probability=share, among=len(paths))
    needed = _C * math.log(max(2, problem.vertices.count, math.sqrt(len(problem.edges))))
    if not (holds := relaxed.value >= needed):
        run.warn(
            f"the theorem needs an LP congestion of at least 12·ln n = {needed:.3g}, and it is {relaxed.value:.6g}"
        )
    additive = math.sqrt(needed * abs(relaxed.value))
    guarantee = Guarantee(ratio=1, additive=additive, kind="high_probability", holds=holds)
    return Finding(Groups.of(chosen), Bound("lengths", (-relaxed.duals[: len(problem.edges)],)), guarantee)


def fewest_hops(problem: CongestionRouting, run: Run) -> Groups:
    graph = problem.adjacency
    lengths = problem.per_dart(np.ones(len(problem.edges)), np.inf)
    paths = []
    for source, target in problem.pairs.tolist():
        run.raise_if_stopped()
        paths.append(path_tree(graph, lengths, source, target).darts_to(target, graph))
    return Groups.of(paths)


def ilp(problem: CongestionRouting, options: IlpOptions, run: Run) -> Finding:
    return bridge.solve_formulation(FlowModel(problem).formulation(), options, run, lambda: fewest_hops(problem, run))
