"""Refuses new jobs before the store is full, so that the results of those it has accepted still fit."""

import time

from farkas.errors import Fault, TooLargeError
from service.store.connection import Connection
from service.store.errors import StoreFullError
from service.store.health import memory_use

_SHARE = 0.8  # of the store's memory limit, up to which jobs are accepted
_FRESH_SECONDS = 0.25
_BYTES_PER_JOB = 4096  # beside its problem


class Room:
    """Between two looks at the store, it counts what this process has added."""

    def __init__(self, connection: Connection) -> None:
        self._connection = connection
        self._used = self._allowed = self._seen_at = 0.0

    def reserve(self, problem_bytes: int) -> None:
        """Raises StoreFullError, or TooLargeError where no waiting would help."""
        needed = problem_bytes + _BYTES_PER_JOB
        if time.monotonic() - self._seen_at > _FRESH_SECONDS or self._used + needed > self._allowed > 0:
            self._used, limit = memory_use(self._connection)
            self._allowed = _SHARE * limit
            self._seen_at = time.monotonic()
        if needed > self._allowed > 0:
            detail = f"the problem takes {problem_bytes:,} bytes, and the store accepts {self._allowed:,.0f} in all"
            raise TooLargeError(Fault(detail))
        if self._used + needed > self._allowed > 0:
            raise StoreFullError("it is near its memory limit")
        self._used += needed
