"""Counts that every process adds to, and the store's present state. They live in the store, so any API
shows them all."""

from collections.abc import Mapping
from dataclasses import dataclass

from service.store import keys
from service.store.connection import Connection
from service.store.health import memory_use, warm_workers

# Upper ends, in seconds. lua/common.lua has the same.
BUCKETS = (0.005, 0.025, 0.1, 0.5, 2.5, 10, 60, 600, 3600)


@dataclass(frozen=True)
class Snapshot:
    counts: dict[tuple[str, ...], float]  # by a name and its labels
    queued: int
    running: int
    workers: int
    webhooks_pending: int
    used_bytes: int
    max_bytes: int  # 0 where there is no limit


def add_counts(connection: Connection, counts: Mapping[tuple[str, ...], float], counter: str, number: int) -> None:
    """A counter numbers its calls, and gives a repeat the same number."""
    texts = {" ".join(name): repr(amount) for name, amount in counts.items()}
    connection.transition("count", {"counts": texts, "counter": counter, "number": number})


def snapshot(connection: Connection) -> Snapshot:
    reading = connection.redis.pipeline(transaction=False).hgetall(keys.METRICS).zrange(keys.TURNS, 0, -1)
    counts, tenants, running, webhooks = reading.zcard(keys.LEASES).zcard(keys.WEBHOOKS).execute()
    used_bytes, max_bytes = memory_use(connection)
    for tenant in tenants:
        reading.zcard(keys.ready(tenant.decode()))
    return Snapshot(
        counts={tuple(name.decode().split()): float(amount) for name, amount in sorted(counts.items())},
        queued=sum(reading.execute()),
        running=running,
        workers=len(warm_workers(connection)),
        webhooks_pending=webhooks,
        used_bytes=used_bytes,
        max_bytes=max_bytes,
    )
