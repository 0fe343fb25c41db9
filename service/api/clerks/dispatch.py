"""Runs a task in this process if it is light, and else in a clerk."""

import threading
from collections.abc import Callable
from contextlib import ExitStack
from typing import TypeAlias

import orjson
from flask import Response, g, request
from werkzeug.exceptions import ServiceUnavailable

from farkas.channel import Channel
from farkas.forking import Host
from service.api.clerks.messages import Tag
from service.api.memory.budget import MEGABYTE, TooHeavy, Visit, too_much
from service.api.memory.spool import Spool

# Of the request's body and a job's id. It may run more than once, and sees only the request and `g.tenant`.
Task: TypeAlias = Callable[[bytes, str], Response]

LARGE_BYTES = 8 * MEGABYTE  # as sent or as inflated; more needs one of the few turns
_CLERK_BYTES = 64 * MEGABYTE  # that a clerk copies of its host
_LEAST_GRANT, _USUAL_GROWTH = 128 * MEGABYTE, 32
_MOST_GROWTH = 600  # of what was sent, and of a megabyte at least: a small request never takes much
_HOST_AFTER_SECONDS = 10
_HOST = Host("service.api.clerk_host")


def prepare_clerks() -> None:
    """Their host takes a second to load. That is spent once the service is up, unless a request needs it sooner."""
    timer = threading.Timer(_HOST_AFTER_SECONDS, _HOST.start)
    timer.daemon = True
    timer.start()


def attend(task: Task, job_id: str, body: Spool | None = None) -> Response:
    visit: Visit = g.allowance
    try:
        reply = task(body.light_content() if body else b"", job_id)
    except TooHeavy as heavy:
        size, plain = max(heavy.size, body.likely_size() if body else 0), max(heavy.plain, body.size if body else 0)
    else:
        visit.weigh(reply.content_length or 0)
        return reply
    pool = visit.budget.clerks
    ceiling = pool.capacity * (7 if pool.is_contested else 8) // 8 - _CLERK_BYTES
    most = min(ceiling, _MOST_GROWTH * max(plain, MEGABYTE))
    # Nearly all work fits the first grant, which leaves room for others.
    for attempt, grant in enumerate(sorted({min(_LEAST_GRANT + _USUAL_GROWTH * size, most), most})):
        with ExitStack() as held:
            if attempt or size > LARGE_BYTES:
                held.enter_context(visit.budget.large_turns.hold(visit.tenant, 1))
            held.enter_context(pool.hold(visit.tenant, grant + _CLERK_BYTES))
            if outcome := _in_clerk(task, job_id, body, grant):
                return outcome
    raise too_much(most) if most == ceiling else too_much(most, "send it as a sparse matrix, or without compression")


def _in_clerk(task: Task, job_id: str, body: Spool | None, grant: int) -> Response | None:
    """None if it ran out of memory."""
    order = {
        "task": f"{task.__module__}:{task.__name__}",
        "environ": {name: value for name, value in request.environ.items() if isinstance(value, str)},
        "g": {"tenant": g.tenant, "request_id": g.request_id, "arrived": g.arrived},
        "job_id": job_id,
        "body_bytes": body.size if body else 0,
        "grant": grant,
    }
    try:
        with _HOST.new_run() as link:
            channel = Channel(link, Tag)
            channel.send(Tag.TASK, orjson.dumps(order))
            for piece in body.pieces() if body else ():
                link.sendall(piece)
            return _receive(channel)
    except (EOFError, ConnectionError):
        raise ServiceUnavailable("a process of the service was lost; send the request again", retry_after=2) from None


def _receive(channel: Channel[Tag]) -> Response | None:
    """The whole reply, so that a slow client holds no clerk."""
    visit: Visit = g.allowance
    content, head = Spool(visit, visit.budget.replies), {}
    while True:
        tag, payload = channel.receive()
        if tag == Tag.HEAD:
            head = orjson.loads(payload)
            content.expect(head["bytes"])
        elif tag == Tag.PIECE:
            content.write(payload)
        elif tag == Tag.END:
            reply = Response(content.pieces(), head["status"], head["headers"])
            reply.content_length = content.size
            return reply
        else:
            content.close()
            return None
