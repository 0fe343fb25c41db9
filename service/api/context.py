"""What the requests of one API process share."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager

from flask import current_app, g
from werkzeug.exceptions import TooManyRequests

from service.allow_list import AllowList
from service.api.heavy_bodies import HeavyBodies
from service.api.metrics import Meter
from service.api.rates import Rates
from service.settings import Settings
from service.store.changes import Changes
from service.store.connection import Connection
from service.store.jobs import Jobs
from service.store.room import Room


class Service:
    def __init__(self, settings: Settings, redis_url: str) -> None:
        self.settings = settings
        self.connection = Connection(redis_url)
        self.changes = Changes(self.connection)
        self.room = Room(self.connection)
        self.rates = Rates(self.connection, settings.max_request_rate)
        self.meter, self.heavy_bodies = Meter(self.connection), HeavyBodies(settings.max_large_bodies)
        self.webhook_hosts = AllowList.parse(settings.webhook_hosts)
        self.closing = False
        self._waits = threading.BoundedSemaphore(settings.max_waits)

    @contextmanager
    def watching(self, job_id: str, every_change: bool = False) -> Iterator[threading.Event]:
        """Each wait holds a thread, so there are fewer of them than threads: other requests are always answered."""
        if not self._waits.acquire(blocking=False):
            raise TooManyRequests("too many requests are waiting; try again, or leave out wait and poll", retry_after=1)
        try:
            with self.changes.watching(job_id, every_change) as changed:
                yield changed
        finally:
            self._waits.release()

    def close(self) -> None:
        """End the waits and streams now, so that they do not hold up a shutdown."""
        self.closing = True
        self.changes.wake_all()
        self.meter.flush()


def service() -> Service:
    shared: Service = current_app.extensions["farkas"]
    return shared


def callers_jobs() -> Jobs:
    shared = service()
    return Jobs(shared.connection, shared.room, shared.settings, g.tenant)
