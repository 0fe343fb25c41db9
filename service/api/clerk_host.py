"""The host from which an API process's clerks are forked."""

import logging
import os
import pkgutil
import resource
import signal
import socket
import sys
from typing import Any, NoReturn

import orjson
import psutil
from flask import Response, g

from farkas.channel import Channel
from farkas.forking import serve_runs
from service.api.app import create_app
from service.api.clerks.messages import Tag
from service.api.context import Service
from service.api.errors import error_reply
from service.api.memory.budget import Allowance
from service.api.memory.spool import PIECE_BYTES
from service.logs import configure_logging
from service.settings import Settings

log = logging.getLogger("service.api.clerk_host")

_OUT_OF_MEMORY = 12  # an exit code


def _supervise(link: socket.socket) -> NoReturn:
    """Where a library in Rust is refused memory, it aborts. So the work is done in a child, whose end this one sees."""
    try:
        signal.signal(signal.SIGCHLD, signal.SIG_DFL)
        channel = Channel(link, Tag)
        if (child := os.fork()) == 0:
            _work(channel)
        if os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]) in (_OUT_OF_MEMORY, -signal.SIGABRT, -signal.SIGSEGV):
            channel.send(Tag.OUT_OF_MEMORY)
    finally:
        os._exit(0)


def _work(channel: Channel[Tag]) -> NoReturn:
    code = 0
    try:
        order = orjson.loads(channel.receive()[1])
        body = channel.link.makefile("rb").read(order["body_bytes"])
        _limit_memory(order["grant"] - len(body))
        with app.request_context(order["environ"]):
            vars(g).update(order["g"], allowance=Allowance())
            _send(channel, _reply(order, body))
    except (EOFError, ConnectionError):
        pass
    except BaseException as error:
        code = _OUT_OF_MEMORY if _is_for_memory(error) else 1
        if code == 1:
            log.exception("a clerk raised")
    finally:
        os._exit(code)


def _limit_memory(grant: int) -> None:
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    if sys.platform == "linux":
        most, inherited = psutil.Process().memory_info().data + grant, resource.getrlimit(resource.RLIMIT_DATA)[1]
        most = most if inherited == resource.RLIM_INFINITY else min(most, inherited)
        resource.setrlimit(resource.RLIMIT_DATA, (most, most))


def _reply(order: dict[str, Any], body: bytes) -> Response:
    try:
        reply: Response = pkgutil.resolve_name(order["task"])(body, order["job_id"])
    except Exception as error:
        if _is_for_memory(error):
            raise
        return error_reply(error)
    return reply


def _is_for_memory(error: BaseException | None) -> bool:
    """Libraries wrap a MemoryError in errors of their own, or only name it."""
    if error is None:
        return False
    is_panic = type(error).__name__ == "PanicException"
    names_it = type(error).__module__.startswith(("zstd", "pydantic_core", "orjson")) and "emory" in str(error)
    return isinstance(error, MemoryError) or is_panic or names_it or _is_for_memory(error.__context__)


def _send(channel: Channel[Tag], reply: Response) -> None:
    head = {"status": reply.status_code, "headers": list(reply.headers.items()), "bytes": reply.content_length or 0}
    channel.send(Tag.HEAD, orjson.dumps(head))
    for piece in reply.iter_encoded():
        for start in range(0, len(piece), PIECE_BYTES):
            channel.send(Tag.PIECE, memoryview(piece)[start : start + PIECE_BYTES])
    channel.send(Tag.END)


configure_logging()
settings = Settings()
settings.limit_reading()
app = create_app(Service(settings, settings.store_url()))
serve_runs(int(sys.argv[1]), _supervise)
