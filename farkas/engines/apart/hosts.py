"""The processes in which the engines wait, loaded. There are two, as OR-Tools holds a HiGHS that clashes with ours."""

import os
import socket
import subprocess
import sys
import threading
from pathlib import Path

_ONE_THREAD = dict.fromkeys(("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS"), "1")
_ROOT = str(Path(__file__).parents[3])


class Host:
    def __init__(self, *engines: str, is_only_way: bool = False) -> None:
        self.engines, self.is_only_way, self.is_kept_warm = engines, is_only_way, False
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
        command = [sys.executable, "-P", "-m", "farkas.engines.apart.host", str(descriptor), *self.engines]
        # It is this copy of Farkas that it must load, however this process came by it.
        path = {} if _ROOT.endswith("-packages") else {"PYTHONPATH": os.pathsep.join([_ROOT, *sys.path])}
        environment = {**_ONE_THREAD, **os.environ, **path}
        return subprocess.Popen(
            command, stdin=subprocess.DEVNULL, start_new_session=True, pass_fds=[descriptor], env=environment
        )

    def _forget(self) -> None:
        if self._control is not None:
            self._control.close()
        self._process = self._control = None


_HOSTS = (Host("highs", "scip"), Host("cp_sat", is_only_way=True))


def host_of(engine: str) -> Host:
    return next(host for host in _HOSTS if engine in host.engines)


def keep_hosts_warm() -> None:
    """For a process that will solve many problems."""
    for host in _HOSTS:
        host.is_kept_warm = True
        host.start()
