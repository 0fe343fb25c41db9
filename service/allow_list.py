"""The hosts to which the operator lets webhooks go."""

import re
from dataclasses import dataclass
from typing import Self

_HOST = r"(?P<host>[a-z0-9_-]+(?:\.[a-z0-9_-]+)*|\[[0-9a-f:.]+\])(?::(?P<port>[0-9]{1,5}))?"
_ENTRY = re.compile(_HOST, re.IGNORECASE | re.ASCII)
# So narrow that no HTTP client can read another host into it: no user, no backslash, no escape before the path.
_URL = re.compile(rf"(?P<scheme>https?)://{_HOST}(?:[/?][!-\[\]-~]*)?", re.IGNORECASE | re.ASCII)


@dataclass(frozen=True)
class AllowList:
    entries: frozenset[tuple[str, int | None]]  # an entry without a port allows every port

    @classmethod
    def parse(cls, text: str | None) -> Self:
        entries = set()
        for entry in text.split(",") if text else ():
            if not (match := _ENTRY.fullmatch(entry.strip())):
                raise ValueError(f"{entry!r} is not a host, or host:port")
            entries.add((match["host"].lower(), int(match["port"]) if match["port"] else None))
        return cls(frozenset(entries))

    def refusal(self, url: str) -> str | None:
        if not self.entries:
            return "this service sends no webhooks; its operator can allow hosts with FARKAS_WEBHOOK_HOSTS"
        if not (match := _URL.fullmatch(url)) or not 0 < int(match["port"] or 1) < 2**16:
            return "expected an http or https URL in ASCII, with no user name or password"
        host = match["host"].lower()
        port = int(match["port"] or (443 if match["scheme"].lower() == "https" else 80))
        if self.entries.isdisjoint({(host, None), (host, port)}):
            return f"{host}:{port} is not on this service's list of webhook hosts; ask its operator"
        return None
