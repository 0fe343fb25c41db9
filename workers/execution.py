"""Sees one attempt through: feeds the solver, enforces the limits and stores the outcome."""

import logging
import math
import threading
import time
from collections.abc import Callable
from functools import partial
from typing import Any

import orjson

from farkas.limits import GRACE_SECONDS
from farkas.result import Result, StopReason
from farkas.spooling import Spooled
from service import machine
from service.settings import Settings
from service.store.attempts import Attempt, News
from service.store.errors import IncompleteError, StoreError
from service.store.record import State
from workers.messages import Tag, packed_notes, unpacked_notes
from workers.solver_handle import SolverHandle

log = logging.getLogger(__name__)

_TICK_SECONDS = 0.1
_RETRY_SECONDS = 0.25
_DEFAULT_MEMORY_BYTES = machine.memory_bytes() * 4 // 5


class Abandoned(Exception):
    """The attempt ends with no result. `crash` says why, if the job is to blame."""

    def __init__(self, crash: str | None = None) -> None:
        self.crash = crash


class Execution:
    def __init__(self, attempt: Attempt, solver: SolverHandle, settings: Settings, stopping: threading.Event) -> None:
        self.attempt, self.solver, self.settings, self.stopping = attempt, solver, settings, stopping
        self.options = orjson.loads(attempt.record.options)
        self.news = News()
        self.notes: dict[str, bytes] = {}  # for the crew, until the store has them
        self.proof = Spooled()
        self.best: memoryview | None = None
        self.started = time.monotonic()
        self.paused_at: float | None = None
        self.deadline = self.last_call = math.inf
        self.solved = False
        self.overrun: StopReason = "time_limit"

    def run(self) -> State | None:
        """The state in which it has left the job, if that has ended."""
        context = {"job": self.attempt.record.id, "attempt": self.attempt.record.attempts}
        try:
            state = self.solve()
        except Abandoned as abandoned:
            self.solver.stop()
            log.warning("attempt abandoned", extra={**context, "crash": abandoned.crash})
            crash = abandoned.crash and self.blame(abandoned.crash)
            self._insist(partial(self.attempt.write, self.news))
            self._insist(partial(self.attempt.release, crash))
            return None
        self._insist(partial(self.attempt.write, self.news, state))
        log.info("job %s", state, extra={**context, "seconds": round(time.monotonic() - self.started, 4)})
        return state

    def solve(self) -> State:
        try:
            self._send_job()
            next_tick = time.monotonic() + _TICK_SECONDS
            while (self.paused_at or time.monotonic()) < self.deadline or self._has_last_word():
                spoke = self.solver.channel.poll(next_tick - time.monotonic())
                if spoke and (state := self.take(*self.solver.channel.receive())):
                    return state
                if time.monotonic() >= next_tick:
                    self._tick()
                    next_tick = time.monotonic() + _TICK_SECONDS
        except (EOFError, OSError):
            raise Abandoned(f"the solver process {self.solver.stop()}") from None
        return self.cut_off()

    def _has_last_word(self) -> bool:
        """Where it was this process that was held up, the solver's answer may be waiting."""
        self.last_call = min(self.last_call, time.monotonic() + _TICK_SECONDS)
        return time.monotonic() < self.last_call and self.solver.channel.poll(0.01)

    def describe_job(self) -> dict[str, Any]:
        record, settings = self.attempt.record, self.settings
        job = {"id": record.id, "algorithm": record.algorithm, "options": record.options}
        return job | {
            "problem_bytes": record.problem_bytes,
            "max_trace_bytes": settings.max_trace_bytes,
            "threads": settings.threads,
            "most_helpers": settings.max_threads - 1,
            "seat": self.attempt.seat,
            "is_traced": self.options.get("trace") != "none",
        }

    def blame(self, crash: str) -> str | None:
        """The reason to count against the job."""
        return crash

    def _send_job(self) -> None:
        """It outwaits a store that is away. What was sent before that is passed over when the reading starts again."""
        link, sent, checkpoint, complaint = self.solver.channel.link, 0, None, ""
        while True:
            try:
                if checkpoint is None:
                    checkpoint = self.attempt.checkpoint()
                    job = self.describe_job() | {"checkpoint_bytes": len(checkpoint)}
                    self.solver.channel.send(Tag.JOB, orjson.dumps(job))
                read = 0
                for piece in self.attempt.problem():
                    link.sendall(memoryview(piece)[sent - read :])
                    read += len(piece)
                    sent = max(sent, read)
                return link.sendall(checkpoint) if checkpoint else None
            except IncompleteError as error:
                raise Abandoned(str(error)) from None
            except StoreError as error:
                if str(error) != complaint:
                    log.warning(
                        "waiting for a problem: %s", complaint := str(error), extra={"job": self.attempt.record.id}
                    )
                self.stopping.wait(_RETRY_SECONDS)
                self._tick()
                if self.overrun == "cancelled":
                    raise Abandoned from None

    def take(self, tag: Tag, payload: bytearray) -> State | None:
        """Act on one message of the solver's. Returns the job's last state, once that is known."""
        match tag:
            case Tag.STARTED:
                self.started = time.monotonic()
                self.deadline = min(self.deadline, self.started + self.options["time_limit"] + GRACE_SECONDS)
            case Tag.PAUSED if self.overrun != "cancelled":
                self.deadline += time.monotonic() - (self.paused_at or time.monotonic())
                self.paused_at = time.monotonic() if payload[0] else None
            case Tag.CHECKPOINT:
                self.news.attachments["checkpoint"] = [memoryview(payload)]
            case Tag.SOLVED:
                self.solved, self.deadline = True, math.inf
            case Tag.EVENTS:
                self.news.events += bytes(payload).split(b"\n")
            case Tag.TRACE_CUT:
                self.news.mark_trace_cut()
            case Tag.PROOF:
                self.proof.append(bytes(payload))
            case Tag.BEST | Tag.RESULT:
                split = payload.index(b"\n")
                summary, self.best = bytes(payload[:split]), memoryview(payload)[split + 1 :]
                self.news.set_result(summary, self.best)
                if tag == Tag.RESULT:
                    self.news.attachments.pop("checkpoint", None)
                    if self.proof:
                        self.news.attachments["proof"] = self.proof
                    return self.last_state()
            case Tag.NOTES:
                news = self.confer(*unpacked_notes(payload))
                self.solver.channel.send(Tag.NOTES, *packed_notes({str(k): note for k, note in enumerate(news or ())}))
            case Tag.ERROR:
                self.news.set_error(f"the solver raised {payload.decode()}")
                return "failed"
        return None

    def confer(self, notes: dict[str, bytes], seats: int) -> list[bytes] | None:
        """None once this worker has no place in the crew. A store that is away or full costs only the help."""
        self.notes |= notes
        try:
            news = self.attempt.confer(self.notes, seats)
        except StoreError:
            return []
        self.notes = {}
        return news

    def _tick(self) -> None:
        if self.stopping.is_set():
            raise Abandoned
        most = self.settings.max_memory_bytes or _DEFAULT_MEMORY_BYTES
        if self.solver.memory_bytes() > most:
            raise Abandoned(f"the solver process needed more than its {most:,} bytes of memory")
        # While the store is away the solving goes on, and the news waits.
        asked_at = time.monotonic()
        try:
            standing = self.attempt.standing()
            if standing == "lost":
                self.lose()
            if standing == "cancelled" and not self.solved:
                self.cancel()
            self.write_news()
        except StoreError:
            self.deadline += time.monotonic() - asked_at  # the answer may have come meanwhile

    def lose(self) -> None:
        raise Abandoned

    def cancel(self) -> None:
        self.solver.ask_to_stop()
        self.paused_at = None
        self.overrun, self.deadline = "cancelled", min(self.deadline, time.monotonic() + GRACE_SECONDS)

    def write_news(self) -> None:
        if self.news:
            self.attempt.write(self.news)
            self.news = News()

    def cut_off(self) -> State:
        result = self.kill_and_conclude()
        self.news.set_result(result.summary_json(), result.to_json())
        return self.last_state()

    def kill_and_conclude(self) -> Result:
        """The engine ignored its limit. Keep the best checked answer that it had sent."""
        self.solver.stop()
        best = None if self.best is None else Result.model_validate(orjson.loads(self.best))
        return Result.cut_off(best, self.attempt.record.algorithm, self.overrun, time.monotonic() - self.started)

    def last_state(self) -> State:
        return "cancelled" if self.overrun == "cancelled" else "done"

    def _insist(self, write: Callable[[], object]) -> None:
        """Repeat a write until the store takes it. A worker that must stop leaves the job to its lease."""
        while True:
            try:
                write()
            except StoreError as error:
                if self.stopping.wait(_RETRY_SECONDS):
                    log.warning("the store did not take a job's outcome: %s", error)
                    return
            else:
                return
