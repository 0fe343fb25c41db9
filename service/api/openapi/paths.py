"""Each route's parameters and replies."""

from typing import get_args

from pydantic import BaseModel

from farkas.catalogue import PROBLEM_TYPES
from farkas.formats.hints import Hints
from farkas.formats.reading import Format
from farkas.formats.titles import Title
from service.api import schemas
from service.api.openapi.fields import ALGORITHM_NAMES, FILE, AllOptions, Json, field_schemas, ref

TAGS = {
    "jobs": "Submit a problem, and follow its job.",
    "service": "What the service offers, and how it is.",
    "compatibility": "The routes that the clients of OR-Tools and cuOpt call.",
}
_TEXT = {"type": "string"}
_EXAMPLE = {
    "problem": {"sense": "max", "c": [13, 23], "A": [[5, 15], [4, 4], [35, 20]], "row_upper": [480, 160, 1190]},
    "options": {"time_limit": 10},
}
_OF_TENANTS = (401, 403, 414, 422, 429, 503)  # the errors of any route that needs a key


def paths() -> Json:
    page = {"200": _reply("One page.", "JobPage")}
    listing = _operation("listJobs", "The caller's jobs, newest first.", _query(schemas.ListQuery), page, *_OF_TENANTS)
    submitting = {"/v1/jobs": {"post": _submission(), "get": listing}, "/v1/batches": {"post": _batch_submission()}}
    submitting["/v1/validate"] = {"post": _validation()}
    foreign = {"/v1/mathopt:solveMathOptModel": {"post": _mathopt()}, **_cuopt_paths()}
    groups = zip(TAGS, (submitting | _job_paths(), _service_paths(), foreign), strict=True)
    return {
        path: {method: {"tags": [tag]} | operation for method, operation in methods.items()}
        for tag, group in groups
        for path, methods in group.items()
    }


def _job_paths() -> Json:
    job = {"200": _reply("The job.", "Job")}
    removed = {"204": _reply("Removed.")}
    stopping = {"200": _reply("The job has ended.", "Job"), "202": _reply("The job is still stopping.", "Job")}
    trace = {"200": _reply("One page.", "Trace")}
    event = {"type": "object", "properties": dict.fromkeys(("id", "event", "data"), _TEXT), "required": ["data"]}
    about_events = "Each event under its `seq`, then one named `job`. Honours `Last-Event-ID`."
    stream = {"200": {"description": about_events, "content": {"text/event-stream": {"schema": event}}}}
    model = {"200": _reply("The problem.", "Problem", "text/plain")}
    files = {each.partition(";")[0]: {"schema": FILE} for each in schemas.CONTENT_TYPES.values()}
    solution = {"200": {"description": "The file.", "content": {"application/octet-stream": {"schema": FILE}} | files}}
    proof = {"200": _reply("The certificate.", "Certificate", "text/plain")}
    return {
        "/v1/jobs/{id}": {
            "get": _on_job("getJob", "The job, with its result or its best answer so far.", schemas.WaitQuery, job),
            "delete": _on_job("deleteJob", "Cancel the job, and remove all of it.", schemas.NoQuery, removed),
        },
        "/v1/jobs/{id}/cancel": {
            "post": _on_job("cancelJob", "Stop the job, and keep its best solution.", schemas.CancelQuery, stopping)
        },
        "/v1/jobs/{id}/trace": {"get": _on_job("getTrace", "The job's trace.", schemas.TraceQuery, trace)},
        "/v1/jobs/{id}/events": {
            "get": _on_job("streamEvents", "The trace, live, as server-sent events.", schemas.EventsQuery, stream)
        },
        "/v1/jobs/{id}/problem": {
            "get": _on_job("getProblem", "The problem as it was understood.", schemas.ProblemQuery, model)
        },
        "/v1/jobs/{id}/solution": {
            "get": _on_job("getSolution", "The solution as a file.", schemas.SolutionQuery, solution, 409)
        },
        "/v1/jobs/{id}/certificate": {
            "get": _on_job("getCertificate", "The evidence, for farkas verify.", schemas.CertificateQuery, proof, 409)
        },
    }


def _service_paths() -> Json:
    catalogue = _reply("The catalogue.", "Catalogue")
    secret = {"200": _reply("The secret.", "WebhookSecret")}
    metrics = {"200": _reply("In Prometheus' text format.", None, "text/plain")}
    usage = {"200": _reply("The usage.", "Usage")}
    ready = _reply("Both.", "Health")
    return {
        "/v1/algorithms": _open("listAlgorithms", "Each problem type's algorithms.", catalogue, 422),
        "/v1/webhook-secret": {
            "get": _operation("getWebhookSecret", "What signs the caller's webhooks.", [], secret, *_OF_TENANTS)
        },
        "/v1/usage": {"get": _operation("getUsage", "What the caller has stored.", [], usage, *_OF_TENANTS)},
        "/metrics": {"get": _operation("getMetrics", "The whole service's metrics.", [], metrics, 401, 403, 429)},
        "/healthz": _open("getHealth", "Whether the API is alive.", _reply("It is.", "Health")),
        "/readyz": _open("getReadiness", "Whether the store answers and a worker is warm.", ready, 503),
    }


def _parameter(name: str, schema: Json, place: str = "query") -> Json:
    """A query holds no objects, and leaves a parameter out where JSON has null."""
    choices = [each for each in schema.get("anyOf", ()) if each.get("type") not in ("null", "object")]
    plain = {key: value for key, value in schema.items() if key not in ("anyOf", "description") and value is not None}
    described = {"description": schema["description"]} if "description" in schema else {}
    return {"name": name, "in": place, "required": place == "path", **described, "schema": plain | (choices or [{}])[0]}


def _query(model: type[BaseModel]) -> list[Json]:
    return [_parameter(name, schema) for name, schema in field_schemas(model).items()]


def _reply(description: str, schema: str | None = None, other_type: str | None = None) -> Json:
    content = {"application/json": {"schema": ref(schema)}} if schema else {}
    content |= {other_type: {"schema": _TEXT}} if other_type else {}
    return {"description": description} | ({"content": content} if content else {})


def _operation(name: str, summary: str, parameters: list[Json], replies: Json, *errors: int) -> Json:
    failures = {str(status): {"$ref": f"#/components/responses/Error{status}"} for status in sorted(errors)}
    return {"operationId": name, "summary": summary, "parameters": parameters, "responses": replies | failures}


def _on_job(name: str, summary: str, query: type[BaseModel], replies: Json, *errors: int) -> Json:
    parameters = [_parameter("id", _TEXT, "path"), *_query(query)]
    return _operation(name, summary, parameters, replies, 404, 413, *_OF_TENANTS, *errors)


def _open(name: str, summary: str, reply: Json, *errors: int) -> Json:
    return {"get": _operation(name, summary, [], {"200": reply}, *errors) | {"security": []}}


def _submission() -> Json:
    parameters = [
        *_query(schemas.WaitQuery),
        _parameter("algorithm", ALGORITHM_NAMES),
        _parameter("name", field_schemas(Title)["name"]),
        _parameter("label", {"type": "array", "items": _TEXT, "description": "A label, as KEY:VALUE."}),
        _parameter("type", {"enum": list(PROBLEM_TYPES), "description": "Left out, it follows from the content."}),
        _parameter("format", {"enum": list(get_args(Format)), "description": "Left out, it is recognised."}),
        *_query(Hints),
        *_query(AllOptions),
        _parameter("Idempotency-Key", _TEXT | {"description": "The same key and request give the same job."}, "header"),
    ]
    replies = {"200": _reply("The job has ended.", "Job"), "202": _reply("The job is accepted; see `Location`.", "Job")}
    operation = _operation("submitJob", "Submit a problem.", parameters, replies, 400, 404, 413, *_OF_TENANTS)
    content = {
        "application/json": {"schema": {"anyOf": [ref("Submission"), ref("WhatIf")]}, "example": _EXAMPLE},
        "application/octet-stream": {"schema": FILE},
        "multipart/form-data": {"schema": ref("Upload")},
    }
    description = "JSON, or a file, plain or compressed. The format is recognised whatever `Content-Type` says."
    return operation | {"requestBody": {"required": True, "description": description, "content": content}}


def _validation() -> Json:
    submission = _submission()
    parameters = [each for each in submission["parameters"] if each["name"] not in ("wait", "Idempotency-Key")]
    valid = {"200": _reply("It would be accepted.", "Validation")}
    summary = "Read a request as a submission would, and make no job."
    return submission | _operation("validateJob", summary, parameters, valid, 400, 404, 413, *_OF_TENANTS)


def _batch_submission() -> Json:
    single = _submission()
    of_one_problem = ("type", "format", "start", *Hints.model_fields)
    parameters = [each for each in single["parameters"] if each["name"] not in of_one_problem]
    example = {"problems": [_EXAMPLE["problem"]]}
    body = {
        "required": True,
        "content": {"application/json": {"schema": {"anyOf": [ref("Batch"), ref("Scenarios")]}, "example": example}},
    }
    summary = "Submit up to 100,000 small problems as one job. The options, `time_limit` too, apply to each."
    return single | {"operationId": "submitBatch", "summary": summary, "parameters": parameters, "requestBody": body}


def _mathopt() -> Json:
    def reply(description: str, *required: str) -> Json:
        return {
            "description": description,
            "content": {"application/json": {"schema": {"type": "object", "required": list(required)}}},
        }

    deadline = {"type": "number", "exclusiveMinimum": 0, "description": "Seconds within which to answer."}
    key = _TEXT | {"description": "The API key, in place of `Authorization`."}
    replies = {
        "200": reply("A `SolveMathOptModelResponse`.", "result"),
        "default": reply("Its `code` and `message`.", "error"),
    }
    parameters = [_parameter("X-Server-Timeout", deadline, "header"), _parameter("X-Goog-Api-Key", key, "header")]
    operation = _operation("solveMathOptModel", "Solve for OR-Tools' `remote_http_solve`.", parameters, replies)
    content = {"application/json": {"schema": {"type": "object"}, "example": {"model": {}}}}
    body = {"required": True, "description": "A `SolveMathOptModelRequest`.", "content": content}
    return operation | {"requestBody": body}


def _cuopt_paths() -> Json:
    def operation(name: str, summary: str, query: type[BaseModel] = schemas.NoQuery, of_a_job: bool = True) -> Json:
        replies = {
            "200": {"description": "As cuOpt's server has it, in JSON or in MessagePack, by `Accept`."},
            "default": {"description": "Its `error`."},
        }
        return _operation(name, summary, [*[_parameter("id", _TEXT, "path")] * of_a_job, *_query(query)], replies)

    submit = operation("cuoptSubmit", "Submit cuOpt's `LPData`, or a list of them.", schemas.CuoptQuery, of_a_job=False)
    return {
        "/cuopt/request": {
            "post": submit
            | {"requestBody": {"required": True, "content": {"application/json": {"schema": {"type": "object"}}}}}
        },
        "/cuopt/request/{id}": {
            "get": operation("cuoptGetStatus", "The job's state."),
            "delete": operation("cuoptCancel", "Stop the job."),
        },
        "/cuopt/solution/{id}": {
            "get": operation("cuoptGetSolution", "The answer, or only the `reqId` until there is one."),
            "delete": operation("cuoptDeleteSolution", "Remove the job."),
        },
        "/cuopt/solution/{id}/incumbents": {"get": operation("cuoptGetIncumbents", "The best solution, if it is new.")},
        "/cuopt/log/{id}": {
            "get": operation("cuoptGetLog", "The trace, as lines of text.", schemas.CuoptLogQuery),
            "delete": operation("cuoptDeleteLog", "It has no effect, as the log goes with the job."),
        },
    }
