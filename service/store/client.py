"""A Redis client from a URL, which may name Sentinels: redis+sentinel://:password@host:26379,host:26379/name/0."""

from typing import Any
from urllib.parse import parse_qsl, unquote, urlsplit

import redis
from redis.backoff import NoBackoff
from redis.retry import Retry

_SENTINEL_SCHEMES = ("redis+sentinel", "rediss+sentinel")
_OPTIONS: dict[str, Any] = {"socket_timeout": 15, "socket_connect_timeout": 2, "max_connections": 10_000}


def connect(url: str) -> Any:
    """It never repeats a command by itself; callers do, where that is safe. Raises ValueError."""
    scheme, _, rest = url.partition("://")
    if scheme not in _SENTINEL_SCHEMES:
        return redis.Redis.from_url(url, **_OPTIONS)
    authority, _, tail = rest.partition("/")
    credentials, _, hosts = authority.rpartition("@")
    user, _, password = credentials.partition(":")
    path, _, query = tail.partition("?")
    name, _, database = path.partition("/")
    extra = dict(parse_qsl(query))
    addresses = [urlsplit(f"//{host}") for host in hosts.split(",")]
    if not name or not all(each.hostname for each in addresses) or extra.keys() - {"sentinel_password"}:
        raise ValueError("a Sentinel URL has hosts, a service name, and at most the parameter sentinel_password")
    shared = {"ssl": True} if scheme.startswith("rediss") else {}
    sentinel: Any = redis.Sentinel
    sentinels = sentinel(
        [(each.hostname, each.port or 26379) for each in addresses],
        sentinel_kwargs={
            "socket_timeout": 1,
            "password": extra.get("sentinel_password"),
            "retry": Retry(NoBackoff(), 0),
            **shared,
        },
    )
    login = {"username": unquote(user) or None, "password": unquote(password) or None}
    return sentinels.master_for(unquote(name), db=int(database or 0), **login, **shared, **_OPTIONS)
