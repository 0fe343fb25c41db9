"""Behind a proxy that the operator trusts, the service may live under a path prefix."""

import ipaddress
import re
from collections.abc import Iterable, Sequence
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from service.settings import Network

_PREFIX = re.compile(r"(/[\w~-][\w.~-]*)+", re.ASCII)


def behind_proxies(application: WSGIApplication, trusted: Sequence[Network]) -> WSGIApplication:
    def with_prefix(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        prefix = environ.get("HTTP_X_FORWARDED_PREFIX", "").rstrip("/")
        if _PREFIX.fullmatch(prefix) and _is_among(environ.get("REMOTE_ADDR", ""), trusted):
            environ["SCRIPT_NAME"] = prefix
        return application(environ, start_response)

    return with_prefix if trusted else application


def _is_among(address: str, networks: Sequence[Network]) -> bool:
    try:
        peer = ipaddress.ip_address(address.removeprefix("::ffff:"))
    except ValueError:
        return False
    return any(peer in network for network in networks)
