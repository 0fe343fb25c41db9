"""The routes of a job's life: validate, submit, poll, list, cancel, delete."""

import threading
import time
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext, suppress
from dataclasses import replace
from typing import TypeVar

from flask import Blueprint, Response, g, request
from werkzeug.exceptions import TooManyRequests

from farkas.admission.admitting import read_request
from farkas.admission.request import Context, Request
from farkas.any_problem import Problem, unpack
from farkas.batches.splitting import Batch, read_batch
from farkas.errors import Fault, InputError, TooLargeError
from service.api.clerks.dispatch import Task, attend
from service.api.context import callers_jobs, service
from service.api.intake import file_name, opened, parse_query, query_parameters, receive_body, take_title
from service.api.replies import job_content, job_reply, json_reply
from service.api.schemas import CancelQuery, ListQuery, NoQuery, WaitQuery
from service.store.errors import StoreError
from service.store.jobs import Jobs, new_job_id
from service.store.reading import Content
from service.store.record import Record

routes = Blueprint("jobs", __name__, url_prefix="/v1")
Asked = TypeVar("Asked", Request, Batch)

_MAX_KEY_LENGTH = 255
_WAIT = "Farkas-Wait"  # a header from a task to its route
# The store wakes a wait. Looking again by the clock only covers a message lost with its connection.
_LOOK_AGAIN_SECONDS = 5


@routes.post("/jobs")
def submit() -> Response:
    return _accept(_store_job)


@routes.post("/batches")
def submit_batch() -> Response:
    return _accept(_store_batch)


@routes.post("/validate")
def validate() -> Response:
    return attend(_validate, "", receive_body(service().settings.max_body_bytes))


def _validate(body: bytes, _: str) -> Response:
    asked = _read_body(body, read_request)[0]
    problem = asked.problem
    sizes = {"variables" if name == "columns" else name: count for name, count in problem.sizes.items()}
    return json_reply({"type": problem.type, "sizes": sizes, "warnings": problem.warnings})


def _accept(task: Task) -> Response:
    jobs, job_id = callers_jobs(), new_job_id()
    body = receive_body(service().settings.max_body_bytes)
    with _watching(job_id, _wait_in(request.args.get("wait"))) as ended:
        reply = attend(task, job_id, body)
        body.close()
        if (location := reply.location) is None:
            return reply
        g.job_id, wait = location.rpartition("/")[2], float(reply.headers[_WAIT])
        del reply.headers[_WAIT]
        # The job is accepted now, whatever becomes of the wait.
        with suppress(StoreError, TooManyRequests, TooLargeError):
            if wait and g.job_id == job_id:
                state = await_end(jobs, job_id, ended, wait) if ended else _read(jobs, job_id, wait)
                reply = job_reply(*state, unfinished_status=202)
    if g.job_id != job_id:
        reply = job_reply(*_read(jobs, g.job_id, wait), unfinished_status=202)
    reply.headers["Location"] = location
    return reply


def _store_job(body: bytes, job_id: str) -> Response:
    return _store(body, job_id, read_request, Jobs.submit)


def _store_batch(body: bytes, job_id: str) -> Response:
    return _store(body, job_id, read_batch, Jobs.submit_batch)


def _store(
    body: bytes,
    job_id: str,
    read: Callable[[bytes, dict[str, str], Context], Asked],
    store: Callable[[Jobs, str, Asked, str | None], Record],
) -> Response:
    asked, wait = _read_body(body, read)
    record = store(callers_jobs(), job_id, asked, _idempotency_key())
    # Where the store's first reply was lost, the job may have ended by now, and a poll gives its result.
    shown = replace(record, state="running", ended_at=None, expires_at=None) if record.ended else record
    reply = job_reply(shown, None, unfinished_status=202)
    reply.headers.update({"Location": f"{request.script_root}/v1/jobs/{record.id}", _WAIT: str(wait)})
    return reply


def _read_body(body: bytes, read: Callable[[bytes, dict[str, str], Context], Asked]) -> tuple[Asked, float]:
    """With the seconds to wait."""
    context = context_of_request()
    with opened(body, context.max_bytes) as (content, parameters):
        wait, title = _wait_in(parameters.pop("wait", None)), take_title(parameters)
        asked = read(content, parameters, context)
    return replace(asked, title=asked.title.joined(title), model_name=file_name() or asked.model_name), wait


def context_of_request() -> Context:
    settings, refusal = service().settings, service().webhook_hosts.refusal
    return Context(settings.max_body_bytes, settings.max_time_limit, _earlier_solution, refusal, _earlier_problem)


def _wait_in(text: str | None) -> float:
    return 0.0 if text is None else parse_query(WaitQuery, {"wait": text}).wait


def _earlier_problem(job_id: str) -> tuple[Problem, object]:
    record = (jobs := callers_jobs()).record(job_id)
    if record.part_sizes:
        raise InputError.at(["from"], "this job is a batch; give one that has a problem of its own")
    g.allowance.require_light(record.problem_bytes)
    return unpack(jobs.packed_problem(record)), _earlier_solution(job_id)


def _earlier_solution(job_id: str) -> object:
    if (result := callers_jobs().with_result(job_id)[1]) is None:
        return None
    g.allowance.require_light(result.most_bytes)
    return result.parsed()["solution"]


@routes.get("/jobs/<job_id>")
def poll(job_id: str) -> Response:
    return job_reply(*_read(callers_jobs(), job_id, parse_query(WaitQuery).wait))


@routes.get("/jobs")
def listing() -> Response:
    wanted = take_title(parameters := query_parameters())
    query = parse_query(ListQuery, parameters)
    before = None if query.cursor is None else int(query.cursor)
    records, cursor = callers_jobs().page(query.state, before, query.limit, wanted)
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
    service().sweeper.wake.set()
    return Response(status=204)


def _idempotency_key() -> str | None:
    key = request.headers.get("Idempotency-Key")
    if key is not None and not 0 < len(key) <= _MAX_KEY_LENGTH:
        raise InputError(Fault(f"a key has 1 to {_MAX_KEY_LENGTH} characters", parameter="Idempotency-Key"))
    return key


def _watching(job_id: str, wait: float) -> AbstractContextManager[threading.Event | None]:
    return service().watching(job_id) if wait else nullcontext()


def _read(jobs: Jobs, job_id: str, wait: float) -> tuple[Record, Content | None]:
    if wait and not jobs.record(job_id).ended:
        with service().watching(job_id) as ended:
            if not jobs.record(job_id).ended:
                return await_end(jobs, job_id, ended, wait)
    return jobs.with_result(job_id)


def await_end(jobs: Jobs, job_id: str, ended: threading.Event, wait: float) -> tuple[Record, Content | None]:
    """The job had not ended when the watching began."""
    deadline = time.monotonic() + wait
    while not service().closing and (left := deadline - time.monotonic()) > 0:
        if ended.wait(min(left, _LOOK_AGAIN_SECONDS)) or jobs.record(job_id).ended:
            ended.clear()
            record, result = jobs.with_result(job_id)
            if record.ended:
                return record, result
    return jobs.with_result(job_id)
