"""Replies as JSON. A stored result goes out as it is, without being parsed again."""

from typing import Any

import orjson
from flask import Response

from service.api.context import callers_jobs
from service.store.record import Record


def json_reply(content: object, status: int = 200) -> Response:
    return Response(encode(content), status, content_type="application/json")


def encode(content: object) -> bytes:
    return orjson.dumps(content, option=orjson.OPT_UTC_Z)


def job_content(record: Record, result: bytes | None) -> dict[str, Any]:
    return {
        "id": record.id,
        "state": record.state,
        "type": record.problem_type,
        "algorithm": record.algorithm,
        "options": orjson.Fragment(record.options),
        "attempts": record.attempts,
        "error": record.error,
        "created_at": record.created_at,
        "started_at": record.started_at,
        "ended_at": record.ended_at,
        "expires_at": record.expires_at,
        "result": None if result is None else orjson.Fragment(result),
    } | ({"webhook": {"state": record.webhook, "attempts": record.webhook_attempts}} if record.webhook else {})


def job_reply(record: Record, result: bytes | None, unfinished_status: int = 200) -> Response:
    content = job_content(record, result)
    if record.part_sizes:
        content["results"] = None
        if record.ended:
            content["results"] = orjson.Fragment(b"[%s]" % b",".join(callers_jobs().answers(record)))
    reply = json_reply(content, 200 if record.ended else unfinished_status)
    if not record.ended:
        reply.headers["Retry-After"] = "1"
    return reply
