"""The thread of an API process that deletes blobs. Several may run at once."""

import logging
import threading
import time

from service.store.connection import Connection
from service.store.errors import StoreError
from service.store.sweeping import ORPHAN_SECONDS, delete_garbage, delete_orphans

log = logging.getLogger(__name__)

_PAUSE_SECONDS = 2


class Sweeper:
    def __init__(self, connection: Connection) -> None:
        self._connection, self.wake = connection, threading.Event()

    def run(self) -> None:
        next_search, is_failing = 0.0, False
        while True:
            self.wake.clear()
            try:
                delete_garbage(self._connection)
                if time.monotonic() >= next_search:
                    delete_orphans(self._connection)
                    next_search = time.monotonic() + ORPHAN_SECONDS
                is_failing = False
            except StoreError as error:
                if not is_failing and next_search:
                    log.warning("blobs cannot be swept just now: %s", error)
                is_failing = True
            self.wake.wait(_PAUSE_SECONDS)
