"""The way to Redis: the client, the transitions script, large values in chunks, and RQ's tickets."""

import hashlib
import secrets
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from importlib.resources import files
from itertools import islice
from typing import Any, TypeAlias

import orjson
import redis
from rq import Queue
from rq.job import Job
from rq.serializers import JSONSerializer

from service.store import keys
from service.store.client import connect
from service.store.keys import Attachment

Pieces: TypeAlias = Sequence[bytes | memoryview]
StoreError = redis.RedisError

CHUNK_BYTES = 1 << 20  # a larger value would hold the store up while it is copied
_INLINE_BYTES = 1 << 18  # up to this, a value goes with the script's call
_CHUNKS_PER_TRIP = 32
_STAGING_SECONDS = 900
_REPLICATION_MILLISECONDS = 2000
_SCRIPT = files(__package__).joinpath("transitions.lua").read_bytes()
_SCRIPT_SHA = hashlib.sha1(_SCRIPT, usedforsecurity=False).hexdigest()


class IncompleteWriteError(redis.RedisError):
    """The store lost part of a value between its chunks, in a restart or a failover."""


class NotReplicatedError(redis.RedisError):
    """Too few replicas confirmed a write in time."""


class Connection:
    def __init__(self, url: str) -> None:
        self.url = url
        self.redis: Any = connect(url)
        self.queue = Queue(keys.QUEUE, connection=self.redis, serializer=JSONSerializer)
        self._tickets = {
            "queue": self.queue.key,
            "taken": self.queue.intermediate_queue_key,
            "prefix": Job.redis_job_namespace_prefix,
        }

    def transition(
        self,
        name: str,
        arguments: Mapping[str, Any],
        attachments: Mapping[str, Pieces] | None = None,
        events: Sequence[bytes] = (),
        with_ticket: bool = False,
    ) -> Any:
        """Run one function of transitions.lua. The attachments are by key suffix."""
        given = {**{key: value for key, value in arguments.items() if value is not None}, "tickets": self._tickets}
        given["inline"], given["staged"], blobs = {}, {}, list[Any]()
        for suffix, pieces in (attachments or {}).items():
            if sum(map(len, pieces)) <= _INLINE_BYTES:
                blobs.append(b"".join(pieces))
                given["inline"][suffix] = len(blobs)
            else:
                given["staged"][suffix] = self._stage(pieces)
        if with_ticket:
            given["ticket"], given["ticket_fields"] = secrets.token_hex(12), len(self._ticket_fields)
            blobs += self._ticket_fields
        command = ("EVALSHA", _SCRIPT_SHA, 0, name, orjson.dumps(given | {"blobs": len(blobs)}), *blobs, *events)
        try:
            return self.redis.execute_command(*command)
        except redis.exceptions.NoScriptError:
            self.redis.script_load(_SCRIPT)
            return self.redis.execute_command(*command)

    def await_replicas(self, count: int) -> None:
        """WAIT covers what came before its own connection's last write, so a message is published first."""
        waiting = self.redis.pipeline(transaction=False).publish(f"{keys.PREFIX}replication", "")
        if (confirmed := waiting.wait(count, _REPLICATION_MILLISECONDS).execute()[-1]) < count:
            raise NotReplicatedError(f"{confirmed} of {count} replicas have the job")

    def add_tickets(self, count: int) -> None:
        self.transition("add_tickets", {"count": count}, with_ticket=True)

    def chunks(self, job_id: str, name: Attachment, start: int = 0) -> Iterator[bytes]:
        """Of an attachment that no longer changes. It ends early if the job is deleted meanwhile."""
        while batch := self.redis.lrange(keys.attachment(job_id, name), start, start + 3):
            yield from batch
            start += len(batch)

    @cached_property
    def _ticket_fields(self) -> list[Any]:
        """A ticket is an RQ job that names no job of ours: it lets a worker claim whichever is next by tenant and
        priority. All are alike, so RQ writes one out, once."""
        self.redis.sadd(self.queue.redis_queues_keys, self.queue.key)
        fields = self.queue.create_job("claim", description="the next job").to_dict()
        return [part for name, value in fields.items() if value not in ("", None) for part in (name, value)]

    def _stage(self, pieces: Pieces) -> dict[str, Any]:
        key = keys.staging(secrets.token_hex(12))
        count = 0
        chunks = _rechunked(pieces)
        while batch := list(islice(chunks, _CHUNKS_PER_TRIP)):
            self.redis.pipeline().rpush(key, *batch).expire(key, _STAGING_SECONDS).execute()
            count += len(batch)
        return {"key": key, "chunks": count}


def _rechunked(pieces: Pieces) -> Iterator[bytes | memoryview]:
    """Small pieces are joined, and large ones cut without a copy. There is always one chunk at least."""
    pending = bytearray()
    for piece in pieces:
        if len(pending) + len(piece) <= CHUNK_BYTES:
            pending += piece
            continue
        if pending:
            yield bytes(pending)
            pending.clear()
        view = memoryview(piece)
        yield from (view[start : start + CHUNK_BYTES] for start in range(0, len(view), CHUNK_BYTES))
    yield bytes(pending)
