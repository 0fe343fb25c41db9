"""Starting the service's processes, so that each is soon ready, and ends with its parent."""

import ctypes
import gc
import os
import signal
import socket
import struct
import subprocess
import sys
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

from farkas.forking import ONE_THREAD

_PR_SET_PDEATHSIG = 1
_OBJECTS_BETWEEN_COLLECTIONS = 1_000_000


@contextmanager
def starting_up() -> Iterator[None]:
    """What is loaded now is there to stay. The garbage collector would spend a quarter of the time searching it."""
    usual = gc.get_threshold()
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    yield
    gc.freeze()
    gc.set_threshold(*usual)


def python_module(name: str, *arguments: str) -> list[str]:
    # -P keeps a package of the same name in the current directory from being imported in place of ours.
    return [sys.executable, "-P", "-m", name, *arguments]


def child_environment(extra: Mapping[str, str]) -> dict[str, str]:
    return {**ONE_THREAD, **os.environ, **extra}


def spawn(command: Sequence[str], on_parent_death: signal.Signals, **options: Any) -> "subprocess.Popen[bytes]":
    """In a session of its own, so that Ctrl-C reaches only the parent. Call it from the main thread: Linux sends
    `on_parent_death` when the calling thread ends."""
    prctl = ctypes.CDLL(None).prctl if sys.platform == "linux" else None
    tie = None if prctl is None else lambda: prctl(_PR_SET_PDEATHSIG, int(on_parent_death))
    return subprocess.Popen(command, stdin=subprocess.DEVNULL, start_new_session=True, preexec_fn=tie, **options)


def limit_silence(link: socket.socket, seconds: float) -> None:
    """A read or a write that stalls for so long raises OSError. Unlike Python's timeout, this costs no further call."""
    for option in (socket.SO_RCVTIMEO, socket.SO_SNDTIMEO):
        link.setsockopt(socket.SOL_SOCKET, option, struct.pack("ll", *divmod(round(seconds * 1e6), 1_000_000)))


def describe_exit(code: int) -> str:
    return f"was killed by signal {-code} ({signal.strsignal(-code)})" if code < 0 else f"exited with code {code}"
