"""Which workers are warm, and whether the store can be trusted with jobs."""

from redis import ResponseError

from service.store import keys
from service.store.connection import Connection


def announce_worker(connection: Connection, name: str, seconds: float | None) -> None:
    """Warm for so long; None withdraws it."""
    connection.transition("presence", {"name": name, "lease": seconds and seconds * 1000})


def warm_workers(connection: Connection) -> list[str]:
    reading = connection.redis.pipeline(transaction=False).time().zrange(keys.WORKERS, 0, -1, withscores=True)
    (seconds, _), workers = reading.execute()
    return [name.decode() for name, until in workers if until > seconds * 1000]


def memory_use(connection: Connection) -> tuple[int, int]:
    """The bytes used, and the limit, which is 0 if there is none. Both are 0 where a managed store forbids INFO."""
    try:
        memory = connection.redis.info("memory")
    except ResponseError:
        return 0, 0
    return memory["used_memory"], memory.get("maxmemory", 0)


def durability_warnings(connection: Connection) -> list[str]:
    try:
        info = connection.redis.info()
    except ResponseError:
        return ["the store does not allow INFO; see to it that it syncs each write, and evicts nothing"]
    warnings = []
    if info.get("maxmemory_policy", "noeviction") != "noeviction":
        warnings.append("the store may evict jobs when it is full; set maxmemory-policy to noeviction")
    if not info.get("aof_enabled"):
        warnings.append("the store loses jobs when it restarts; set appendonly to yes")
    else:
        try:
            if connection.redis.config_get("appendfsync").get("appendfsync", "always") != "always":
                warnings.append("the store can lose the last seconds of jobs in a crash; set appendfsync to always")
        except ResponseError:
            warnings.append("the store does not show its appendfsync; jobs survive a crash only if that is always")
    return warnings
