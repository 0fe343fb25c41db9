"""The way to the store: Redis with its two scripts and RQ's tickets, and the blob store if there is one."""

import hashlib
import secrets
from collections.abc import Mapping, Sequence
from functools import cached_property
from importlib.resources import files
from typing import Any, NamedTuple

import orjson
import redis
from rq import Queue
from rq.job import Job
from rq.serializers import JSONSerializer

from service.store import keys
from service.store.blobs import Blobs
from service.store.client import connect
from service.store.errors import NotReplicatedError

_REPLICATION_MILLISECONDS = 2000


class _Script:
    def __init__(self, *names: str) -> None:
        self.text = b"\n".join(files(__package__).joinpath("lua", f"{name}.lua").read_bytes() for name in names)
        self.sha = hashlib.sha1(self.text, usedforsecurity=False).hexdigest()

    def run(self, client: Any, *arguments: Any) -> Any:
        try:
            return client.execute_command("EVALSHA", self.sha, 0, *arguments)
        except redis.exceptions.NoScriptError:
            return client.execute_command("EVAL", self.text, 0, *arguments)


_TRANSITIONS = _Script("common", "contents", "states", "callers", "crew", "attempts", "service")
_READS = _Script("reads")


class Placed(NamedTuple):
    """An attachment on its way into a transition."""

    description: dict[str, Any]
    value: bytes | None = None  # of one that is small enough to go with the call


class Reading(NamedTuple):
    fields: list[bytes]  # the record's names and values
    length: int
    entries: list[bytes]
    next_size: int  # of the first entry, if it alone was too large


class Connection:
    def __init__(self, url: str, blob_url: str | None = None, timeout: float = 15) -> None:
        """Raises ValueError."""
        self.redis: Any = connect(url, timeout)
        self.blobs = None if blob_url is None else Blobs(blob_url)
        self.queue = Queue(keys.QUEUE, connection=self.redis, serializer=JSONSerializer)
        self._tickets = {
            "queue": self.queue.key,
            "taken": self.queue.intermediate_queue_key,
            "queues": self.queue.redis_queues_keys,
            "prefix": Job.redis_job_namespace_prefix,
        }

    def transition(
        self,
        name: str,
        arguments: Mapping[str, Any],
        attachments: Sequence[Placed] = (),
        events: Sequence[bytes] = (),
        with_ticket: bool = False,
    ) -> Any:
        """Run one function of the script in lua/."""
        given = {**{key: value for key, value in arguments.items() if value is not None}, "tickets": self._tickets}
        given["attachments"], values = [], list[Any]()
        for description, value in attachments:
            values += [] if value is None else [value]
            given["attachments"].append(description if value is None else description | {"value": len(values)})
        if with_ticket:
            given["ticket"], given["ticket_fields"] = secrets.token_hex(12), len(self._ticket_fields)
            values += self._ticket_fields
        return _TRANSITIONS.run(self.redis, name, orjson.dumps(given | {"values": len(values)}), *values, *events)

    def read(self, job_id: str, list_key: str, start: int, most_entries: int, most_bytes: int) -> Reading:
        return Reading(*_READS.run(self.redis, keys.job(job_id), list_key, start, most_entries, most_bytes))

    def await_replicas(self, count: int) -> None:
        """WAIT covers what came before its own connection's last write, so a message is published first."""
        waiting = self.redis.pipeline(transaction=False).publish(f"{keys.PREFIX}replication", "")
        if (confirmed := waiting.wait(count, _REPLICATION_MILLISECONDS).execute()[-1]) < count:
            raise NotReplicatedError(f"{confirmed} of {count} replicas have the job")

    def add_tickets(self, count: int) -> None:
        self.transition("add_tickets", {"count": count}, with_ticket=True)

    def now(self) -> float:
        """In milliseconds, by the store's clock."""
        seconds, microseconds = self.redis.time()
        return float(seconds * 1000 + microseconds / 1000)

    @cached_property
    def identity(self) -> str:
        """It begins the name of each blob, so that services which share a bucket never sweep each other's."""
        if (identity := self.redis.get(keys.IDENTITY)) is None:
            self.redis.set(keys.IDENTITY, secrets.token_hex(8), nx=True)
            identity = self.redis.get(keys.IDENTITY)
        return str(identity.decode())

    @cached_property
    def _ticket_fields(self) -> list[Any]:
        """A ticket is an RQ job that names no job of ours: it lets a worker claim whichever is next by tenant and
        priority. All are alike, so RQ writes one out, once."""
        fields = self.queue.create_job("claim", description="the next job").to_dict()
        return [part for name, value in fields.items() if value not in ("", None) for part in (name, value)]
