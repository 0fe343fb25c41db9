"""The store as a worker sees it. Every write is fenced by the attempt's number, and safe to repeat."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Literal, TypeAlias

from service.store import keys
from service.store.connection import Connection, IncompleteWriteError, Pieces
from service.store.keys import Attachment
from service.store.record import Record, State

Standing: TypeAlias = Literal["held", "cancelled", "lost"]

MAX_CRASHES = 3
# A lost lease is seldom the job's fault, so it is given more chances than a crash.
MAX_LAPSES = 10


@dataclass
class News:
    """What an attempt has produced since its last write."""

    events: list[bytes] = field(default_factory=list)
    attachments: dict[Attachment, Pieces] = field(default_factory=dict)
    fields: dict[str, str] = field(default_factory=dict)

    def set_result(self, summary: bytes, result: bytes | memoryview) -> None:
        self.fields["summary"], self.attachments["result"] = summary.decode(), [result]

    def mark_trace_cut(self) -> None:
        self.fields["trace_cut"] = "1"

    def set_error(self, reason: str) -> None:
        self.fields["error"] = reason

    def __bool__(self) -> bool:
        return bool(self.events or self.attachments or self.fields)


@dataclass
class Attempt:
    connection: Connection
    record: Record
    lease: float
    events_stored: int
    problem_chunks: int
    first_chunk: bytes
    seat: int  # 0 for the worker that holds the job, and from 1 on for those that help it
    notes_seen: int = 0

    def problem(self) -> Iterator[bytes]:
        yield self.first_chunk
        if self.problem_chunks > 1:
            yield from self.connection.chunks(self.record.id, "problem", start=1)

    def standing(self) -> Standing:
        state, attempts, cancel = self.connection.redis.hmget(keys.job(self.record.id), "state", "attempts", "cancel")
        if state != b"running" or int(attempts) != self.record.attempts:
            return "lost"
        return "cancelled" if cancel else "held"

    def write(self, news: News, ending: State | None = None) -> bool:
        """Renews the lease, or ends the job. Returns whether this attempt still held it."""
        arguments = {
            **self._fence(),
            "lease": self.lease * 1000,
            "state": ending,
            "fields": news.fields,
            "events_before": self.events_stored,
        }
        attachments = {keys.suffix(name): pieces for name, pieces in news.attachments.items()}
        outcome = self.connection.transition("record", arguments, attachments, news.events)
        if outcome == b"incomplete":
            raise IncompleteWriteError
        self.events_stored += len(news.events)
        return bool(outcome == b"held")

    def release(self, crash: str | None = None) -> None:
        """Hand the job back. One that has crashed its solver too often fails instead."""
        reason = crash and f"gave up after {MAX_CRASHES} attempts; in the last, {crash}"
        arguments = {**self._fence(), "reason": reason, "limit": MAX_CRASHES}
        self.connection.transition("release", arguments, with_ticket=True)

    def confer(self, notes: dict[str, bytes], seats: int = 0, is_done: bool = False) -> list[bytes] | None:
        """Leave notes for the crew, and get the others'. None once this member has to go. The lead offers `seats`."""
        place = {"seat": self.seat, "seats": seats, "seen": self.notes_seen, "is_done": is_done}
        arguments = {**self._fence(), **place, "topics": list(notes)}
        reply = self.connection.transition("confer", arguments, events=list(notes.values()), with_ticket=seats > 0)
        if reply is None:
            return None
        self.notes_seen = reply[0]
        return list(reply[1:])

    def _fence(self) -> dict[str, str | int]:
        return {"id": self.record.id, "attempt": self.record.attempts}


def claim(connection: Connection, ticket: str, lease: float) -> Attempt | None:
    """Spend a ticket on the next job, or with none queued, on helping with one that runs."""
    claimed = connection.transition("claim", {"ticket": ticket, "lease": lease * 1000})
    if not claimed:
        return None
    job_id, fields, events, chunks, first, seat = claimed
    return Attempt(connection, Record.parse(job_id.decode(), fields), lease, events, chunks, first or b"", seat)


def reconcile(connection: Connection) -> None:
    """Requeue the jobs whose lease ran out, forget the expired ones, and replace lost tickets."""
    reason = f"gave up after its worker was lost {MAX_LAPSES} times"
    missing = connection.transition("reconcile", {"limit": MAX_LAPSES, "reason": reason})
    if missing > 0:
        connection.add_tickets(missing)
