"""What the solver tells its worker while it works."""

import logging
import threading
import time
from collections import deque
from collections.abc import Callable, Iterable
from contextlib import suppress

from farkas.channel import Channel
from farkas.clock import ClockWatcher
from farkas.monitor import Observer
from farkas.result import Result
from workers.messages import Tag
from workers.solver.crew import StoreCrew

log = logging.getLogger(__name__)

_RELAY_SECONDS = 0.25  # each relay costs a synced write


class Relay(Observer, ClockWatcher):
    """Passes on the trace and the best answer from a thread, so that an engine that never returns cannot hold them."""

    def __init__(self, channel: Channel[Tag], max_trace_bytes: int, threads: int, most_helpers: int) -> None:
        self.channel, self.max_trace_bytes, self.threads = channel, max_trace_bytes, threads
        self.crew = StoreCrew(channel, self._send, most_helpers)
        self._problem = 0  # of a batch; what is shown of one must not follow its answer
        self.cancel_asked = self.is_traced = self.is_tiny = False
        self._began = time.monotonic()
        self.is_alone = False  # whether it solves a job of one problem, and is no helper
        self._sent_solution: object = None
        self._has_lacked_kernel = False
        self._events: list[bytes] = []
        self._best: list[Callable[[], Result]] = []
        self._sending = threading.Lock()
        self._over = False

    def started(self) -> None:
        self._send(Tag.STARTED)

    def paused(self, is_paused: bool) -> None:
        self._send(Tag.PAUSED, bytes([is_paused]))

    def lacks_kernel(self) -> None:
        if self.is_traced and not self._has_lacked_kernel:
            self.event(b'{"kind":"compiling","note":"it waits for kernels, outside its time limit"}')
        self._has_lacked_kernel = True

    def cancelled(self) -> bool:
        return self.cancel_asked

    def event(self, encoded: bytes) -> None:
        self._events.append(encoded)

    def trace_cut(self) -> None:
        self._send(Tag.TRACE_CUT)

    def improved(self, best: Callable[[], Result]) -> None:
        self._best[:] = [best]

    def solved(self) -> None:
        if not self.is_tiny or time.monotonic() - self._began > _RELAY_SECONDS:  # else the result follows at once
            self._send(Tag.SOLVED)

    def proof(self, pieces: Iterable[bytes]) -> None:
        for piece in pieces:
            self._send(Tag.PROOF, piece)

    def answers(self, answers: list[bytes]) -> None:
        self._best.clear()
        self._problem += 1
        self._send(Tag.ANSWERS, b"\n".join(answers))

    def conclude(self, tag: Tag, *parts: bytes) -> None:
        self._over = True
        with self._sending:
            self._send_events(self.channel.send_with_next)
            self.channel.send(tag, *parts)

    def _send(self, tag: Tag, *parts: bytes | memoryview) -> None:
        with self._sending:
            self.channel.send(tag, *parts)

    def _send_events(self, send: Callable[[Tag, bytes], None]) -> None:
        if count := len(self._events):
            send(Tag.EVENTS, b"\n".join(self._events[:count]))
            del self._events[:count]

    def pass_on(self) -> None:
        problem, best = self._problem, None
        with suppress(IndexError):
            best = self._best.pop()
        encoded = best and not self._over and encode(best())
        with self._sending:
            if not self._over:
                self._send_events(self.channel.send)
                if self.is_alone and (kept := self.checkpoint) and kept.solution is not self._sent_solution:
                    self._sent_solution = kept.solution
                    self.channel.send(Tag.CHECKPOINT, *kept.packed())
                if encoded and problem == self._problem:
                    self.channel.send(Tag.BEST, *encoded)


def keep_relaying(current: list[Relay]) -> None:
    """One thread serves all jobs, as most end before it would have started."""
    while True:
        time.sleep(_RELAY_SECONDS)
        try:
            deque(map(Relay.pass_on, current.copy()), maxlen=0)  # no name is left holding a job that has ended
        except Exception:
            log.exception("an interim answer could not be passed on")


def encode(result: Result) -> tuple[bytes, ...]:
    return result.summary_json(), b"\n", result.to_json()
