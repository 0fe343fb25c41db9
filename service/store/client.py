"""A Redis client from a URL, which may name Sentinels: redis+sentinel://:password@host:26379,host:26379/name/0."""

from typing import Any
from urllib.parse import unquote, urlsplit

import redis
from redis.backoff import NoBackoff
from redis.connection import parse_url
from redis.retry import Retry

_SENTINEL_SCHEMES = ("redis+sentinel", "rediss+sentinel")
_TIMEOUTS = ("socket_timeout", "socket_connect_timeout")
_TLS = (
    "ssl_ca_certs",
    "ssl_ca_path",
    "ssl_certfile",
    "ssl_keyfile",
    "ssl_password",
    "ssl_cert_reqs",
    "ssl_check_hostname",
)


def connect(url: str, timeout: float) -> Any:
    """It sends a command once more if the reply is lost, as each of ours is safe to repeat. Raises ValueError."""
    options: dict[str, Any] = {"socket_timeout": timeout, "socket_connect_timeout": 2, "max_connections": 10_000}
    options["retry"] = Retry(NoBackoff(), 1)
    scheme, _, rest = url.partition("://")
    if scheme not in _SENTINEL_SCHEMES:
        return redis.Redis.from_url(url, **options)
    authority, _, tail = rest.partition("/")
    credentials, _, hosts = authority.rpartition("@")
    user, _, password = credentials.partition(":")
    path, _, query = tail.partition("?")
    name, _, database = path.partition("/")
    extra: dict[str, Any] = dict(parse_url(f"redis://?{query}"))  # type: ignore[no-untyped-call]
    addresses = [urlsplit(f"//{host}") for host in hosts.split(",")]
    sentinel_login = {each: extra.pop(f"sentinel_{each}", None) for each in ("username", "password")}
    is_secure = scheme.startswith("rediss")
    if not name or not all(each.hostname for each in addresses) or extra.keys() - {*_TIMEOUTS, *_TLS * is_secure}:
        raise ValueError("a Sentinel URL has hosts, a service name, and only the parameters that the manual lists")
    tls = {"ssl": True, **{each: extra[each] for each in _TLS if each in extra}} if is_secure else {}
    sentinel: Any = redis.Sentinel
    sentinels = sentinel(
        [(each.hostname, each.port or 26379) for each in addresses],
        sentinel_kwargs={"socket_timeout": 1, "retry": Retry(NoBackoff(), 0), **sentinel_login, **tls},
    )
    login = {"username": unquote(user) or None, "password": unquote(password) or None}
    return sentinels.master_for(unquote(name), db=int(database or 0), **options | login | extra | tls)
