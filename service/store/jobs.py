"""The store as the API sees it. A job of another tenant does not exist."""

import hashlib
import math
import re
import secrets
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import chain
from typing import TypeAlias

import orjson

from farkas.admission.request import Request
from farkas.batches.answers import error_json
from farkas.batches.splitting import Batch
from farkas.errors import Fault, InputError
from farkas.options import Options
from farkas.problems.packing import pack
from service.settings import Settings
from service.store import keys
from service.store.connection import Connection, IncompleteWriteError, Pieces
from service.store.keys import Attachment
from service.store.record import FORMAT_VERSION, Record, State
from service.store.room import Room, StoreFullError

Fields: TypeAlias = dict[str, str | int]

_ID = re.compile(r"[0-9a-f]{32}")
_PRIORITIES = {"high": 0, "normal": 1, "low": 2}


class NoSuchJobError(Exception):
    pass


class BacklogError(Exception):
    """The tenant has as many queued jobs as it may."""


class KeyReusedError(Exception):
    """The idempotency key belongs to a different request."""


@dataclass(frozen=True)
class TracePage:
    record: Record
    events: list[bytes]
    total: int


def new_job_id() -> str:
    return secrets.token_hex(16)


class Jobs:
    def __init__(self, connection: Connection, room: Room, settings: Settings, tenant: str) -> None:
        self.connection, self.redis = connection, connection.redis
        self.room, self.settings, self.tenant = room, settings, tenant

    def submit(self, job_id: str, request: Request, idempotency_key: str | None) -> Record:
        """The new job, or the one that the same key and request made before."""
        pieces = pack(request.problem)
        problem_type, algorithm = request.problem.type, request.algorithm.name
        record = self._record(problem_type, algorithm, request.options, request.options_json(), pieces)
        return self._submit(job_id, record, {keys.suffix("problem"): pieces}, [], idempotency_key)

    def submit_batch(self, job_id: str, batch: Batch, idempotency_key: str | None) -> Record:
        size = min(math.isqrt(25 * len(batch.problems)), len(batch.problems) // 8 + 1)
        starts = range(0, len(batch.problems), size)
        texts = [[b"\n".join(batch.problems[first : first + size])] for first in starts]
        record = self._record("batch", batch.algorithm, batch.options, batch.options.model_dump_json(), [])
        record |= {
            "parts": len(starts),
            "part_sizes": " ".join(str(min(size, starts.stop - first)) for first in starts),
        }
        asked = orjson.dumps(batch.asked | {"time_limit": batch.options.time_limit}).decode()
        parts = [
            self._record("part", batch.algorithm, batch.options, asked, pieces) | {"first": first}
            for first, pieces in zip(starts, texts, strict=True)
        ]
        attachments = {keys.suffix("problem", k): pieces for k, pieces in enumerate(texts, start=1)}
        return self._submit(job_id, record, attachments, parts, idempotency_key)

    def _record(self, problem_type: str, algorithm: str, options: Options, options_json: str, pieces: Pieces) -> Fields:
        webhook: Fields = {"webhook": "pending"} if options.webhook and problem_type != "part" else {}
        return webhook | {
            "format": FORMAT_VERSION,
            "tenant": self.tenant,
            "type": problem_type,
            "algorithm": algorithm,
            "options": options_json,
            "priority": _PRIORITIES[options.priority],
            "problem_bytes": sum(map(len, pieces)),
            "retention": round(self.settings.retention * 1000),
        }

    def _submit(
        self,
        job_id: str,
        record: Fields,
        attachments: Mapping[str, Pieces],
        parts: list[Fields],
        idempotency_key: str | None,
    ) -> Record:
        if idempotency_key is not None:
            fingerprint = hashlib.sha256(f"{record['algorithm']} {record['options']}".encode())
            for piece in chain.from_iterable(attachments.values()):
                fingerprint.update(piece)
            record["idempotency"] = keys.idempotency(self.tenant, hashlib.sha256(idempotency_key.encode()).hexdigest())
            record["fingerprint"] = fingerprint.hexdigest()
        # A repeated request adds nothing, so it is answered even when there is no room.
        try:
            self.room.reserve(sum(int(each["problem_bytes"]) for each in (record, *parts)))
        except StoreFullError:
            if idempotency_key is None or not self.redis.exists(record["idempotency"]):
                raise
        texts = [{name: str(value) for name, value in each.items()} for each in (record, *parts)]
        arguments = {"id": job_id, "record": texts[0], "parts": texts[1:], "max_queued": self.settings.max_queued_jobs}
        outcome, fields, *known = self.connection.transition("submit", arguments, attachments, with_ticket=True)
        refusals = {b"conflict": KeyReusedError, b"backlog": BacklogError, b"incomplete": IncompleteWriteError}
        if outcome in refusals:
            raise refusals[outcome]
        if self.settings.min_replicas:
            self.connection.await_replicas(self.settings.min_replicas)
        return Record.parse(known[0].decode(), fields)

    def answers(self, record: Record) -> list[bytes]:
        """Of a batch that has ended, in order."""
        reading = self.redis.pipeline(transaction=False)
        for k in range(1, len(record.part_sizes) + 1):
            reading.lrange(keys.attachment(record.id, "trace", k), 0, -1)
        cause = "the batch was cancelled" if record.state == "cancelled" else "its workers were lost"
        unsolved = error_json(f"this problem was not solved: {cause}")
        parts = zip(reading.execute(), record.part_sizes, strict=True)
        return [answer for answers, size in parts for answer in (*answers[:size], *[unsolved] * (size - len(answers)))]

    def record(self, job_id: str) -> Record:
        return self._own(job_id, self.redis.hgetall(self._key(job_id)))

    def with_result(self, job_id: str) -> tuple[Record, bytes | None]:
        reading = self.redis.pipeline().hgetall(self._key(job_id)).lrange(keys.attachment(job_id, "result"), 0, -1)
        fields, chunks = reading.execute()
        return self._own(job_id, fields), b"".join(chunks) or None

    def solution(self, job_id: str) -> object:
        _, result = self.with_result(job_id)
        return result and orjson.loads(result)["solution"]

    def attachment(self, record: Record, name: Attachment) -> Iterator[bytes]:
        return self.connection.chunks(record.id, name)

    def packed_problem(self, record: Record) -> bytes:
        if record.part_sizes:
            raise InputError(Fault("a batch keeps only its results; submit a problem by itself to get its files"))
        packed = b"".join(self.attachment(record, "problem"))
        if len(packed) != record.problem_bytes:
            raise NoSuchJobError
        return packed

    def trace(self, job_id: str, after: int, limit: int) -> TracePage:
        trace = keys.attachment(job_id, "trace")
        reading = self.redis.pipeline().hgetall(self._key(job_id)).lrange(trace, after, after + limit - 1).llen(trace)
        fields, events, total = reading.execute()
        numbered = [b'{"seq":%d,%s' % (seq, event[1:]) for seq, event in enumerate(events, start=after + 1)]
        return TracePage(self._own(job_id, fields), numbered, total)

    def page(self, state: State | None, before: int | None, limit: int) -> tuple[list[Record], int | None]:
        """Newest first, with the cursor of the next page."""
        newest = "+inf" if before is None else f"({before}"
        entries = self.redis.zrevrangebyscore(keys.index(self.tenant, state), newest, "-inf", 0, limit + 1, True)
        ids = [job_id.decode() for job_id, _ in entries[:limit]]
        reading = self.redis.pipeline(transaction=False)
        for job_id in ids:
            reading.hgetall(keys.job(job_id))
        records = [
            Record.parse(job_id, fields) for job_id, fields in zip(ids, reading.execute(), strict=True) if fields
        ]
        cursor = int(entries[limit - 1][1]) if len(entries) > limit else None
        return [record for record in records if state in (None, record.state)], cursor

    def cancel(self, job_id: str) -> None:
        self._key(job_id)
        self.connection.transition("cancel", {"id": job_id, "tenant": self.tenant})

    def delete(self, job_id: str) -> None:
        self._key(job_id)
        if not self.connection.transition("delete", {"id": job_id, "tenant": self.tenant}):
            raise NoSuchJobError

    @staticmethod
    def _key(job_id: str) -> str:
        if not _ID.fullmatch(job_id):
            raise NoSuchJobError
        return keys.job(job_id)

    def _own(self, job_id: str, fields: dict[bytes, bytes]) -> Record:
        if fields.get(b"tenant") != self.tenant.encode():
            raise NoSuchJobError
        return Record.parse(job_id, fields)
