"""The solver process: it warms up once, then solves what its worker sends. It never touches the store."""

import gc
import logging
import signal
import socket
import sys
import threading
import time
from collections import deque
from collections.abc import Callable, Sequence
from contextlib import suppress

import orjson

from farkas.batches.solving import solve_each
from farkas.monitor import Observer
from farkas.problems.packing import unpack
from farkas.request import Request
from farkas.result import Result
from farkas.solving import solve
from farkas.warmup import warm_up
from service.logs import configure_logging
from service.settings import Settings
from workers.messages import Channel, Tag

log = logging.getLogger("workers.solver")

_RELAY_SECONDS = 0.1


class _Relay(Observer):
    """Passes on the trace and the best answer from a thread, so that an engine that never returns cannot hold them."""

    def __init__(self, channel: Channel, max_trace_bytes: int, threads: int) -> None:
        self.channel, self.max_trace_bytes, self.threads = channel, max_trace_bytes, threads
        self._problem = 0  # of a batch; what is shown of one must not follow its answer
        self.cancel_asked = False
        self._events: list[bytes] = []
        self._best: list[Callable[[], Result]] = []
        self._sending = threading.Lock()
        self._over = False

    def started(self) -> None:
        self._send(Tag.STARTED)

    def cancelled(self) -> bool:
        return self.cancel_asked

    def event(self, encoded: bytes) -> None:
        self._events.append(encoded)

    def trace_cut(self) -> None:
        self._send(Tag.TRACE_CUT)

    def improved(self, best: Callable[[], Result]) -> None:
        self._best[:] = [best]

    def solved(self) -> None:
        self._send(Tag.SOLVED)

    def proof(self, pieces: Sequence[bytes]) -> None:
        for piece in pieces:
            self._send(Tag.PROOF, piece)

    def answers(self, answers: list[bytes]) -> None:
        self._best.clear()
        self._problem += 1
        self._send(Tag.ANSWERS, b"\n".join(answers))

    def conclude(self, tag: Tag, *parts: bytes) -> None:
        self._over = True
        with self._sending:
            self._send_events()
            self.channel.send(tag, *parts)

    def _send(self, tag: Tag, *parts: bytes) -> None:
        with self._sending:
            self.channel.send(tag, *parts)

    def _send_events(self) -> None:
        if count := len(self._events):
            self.channel.send(Tag.EVENTS, b"\n".join(self._events[:count]))
            del self._events[:count]

    def pass_on(self) -> None:
        problem, best = self._problem, None
        with suppress(IndexError):
            best = self._best.pop()
        encoded = best and not self._over and _encoded(best())
        with self._sending:
            if not self._over:
                self._send_events()
                if encoded and problem == self._problem:
                    self.channel.send(Tag.BEST, *encoded)


def _keep_relaying(current: list[_Relay]) -> None:
    """One thread serves all jobs, as most end before it would have started."""
    while True:
        time.sleep(_RELAY_SECONDS)
        try:
            deque(map(_Relay.pass_on, current.copy()), maxlen=0)  # no name is left holding a job that has ended
        except Exception:
            log.exception("an interim answer could not be passed on")


def _encoded(result: Result) -> tuple[bytes, ...]:
    return result.summary_json(), b"\n", result.to_json()


def _serve_job(channel: Channel, current: list[_Relay]) -> None:
    job = orjson.loads(channel.receive()[1])
    packed = channel.read(job["problem_bytes"])
    relay = _Relay(channel, job["max_trace_bytes"], job["threads"])
    current.append(relay)
    signal.signal(signal.SIGUSR1, lambda *_: setattr(relay, "cancel_asked", True))
    try:
        if "first" in job:
            texts, first = bytes(packed).split(b"\n")[job["skip"] :], job["first"] + job["skip"]
            for answers in solve_each(texts, first, job["algorithm"], orjson.loads(job["options"]), relay):
                relay.answers(answers)
            relay.conclude(Tag.ANSWERS)
        else:
            request = Request.restore(unpack(packed), job["algorithm"], job["options"])
            relay.conclude(Tag.RESULT, *_encoded(solve(request, relay)))
    except Exception as error:
        log.exception("the solver raised", extra={"job": job["id"]})
        relay.conclude(Tag.ERROR, f"{type(error).__name__}: {error}".encode(errors="replace"))
    signal.signal(signal.SIGUSR1, signal.SIG_IGN)
    current.clear()


def main() -> None:
    # The worker decides when this process ends, also where a signal goes to every process of the service.
    for ignored in (signal.SIGUSR1, signal.SIGTERM, signal.SIGINT):
        signal.signal(ignored, signal.SIG_IGN)
    configure_logging()
    Settings().limit_reading()
    channel = Channel(socket.socket(fileno=int(sys.argv[1])))
    with suppress(EOFError, ConnectionError):
        warm_up(lambda name: channel.send(Tag.WARMING, name.encode()))
        gc.freeze()
        channel.send(Tag.READY)
        current: list[_Relay] = []
        threading.Thread(target=_keep_relaying, args=(current,), daemon=True).start()
        while True:
            _serve_job(channel, current)
            gc.collect()  # a solve leaves cycles that hold its arrays; with all else frozen, this is quick


if __name__ == "__main__":
    main()
