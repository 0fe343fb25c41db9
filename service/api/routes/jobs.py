"""The routes of a job's life: submit, poll, list, cancel, delete."""

import threading
import time
from collections.abc import Callable
from contextlib import AbstractContextManager, ExitStack, nullcontext, suppress
from typing import TypeVar

from flask import Blueprint, Response, g, request

from farkas.admission.admitting import read_request
from farkas.admission.request import Context
from farkas.batches.splitting import read_batch
from farkas.errors import Fault, InputError
from service.api.context import callers_jobs, service
from service.api.intake import parse_query, read_submission
from service.api.replies import job_content, job_reply, json_reply
from service.api.schemas import CancelQuery, ListQuery, NoQuery, WaitQuery
from service.store.connection import StoreError
from service.store.jobs import Jobs, new_job_id
from service.store.record import Record

routes = Blueprint("jobs", __name__, url_prefix="/v1")
Asked = TypeVar("Asked")

_MAX_KEY_LENGTH = 255
# The store wakes a wait. Looking again by the clock only covers a message lost with its connection.
_LOOK_AGAIN_SECONDS = 5


@routes.post("/jobs")
def submit() -> Response:
    return _accept(read_request, Jobs.submit)


@routes.post("/batches")
def submit_batch() -> Response:
    return _accept(read_batch, Jobs.submit_batch)


def _accept(
    read: Callable[[bytes, dict[str, str], Context], Asked], store: Callable[[Jobs, str, Asked, str | None], Record]
) -> Response:
    shared, jobs, job_id = service(), callers_jobs(), new_job_id()
    settings, result = shared.settings, None
    context = Context(settings.max_body_bytes, settings.max_time_limit, jobs.solution, shared.webhook_hosts.refusal)
    with ExitStack() as waiting:
        with shared.heavy_bodies.turn() as weigh:
            body, parameters = read_submission(settings.max_body_bytes, weigh)
            wait = parse_query(WaitQuery, {"wait": parameters.pop("wait", "0")}).wait
            asked = read(body, parameters, context)
            del body
            ended = waiting.enter_context(_watching(job_id, wait))
            record = store(jobs, job_id, asked, _idempotency_key())
            del asked
        g.job_id = record.id
        # The job is accepted now, whatever becomes of the store.
        with suppress(StoreError):
            if ended and record.id == job_id:
                record, result = await_end(jobs, job_id, ended, wait)
    if record.id != job_id:
        record, result = _read(jobs, record.id, wait)
    reply = job_reply(record, result, unfinished_status=202)
    reply.headers["Location"] = f"{request.script_root}/v1/jobs/{record.id}"
    return reply


@routes.get("/jobs/<job_id>")
def poll(job_id: str) -> Response:
    return job_reply(*_read(callers_jobs(), job_id, parse_query(WaitQuery).wait))


@routes.get("/jobs")
def listing() -> Response:
    query = parse_query(ListQuery)
    records, cursor = callers_jobs().page(query.state, None if query.cursor is None else int(query.cursor), query.limit)
    listed = [job_content(record, record.summary) for record in records]
    return json_reply({"jobs": listed, "next": None if cursor is None else str(cursor)})


@routes.post("/jobs/<job_id>/cancel")
def cancel(job_id: str) -> Response:
    wait, jobs = parse_query(CancelQuery).wait, callers_jobs()
    jobs.cancel(job_id)
    return job_reply(*_read(jobs, job_id, wait), unfinished_status=202)


@routes.delete("/jobs/<job_id>")
def delete(job_id: str) -> Response:
    parse_query(NoQuery)
    callers_jobs().delete(job_id)
    return Response(status=204)


def _idempotency_key() -> str | None:
    key = request.headers.get("Idempotency-Key")
    if key is not None and not 0 < len(key) <= _MAX_KEY_LENGTH:
        raise InputError(Fault(f"a key has 1 to {_MAX_KEY_LENGTH} characters", parameter="Idempotency-Key"))
    return key


def _watching(job_id: str, wait: float) -> AbstractContextManager[threading.Event | None]:
    return service().watching(job_id) if wait else nullcontext()


def _read(jobs: Jobs, job_id: str, wait: float) -> tuple[Record, bytes | None]:
    if wait and not jobs.record(job_id).ended:
        with service().watching(job_id) as ended:
            if not jobs.record(job_id).ended:
                return await_end(jobs, job_id, ended, wait)
    return jobs.with_result(job_id)


def await_end(jobs: Jobs, job_id: str, ended: threading.Event, wait: float) -> tuple[Record, bytes | None]:
    """The job had not ended when the watching began."""
    deadline = time.monotonic() + wait
    while not service().closing and (left := deadline - time.monotonic()) > 0:
        if ended.wait(min(left, _LOOK_AGAIN_SECONDS)) or jobs.record(job_id).ended:
            ended.clear()
            record, result = jobs.with_result(job_id)
            if record.ended:
                return record, result
    return jobs.with_result(job_id)
