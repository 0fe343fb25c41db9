"""Something scarce that the tenants share: threads, turns or bytes.

A tenant that already holds some may hold only three times as much as it leaves free (the dynamic threshold of Choudhury
and Hahne, 1998). So one alone takes three quarters at most, and the next always finds room.
"""

import itertools
import threading
from collections import Counter
from dataclasses import dataclass, field
from typing import Self

from werkzeug.exceptions import TooManyRequests

_TIMES_THE_REST = 3


@dataclass
class Share:
    capacity: int
    is_contested: bool  # whether there are several tenants
    refusal: str
    patience: float = 0.0  # seconds in line
    is_in_order: bool = False  # whether a small request stays behind a large one that does not fit yet
    longest_line: int = 1 << 30  # of one tenant

    def __post_init__(self) -> None:
        self._lock, self._free = threading.Lock(), self.capacity
        self._held, self._last_served, self._turns = Counter[str](), Counter[str](), itertools.count(1)
        self._line: list[_Waiter] = []

    def hold(self, tenant: str, amount: int = 0) -> "Hold":
        """Raises TooManyRequests."""
        hold = Hold(self, tenant)
        hold.grow_to(amount)
        return hold

    def take(self, hold: "Hold", more: int) -> None:
        with self._lock:
            if not (self._line and self.is_in_order) and self._fits(hold, more):
                self._give(hold, more)
                return
            if sum(each.hold.tenant == hold.tenant for each in self._line) >= self.longest_line:
                raise self._refused()
            self._line.append(waiter := _Waiter(hold, more))
            self._serve_line()
        waiter.served.wait(self.patience)
        with self._lock:
            if not waiter.served.is_set():
                self._line.remove(waiter)
                self._serve_line()
                raise self._refused()

    def release(self, hold: "Hold") -> None:
        with self._lock:
            self._free += hold.amount
            self._held[hold.tenant] -= hold.amount
            hold.amount = 0
            self._serve_line()

    def _fits(self, hold: "Hold", more: int) -> bool:
        held, rest = self._held[hold.tenant], self._free - more
        return rest >= 0 and (not self.is_contested or held == hold.amount or held + more <= _TIMES_THE_REST * rest)

    def _give(self, hold: "Hold", more: int) -> None:
        self._free -= more
        self._held[hold.tenant] += more
        hold.amount += more
        self._last_served[hold.tenant] = next(self._turns)

    def _serve_line(self) -> None:
        """First the tenant that holds least, and of those the one whose last turn is longest ago."""
        while self._line:
            ranked = sorted(
                self._line, key=lambda each: (self._held[each.hold.tenant], self._last_served[each.hold.tenant])
            )
            eligible = ranked[:1] if self.is_in_order else ranked
            if (waiter := next((each for each in eligible if self._fits(each.hold, each.more)), None)) is None:
                return
            self._line.remove(waiter)
            self._give(waiter.hold, waiter.more)
            waiter.served.set()

    def _refused(self) -> TooManyRequests:
        return TooManyRequests(self.refusal, retry_after=5 if self.patience else 1)


@dataclass(eq=False)
class Hold:
    share: Share
    tenant: str
    amount: int = 0

    def grow_to(self, amount: int) -> None:
        if amount > self.amount:
            self.share.take(self, amount - self.amount)

    def release(self) -> None:
        if self.amount:
            self.share.release(self)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.release()


@dataclass(eq=False)
class _Waiter:
    hold: Hold
    more: int
    served: threading.Event = field(default_factory=threading.Event)
