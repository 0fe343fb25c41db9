"""A host is a process that has loaded some code, and forks a run for each socket that it is passed.

A run starts in milliseconds, and can be killed or limited by itself. The host has no threads, so forking it is safe.
"""

import gc
import os
import signal
import socket
import subprocess
import sys
import threading
from collections.abc import Callable
from pathlib import Path
from typing import NoReturn

# One job uses one core, and a thread pool in each library would only get in its way.
ONE_THREAD = dict.fromkeys(("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS"), "1")
_ROOT = str(Path(__file__).parents[1])


class Host:
    def __init__(self, module: str, *arguments: str) -> None:
        """The module gets the descriptor for `serve_runs` as its first argument."""
        self._module, self._arguments = module, arguments
        self._process: subprocess.Popen[bytes] | None = None
        self._control: socket.socket | None = None
        self._lock = threading.Lock()
        os.register_at_fork(after_in_child=self._forget)

    def start(self) -> socket.socket:
        """Unless it runs. This does not wait for it to load, and it ends when this process does."""
        with self._lock:
            if self._control is None or self._process is None or self._process.poll() is not None:
                self._forget()
                self._control, theirs = socket.socketpair()
                with theirs:
                    self._process = self._spawn(theirs.fileno())
            return self._control

    def new_run(self) -> socket.socket:
        """The way to a process that is about to be forked."""
        ours, theirs = socket.socketpair()
        with theirs:
            socket.send_fds(self.start(), [b"+"], [theirs.fileno()])
        return ours

    def _spawn(self, descriptor: int) -> "subprocess.Popen[bytes]":
        command = [sys.executable, "-P", "-m", self._module, str(descriptor), *self._arguments]
        # It is this copy of Farkas that it must load, however this process came by it.
        path = {} if _ROOT.endswith("-packages") else {"PYTHONPATH": os.pathsep.join([_ROOT, *sys.path])}
        environment = {**ONE_THREAD, **os.environ, **path}
        return subprocess.Popen(
            command, stdin=subprocess.DEVNULL, start_new_session=True, pass_fds=[descriptor], env=environment
        )

    def _forget(self) -> None:
        if self._control is not None:
            self._control.close()
        self._process = self._control = None


def serve_runs(descriptor: int, run: Callable[[socket.socket], NoReturn]) -> None:
    control = socket.socket(fileno=descriptor)
    gc.freeze()
    signal.signal(signal.SIGCHLD, signal.SIG_IGN)  # which reaps them
    try:
        while descriptors := socket.recv_fds(control, 1, 1)[1]:
            with socket.socket(fileno=descriptors[0]) as link:
                if os.fork() == 0:
                    control.close()
                    run(link)
    finally:
        os.killpg(os.getpid(), signal.SIGKILL)  # its owner is gone, and its runs go with it
