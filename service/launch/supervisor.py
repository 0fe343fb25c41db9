"""Restarts a part that dies, and stops them all in order."""

import logging
import os
import signal
import subprocess
import time
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field

from service.processes import child_environment, describe_exit, spawn

log = logging.getLogger(__name__)

_POLL_SECONDS = 0.05
_HEALTHY_AFTER = 5  # seconds; a part that dies sooner waits longer each time
_LONGEST_DELAY = 5
_STOP_SECONDS = 10


@dataclass
class Part:
    name: str
    command: Sequence[str]
    environment: Mapping[str, str] = field(default_factory=dict)
    descriptors: Sequence[int] = ()
    process: "subprocess.Popen[bytes] | None" = None
    started: float = 0.0
    delay: float = 0.0
    due: float = 0.0
    deaths: int = 0

    def keep_running(self) -> None:
        now = time.monotonic()
        if self.process and (code := self.process.poll()) is not None:
            log.warning("%s %s; starting it again", self.name, describe_exit(code))
            self.reap()
            self.deaths += 1
            self.delay = 0.0 if now - self.started > _HEALTHY_AFTER else min(2 * self.delay + 0.1, _LONGEST_DELAY)
            self.due = now + self.delay
        if self.process is None and now >= self.due:
            environment = child_environment(self.environment)
            self.process = spawn(self.command, signal.SIGTERM, env=environment, pass_fds=self.descriptors)
            self.started = now

    def reap(self) -> None:
        """Kill what is left of its process group."""
        if self.process:
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(self.process.pid, signal.SIGKILL)
            self.process.wait()
            self.process = None


class Supervisor:
    def __init__(self, *layers: Sequence[Part]) -> None:
        """Each layer depends on those before it, and stops first."""
        self.layers = layers
        self._stopping = False

    def run(self, tick: Callable[[], None]) -> None:
        for each in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
            # nohup ignores SIGHUP, and means it.
            if each != signal.SIGHUP or signal.getsignal(each) != signal.SIG_IGN:
                signal.signal(each, lambda *_: setattr(self, "_stopping", True))
        try:
            while not self._stopping:
                for layer in self.layers:
                    for part in layer:
                        part.keep_running()
                tick()
                time.sleep(_POLL_SECONDS)
        finally:
            for layer in reversed(self.layers):
                stop(layer)


def stop(parts: Sequence[Part]) -> None:
    running = [part.process for part in parts if part.process]
    for process in running:
        process.terminate()
    deadline = time.monotonic() + _STOP_SECONDS
    for process in running:
        with suppress(subprocess.TimeoutExpired):
            process.wait(max(0.0, deadline - time.monotonic()))
    for part in parts:
        part.reap()
