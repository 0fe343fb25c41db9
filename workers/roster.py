"""Keeps RQ's record of this worker true, so that `rq info` shows it. It costs the jobs no write."""

import os
import secrets
import socket
import threading
import time
from contextlib import suppress
from typing import Any

from rq import SimpleWorker
from rq.serializers import JSONSerializer
from rq.worker import WorkerStatus

from service.store.connection import Connection
from service.store.errors import StoreError
from service.store.record import State

_LOOK_SECONDS = 0.5


class Roster:
    def __init__(self, connection: Connection, lease: float) -> None:
        self.status, self._lease = WorkerStatus.STARTED, max(lease, 3.0)
        self._ended: list[State] = []
        self._redis = connection.redis
        # RQ lengthens the connection's timeout to fit its waits, which follow from this time to live.
        self._worker: Any = SimpleWorker(
            [connection.queue], secrets.token_hex(6), worker_ttl=16, prepare_for_work=False, serializer=JSONSerializer
        )
        self._worker.hostname, self._worker.pid = socket.gethostname(), os.getpid()

    def count(self, ending: State) -> None:
        self._ended.append(ending)

    def keep(self, stopping: threading.Event) -> None:
        shown, due = None, 0.0
        while not stopping.is_set():
            if (status := self.status) != shown or self._ended or time.monotonic() >= due:
                with suppress(StoreError):
                    self._show(status)
                    shown, due = status, time.monotonic() + self._lease / 3
            stopping.wait(_LOOK_SECONDS)
        with suppress(StoreError):
            self._worker.register_death()

    def _show(self, status: WorkerStatus) -> None:
        ended = [self._ended.pop() for _ in range(len(self._ended))]
        if not self._redis.hexists(self._worker.key, "birth"):
            self._redis.delete(self._worker.key)
            with suppress(ValueError):  # it is there already, where a reply was lost
                self._worker.register_birth()
        writing = self._redis.pipeline()
        self._worker.set_state(status, writing)
        self._worker.heartbeat(round(self._lease), writing)
        for state in ended:
            worker = self._worker
            (worker.increment_failed_job_count if state == "failed" else worker.increment_successful_job_count)(writing)
        writing.execute()
