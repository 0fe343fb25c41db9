"""A worker's hold on its solver process."""

import logging
import signal
import socket
import time
from collections.abc import Callable

import psutil

from service.processes import child_environment, describe_exit, python_module, spawn
from workers.messages import Channel, Tag

log = logging.getLogger(__name__)

_POLL_SECONDS = 0.2
_COMPILING_AFTER = 3  # seconds on one algorithm, where loading takes a fraction of one
_COMPILING_NOTE_EVERY = 10  # seconds


class SolverHandle:
    def __init__(self) -> None:
        ours, theirs = socket.socketpair()
        with theirs:
            command = python_module("workers.solver", str(theirs.fileno()))
            self.process = spawn(command, signal.SIGKILL, pass_fds=[theirs.fileno()], env=child_environment({}))
        self.channel = Channel(ours)
        self._usage = psutil.Process(self.process.pid)

    def wait_until_warm(self, give_up: Callable[[], bool]) -> bool:
        algorithm, since, next_note = None, 0.0, 0.0
        while not give_up():
            if self.channel.poll(_POLL_SECONDS):
                try:
                    tag, name = self.channel.receive()
                except (EOFError, OSError):
                    log.error("the solver process %s while warming up", self.stop())
                    return False
                if tag == Tag.READY:
                    return True
                algorithm, since, next_note = name.decode(), time.monotonic(), _COMPILING_AFTER
            elif algorithm and (spent := time.monotonic() - since) > next_note:
                log.info("compiling the kernels of %s, %.0f s so far; later starts reuse them", algorithm, spent)
                next_note += _COMPILING_NOTE_EVERY
        return False

    @property
    def alive(self) -> bool:
        return self.process.poll() is None

    def memory_bytes(self) -> int:
        try:
            return self._usage.memory_info().rss
        except psutil.Error:
            return 0

    def ask_to_stop(self) -> None:
        self.process.send_signal(signal.SIGUSR1)

    def stop(self) -> str:
        """Kill it if it still runs, and say how it ended."""
        self.process.kill()
        self.channel.link.close()
        return describe_exit(self.process.wait())
