"""Dual simplex against interior point, on a large LP. The one that needs less work wins.

Work is counted, not timed, so the winner is the same whether a helper runs the interior point method beside the
simplex method, or the two take turns on one core.
"""

import math
import threading
import time
from contextlib import closing

from farkas.arrays import Codes
from farkas.claim import Claim
from farkas.engines import engine_named
from farkas.engines.apart.proxy import opened
from farkas.engines.interface import Settings
from farkas.monitor import Crew, Monitor
from farkas.problems.linear import LinearProgram
from farkas.team.notes import news, tell
from farkas.team.sifting import sifted

_MANY_ROWS, _MANY_ENTRIES = 500, 30_000
_LEAST_WORK = 500  # that the interior point method can win with; until then it is not started here
_SILENCE_SECONDS = 2.0  # after which a helper is taken to be gone
_POLL_SECONDS = 0.005


def is_worth_racing(program: LinearProgram) -> bool:
    is_large = program.rows >= _MANY_ROWS and program.entries.size + 10 * program.rows >= _MANY_ENTRIES
    return is_large and program.start.basis is None


def race(program: LinearProgram, monitor: Monitor, settings: Settings) -> Claim:
    rival, work, repeatable = _Rival(program, monitor, settings), 0.0, monitor.repeatable

    def on_work(claim: Claim) -> None:
        nonlocal work
        if rival.needs_a_turn(work := float(claim.stats["work"])):
            with simplex.paused():
                rival.take_turn(work)

    def is_beaten() -> bool:
        return rival.listen() is not None and (rival.work <= work or not repeatable)

    try:
        with opened("highs", program, monitor.offering(on_work).until(is_beaten)) as simplex:
            claim = simplex.solve_lp(settings._replace(counts_work=True))
        while repeatable and not claim.stopped_by and rival.is_behind(work) and not monitor.stop_reason():
            if rival.needs_a_turn(work):
                rival.take_turn(work)
            time.sleep(_POLL_SECONDS)
    finally:
        rival.close()
    if rival.optimum and (claim.stopped_by or rival.work <= work):
        monitor.progress("method", name="interior_point")
        return rival.optimum
    return claim


def race_sifting(program: LinearProgram, monitor: Monitor, settings: Settings) -> tuple[Codes | None, int]:
    """As `sifted`. Its work is not counted, so only an answer that need not repeat can come from a helper."""
    if monitor.repeatable:
        return sifted(program, monitor, settings.seed)
    with closing(_Rival(program, monitor, settings)) as rival:
        outcome = sifted(program, monitor.until(lambda: rival.listen() is not None), settings.seed)
    if rival.optimum is None:
        return outcome
    monitor.progress("method", name="interior_point")
    return rival.optimum.basis, int(rival.optimum.stats["iterations"])


def help_race(program: LinearProgram, monitor: Monitor, settings: Settings, crew: Crew) -> None:
    tell(crew, "work", Claim("unknown", stats={"work": 0}))
    with opened("highs", program, monitor.offering(lambda claim: tell(crew, "work", claim))) as run:
        claim = run.solve_lp(settings._replace(interior_point=True, counts_work=True))
    if claim.stopped_by in (None, "numerics") and "work" in claim.stats:
        tell(crew, "work", claim)


class _Rival:
    """The interior point method, at a helper or else in a thread that runs only while the simplex method waits."""

    def __init__(self, program: LinearProgram, monitor: Monitor, settings: Settings) -> None:
        self.program, self.monitor, self.settings = program, monitor, settings
        self.work = 0.0  # the most that it is known to need; infinite once it has failed
        self.optimum: Claim | None = None
        self._heard_at, self._allowed = -math.inf, 0.0
        self._thread: threading.Thread | None = None
        self._its_turn, self._our_turn = threading.Semaphore(0), threading.Semaphore(0)
        self._is_closed, self._error = False, list[BaseException]()
        self._crew = monitor.crew if monitor.most_helpers else None
        if self._crew:
            self._crew.convene(1)

    def is_behind(self, work: float) -> bool:
        return self.optimum is None and max(self.work, _LEAST_WORK) <= work

    def listen(self) -> Claim | None:
        for claim in news(self._crew) if self._crew else ():
            self._heard_at = time.monotonic()
            self._take(claim)
        return self.optimum

    def needs_a_turn(self, work: float) -> bool:
        self.listen()
        is_helped = time.monotonic() - self._heard_at < _SILENCE_SECONDS
        return not is_helped and self.is_behind(work) and not self.monitor.stop_reason()

    def take_turn(self, work: float) -> None:
        if self._thread is None:
            self._thread = threading.Thread(target=self._run, daemon=True)
            self._thread.start()
        self._allowed = work
        self._its_turn.release()
        self._our_turn.acquire()
        if self._error:
            raise self._error[0]

    def close(self) -> None:
        self._is_closed = True
        if self._thread:
            self._its_turn.release()
            self._thread.join()
        if self._crew:
            self._crew.adjourn()

    def _take(self, claim: Claim) -> None:
        if claim.status == "optimal":
            self.optimum, self.work = claim, max(float(claim.stats["work"]), _LEAST_WORK)
        elif self.optimum is None:
            has_failed = claim.status != "unknown" or claim.stopped_by is not None
            self.work = math.inf if has_failed else max(self.work, float(claim.stats["work"]))

    def _run(self) -> None:
        def on_work(claim: Claim) -> None:
            self._take(claim)
            if float(claim.stats["work"]) > self._allowed and not self._is_closed:
                self._our_turn.release()
                self._its_turn.acquire()

        self._its_turn.acquire()
        try:
            stage = self.monitor.aside().offering(on_work).until(lambda: self._is_closed)
            with engine_named("highs")(self.program, stage) as run:
                self._take(run.solve_lp(self.settings._replace(interior_point=True, counts_work=True)))
        except BaseException as error:
            self._error.append(error)
        finally:
            self._our_turn.release()
