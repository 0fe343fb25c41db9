"""Takes the port and the data directory, or says in one sentence why it cannot."""

import errno
import fcntl
import os
import socket
import time
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

from service.processes import limit_silence
from service.settings import Settings, is_loopback

Resource = TypeVar("Resource")

_PATIENCE_SECONDS = 3  # the parts of a service that was just killed hold on for a moment


class LaunchError(Exception):
    """The service cannot start. The message is for the operator."""


def listen(settings: Settings) -> socket.socket:
    host, port = settings.host, settings.port
    if not (is_loopback(host) or settings.api_keys or settings.allow_open_access):
        raise LaunchError(
            f"Anyone who reaches {host} could use this service; set FARKAS_API_KEYS, or pass --allow-open-access."
        )
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        listener = _patiently(lambda: socket.create_server((host, port), family=family, backlog=2048), errno.EADDRINUSE)
    except OSError as error:
        if error.errno == errno.EADDRINUSE:
            raise LaunchError(f"Port {port} is already in use; choose another with --port.") from None
        raise LaunchError(f"Cannot listen on {host} port {port}: {error.strerror}.") from None
    # Each connection inherits these. Without them, a client that stalls would hold a thread for ever.
    limit_silence(listener, settings.max_silence)
    return listener


def lock_directory(directory: Path) -> int:
    """The descriptor that holds the lock."""
    try:
        directory.mkdir(mode=0o700, parents=True, exist_ok=True)
        descriptor = os.open(directory / "lock", os.O_CREAT | os.O_RDWR, 0o600)
        _patiently(lambda: fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB), errno.EWOULDBLOCK)
    except BlockingIOError:
        raise LaunchError(
            f"The data directory {directory} is in use by another Farkas; stop it, or choose another with --data-dir."
        ) from None
    except OSError as error:
        raise LaunchError(f"Cannot use {directory} as the data directory: {error.strerror}.") from None
    return descriptor


def _patiently(take: Callable[[], Resource], busy: int) -> Resource:
    deadline = time.monotonic() + _PATIENCE_SECONDS
    while True:
        try:
            return take()
        except OSError as error:
            if error.errno != busy or time.monotonic() > deadline:
                raise
        time.sleep(0.1)
