"""The clock of time limits. It stands still while kernels compile, which is no part of any solve."""

import time


class _Clock:
    def __init__(self) -> None:
        self._lost = self._stopped_at = 0.0
        self._depth = 0

    def now(self) -> float:
        return (self._stopped_at if self._depth else time.perf_counter()) - self._lost

    @property
    def stopped_for(self) -> float:
        return time.perf_counter() - self._stopped_at if self._depth else 0.0

    def stop(self) -> None:
        if not self._depth:
            self._stopped_at = time.perf_counter()
        self._depth += 1

    def resume(self) -> None:
        if self._depth == 1:
            self._lost += self.stopped_for
        self._depth -= 1


clock = _Clock()
