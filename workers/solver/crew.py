"""The solver's way to the rest of a job's crew: through its worker, which goes to the store."""

import threading
import time
from collections import deque
from collections.abc import Callable

from farkas.channel import Channel
from workers.messages import Tag, packed_notes, unpacked_notes

_ALONE_SECONDS = 0.04  # a job that ends within this calls for no help
# The pause between two exchanges grows with the time spent, so that it never adds much to it.
_SHORTEST_PAUSE, _PAUSE_SHARE, _LONGEST_PAUSE = 0.015, 0.03, 0.1
_LARGEST_NOTE = 16 << 20


class StoreCrew:
    """A thread exchanges the notes, so that a slow store holds up no one."""

    def __init__(self, channel: Channel[Tag], send: Callable[..., None], most: int) -> None:
        self.channel, self.send, self.most = channel, send, most
        self._outgoing: dict[str, bytes] = {}
        self._incoming: deque[bytes] = deque()
        self._adjourned = threading.Event()
        self._thread: threading.Thread | None = None

    def convene(self, helpers: int) -> None:
        if not helpers:
            self._exchange(0)
        self._adjourned.clear()
        self._thread = threading.Thread(target=self._keep_exchanging, args=(helpers,), daemon=True)
        self._thread.start()

    def say(self, topic: str, note: bytes) -> None:
        if len(note) <= _LARGEST_NOTE:
            self._outgoing[topic] = note

    def news(self) -> list[bytes]:
        return [self._incoming.popleft() for _ in range(len(self._incoming))]

    def adjourn(self) -> None:
        self._adjourned.set()
        if self._thread:
            self._thread.join()

    def _keep_exchanging(self, seats: int) -> None:
        started, pause = time.monotonic(), _ALONE_SECONDS if seats else _SHORTEST_PAUSE
        while not self._adjourned.wait(pause):
            self._exchange(seats)
            pause = min(max(_SHORTEST_PAUSE, _PAUSE_SHARE * (time.monotonic() - started)), _LONGEST_PAUSE)
        if not seats:
            self._exchange(0)

    def _exchange(self, seats: int) -> None:
        notes = {topic: self._outgoing.pop(topic) for topic in list(self._outgoing)}
        self.send(Tag.NOTES, *packed_notes(notes, seats))
        self._incoming += unpacked_notes(self.channel.receive()[1])[0].values()
