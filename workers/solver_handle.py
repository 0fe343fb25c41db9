"""A worker's hold on its solver process."""

import logging
import signal
import socket
import time
from collections.abc import Callable
from contextlib import suppress

import psutil

from farkas.channel import Channel
from service.processes import child_environment, describe_exit, python_module, spawn
from workers.messages import Tag

log = logging.getLogger(__name__)

_POLL_SECONDS = 0.2
_CENSUS_SECONDS = 0.5  # as finding the children means reading of every process
_COMPILING_AFTER = 3  # seconds on one algorithm, where loading takes a fraction of one
_COMPILING_NOTE_EVERY = 10  # seconds


class SolverHandle:
    def __init__(self) -> None:
        ours, theirs = socket.socketpair()
        with theirs:
            command = python_module("workers.solver", str(theirs.fileno()))
            self.process = spawn(command, signal.SIGKILL, pass_fds=[theirs.fileno()], env=child_environment({}))
        self.channel = Channel(ours, Tag)
        self._usage = psutil.Process(self.process.pid)
        self._runs: list[psutil.Process] = []
        self._next_census = 0.0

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
        """With that of its engines at work, which are its children's children."""
        if time.monotonic() > self._next_census:
            self._next_census = time.monotonic() + _CENSUS_SECONDS
            with suppress(psutil.Error):
                self._runs = [each for each in self._usage.children(recursive=True) if each.ppid() != self.process.pid]
        return sum(map(_resident_bytes, (self._usage, *self._runs)))

    def ask_to_stop(self) -> None:
        self.process.send_signal(signal.SIGUSR1)

    def stop(self) -> str:
        """Kill it if it still runs, and say how it ended."""
        self.process.kill()
        self.channel.link.close()
        return describe_exit(self.process.wait())


def _resident_bytes(process: psutil.Process) -> int:
    try:
        return process.memory_info().rss
    except psutil.Error:
        return 0
