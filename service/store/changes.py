"""Wakes the requests that wait for a job. One subscription serves all the threads of a process."""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

from service.store import keys
from service.store.connection import Connection
from service.store.errors import StoreError

_RECONNECT_SECONDS = 0.2
_PING_SECONDS = 5


class Changes:
    def __init__(self, connection: Connection) -> None:
        self._connection = connection
        self._lock = threading.Lock()
        self._watchers: dict[str, dict[threading.Event, bool]] = {}
        self._listener: threading.Thread | None = None

    @contextmanager
    def watching(self, job_id: str, every_change: bool = False) -> Iterator[threading.Event]:
        """An event that is set when the job ends, or may have. Enter this before reading the job."""
        event = threading.Event()
        with self._lock:
            if self._listener is None:
                self._listener = threading.Thread(target=self._listen, name="changes", daemon=True)
                self._listener.start()
            self._watchers.setdefault(job_id, {})[event] = every_change
        try:
            yield event
        finally:
            with self._lock:
                del self._watchers[job_id][event]
                if not self._watchers[job_id]:
                    del self._watchers[job_id]

    def wake_all(self) -> None:
        with self._lock:
            for watchers in self._watchers.values():
                for event in watchers:
                    event.set()

    def _listen(self) -> None:
        while True:
            try:
                with self._connection.redis.pubsub() as subscription:
                    subscription.subscribe(keys.CHANGES)
                    while True:
                        message = subscription.get_message(timeout=_PING_SECONDS)
                        if message is None:
                            subscription.ping()
                        elif message["type"] == "message":
                            self._wake(*message["data"].decode().split())
                        elif message["type"] == "subscribe":
                            self.wake_all()  # whatever was published before this went unheard
            except (StoreError, OSError):
                time.sleep(_RECONNECT_SECONDS)

    def _wake(self, job_id: str, what: str) -> None:
        with self._lock:
            for event, every_change in self._watchers.get(job_id, {}).items():
                if every_change or what == "ended":
                    event.set()
