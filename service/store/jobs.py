"""The store as the API sees it. A job of another tenant does not exist."""

import hashlib
import re
import secrets
from collections.abc import Iterator
from dataclasses import dataclass

import orjson

from farkas.problems.packing import pack
from farkas.request import Request
from service.settings import Settings
from service.store import keys
from service.store.connection import Connection, IncompleteWriteError
from service.store.keys import Attachment
from service.store.record import FORMAT_VERSION, Record, State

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
    def __init__(self, connection: Connection, settings: Settings, tenant: str) -> None:
        self.connection, self.redis = connection, connection.redis
        self.settings, self.tenant = settings, tenant

    def submit(self, job_id: str, request: Request, idempotency_key: str | None = None) -> Record:
        """The new job, or the one that the same key and request made before."""
        pieces = pack(request.problem)
        record = {
            "format": FORMAT_VERSION,
            "tenant": self.tenant,
            "type": request.problem.type,
            "algorithm": request.algorithm.name,
            "options": request.options_json(),
            "priority": _PRIORITIES[request.options.priority],
            "problem_bytes": sum(map(len, pieces)),
            "retention": round(self.settings.retention * 1000),
        }
        if idempotency_key is not None:
            fingerprint = hashlib.sha256(f"{request.algorithm.name} {record['options']}".encode())
            for piece in pieces:
                fingerprint.update(piece)
            record["idempotency"] = keys.idempotency(self.tenant, hashlib.sha256(idempotency_key.encode()).hexdigest())
            record["fingerprint"] = fingerprint.hexdigest()
        arguments = {
            "id": job_id,
            "record": {name: str(value) for name, value in record.items()},
            "max_queued": self.settings.max_queued_jobs,
        }
        outcome, fields, *known = self.connection.transition("submit", arguments, {"problem": pieces}, with_ticket=True)
        refusals = {b"conflict": KeyReusedError, b"backlog": BacklogError, b"incomplete": IncompleteWriteError}
        if outcome in refusals:
            raise refusals[outcome]
        return Record.parse(known[0].decode(), fields)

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
