"""The loop of branch and bound: which node comes next, when to begin again, and when to stop."""

import math
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import numpy as np

from farkas.arrays import Indices
from farkas.claim import Claim
from farkas.integer.presolve import Reduction, presolved
from farkas.integer.relaxation.propagation import LARGEST_BOUND
from farkas.integer.search.best import Best, ExactBest
from farkas.integer.search.node_solver import Manner, NodeSolver
from farkas.integer.search.open_nodes import OpenNodes
from farkas.integer.search.plunging import run_nodes
from farkas.integer.search.restarts import narrowed_box
from farkas.integer.tree import Node, Split
from farkas.monitor import Monitor, Stopped
from farkas.options import SearchOptions
from farkas.problems.linear import LinearProgram
from farkas.result import StopReason

_REPORT_EVERY = 0.25  # seconds
_ENTRIES_PER_NODE = 20  # an LP in rationals costs about as much as a node for each so many of its entries
_FIRST_NODES = 30  # a search that ends within these need not load the compiled loop


class Search:
    def __init__(self, program: LinearProgram, options: SearchOptions, monitor: Monitor, manner: Manner) -> None:
        self.options, self.monitor, self.manner, self.record = options, monitor, manner, manner.record
        seed = options.seed
        self.best = ExactBest(program, monitor, seed, self.record.goal) if self.record else Best(program, monitor, seed)
        self._earlier: Counter[str] = Counter()  # the work before the last restart
        self._proved: float | None = None  # the bound before it
        self._next_report, self._unfinished = 0.0, math.inf  # the second is the bound of the node at which it stopped
        self._begin(self.best.reduction, 0)

    def explore(self, budget: float = math.inf, between_nodes: Callable[[], None] = lambda: None) -> StopReason | None:
        """Until no node is open, or else why not. The `budget` is in the work of nodes. Raises Unbounded."""
        while self.open:
            between_nodes()
            (node, is_child), solver, best = self.open.advance(self.best.cutoff), self.solver, self.best
            least, incumbent, split = min(node.bound, self.open.bound), best.found, None
            try:
                if not solver.is_closed(node):
                    if reason := self._limit_reached(budget) or self._within_gap(least):
                        raise Stopped(reason)
                    self._report(least)
                    solver.enter(node, None if is_child else self.open.shelf)
                    if not is_child and self._restarts(least):
                        continue
                    if not self._can_run_compiled():
                        split = solver.evaluate(node, node.changed)
                    elif (estimate := run_nodes(solver, self.open, *self._room(budget), self._enough())) is not None:
                        split = solver.finish(node := self.open.current(), solver.lp.solve(best.cutoff, tried=estimate))
            except Stopped as stop:
                self._unfinished = node.bound
                return stop.reason
            if split:
                self._branch(node, split)
            else:
                outcome = "pruned" if best.found is incumbent else "solution"
                self._trace(node, "infeasible" if node.bound == math.inf else outcome)
        return None

    def explore_below(self, node: Node, changed: Indices, between_nodes: Callable[[], None]) -> StopReason | None:
        """In place of the open nodes, the subtree of one whose bounds the relaxation has. Raises Stopped."""
        self.open, self._unfinished = OpenNodes(node, self._deepest), math.inf
        self.open.advance(self.best.cutoff)
        if split := self.solver.evaluate(node, changed):
            self._branch(node, split)
        return self.explore(between_nodes=between_nodes)

    @property
    def stats(self) -> dict[str, int]:
        return {**self._work(), "cuts": self.solver.lp.program.rows - self.program.rows}

    def bound(self, least: float = math.inf) -> float | None:
        """In the user's terms, of the open nodes and one more with this bound."""
        bound, earlier = self.best.in_user_terms(min(least, self._unfinished, self.open.bound)), self._proved
        return (
            earlier if bound is None or (earlier is not None and self.program.sign * (earlier - bound) > 0) else bound
        )

    def _work(self) -> Counter[str]:
        solver = self.solver
        work = Counter(nodes=solver.nodes, iterations=solver.lp.engine.iterations, exact_solves=solver.exact_solves)
        if self._earlier:
            work.update(self._earlier)
        return work

    def _begin(self, reduction: Reduction, number: int) -> None:
        smaller: Reduction | None = reduction
        if self.manner.presolves:
            with suppress(Stopped):  # which the first node then sees
                smaller = presolved(reduction, self.monitor)
                rows, variables = (smaller.program.rows, len(smaller.kept)) if smaller else (0, 0)
                self.monitor.step("presolve", rows=rows, variables=variables)
        self.solver = NodeSolver(smaller or reduction, self.best, self.manner, self.monitor, self.options.seed)
        self.program, self._root_pivots, self._has_huge_split = self.solver.given, 0, False
        root = Node(number, -math.inf, place=self.record and self.record.root) if smaller else None
        self._deepest = 2 * (len(self.solver.lp.integers) + len(self.program.logic.sets)) + 10
        self.open = OpenNodes(root, self._deepest)

    def _restarts(self, least: float) -> bool:
        old, reduction = self.solver, self.best.reduction
        if not (self.manner.presolves and self._root_pivots) or (box := narrowed_box(old, self._root_pivots)) is None:
            return False
        self._proved, self._earlier = self.bound(least), self._work()
        self._begin(reduction.within(*box), self.open.created)
        new, places = self.solver, np.searchsorted(reduction.kept, self.best.reduction.kept)
        new.pseudocosts = old.pseudocosts.of_columns(places, new.scaling.cost / old.scaling.cost)
        new.confirmed_by = old.confirmed_by
        return True

    def _branch(self, node: Node, split: Split) -> None:
        solver, j = self.solver, split.variable
        value = float(solver.lp.x[j] * solver.scaling.columns[j])
        self._trace(node, "branched", variable=self.program.col_name(j), value=value)
        children = self.open.branch(node, split, solver.lp, solver.root_box)
        if self.record:
            self.record.open_children(node, children)
        self._root_pivots = self._root_pivots or solver.lp.engine.iterations
        self._has_huge_split |= abs(split.below) >= LARGEST_BOUND

    def _can_run_compiled(self) -> bool:
        """A proof and a trace want to hear of every node."""
        solver, is_watched = self.solver, self.record or self.monitor.wants_steps
        is_ordinary = solver.is_plain and solver.is_root_up_to_date and not self._has_huge_split
        return is_ordinary and solver.nodes >= _FIRST_NODES and not is_watched

    def _room(self, budget: float) -> tuple[float, float]:
        """The nodes and the pivots that the limits leave."""
        stats, node_limit, most = self._work(), self.options.node_limit, getattr(self.options, "iteration_limit", None)
        work = stats["nodes"] + stats["exact_solves"] * (1 + self.program.csr.nnz / _ENTRIES_PER_NODE)
        nodes = min(budget - work, math.inf if node_limit is None else node_limit - stats["nodes"])
        return nodes, math.inf if most is None else most - stats["iterations"]

    def _limit_reached(self, budget: float) -> StopReason | None:
        if self.record and not self.solver.nodes:
            return self.monitor.stop_reason()  # a range needs the root
        nodes, pivots = self._room(budget)
        if nodes <= 0 or pivots <= 0:
            return "node_limit" if nodes <= 0 else "iteration_limit"
        return self.monitor.stop_reason() or (self.record.limit_reached(len(self.open)) if self.record else None)

    def _enough(self) -> float:
        """The bound that would close the gap."""
        if not (self.options.has_gap and (found := self.best.found)):
            return math.inf
        return self.best.bound_within(max(self.options.absolute_gap, self.options.gap * abs(found.objective)))

    def _within_gap(self, least: float) -> StopReason | None:
        if self.options.has_gap and self.best.found and (bound := self.bound(least)) is not None:
            return "gap" if self.options.is_within_gap(self.best.found.objective, bound) else None
        return None

    def _report(self, least: float) -> None:
        if self.monitor.elapsed >= self._next_report and (bound := self.bound(least)) is not None:
            self._next_report = self.monitor.elapsed + _REPORT_EVERY
            self.monitor.offer(Claim("unknown", bound=bound, confirmed_by=self.solver.confirmed_by))

    def _trace(self, node: Node, outcome: str, **more: Any) -> None:
        if self.monitor.wants_steps:
            program, parent, scaling = self.program, node.parent, self.solver.scaling
            j, side = node.variable, "lower" if node.upward else "upper"
            value = node.value if program.integer[j] else node.value * scaling.columns[j]
            branch = parent and {"variable": program.col_name(j), side: value}
            if node.zeros is not None:
                branch = {"zero": [program.col_name(k) for k in node.zeros.tolist()]}
            bound = program.sign * node.bound / scaling.cost + self.best.offset
            place = {"node": node.number, "parent": parent and parent.number, "depth": node.depth, "branch": branch}
            self.monitor.step("node", **place, bound=bound, outcome=outcome, **more)
