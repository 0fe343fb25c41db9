"""A job's trace: in pages, or live as server-sent events."""

from collections.abc import Iterator
from contextlib import ExitStack, suppress
from threading import Event

from flask import Blueprint, Response, request
from werkzeug.exceptions import TooManyRequests

from service.api.context import Service, callers_jobs, service
from service.api.intake import parse_query
from service.api.replies import encode, job_content, json_list, streamed
from service.api.schemas import EventsQuery, TraceQuery
from service.store.errors import StoreError
from service.store.jobs import Jobs
from service.store.reading import NoSuchJobError

routes = Blueprint("traces", __name__, url_prefix="/v1/jobs/<job_id>")

_EVENTS_PER_READ = 1000
_KEEP_ALIVE_SECONDS = 2  # only a write shows that a client has gone, and frees its place


@routes.get("/trace")
def trace(job_id: str) -> Response:
    query = parse_query(TraceQuery)
    return streamed(_trace(callers_jobs(), job_id, query.after, query.after + query.limit))


def _trace(jobs: Jobs, job_id: str, after: int, end: int) -> Iterator[bytes]:
    first = jobs.trace(job_id, after, end - after)
    last = max(after, min(end, first.total))

    def pages() -> Iterator[list[bytes]]:
        events, position = first.events, after
        while events:
            yield events
            position += len(events)
            events = jobs.trace(job_id, position, last - position).events if position < last else []

    yield b'{"events":'
    yield from json_list(pages())
    rest = {"next": None if first.record.ended and last >= first.total else last, "truncated": first.record.trace_cut}
    yield b"," + encode(rest)[1:]


@routes.get("/events")
def events(job_id: str) -> Response:
    after, jobs = parse_query(EventsQuery).after, callers_jobs()
    if resumed := request.headers.get("Last-Event-ID"):
        after = parse_query(EventsQuery, {"after": resumed}).after
    jobs.record(job_id)
    held = ExitStack()
    changed = held.enter_context(service().watching(job_id, every_change=True))
    reply = Response(_stream(service(), jobs, job_id, after, changed), content_type="text/event-stream")
    reply.headers.update({"Cache-Control": "no-store", "X-Accel-Buffering": "no"})
    reply.call_on_close(held.close)
    return reply


def _stream(shared: Service, jobs: Jobs, job_id: str, after: int, changed: Event) -> Iterator[bytes]:
    """Each trace event under its `seq`, and at the end an event named `job`. A stream that breaks can be resumed."""
    yield b"retry: 1000\n\n"
    with suppress(NoSuchJobError, StoreError, TooManyRequests):
        while not shared.closing:
            changed.clear()
            page = jobs.trace(job_id, after, _EVENTS_PER_READ)
            if page.events:
                yield b"".join(b"id: %d\ndata: %s\n\n" % each for each in enumerate(page.events, start=after + 1))
                after += len(page.events)
            elif page.record.ended:
                job = job_content(page.record, page.record.summary) | {"truncated": page.record.trace_cut}
                yield b"event: job\ndata: %s\n\n" % encode(job)
                return
            elif not changed.wait(_KEEP_ALIVE_SECONDS):
                yield b": waiting\n\n"
