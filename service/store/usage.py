"""How much each tenant has stored, before compression."""

from typing import NamedTuple

from service.store import keys
from service.store.connection import Connection

_JOBS_PER_TRIP = 50


class Usage(NamedTuple):
    stored_bytes: int
    jobs: int


class QuotaError(Exception):
    def __init__(self, needed: int, usage: Usage, max_bytes: int, largest: list[tuple[str, int]]) -> None:
        self.needed, self.usage, self.max_bytes, self.largest = needed, usage, max_bytes, largest


def usage_of(connection: Connection, tenant: str) -> Usage:
    while (usage := connection.transition("usage", {"tenant": tenant}))[0] is None:
        _recount(connection, tenant)
    return Usage(*usage)


def largest_jobs(connection: Connection, tenant: str, count: int) -> list[tuple[str, int]]:
    """With their bytes; of the oldest thousand."""
    ids = connection.redis.zrange(keys.index(tenant, None), 0, 999)
    sizes = zip(ids, connection.redis.hmget(keys.sizes(tenant), ids) if ids else (), strict=True)
    return sorted(((job_id.decode(), int(size or 0)) for job_id, size in sizes), key=lambda job: -job[1])[:count]


def _recount(connection: Connection, tenant: str) -> None:
    """The jobs that an earlier release has stored or deleted."""
    listed = set(connection.redis.zrange(keys.index(tenant, None), 0, -1))
    ids = [each.decode() for each in listed ^ set(connection.redis.hkeys(keys.sizes(tenant))) if each != b"total"]
    for first in range(0, len(ids), _JOBS_PER_TRIP):
        connection.transition("recount", {"tenant": tenant, "ids": ids[first : first + _JOBS_PER_TRIP]})
