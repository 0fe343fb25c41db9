"""A job's files."""

from flask import Blueprint, Response

from farkas.formats.writing import write
from farkas.problems.packing import unpack
from service.api.context import callers_jobs
from service.api.intake import parse_query
from service.api.schemas import ProblemQuery

routes = Blueprint("downloads", __name__, url_prefix="/v1/jobs/<job_id>")


@routes.get("/problem")
def problem(job_id: str) -> Response:
    query, jobs = parse_query(ProblemQuery), callers_jobs()
    program = unpack(jobs.packed_problem(jobs.record(job_id)))
    return Response(write(program, query.format), content_type=_content_type(query.format))


def _content_type(format: str) -> str:
    return "application/json" if format == "json" else "text/plain; charset=utf-8"
