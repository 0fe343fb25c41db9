"""What a search does at one node: propagation, the LP, heuristics, cuts at the root, and the choice of a split.

Each step gives away its rounding errors, so none loses a point that meets the model exactly. A node is closed by a
safe bound or, where doubles give none, by its LP in rationals. Only a search that need not be `rigorous` may guess.
With a `record`, each step leaves its reason, and a node is closed only once the recorder has proved it so.
"""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from farkas.arrays import Floats, Indices
from farkas.checks.implied_bounds import whole_box
from farkas.checks.sums import Rows
from farkas.claim import PROOF, Claim
from farkas.integer.divisibility import grains
from farkas.integer.presolve import Reduction
from farkas.integer.proof.evidence import Evidence
from farkas.integer.proof.recorder import Recorder
from farkas.integer.proof.rows import Weights
from farkas.integer.relaxation.cuts import strengthened
from farkas.integer.relaxation.lp import Fixing, Relaxation
from farkas.integer.relaxation.propagation import NO_LOG
from farkas.integer.relaxation.steps import IS_GUESS, SHARE, draft_lesson, is_near, weigh
from farkas.integer.relaxation.tightening import with_least_coefficients, with_whole_sides
from farkas.integer.search.best import FINEST_GRAIN, Best
from farkas.integer.search.branching import Pseudocosts, choose, record_gain
from farkas.integer.search.finding import Finder
from farkas.integer.search.heuristics import RULES, Heuristics
from farkas.integer.search.holes import Holes
from farkas.integer.search.improving import Explore, Improver
from farkas.integer.search.open_nodes import Shelf, inherit
from farkas.integer.search.rational_nodes import RationalNodes, Unbounded
from farkas.integer.tree import Node, Split
from farkas.linear.exact.answers import solve_exactly, stands
from farkas.linear.forms.scaling import Scaling
from farkas.monitor import Monitor, Stopped
from farkas.problems.linear import LinearProgram
from farkas.problems.numbers import LARGEST_EXACT_INTEGER, nearest_double
from farkas.problems.rational import dot, doubles

_GUESSED = ("branch_and_bound",)
_FEW_EXACT_SOLVES, _FEW_NEAR_MISSES = 5, 10
_HASTY_DIVES = 2


class Manner(NamedTuple):
    rigorous: bool = True
    find_any: Callable[[LinearProgram], Claim] | None = None  # searches a program that has no objective
    record: Recorder | None = None
    deduces: bool = True  # whether it may tighten, propagate and cut
    dives: bool = True
    explore: Explore | None = None  # searches a neighbourhood
    presolves: bool = False
    is_hasty: bool = False  # at the root, as in a neighbourhood


class _Costs(NamedTuple):
    d: Floats
    bound: float
    lower: Floats
    upper: Floats
    evidence: Evidence | None


class NodeSolver:
    """Objective values here are those of the relaxation: scaled, to be minimized, and without the constant."""

    def __init__(self, reduction: Reduction, best: Best, manner: Manner, monitor: Monitor, seed: int) -> None:
        """The program has no functions."""
        program, self.best = reduction.program, best
        self.given, self.manner, self.record, self.monitor = program, manner, manner.record, monitor
        tightened, grain = self._tightened()
        self.scaling = scaling = Scaling.geometric(tightened)
        scaled = scaling.apply(tightened)
        self.lp = Relaxation(scaled, grain * np.concatenate((np.ones(program.columns), scaling.rows)), monitor, seed)
        self._without_cuts = self.lp
        self.root_box = np.stack((self.lp.lower, self.lp.upper))
        self.pseudocosts, self.holes = (
            Pseudocosts.unknown(program.columns, manner.is_hasty),
            Holes(program, scaling.columns),
        )
        self.rational = RationalNodes(program, self.holes, scaling.columns, monitor)
        best.follow(reduction, scaling.cost)
        if self.record:
            self.record.rows.scaling = scaling
        self.is_plain = manner.deduces and not (program.logic or program.semicontinuous.any())
        improver = (
            Improver(program, best, scaling.columns, manner.explore, monitor, seed)
            if manner.explore and self.is_plain
            else None
        )
        self.finder = Finder(Heuristics(scaled, self.holes), best, scaling.columns, improver, manner.dives)
        self.confirmed_by: tuple[str, ...] = (PROOF,)
        self.nodes = self.exact_solves = self._near_misses = 0
        self._root_costs: _Costs | None = None
        self._fixed_for = math.inf

    @property
    def is_root_up_to_date(self) -> bool:
        """Whether its bounds allow for the best solution."""
        return self._root_costs is None or self.best.cutoff >= self._fixed_for

    def note_guess(self, is_guess: object) -> None:
        self.confirmed_by = _GUESSED if is_guess else self.confirmed_by

    def is_closed(self, node: Node) -> bool:
        """Raises Stopped."""
        if self.record is None:
            return node.bound >= self.best.cutoff
        is_tie = node.bound < self.best.cutoff
        return bool(node.place.is_settled or (node.bound >= self.best.tie and self.record.closes(node, is_tie)))

    def enter(self, node: Node, shelf: Shelf | None) -> None:
        """Give the relaxation the node's bounds. With no shelf, it has its parent's already."""
        lp, n = self.lp, self.lp.n
        if shelf:
            if self._root_costs and not self.is_root_up_to_date:
                lp.lower[:], lp.upper[:] = self.root_box
                self._fix_for_good(self._root_costs)
            if node.parent:
                inherit(shelf, (lp.lower, lp.upper), self.root_box, lp.engine.t.move, lp.engine.f.position)
                lp.engine.factored = False
            if self.record:
                present = np.concatenate((lp.lower[:n], lp.upper[:n]))
                self.record.inherit(node, present, self.root_box[:, :n].ravel())
        if node.parent:
            lp.narrow(node.variable, node.upward, node.value, node.zeros)
            if self.record:
                self.record.enter(node)

    def evaluate(self, node: Node, changed: Indices | None) -> Split | None:
        """Set the node's bound. Close it, or say where to split it. Raises Unbounded, or Stopped."""
        if not self._propagate(node, changed) or (self._encloses(node) and not self._propagate(node, changed)):
            node.bound = math.inf
            if node.parent:
                record_gain(self.pseudocosts, node.variable, node.upward, node.distance, math.inf)
            return None
        self.nodes += 1
        if self.record and self.given.beyond_doubles:
            return self.finish(node, -math.inf)
        return self.finish(node, self.lp.solve(self.best.cutoff, tried=None if node.parent else -math.inf))

    def finish(self, node: Node, estimate: float) -> Split | None:
        """The rest of `evaluate`, from the relaxation's estimate of the bound."""
        if node.parent:
            record_gain(self.pseudocosts, node.variable, node.upward, node.distance, estimate - node.bound)
        dives = 0 if node.parent else _HASTY_DIVES if self.manner.is_hasty else len(RULES)
        estimate = self.finder.look(self.lp, self.pseudocosts, estimate, dives)
        if node.parent is None and -math.inf < estimate < self.best.cutoff:
            estimate = self._strengthen_root(node, estimate)
        split = self._split(node, estimate)
        if split and self.record and node.parent is None:
            self.record.prove_root()
        is_beyond = split and max(abs(split.below), abs(split.above)) >= LARGEST_EXACT_INTEGER
        if split and is_beyond and self.given.integer[split.variable] and not self.record:
            raise Stopped("numerics")
        return split

    def _tightened(self) -> tuple[LinearProgram, Floats]:
        """With the number of which each column and row is a whole multiple, or 0."""
        program, record, n = self.given, self.record, self.given.columns
        grain = doubles(record.grains if record else grains(program))
        grain[n:][grain[n:] < FINEST_GRAIN * Rows(program, np.arange(program.rows)).largest(axis=1)] = 0.0
        grain[[n + each.row for each in program.logic.indicators]] = 0.0  # as their sides are not rounded
        box = whole_box(program).within_doubles() if record else whole_box(program)
        whole = replace(box, integer=program.integer, logic=program.logic, written={})
        whole = whole if record else with_whole_sides(whole, grain[n:])  # a recorder has rounded them exactly
        log = record.trail.new_log() if record else NO_LOG
        if not self.manner.deduces or (tightening := with_least_coefficients(whole, log)) is None:
            return whole, grain
        grain[n + tightening.row_of] = 0.0
        if record:
            record.tightened(log, tightening)
        return tightening.program, grain

    def _propagate(self, node: Node, changed: Indices | None) -> bool:
        lp, record = self.lp, self.record
        if record is None:
            return lp.propagate(changed)
        if (crossed := lp.lower[: lp.n] > lp.upper[: lp.n]).any():
            record.close_by_crossing(node, int(np.argmax(crossed)))
            return False
        if not self.manner.deduces:
            return True
        is_feasible = lp.propagate(changed, log := record.trail.new_log())
        record.propagated(node, lp, log)
        if not is_feasible:
            record.close_by_conflict(node, log)
        return is_feasible

    def _encloses(self, node: Node) -> bool:
        if self.record is None or node.parent is not None or not self.manner.deduces:
            return False
        return self.record.enclose(self.lp, self.best.cutoff)

    def _strengthen_root(self, root: Node, estimate: float) -> float:
        root.bound = self._bound(root, estimate)
        self.monitor.offer(Claim("unknown", bound=self.best.in_user_terms(root.bound), confirmed_by=self.confirmed_by))
        plain = self.lp
        if self.manner.deduces and estimate < self.best.tie and not self.manner.is_hasty:
            self.lp, estimate = strengthened(plain, estimate, self.best.cutoff, guessing=not self.manner.rigorous)
        if self.lp is not plain:
            self.note_guess(self.lp.has_guessed_cuts)
            estimate = self.finder.look(self.lp, self.pseudocosts, estimate, len(RULES))
        self.root_box = np.stack((self.lp.lower, self.lp.upper))
        return estimate

    def _split(self, node: Node, estimate: float) -> Split | None:
        """None once the node is closed."""
        lp, best, bound = self.lp, self.best, self._bound(node, estimate)
        node.bound = max(node.bound, bound)
        evidence = self._evidence(node)
        if self.is_closed(node):
            if bound >= best.cutoff and node.parent and self.is_plain:
                self._learn(evidence)
            return None
        # Rationals decide a tie, unless it rests on cuts, which their LP lacks.
        is_tie = bound >= best.tie and node.place.evidence.is_from_given(self.record.rows) if self.record else False
        if estimate < best.cutoff and is_near(bound, estimate) and not is_tie:
            costs = _Costs(lp.weighing.d, bound, lp.lower, lp.upper, evidence)
            if node.parent is None:
                self._root_costs = costs._replace(d=costs.d.copy(), lower=lp.lower.copy(), upper=lp.upper.copy())
            if (
                split := self._chosen(lp, estimate)
                or self.holes.deepest(lp.x, lp.lower, lp.upper)
                or lp.violation(lp.x)
            ):
                if node.parent is None and self._root_costs:
                    self._fix_for_good(self._root_costs)
                else:
                    self._fix_by_costs(node, costs)
                return split
        # The doubles gave no bound, or an optimum that is whole to the tolerance but does not close the node.
        guessed = not self.manner.rigorous and estimate > -math.inf and self._nearest_miss()
        self._near_misses += bool(guessed and self.best.found)
        if guessed and self._near_misses == _FEW_NEAR_MISSES:
            self.best.look_less_finely(past_steps=True)  # the margins of cuts keep a tie from closing
        return guessed or self._split_without_cuts() or self._split_exactly(node)

    def _bound(self, node: Node, estimate: float) -> float:
        """What the multipliers behind the estimate prove. The relaxation keeps the reduced costs of that proof."""
        lp, best, weighed = self.lp, self.best, self.lp.arrays.weighed
        if (
            bound := weigh(lp.engine.t, lp.arrays, estimate, best.cutoff, best.tie, not self.manner.rigorous)
        ) > -math.inf:
            self.note_guess(weighed[IS_GUESS])
            if self.record:
                self.record.weighed(node, Weights.of(lp.origins, weighed[SHARE] * lp.d[lp.n :]), estimate == math.inf)
        return bound

    def _learn(self, evidence: Evidence | None) -> None:
        lp, record = self.lp, self.record
        if divisor := draft_lesson(lp.engine.t, lp.arrays, self.root_box, self.best.cutoff):
            origin = record.lesson(evidence, *lp.lessons.drafted(), divisor) if record and evidence else None
            if origin or not record:
                lp.lessons.keep(origin)

    def _evidence(self, node: Node) -> Evidence | None:
        return node.place.evidence if self.record else None

    def _fix_for_good(self, costs: _Costs) -> None:
        """The relaxation has the root's bounds."""
        lp, n = self.lp, self.lp.n
        self._fix_by_costs(None, costs)
        self.root_box, self._fixed_for = np.stack((lp.lower, lp.upper)), self.best.cutoff
        if self.record and self.manner.deduces:
            self.record.fixed_for_good(lp.lower[:n] == lp.upper[:n])

    def _fix_by_costs(self, node: Node | None, costs: _Costs) -> None:
        if self.best.cutoff == math.inf or not self.manner.deduces or (self.record and self.record.goal.cutoff is None):
            return
        fixing = self.lp.fix_by_reduced_costs(costs.d, costs.bound, self.best.cutoff, costs.lower, costs.upper)
        if self.record and costs.evidence and fixing.size:
            self.record.fixed_by_costs(node, costs.evidence, Fixing.of(fixing))

    def _chosen(self, lp: Relaxation, bound: float) -> Split | None:
        """None if the relaxation's optimum is whole to the tolerance."""
        if not len(candidates := lp.fractional()):
            return None
        j = choose(lp.engine.t, lp.engine.f, self.pseudocosts, lp.snapshot, candidates, bound, self.best.cutoff)
        return Split.around(j, lp.x[j])

    def _split_without_cuts(self) -> Split | None:
        """The LP in rationals has no cuts, and doubles can show that it would not close the node."""
        plain, lp, n = self._without_cuts, self.lp, self.lp.n
        if self.record is None or plain is lp:
            return None
        plain.lower[:n], plain.upper[:n] = lp.lower[:n], lp.upper[:n]
        bound = plain.solve(self.best.cutoff)
        lp.x[:] = plain.x
        return self._chosen(plain, bound) if -math.inf < bound < self.best.tie else None

    def _nearest_miss(self) -> Split | None:
        """The variable that is least whole, if any is not quite."""
        lp, j = self.lp, self.lp.integers
        free: Indices = j[(lp.lower[j] < lp.x[j]) & (lp.x[j] < lp.upper[j])]
        misses = np.abs(lp.x[free] - np.rint(lp.x[free]))
        return Split.around(k := int(free[np.argmax(misses)]), lp.x[k]) if misses.any() else None

    def _split_exactly(self, node: Node) -> Split | None:
        given, record, model = self.given, self.record, self.rational.program(node, self.lp)
        if node.bound == -math.inf and (node.parent is None or given.logic) and not (model.is_small or record):
            claim = self.best.solve_lp(model)
            if claim.status == "unbounded" and stands(model, claim, self.monitor):
                return self._split_unbounded(node, model, claim)
        self.exact_solves += 1
        if self.exact_solves >= _FEW_EXACT_SOLVES and self.best.found is not None:
            self.best.look_less_finely()  # the doubles cannot see so finely, and among ties the tree would not end
        hint = Claim(
            "optimal", basis=(self._without_cuts if record else self.lp).engine.basis()[: given.columns + given.rows]
        )
        truth = solve_exactly(model, hint, self.monitor.aside())
        if truth.status == "unbounded":
            return self._split_unbounded(node, model, truth)
        if truth.x is None:
            node.bound = math.inf
            if record:
                record.close_by_farkas(node, model, truth.farkas)
            return None
        value = given.exact.sign * dot(given.exact.c, truth.x)
        node.bound = max(node.bound, math.nextafter(nearest_double(value) * self.scaling.cost, -math.inf))
        if record and truth.duals is not None:
            record.weighed(node, given.exact.sign * truth.duals, is_contradiction=False)
        if not (record.goal.is_reached_by(value) if record else self.is_closed(node)):
            if split := self.rational.split_at(self.lp, truth.x):
                return split
            self.best.take_exact(truth.x)
        if record:
            record.close_by_evidence(node)
        return None

    def _split_unbounded(self, node: Node, model: LinearProgram, claim: Claim) -> Split | None:
        if self.manner.find_any is None:
            raise Unbounded(claim)
        outcome = self.rational.split_unbounded(self.lp, model, claim, self.manner.find_any)
        if isinstance(outcome, Split):
            return outcome
        node.bound = math.inf
        self.note_guess(PROOF not in outcome.confirmed_by)
        return None
