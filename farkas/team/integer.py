"""An integer program's verdict is proved, or confirmed, or says that it is neither.

The witnesses are our safe search and the engines. They speak in a fixed order until one has a verdict that stands, and
then others try to prove, confirm or overrule it. An engine that is overruled searches again with more care.
"""

import math
from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from farkas.checks.magnitudes import Risk, risk_of
from farkas.claim import Claim
from farkas.engines import ENGINES
from farkas.engines.interface import Settings
from farkas.integer.settling import Found, as_solution, first_incumbent, settled, with_farkas_vector
from farkas.linear.evidence.auxiliary import unbounded_from
from farkas.linear.exact.answers import stands
from farkas.monitor import Monitor, Stopped
from farkas.options import SearchOptions
from farkas.problems.linear import LinearProgram, Start
from farkas.result import StopReason
from farkas.team.linear import solve_lp
from farkas.team.opinions import CARES, Care, opinion_of
from farkas.team.record import Record, Testimony

_SEARCH = "branch_and_bound"
_SMALL, _TINY = 60, 20  # variables
_NODES, _MANY_NODES = 5000, 20_000  # that a proof may take: the second where it is tiny, or its numbers call for it
_MIDSIZE_ENTRIES = 20_000
_CHEAP_SECONDS = 0.1  # after a first search this short, a second of as long is tried though nothing calls for one
_PATIENCE, _LEAST_PATIENCE = 10, 10.0  # times the first search, and seconds: for a confirmation that is called for


class _Turn(NamedTuple):
    witness: str
    care: Care = CARES[0]  # for an engine
    budget: float = math.inf  # for our search, in nodes
    only_confirms: bool = False


class _Unbounded(Exception):
    def __init__(self, claim: Claim) -> None:
        self.claim = claim


def solve_integer_program(
    program: LinearProgram, options: SearchOptions, monitor: Monitor, named: str | None = None
) -> Claim:
    """With an engine `named`, the solution and the verdict are its own, or there are none."""
    inquiry = _Inquiry(program, options, monitor, named)
    try:
        claim = inquiry.run()
    except _Unbounded as unbounded:
        claim = unbounded.claim
    except Stopped as stop:
        claim = inquiry.cut_short(stop.reason)
    return claim.annotated(stats=dict(inquiry.work), warnings=(*inquiry.warnings, *claim.warnings))


class _Inquiry:
    def __init__(self, program: LinearProgram, options: SearchOptions, monitor: Monitor, named: str | None) -> None:
        self.program, self.options, self.monitor, self.named = program, options, monitor, named
        self.answerers = [named] if named else [_SEARCH, *ENGINES]
        self.risk, self.is_small = risk_of(program), program.is_small and program.columns <= _SMALL
        # On a small model whose numbers can mislead an engine, only a safe bound is worth reporting.
        self.bound_givers = [_SEARCH] if options.confirm and self.is_small and self.risk else self.answerers
        self.turns = self._turns()
        self.record = Record(program, options.gap)
        self.answer: Found | None = None  # the best solution of those who may answer
        self.work: Counter[str] = Counter(iterations=0, nodes=0)
        self.warnings: tuple[str, ...] = ()
        self.ignored_entries = 0

    def run(self) -> Claim:
        self.answer, self.warnings = first_incumbent(self.program, self._solve_lp, self.monitor)
        self.record.best, started = self.answer, self.monitor.elapsed
        while lead := self._find_verdict():
            is_wanted = self._confirm(lead, self.monitor.elapsed - started) if self.options.confirm else False
            if self.record.stands(lead):
                return self._conclusion(lead, is_wanted)
        return self.cut_short("numerics")

    def cut_short(self, reason: StopReason) -> Claim:
        claim, best = Claim.stopped(reason, self.answer and self.answer.x), self.record.best
        if reason == "numerics" and best and best.beats(self.answer, self.program):
            better = f"a solution with the objective {best.objective:.17g} exists"
            return claim.warning(f"the verdict of {self.named} was refuted: {better}; use auto")
        if reason == "numerics" or (strongest := self.record.strongest_bound(self.bound_givers)) is None:
            return claim
        return replace(claim, bound=strongest.bound, confirmed_by=strongest.confirmed_by)

    def _turns(self) -> list[_Turn]:
        turns = [_Turn(engine, care) for care in CARES for engine in ENGINES]
        if self.options.confirm and self.is_small:
            turns.insert(
                0, _Turn(_SEARCH, budget=_MANY_NODES if self.risk or self.program.columns <= _TINY else _NODES)
            )
        if self.risk and self.program.entries.size <= _MIDSIZE_ENTRIES:
            turns.append(_Turn(_SEARCH, budget=_MANY_NODES if self.is_small else _NODES, only_confirms=True))
        return [*turns, _Turn(_SEARCH)]

    def _next_turn(self, is_fit: Callable[[_Turn], bool]) -> _Turn | None:
        if turn := next(filter(is_fit, self.turns), None):
            self.turns.remove(turn)
        return turn

    def _find_verdict(self) -> str | None:
        """The witness whose answer it is. Raises Stopped."""
        while not (lead := next((name for name in self.record.standing() if name in self.answerers), None)):
            turn = self._next_turn(lambda turn: turn.witness in self.answerers and not turn.only_confirms)
            if turn is None:
                return None
            if not self.named:
                self.monitor.hand_over(turn.witness)
            if (reason := self._hear(turn, self.options, self.monitor)) not in (None, "gap", "numerics"):
                raise Stopped(reason)
        return lead

    def _confirm(self, lead: str, seconds: float) -> bool:
        """Until the verdict is proved, confirmed or overruled. Returns whether that was called for."""
        record, claim = self.record, self.record.latest[lead].claim
        is_wanted = self.risk > Risk.PLAIN or claim.status == "infeasible" or record.has_overruled
        is_cheap = seconds <= _CHEAP_SECONDS and not self.options.gap

        def is_fit(turn: _Turn) -> bool:
            is_alone = len(standing := record.standing()) < 2
            if turn.witness == _SEARCH:
                return turn.budget < math.inf and (is_alone or self.risk >= Risk.EXTREME)
            return is_alone and turn.witness not in standing and (is_wanted or (is_cheap and turn.care == CARES[0]))

        patient = self.monitor.aside().within(max(_PATIENCE * seconds, _LEAST_PATIENCE))
        options = self.options.model_copy(update={"node_limit": None})
        while record.stands(lead) and not record.proof() and not patient.stop_reason():
            if (turn := self._next_turn(is_fit)) is None:
                break
            self._hear(
                turn, options, patient if is_wanted or turn.witness == _SEARCH else patient.within(_CHEAP_SECONDS)
            )
        return is_wanted

    def _conclusion(self, lead: str, wanted_confirmation: bool) -> Claim:
        claim = self.record.conclusion(lead)
        if not self.named and self.monitor.algorithm != lead:
            self.monitor.hand_over(lead)
        if self.record.proof():
            return claim
        if wanted_confirmation and len(claim.confirmed_by) < 2:
            claim = claim.warning(f"this verdict is the word of {lead} alone: it could not be proved or confirmed")
        if self.ignored_entries:
            tiny = f"{self.ignored_entries:,} of the coefficients are so small that an engine took them for 0"
            claim = claim.warning(f"{tiny}, and the bound may not allow for them; use exact")
        return claim

    def _hear(self, turn: _Turn, options: SearchOptions, monitor: Monitor) -> StopReason | None:
        """Put what the witness says on record. Returns the limit of the job's that ended it. Raises _Unbounded."""
        may_answer = turn.witness in self.answerers
        known = self.answer if may_answer else self.record.best
        try:
            claim, found = (self._search if turn.witness == _SEARCH else self._ask_engine)(
                turn, known, options, monitor
            )
        except Stopped as stop:
            return stop.reason
        self.work.update({name: int(count) for name, count in claim.stats.items()})
        found = found if found and found.beats(known, self.program) else known
        self.record.add(turn.witness, Testimony(claim, found))
        if may_answer and found and found is not self.answer:
            self.answer = found
            self.monitor.offer(Claim("feasible", x=found.x))
        out_of_budget = claim.stopped_by == "node_limit" and options.node_limit != claim.stats.get("nodes")
        return None if turn.witness == _SEARCH and out_of_budget else claim.stopped_by

    def _search(self, turn: _Turn, known: Found | None, options: SearchOptions, monitor: Monitor) -> Testimony:
        from farkas.integer.search.driver import must_not_guess, search  # only here, as it loads the compiler

        program = replace(self.program, start=Start(known and known.x))
        rigorous = turn.budget < math.inf or must_not_guess(self.program)
        claim = search(program, options, monitor, rigorous, turn.budget)
        if claim.status == "unbounded":
            return self._if_unbounded(claim, turn)
        return Testimony(claim, None if claim.x is None else as_solution(self.program, claim.x, monitor.unhurried()))

    def _ask_engine(self, turn: _Turn, known: Found | None, options: SearchOptions, monitor: Monitor) -> Testimony:
        if turn.witness not in self.bound_givers:
            offer = monitor.offer
            monitor = monitor.offering(lambda claim: offer(replace(claim, bound=None)))
        claim, ignored = opinion_of(turn.witness, turn.care, self.program, known, options, monitor, self._solve_lp)
        self.ignored_entries = max(self.ignored_entries, ignored)
        if claim.status == "infeasible" and known is None:
            return Testimony(with_farkas_vector(self.program, claim, self._solve_lp, monitor), None)
        if claim.status == "unbounded":
            return self._if_unbounded(self._unbounded(known, options, monitor), turn)
        found = None if claim.x is None else settled(self.program, claim.x, self._solve_lp, monitor.unhurried())
        return Testimony(claim, found)

    def _unbounded(self, known: Found | None, options: SearchOptions, monitor: Monitor) -> Claim:
        """An engine may not tell unbounded from infeasible. Any feasible point decides it."""
        if known is not None:
            return unbounded_from(self.program, known.x, self._solve_lp)
        if not self.program.c.any():
            return Claim.stopped("numerics")
        claim = solve_integer_program(self.program.without_objective(), options, monitor.aside(), self.named)
        return replace(claim, bound=None) if claim.x is None else unbounded_from(self.program, claim.x, self._solve_lp)

    def _if_unbounded(self, claim: Claim, turn: _Turn) -> Testimony:
        if claim.status != "unbounded":
            return Testimony(claim, None)
        if not stands(self.program, claim, self.monitor):
            return Testimony(Claim.stopped("numerics"), None)
        if turn.witness not in self.answerers:
            raise _Unbounded(
                Claim.stopped("numerics").warning(f"the verdict of {self.named} was refuted by a ray; use auto")
            )
        raise _Unbounded(claim)

    def _solve_lp(self, lp: LinearProgram) -> Claim:
        engine, settings = self.named or "highs", Settings(self.options.seed)
        return solve_lp(engine, replace(lp, start=Start()), self.monitor.aside(), settings)
