"""What the requests of one API process share."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager

from flask import current_app, g

from service.allow_list import AllowList
from service.api.lingering import Lingering
from service.api.memory.budget import Budget
from service.api.metrics import Meter
from service.api.rates import Rates
from service.api.sweeper import Sweeper
from service.settings import Settings
from service.store.changes import Changes
from service.store.connection import Connection
from service.store.jobs import Jobs
from service.store.room import Room


class Service:
    def __init__(self, settings: Settings, redis_url: str) -> None:
        self.settings = settings
        self.connection = Connection(redis_url, settings.blob_location())
        self.changes = Changes(self.connection)
        self.room, self.sweeper = Room(self.connection), Sweeper(self.connection)
        self.rates, self.meter = Rates(self.connection, settings.max_request_rate), Meter(self.connection)
        self.budget, self.lingering = Budget(settings), Lingering(settings.max_silence)
        self.webhook_hosts = AllowList.parse(settings.webhook_hosts)
        self.closing = False

    @contextmanager
    def watching(self, job_id: str, every_change: bool = False) -> Iterator[threading.Event]:
        """Each wait holds a thread, so there are fewer of them than threads: other requests are always answered."""
        with self.budget.waits.hold(g.tenant, 1), self.changes.watching(job_id, every_change) as changed:
            yield changed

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
    return Jobs(shared.connection, shared.room, shared.settings, g.tenant, g.allowance.weigh)
