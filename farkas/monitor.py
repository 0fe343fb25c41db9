"""The one object that tells an algorithm when to stop, and takes its trace and its best answers so far."""

import copy
import math
from collections.abc import Callable, Iterable
from typing import Any, Protocol, Self

import orjson

from farkas.arrays import Floats
from farkas.checkpoint import Checkpoint
from farkas.claim import Claim
from farkas.clock import clock
from farkas.limits import DEFAULT_TRACE_BYTES, GRACE_SECONDS
from farkas.options import Options
from farkas.result import Result, StopReason


class Stopped(Exception):
    """For work that has nothing to show until it is complete."""

    def __init__(self, reason: StopReason) -> None:
        self.reason = reason


class Crew(Protocol):
    """Whoever works on a job: its lead, and helpers on idle workers. They leave each other notes, by topic."""

    most: int  # helpers that the operator allows

    def convene(self, helpers: int) -> None:
        """From now on notes are exchanged. The lead says how many helpers it could use, and a helper says 0."""

    def say(self, topic: str, note: bytes) -> None:
        """It replaces this member's last note on the topic, which the others may never see."""

    def news(self) -> list[bytes]:
        """The others' notes since the last call."""

    def adjourn(self) -> None:
        """After the last notes have left."""


class Observer:
    """The caller's side of a solve. This one cancels nothing and keeps nothing."""

    max_trace_bytes = DEFAULT_TRACE_BYTES
    threads = 1  # that one solve may use
    crew: Crew | None = None
    checkpoint: Checkpoint | None = None  # the best solution so far; at the start, that of an earlier attempt

    def started(self) -> None:
        """The clock of the time limit runs from here."""

    def cancelled(self) -> bool:
        return False

    def event(self, encoded: bytes) -> None:
        """One trace event, as a JSON object."""

    def trace_cut(self) -> None:
        """The trace reached its cap; no further event comes."""

    def improved(self, best: Callable[[], Result]) -> None:
        """There is a better checked answer. Rendering it takes time, so call `best` only when it is wanted."""

    def solved(self) -> None:
        """The solving is over, and only the rendering of the result remains."""

    def proof(self, pieces: Iterable[bytes]) -> None:
        """The checked VIPR proof of the result that follows."""


class _Trace:
    def __init__(self, observer: Observer) -> None:
        self.observer = observer
        self.room = observer.max_trace_bytes

    def add(self, event: dict[str, Any]) -> None:
        if self.room >= 0:
            encoded = orjson.dumps(event, option=orjson.OPT_SERIALIZE_NUMPY, default=str)
            self.room -= len(encoded)
            if self.room >= 0:
                self.observer.event(encoded)
            else:
                self.observer.trace_cut()


class Monitor:
    def __init__(self, options: Options, observer: Observer | None = None, algorithm: str = "auto") -> None:
        self.observer = observer or Observer()
        self.offer: Callable[[Claim], None] = _ignore  # takes a better solution or bound, while the work goes on
        self.provisional: Callable[[Claim], None] = _ignore  # takes a verdict, while its exact proof is sought
        self.suggestion: Callable[[], Floats | None] = _nothing  # gives a new solution that another has found
        self.algorithm = algorithm  # the one at work
        self.threads = min(self.observer.threads, options.threads or self.observer.threads)
        self.crew = self.observer.crew  # None for a side problem, as helpers know only the job's
        self.repeatable, self._most_cores = options.repeatable, options.threads
        self.is_needless: Callable[[], bool] = _never
        self._started = clock.now()
        self._deadline = self._started + options.time_limit
        self._level = options.trace
        self._trace = _Trace(self.observer)
        self.observer.started()

    @classmethod
    def endless(cls) -> Self:
        """For work outside any job."""
        return cls(Options.model_construct(time_limit=math.inf, trace="none"))

    @property
    def elapsed(self) -> float:
        return clock.now() - self._started

    @property
    def remaining(self) -> float:
        return max(0.0, self._deadline - clock.now())

    @property
    def most_helpers(self) -> int:
        return 0 if self.crew is None else min(self.crew.most, (self._most_cores or self.crew.most + 1) - 1)

    def stop_reason(self) -> StopReason | None:
        if self.observer.cancelled() or self.is_needless():
            return "cancelled"
        return "time_limit" if clock.now() >= self._deadline else None

    def raise_if_stopped(self) -> None:
        if reason := self.stop_reason():
            raise Stopped(reason)

    @property
    def wants_steps(self) -> bool:
        return self._level == "steps" and self._trace.room >= 0

    @property
    def trace_room(self) -> int:
        """In bytes."""
        return self._trace.room if self.wants_steps else 0

    def step(self, kind: str, **fields: Any) -> None:
        if self.wants_steps:
            self._trace.add({"kind": kind, **fields})

    def progress(self, kind: str = "progress", **fields: Any) -> None:
        if self._level != "none":
            self._trace.add({"kind": kind, "seconds": round(self.elapsed, 6), **fields})

    def hand_over(self, algorithm: str) -> None:
        """For `auto` alone: what follows is this algorithm's work."""
        self.algorithm = algorithm
        self.progress("algorithm", name=algorithm)

    def aside(self) -> Self:
        """For a side problem: it stops with this one, but its steps and solutions are not the job's."""
        side = copy.copy(self)
        side.offer, side.provisional, side._level = _ignore, _ignore, "none"
        side.crew, side.suggestion = None, _nothing
        return side

    def offering(self, offer: Callable[[Claim], None]) -> Self:
        """For a stage whose solutions and bounds need translating or judging first."""
        stage = copy.copy(self)
        stage.offer = offer
        return stage

    def unhurried(self) -> Self:
        """For the little work that keeps an answer which is already in hand: after a stop, it has a moment more."""
        stage = self.aside().until(_never)
        if stage.stop_reason():
            stage._deadline, stage.observer = clock.now() + GRACE_SECONDS / 4, Observer()
        return stage

    def until(self, is_needless: Callable[[], bool]) -> Self:
        """For a stage that is cancelled once others have done its work."""
        stage = copy.copy(self)
        stage.is_needless = is_needless
        return stage

    def without_steps(self) -> Self:
        stage = copy.copy(self)
        stage._level = "progress" if self._level == "steps" else self._level
        return stage

    def within(self, seconds: float) -> Self:
        """For a stage that may use only part of the time."""
        stage = copy.copy(self)
        stage._deadline = min(self._deadline, clock.now() + seconds)
        return stage


def _nothing() -> None:
    return None


def _never() -> bool:
    return False


def _ignore(claim: Claim) -> None:
    """A side problem's solutions say nothing of the job's."""
