"""Listens to a search, and proves what it does (Cook, Koch, Steffy and Wolter, 2013; Eifler and Gleixner, 2023).

Floating point steers the search, but a node is closed only once a fact in rationals closes it.
"""

import time
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

import numpy as np
from gmpy2 import mpq

from farkas.arrays import Flags, Floats, Indices, Scalars
from farkas.integer.divisibility import grains
from farkas.integer.proof.bounds import Bounds, Deduction
from farkas.integer.proof.budget import CHECKING_COST, Budget
from farkas.integer.proof.enclosure import enclosure
from farkas.integer.proof.evidence import Evidence
from farkas.integer.proof.facts import Fact, Proof, Sum, Unfounded
from farkas.integer.proof.folding import Fold
from farkas.integer.proof.goal import Goal
from farkas.integer.proof.linear import crossing
from farkas.integer.proof.places import Place
from farkas.integer.proof.root import contradiction_at_root, with_sides_of
from farkas.integer.proof.rows import Lesson, Rows, Weights
from farkas.integer.proof.trail import Trail
from farkas.integer.relaxation.lp import Fixing, Relaxation
from farkas.integer.relaxation.propagation import CONFLICT, Log
from farkas.integer.relaxation.tightening import Tightening
from farkas.integer.tree import Branch, Node
from farkas.limits import MAX_PROOF_BYTES
from farkas.monitor import Monitor, Stopped
from farkas.problems.linear import LinearProgram
from farkas.problems.numbers import LARGEST_EXACT_INTEGER
from farkas.result import StopReason

_WORTH_FOLDING = 0.2  # newly fixed columns, for each that is free


class Recorder:
    def __init__(self, program: LinearProgram, monitor: Monitor) -> None:
        started = time.perf_counter()
        self.proof, self.grains = Proof(program), grains(program)
        self.root = Place(None, -np.inf, None, outcome=contradiction_at_root(self.proof, self.grains))
        self.program = with_sides_of(self.proof)
        self.trail, self.goal = Trail(program.columns, program.csr.nnz), Goal(self.proof)
        self.bounds = Bounds(self.proof, self.trail.deduction)
        self.budget = Budget(monitor, self.root, time.perf_counter() - started)
        self.rows = Rows(self.bounds, self.trail, self.budget.raise_if_late)
        self.warnings: tuple[str, ...] = ()
        self._without_cuts: Evidence | None = None  # of the root
        self._fold: Fold | None = None
        self._is_whole = np.tile(program.integer, 2)

    def tightened(self, log: Log, tightening: Tightening) -> None:
        self.trail.keep(log, self.rows.given, np.ones(self.program.columns))
        self.trail.root = np.where(np.tile(tightening.stated, 2), log.reasons, self.trail.root)
        self.rows.tightening, self.rows.tightening_reasons = tightening, self.trail.root.tolist()

    def open_children(self, node: Node, children: tuple[Node, Node]) -> None:
        place, bit = node.place, 1 << (node.depth + 1)
        for child in children:
            branch = self.proof.assume({child.variable: 1}, 1 if child.upward else -1, int(child.value), bit)
            child.place = Place(place, node.bound, place.evidence, branch)
        place.children = tuple(child.place for child in children)
        place.bound, place.state = node.bound, self.trail.state()

    def inherit(self, node: Node, present: Floats, at_root: Floats) -> None:
        """The search has gone to the node's parent, whose bounds are `present`, by key."""
        self.trail.reasons[:] = self.trail.root
        if parent := node.place.parent:
            _, keys, reasons = parent.state
            own = (present[keys] != at_root[keys]) | (np.abs(present[keys]) >= LARGEST_EXACT_INTEGER)
            self.trail.reasons[keys[own]] = reasons[own]

    def enter(self, node: Node) -> None:
        if branch := node.place.branch:
            key = node.variable + (0 if node.upward else self.bounds.n)
            self.trail.reasons[key] = self._note(node.place, Deduction(tuple, tuple, {}, facts={key: branch}))

    def assume(self, place: Place, depth: int, branch: Branch, is_stronger: bool) -> Fact:
        """A branch on the way to a subtree of another search. The bound here may be stronger already."""
        j, upward, value = branch
        fact, key = (
            self.proof.assume({j: 1}, 1 if upward else -1, value, 1 << depth),
            j + (0 if upward else self.bounds.n),
        )
        if is_stronger:
            self.trail.reasons[key] = self._note(place, Deduction(tuple, tuple, {}, facts={key: fact}))
        return fact

    def propagated(self, node: Node, lp: Relaxation, log: Log) -> None:
        origins, is_root, fold = lp.origins, node.parent is None, self._fold
        lessons = lp.lessons.origins

        def row(i: int, upper: bool) -> Fact | None:
            if i >= len(origins):
                return self.rows.taught(lessons[i - len(origins)])
            fact = self.rows.fact(origins[i], upper)[0]
            return fold(fact) if fold and fact else fact

        page = self.trail.keep(log, row, self.rows.scaling.columns)
        node.place.reasons.append(page)
        np.copyto(self.trail.reasons, log.reasons, where=is_root or self._is_whole)
        if is_root:
            self.trail.root = self.trail.reasons.copy()
            self.rows.cut_reasons = self.trail.root.tolist()

    def enclose(self, lp: Relaxation, cutoff: float) -> bool:
        """Give the root's columns the bounds that they lack. Returns whether it did. Raises Stopped."""
        if deduction := enclosure(lp, self.rows, self.trail.root.tolist(), self.goal.cutoff, cutoff):
            # It fails on a column that has no bound at all, unless that cancels exactly.
            with suppress(Unfounded), self.budget.deriving(self.root):
                self.bounds.group(deduction)
                self.trail.reasons[list(deduction.values)] = self._note(self.root, deduction)
                for key, value in deduction.values.items():
                    (lp.lower if key < lp.n else lp.upper)[key % lp.n] = value / self.rows.scaling.columns[key % lp.n]
                return True
        return False

    def weighed(self, node: Node, y: Weights | Scalars, is_contradiction: bool) -> None:
        node.place.evidence = Evidence(
            y, self.trail.state(), is_contradiction, self._fold if isinstance(y, Weights) else None
        )
        if node.parent is None and not is_contradiction:
            self._without_cuts = self._without_cuts or node.place.evidence

    def prove_root(self) -> None:
        """Its bound is then at hand, whenever the search is stopped. Raises Unfounded, or Stopped."""
        with self.budget.deriving(self.root):
            self._most(self.root.evidence)

    def fixed_by_costs(self, node: Node | None, evidence: Evidence, fixing: Fixing) -> None:
        """With no node, for the whole tree."""
        cutoff, (keys, values, are_fixed) = self.goal.cutoff, fixing
        assert cutoff is not None

        def inequalities() -> Iterator[Sum]:
            for total, times in evidence.sums(self.rows, evidence.fold):
                total.add(evidence.fold(cutoff) if evidence.fold else cutoff, times)
                yield total

        found = dict(zip(keys.tolist(), values.tolist(), strict=True))
        deduction = Deduction(inequalities, evidence.state.spelled_out, found, set(keys[are_fixed].tolist()))
        self.trail.reasons[keys] = reason = self._note(node.place if node else self.root, deduction)
        if node is None:
            self.trail.root = self.trail.root.copy()
            self.trail.root[keys] = reason

    def lesson(
        self, evidence: Evidence, columns: Indices, values: Floats, side: float, divisor: float
    ) -> Lesson | None:
        """None where no proof could use it."""
        cutoff, weights = None if evidence.is_contradiction else self.goal.cutoff, evidence.multipliers
        if not isinstance(weights, Weights) or not (cutoff or evidence.is_contradiction):
            return None
        return Lesson(columns, values, side, divisor, weights, cutoff, evidence.fold, self.trail.root)

    def fixed_for_good(self, is_fixed: Flags) -> None:
        """These are the columns that the root's bounds now fix."""
        fixed = np.flatnonzero(is_fixed)
        if len(fixed) - len(self._fold.fixed if self._fold else ()) > _WORTH_FOLDING * (len(is_fixed) - len(fixed)):
            self._fold = Fold(self.bounds, set(fixed.tolist()), self.trail.root.tolist())

    def close_by_conflict(self, node: Node, log: Log) -> None:
        """Raises Unfounded, or Stopped."""
        if not log.marks[CONFLICT]:
            raise Unfounded
        with self.budget.deriving(node.place):
            deduction = self.trail.deduction(int(log.marks[CONFLICT]))
            total = next(iter(deduction.inequalities()))
            fact = self.proof.contradiction(total) if self.bounds.complete(total, deduction.premises()) else None
        self.close(node.place, fact)

    def close_by_crossing(self, node: Node, j: int) -> None:
        """Raises Unfounded, or Stopped."""
        with self.budget.deriving(node.place):
            lower, upper = (self.bounds.fact(key, int(self.trail.reasons[key])) for key in (j, j + self.bounds.n))
        self.close(node.place, lower and upper and crossing(self.proof, lower, upper))

    def close_by_farkas(self, node: Node, model: LinearProgram, y: Scalars | None) -> None:
        """The node's LP is infeasible in rationals. Raises Unfounded, or Stopped."""
        if y is None:
            self.close_by_crossing(node, int(np.argmax(model.exact.col_lower > model.exact.col_upper)))
        else:
            self.weighed(node, y, is_contradiction=True)
            self.close_by_evidence(node)

    def close_by_evidence(self, node: Node) -> None:
        if not self.closes(node):
            raise Unfounded

    def closes(self, node: Node, is_tie: bool = False) -> bool:
        """By the evidence for its bound, if that is enough. Raises Unfounded, or Stopped."""
        evidence, value = node.place.evidence, self.goal.value
        if evidence is None or not (evidence.is_contradiction or value not in (None, evidence.failed_for)):
            return False
        if is_tie and not evidence.is_from_given(self.rows):
            return False  # the margin of a derived row keeps it short
        with self.budget.deriving(node.place):
            fact = None if is_tie else self._beyond_cutoff(evidence)
            fact, evidence.failed_for = fact or self._beyond_goal(evidence, 1 if is_tie else None), value
        if fact is not None:
            self.close(node.place, fact)
        return fact is not None

    def limit_reached(self, open_nodes: int) -> StopReason | None:
        """Leave time and room to prove the range that was reached, and time to check the whole."""
        if self.proof.size > 0.8 * MAX_PROOF_BYTES:
            self.warnings = (f"the search stopped before its proof passed the limit of {MAX_PROOF_BYTES:,} bytes",)
            return "node_limit"
        return "time_limit" if self.budget.is_spent(open_nodes) else None

    def conclusion(self, reason: StopReason | None) -> Fact:
        """Of a search that stopped, the best bound that there is time to prove. Raises Unfounded, or Stopped."""
        if self.root.outcome is None:
            self.budget.monitor = self.budget.monitor.unhurried()
            self.root.outcome = self._range()
        if self.root.outcome is None:
            raise Stopped(reason or "numerics")
        return self.goal.conclusion(self.root.outcome)

    def _range(self) -> Fact | None:
        root, budget = self.root, self.budget
        if (seconds := budget.for_range()) is None:
            return None
        if seconds < 0 or root.evidence is None or (at_root := root.evidence.shown) is None:
            return self._most(self._without_cuts)
        room = (MAX_PROOF_BYTES / self.proof.size - 1) * budget.seconds * (1 + CHECKING_COST)
        with suppress(Stopped):
            for place in root.frontier(min(seconds, room), budget.per_leaf, CHECKING_COST):
                budget.monitor.raise_if_stopped()
                if not place.is_settled and (fact := self._most(place.evidence)):
                    place.close(fact, self.proof, self.trail.forget)
        return root.outcome or at_root

    def _beyond_cutoff(self, evidence: Evidence) -> Fact | None:
        """The short way, in folded rows."""
        if (fold := evidence.fold) is None or (self.goal.cutoff is None and not evidence.is_contradiction):
            return None
        total, times = next(evidence.sums(self.rows, fold))
        if self.goal.cutoff and not evidence.is_contradiction:
            total.add(fold(self.goal.cutoff), times)
        return self.proof.contradiction(total) if self.bounds.complete(total, evidence.state.spelled_out()) else None

    def _beyond_goal(self, evidence: Evidence, attempts: int | None) -> Fact | None:
        proof, goal, reasons = self.proof, self.goal, evidence.state.spelled_out()
        for total, times in islice(evidence.sums(self.rows), attempts):
            if not evidence.is_contradiction:
                total.aim_at(self.proof.objective, times * self.proof.sign)
            if not self.bounds.complete(total, reasons):
                continue
            if evidence.is_contradiction:
                fact = proof.contradiction(total)
            elif not goal.is_reached_by(total.side / mpq(times)):
                fact = None
            elif goal.cutoff and total.side + times * goal.cutoff.sense * goal.cutoff.side > 0:
                # A contradiction with the cutoff spares the file a list of the objective's terms.
                total.add(goal.cutoff._replace(terms={}), times)
                fact = proof.contradiction(total)
            else:
                fact = goal.bound_from(total, times)
            if fact is not None:
                return fact
        return None

    def _most(self, evidence: Evidence | None) -> Fact | None:
        if evidence is None or evidence.is_contradiction:
            return None
        self.budget.begin()
        if evidence.shown is None:
            for total, times in evidence.sums(self.rows):
                total.aim_at(self.proof.objective, times * self.proof.sign)
                if self.bounds.complete(total, evidence.state.spelled_out()):
                    evidence.shown = self.goal.bound_from(total, times)
                    break
        return evidence.shown

    def _note(self, place: Place, deduction: Deduction) -> int:
        place.reasons.append(reason := self.trail.note(deduction))
        return reason

    def close(self, place: Place, fact: Fact | None) -> None:
        if fact is None:
            raise Unfounded
        self.budget.leaves += 1
        place.close(fact, self.proof, self.trail.forget)
