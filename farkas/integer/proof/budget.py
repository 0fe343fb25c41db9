"""The time that a proof has to keep back, for proving the range that it reached and for its check."""

import time
from collections.abc import Iterator
from contextlib import contextmanager

from farkas.integer.proof.places import Place
from farkas.limits import GRACE_SECONDS
from farkas.monitor import Monitor, Stopped

CHECKING_COST = 2.0  # the time to write the file and to check it, in times that of deriving
_RANGE_SHARE = 0.15  # of the time, for proving the range of an unfinished search


class Budget:
    def __init__(self, monitor: Monitor, root: Place, reading: float) -> None:
        """It took `reading` seconds to state the model."""
        self.monitor, self.root, self._reading = monitor, root, reading
        self.leaves, self.seconds, self._since = 0, 0.0, 0.0  # the second is of all derivations so far
        self._range_seconds = _RANGE_SHARE * monitor.remaining

    @contextmanager
    def deriving(self, place: Place) -> Iterator[None]:
        self.begin()
        try:
            yield
        finally:
            self.charge(place, time.perf_counter() - self._since)

    def begin(self) -> None:
        self._since = time.perf_counter()

    def charge(self, place: Place, seconds: float) -> None:
        place.seconds, self.seconds = place.seconds + seconds, self.seconds + seconds

    def raise_if_late(self) -> None:
        """If there would be no time to check what has been derived since it began."""
        self.monitor.raise_if_stopped()
        if self.monitor.remaining < CHECKING_COST * (time.perf_counter() - self._since):
            raise Stopped("time_limit")

    def for_search(self, monitor: Monitor) -> Monitor:
        """Even the shortest proof holds the whole model, and has to be written and checked."""
        return monitor.within(monitor.remaining - 2 * CHECKING_COST * self._reading)

    def is_spent(self, open_nodes: int) -> bool:
        for_range = min(open_nodes * self.per_leaf, self._range_seconds)
        return self.monitor.remaining < CHECKING_COST * (self.seconds + self._reading) + for_range

    def for_range(self) -> float | None:
        """The seconds beyond the root's own check. None if not even the model can be checked."""
        if self.monitor.remaining + GRACE_SECONDS / 2 < CHECKING_COST * self._reading:
            return None
        return self.monitor.remaining - CHECKING_COST * (self._reading + self.root.seconds)

    @property
    def per_leaf(self) -> float:
        """Seconds to derive and to check."""
        return (1 + CHECKING_COST) * (self.seconds - self.root.seconds + self._reading) / (self.leaves + 1)
