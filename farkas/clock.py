"""The clock of time limits. It stands still while a solve waits for kernels, which is no part of it."""

import time
from collections.abc import Iterator
from contextlib import contextmanager


class ClockWatcher:
    def paused(self, is_paused: bool) -> None:
        """The clock has stopped, or goes again."""

    def lacks_kernel(self) -> None:
        """One is not yet compiled."""


class _Clock:
    def __init__(self) -> None:
        self.watcher = ClockWatcher()
        self._lost = self._stopped_at = 0.0
        self._depth = 0

    def now(self) -> float:
        return (self._stopped_at if self._depth else time.perf_counter()) - self._lost

    @property
    def stopped_for(self) -> float:
        return time.perf_counter() - self._stopped_at if self._depth else 0.0

    def lacks_kernel(self) -> None:
        self.watcher.lacks_kernel()

    @contextmanager
    def stopped(self) -> Iterator[None]:
        if not self._depth:
            self._stopped_at = time.perf_counter()
            self.watcher.paused(True)
        self._depth += 1
        try:
            yield
        finally:
            if self._depth == 1:
                self._lost += self.stopped_for
                self.watcher.paused(False)
            self._depth -= 1


clock = _Clock()
