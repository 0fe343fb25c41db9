"""Calls a function in a child process, so that one which ignores its time limit, or crashes, costs only its answer."""

import os
import signal
from multiprocessing import Pipe

_child = []  # its id and our end of its pipe; it serves call after call, as a fork costs more than a small solve


def watched(function, argument, seconds):
    """The function's value, or None."""
    if not _child:
        _child.extend(_start())
    pid, pipe = _child
    pipe.send((function, argument))
    try:
        if pipe.poll(seconds):
            value = pipe.recv()
            if isinstance(value, Exception):
                raise value
            return value
    except EOFError:
        pass
    os.kill(pid, signal.SIGKILL)
    os.waitpid(pid, 0)
    _child.clear()
    return None


def _start():
    """By fork, as a pool's process may not start a `multiprocessing.Process`."""
    ours, theirs = Pipe()
    if pid := os.fork():
        return pid, ours
    try:
        ours.close()
        os.dup2(os.open(os.devnull, os.O_WRONLY), 2)  # SCIP prints its numerical troubles whatever it is told
        while True:
            function, argument = theirs.recv()
            try:
                theirs.send(function(argument))
            except Exception as error:
                theirs.send(error)
    finally:
        os._exit(0)
