"""The RQ worker. RQ delivers a ticket; the job, its lease and its result are in our own record."""

import logging
import os
import signal
import socket
import subprocess
import threading
import time
from contextlib import suppress
from types import FrameType

from rq import Queue
from rq.exceptions import DequeueTimeout
from rq.utils import as_text
from rq.worker import WorkerStatus

from service.processes import child_environment, python_module, spawn
from service.settings import Settings
from service.store import attempts, health
from service.store.connection import Connection
from service.store.errors import StoreError
from workers.execution import Execution
from workers.help_execution import HelpExecution
from workers.part_execution import PartExecution
from workers.roster import Roster
from workers.solver_handle import SolverHandle

log = logging.getLogger(__name__)

_DEQUEUE_SECONDS = 1  # how long an idle worker may take to notice a signal, or a dead solver
_UPKEEP_SECONDS = 1.0
_RETRY_SECONDS = 0.5


class Worker:
    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.connection = Connection(settings.store_url(), settings.blob_location())
        # A renewal whose reply is lost must be given up in time for another.
        self.upkeep = Connection(settings.store_url(), timeout=min(5.0, settings.lease / 4))
        self.roster = Roster(Connection(settings.store_url()), settings.lease)
        self.name = f"{socket.gethostname()}:{os.getpid()}"
        self.stopping = threading.Event()
        self.solver: SolverHandle | None = None
        self.compiler: subprocess.Popen[bytes] | None = None
        self.attempt: attempts.Attempt | None = None  # whose lease is to be kept

    def run(self) -> None:
        for each in (signal.SIGTERM, signal.SIGINT):
            signal.signal(each, self._request_stop)
        upkeep = threading.Thread(target=self._keep_up, name="upkeep", daemon=True)
        roster = threading.Thread(target=self.roster.keep, args=(self.stopping,), name="roster", daemon=True)
        upkeep.start()
        roster.start()
        while self._have_ready_solver():
            self.roster.status = WorkerStatus.IDLE
            try:
                # Only the ticket's id matters, so its content is not fetched, and what it names is never run.
                if taken := Queue.lmove(self.connection.redis, self.connection.queue.key, _DEQUEUE_SECONDS):
                    self._spend(as_text(taken[1]))
            except DequeueTimeout:
                pass
            except StoreError:
                self.stopping.wait(_RETRY_SECONDS)  # the upkeep thread reports the outage
        upkeep.join()
        roster.join()
        if self.solver:
            self.solver.stop()
        if self.compiler:
            self.compiler.kill()
            self.compiler.wait()

    def _request_stop(self, number: int, frame: FrameType | None) -> None:
        # Not set here: the interrupted code may hold the event's lock.
        threading.Thread(target=self.stopping.set).start()

    def _have_ready_solver(self) -> bool:
        is_compiling = self.compiler is not None and self.compiler.poll() is None
        while not self.stopping.is_set():
            if self.solver and self.solver.alive:
                return True
            if self.solver:
                self.solver.stop()
            solver, self.solver, self.roster.status = SolverHandle(), None, WorkerStatus.STARTED
            if solver.wait_until_ready(self.stopping.is_set):
                self.solver = solver
                self._announce()
                if not solver.has_kernels and not is_compiling:
                    self.compiler = spawn(python_module("workers.compiler"), signal.SIGKILL, env=child_environment({}))
            else:
                solver.stop()
                self.stopping.wait(_RETRY_SECONDS)
        return False

    def _spend(self, ticket: str) -> None:
        # A solver that died while idle is not the next job's fault.
        if not self._have_ready_solver() or self.solver is None:
            return
        try:
            if attempt := attempts.claim(self.connection, ticket, self.settings.lease):
                self.attempt, self.roster.status = None if attempt.seat else attempt, WorkerStatus.BUSY
                execution = Execution if attempt.record.first is None else PartExecution
                execution = HelpExecution if attempt.seat else execution
                if ending := execution(attempt, self.solver, self.settings, self.stopping).run():
                    self.roster.count(ending)
        except StoreError:
            raise
        except Exception:
            log.exception("the worker raised; the job's lease will hand it on")
            self.solver.stop()
        finally:
            self.attempt = None

    def _keep_up(self) -> None:
        reachable, announced, lease = True, 0.0, self.settings.lease
        while not self.stopping.is_set():
            try:
                if (attempt := self.attempt) and time.monotonic() - attempt.renewed_at > lease / 5:
                    attempt.renew(self.upkeep)
                attempts.reconcile(self.upkeep, lease)
                if not reachable or time.monotonic() - announced > lease / 5:
                    self._announce()
                    announced = time.monotonic()
                reachable = True
            except StoreError as error:
                if reachable:
                    log.warning("waiting for the store: %s", error)
                reachable = False
            self.stopping.wait(min(_UPKEEP_SECONDS, lease / 8))
        self._announce()

    def _announce(self) -> None:
        solver = self.solver
        warm = solver is not None and solver.alive and not self.stopping.is_set()
        with suppress(StoreError):
            health.announce_worker(self.upkeep, self.name, self.settings.lease if warm else None)
