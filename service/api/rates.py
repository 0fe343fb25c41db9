"""The limit on each tenant's requests per second, shared by all API processes."""

import math
import threading
import time
from collections import defaultdict
from dataclasses import dataclass, field

from werkzeug.exceptions import TooManyRequests

from service.store.connection import Connection
from service.store.errors import StoreError

_HANDFUL_SECONDS = 0.02  # of the rate: what a process takes from the store at once, so that few requests ask it
_KEPT_SECONDS = 1.0


@dataclass
class _Hand:
    tokens: int = 0
    until: float = 0.0  # when the tokens lapse or, with none, when the store may have one again
    lock: threading.Lock = field(default_factory=threading.Lock)


class Rates:
    """A token bucket per tenant, which holds one second's worth."""

    def __init__(self, connection: Connection, per_second: float) -> None:
        self._connection, self._rate = connection, per_second
        self._hands: dict[str, _Hand] = defaultdict(_Hand)

    def spend(self, tenant: str) -> None:
        hand = self._hands[tenant]
        with hand.lock:
            if (now := time.monotonic()) >= hand.until:
                self._refill(hand, tenant, now)
            if not hand.tokens:
                detail = f"you may make {self._rate:g} requests a second; slow down, or use wait and batches"
                raise TooManyRequests(detail, retry_after=math.ceil(hand.until - now))
            hand.tokens -= 1
            if not hand.tokens:
                hand.until = now

    def _refill(self, hand: _Hand, tenant: str, now: float) -> None:
        wanted = math.ceil(self._rate * _HANDFUL_SECONDS)
        try:
            arguments = {"tenant": tenant, "rate": self._rate, "wanted": wanted}
            hand.tokens = self._connection.transition("take_tokens", arguments)
        except StoreError:
            # A store that is down fails the request anyway.
            hand.tokens = wanted
        hand.until = now + (_KEPT_SECONDS if hand.tokens else 1 / self._rate)
