"""A worker's hold on its solver process."""

import logging
import signal
import socket
import time
from collections.abc import Callable
from contextlib import suppress

import psutil

from farkas.channel import Channel
from service.processes import child_environment, describe_exit, limit_silence, python_module, spawn
from workers.messages import Tag

log = logging.getLogger(__name__)

_POLL_SECONDS = 0.2
_CENSUS_SECONDS = 0.5  # as finding the children means reading of every process
_STALL_SECONDS = 120  # in the middle of a message


class SolverHandle:
    def __init__(self) -> None:
        ours, theirs = socket.socketpair()
        with theirs:
            command = python_module("workers.solver", str(theirs.fileno()))
            self.process = spawn(command, signal.SIGKILL, pass_fds=[theirs.fileno()], env=child_environment({}))
        limit_silence(ours, _STALL_SECONDS)
        self.channel, self.has_kernels = Channel(ours, Tag), False
        self._usage = psutil.Process(self.process.pid)
        self._runs: list[psutil.Process] = []
        self._next_census = 0.0

    def wait_until_ready(self, give_up: Callable[[], bool]) -> bool:
        while not give_up():
            if self.channel.poll(_POLL_SECONDS):
                try:
                    self.has_kernels = bool(self.channel.receive()[1][0])
                except (EOFError, OSError):
                    log.error("the solver process %s while warming up", self.stop())
                    return False
                return True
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
