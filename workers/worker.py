"""The RQ worker. RQ delivers a ticket; the job, its lease and its result are in our own record."""

import logging
import os
import signal
import socket
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from types import FrameType
from typing import Any

from rq import Queue, SimpleWorker
from rq.exceptions import DequeueTimeout
from rq.job import Job
from rq.serializers import JSONSerializer
from rq.utils import as_text

from service.settings import Settings
from service.store import attempts, health
from service.store.connection import Connection, StoreError
from workers.execution import Execution
from workers.help_execution import HelpExecution
from workers.part_execution import PartExecution
from workers.solver_handle import SolverHandle

log = logging.getLogger(__name__)

_DEQUEUE_SECONDS = 1  # how long an idle worker may take to notice a signal, or a dead solver
_UPKEEP_SECONDS = 1.0
_RETRY_SECONDS = 0.5
_HEARTBEAT_SECONDS = 60


class _TicketWorker(SimpleWorker):
    """RQ's loop, without the per-job bookkeeping that our record replaces. It never runs what a ticket names."""

    def __init__(self, queue: Queue, before_waiting: Callable[[], bool], on_ticket: Callable[[str], None]) -> None:
        super().__init__([queue], connection=queue.connection, serializer=JSONSerializer)
        self.before_waiting, self.on_ticket = before_waiting, on_ticket
        self._next_heartbeat = 0.0

    def dequeue_job_and_maintain_ttl(self, timeout: int | None, max_idle_time: int | None = None) -> Any:
        while self.before_waiting():
            self.heartbeat()
            with suppress(DequeueTimeout):
                # Only the ticket's id matters, so its content is not fetched.
                if taken := Queue.lmove(self.connection, self.queues[0].key, _DEQUEUE_SECONDS):
                    return Job(as_text(taken[1]), self.connection, serializer=self.serializer), self.queues[0]
        return None

    def execute_job(self, job: Job, queue: Queue) -> None:
        self.on_ticket(job.id)

    def heartbeat(self, timeout: int | None = None, pipeline: Any = None) -> None:
        if time.monotonic() >= self._next_heartbeat:
            super().heartbeat(timeout, pipeline)
            self._next_heartbeat = time.monotonic() + _HEARTBEAT_SECONDS

    def _set_connection(self, connection: Any) -> Any:
        """Keep our socket timeout: no wait of ours is long."""
        return connection

    def check_for_suspension(self, burst: bool) -> None:
        """It costs a write per job, and nothing here suspends workers."""

    def run_maintenance_tasks(self) -> None:
        """The reconciler does this, and takes no lock that a killed worker could leave behind."""

    def subscribe(self) -> None:
        """Cancelling is a stored flag, which no lost message can drop."""

    def _install_signal_handlers(self) -> None:
        """A signal hands the job back, where RQ would wait for it to end."""


class Worker:
    def __init__(self, settings: Settings, redis_url: str) -> None:
        self.settings = settings
        self.connection = Connection(redis_url)
        self.name = f"{socket.gethostname()}:{os.getpid()}"
        self.stopping = threading.Event()
        self.solver: SolverHandle | None = None

    def run(self) -> None:
        for each in (signal.SIGTERM, signal.SIGINT):
            signal.signal(each, self._request_stop)
        upkeep = threading.Thread(target=self._keep_up, name="upkeep", daemon=True)
        upkeep.start()
        # RQ's loop ends at any error of the store's, so it is entered again; the upkeep thread reports the outage.
        while not self.stopping.is_set():
            with suppress(StoreError):
                _TicketWorker(self.connection.queue, self._have_warm_solver, self._spend).work(logging_level="CRITICAL")
            self.stopping.wait(_RETRY_SECONDS)
        upkeep.join()
        if self.solver:
            self.solver.stop()

    def _request_stop(self, number: int, frame: FrameType | None) -> None:
        # Not set here: the interrupted code may hold the event's lock.
        threading.Thread(target=self.stopping.set).start()

    def _have_warm_solver(self) -> bool:
        while not self.stopping.is_set():
            if self.solver and self.solver.alive:
                return True
            if self.solver:
                self.solver.stop()
            solver, self.solver = SolverHandle(), None
            if solver.wait_until_warm(self.stopping.is_set):
                self.solver = solver
                self._announce()
            else:
                solver.stop()
                self.stopping.wait(_RETRY_SECONDS)
        return False

    def _spend(self, ticket: str) -> None:
        # A solver that died while idle is not the next job's fault.
        if not self._have_warm_solver() or self.solver is None:
            return
        try:
            if attempt := attempts.claim(self.connection, ticket, self.settings.lease):
                execution = Execution if attempt.record.first is None else PartExecution
                execution = HelpExecution if attempt.seat else execution
                execution(attempt, self.solver, self.settings, self.stopping).run()
        except StoreError:
            raise
        except Exception:
            log.exception("the worker raised; the job's lease will hand it on")
            self.solver.stop()

    def _keep_up(self) -> None:
        reachable, announced = True, 0.0
        while not self.stopping.is_set():
            try:
                attempts.reconcile(self.connection)
                if not reachable or time.monotonic() - announced > self.settings.lease / 5:
                    self._announce()
                    announced = time.monotonic()
                reachable = True
            except StoreError as error:
                if reachable:
                    log.warning("waiting for the store: %s", error)
                reachable = False
            self.stopping.wait(min(_UPKEEP_SECONDS, self.settings.lease / 5))
        self._announce()

    def _announce(self) -> None:
        solver = self.solver
        warm = solver is not None and solver.alive and not self.stopping.is_set()
        with suppress(StoreError):
            health.announce_worker(self.connection, self.name, self.settings.lease if warm else None)
