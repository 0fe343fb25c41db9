"""The OpenAPI document, from the pydantic models and the catalogue. `make openapi` writes it to openapi.yaml."""

import sys
from functools import cache
from typing import Any, TypeAlias, get_args

import yaml
from pydantic import BaseModel, create_model
from pydantic.json_schema import GenerateJsonSchema, JsonSchemaMode, models_json_schema

from farkas import __version__
from farkas.batches.splitting import MAX_PROBLEMS
from farkas.catalogue import ALGORITHMS, PROBLEM_TYPES
from farkas.formats.classic.hints import Hints
from farkas.formats.reading import Format
from farkas.problems.as_arrays import ProgramAsArrays
from farkas.problems.by_name import ProgramByName
from farkas.problems.classic.kinds import KINDS
from farkas.problems.fields import StrictModel
from farkas.request import OPTION_FIELDS
from service.api import schemas

Json: TypeAlias = dict[str, Any]

_ALGORITHM_NAMES = {"type": "string", "enum": list(dict.fromkeys(each.name for each in ALGORITHMS)), "default": "auto"}
_TEXT, _FILE = {"type": "string"}, {"type": "string", "format": "binary"}
_EXAMPLE = {
    "problem": {"sense": "max", "c": [13, 23], "A": [[5, 15], [4, 4], [35, 20]], "row_upper": [480, 160, 1190]},
    "options": {"time_limit": 10},
}
_ERRORS = {
    400: "The request is malformed or was cut short.",
    401: "The key is missing or wrong.",
    403: "The service has no keys, and the request came from another host name or site.",
    404: "The caller has no such job.",
    409: "The job has no such certificate. `detail` says why.",
    413: "The body is past the size limit.",
    422: "The request cannot be read or is not supported. `errors` lists each place.",
    429: "A limit on requests, queued jobs, large bodies or open waits was reached. See `Retry-After`.",
    503: "The service cannot do this now. See `Retry-After`.",
}
_Options: type[BaseModel] = create_model(
    "Options",
    __base__=StrictModel,
    __doc__="Every algorithm's options. /v1/algorithms says which each one takes.",
    **{name: (field.annotation, field) for name, field in OPTION_FIELDS.items()},  # type: ignore[call-overload]
)


class _Untitled(GenerateJsonSchema):
    def field_title_should_be_set(self, schema: Any) -> bool:
        return False


def field_schemas(model: type[BaseModel]) -> dict[str, Json]:
    """Each field's schema, whole in itself."""
    schema = model.model_json_schema(schema_generator=_Untitled)

    def inlined(part: Any) -> Any:
        if isinstance(part, list):
            return [inlined(each) for each in part]
        if isinstance(part, dict):
            target = schema["$defs"][part["$ref"].rpartition("/")[2]] if "$ref" in part else {}
            return {name: inlined(each) for name, each in (target | part).items() if name != "$ref"}
        return part

    properties: dict[str, Json] = inlined(schema["properties"])
    return properties


def _ref(name: str) -> Json:
    return {"$ref": f"#/components/schemas/{name}"}


def _parameter(name: str, schema: Json, place: str = "query") -> Json:
    """A query holds only scalars, and leaves a parameter out where JSON has null."""
    choices = [each for each in schema.get("anyOf", ()) if each.get("type") not in ("null", "object", "array")]
    plain = {key: value for key, value in schema.items() if key not in ("anyOf", "description") and value is not None}
    described = {"description": schema["description"]} if "description" in schema else {}
    return {"name": name, "in": place, "required": place == "path", **described, "schema": plain | (choices or [{}])[0]}


def _query(model: type[BaseModel]) -> list[Json]:
    return [_parameter(name, schema) for name, schema in field_schemas(model).items()]


def _reply(description: str, schema: str | None = None, other_type: str | None = None) -> Json:
    content = {"application/json": {"schema": _ref(schema)}} if schema else {}
    content |= {other_type: {"schema": _TEXT}} if other_type else {}
    return {"description": description} | ({"content": content} if content else {})


def _operation(name: str, summary: str, parameters: list[Json], replies: Json, *errors: int) -> Json:
    failures = {str(status): {"$ref": f"#/components/responses/Error{status}"} for status in sorted(errors)}
    return {"operationId": name, "summary": summary, "parameters": parameters, "responses": replies | failures}


def _on_job(name: str, summary: str, query: type[BaseModel], replies: Json, *errors: int) -> Json:
    parameters = [_parameter("id", _TEXT, "path"), *_query(query)]
    return _operation(name, summary, parameters, replies, 401, 403, 404, 422, 429, 503, *errors)


def _open(name: str, summary: str, reply: Json, *errors: int) -> Json:
    return {"get": _operation(name, summary, [], {"200": reply}, *errors) | {"security": []}}


def _submission() -> Json:
    parameters = [
        *_query(schemas.WaitQuery),
        _parameter("algorithm", _ALGORITHM_NAMES),
        _parameter("type", {"enum": list(PROBLEM_TYPES), "description": "Left out, it follows from the content."}),
        _parameter("format", {"enum": list(get_args(Format)), "description": "Left out, it is recognised."}),
        *_query(Hints),
        *_query(_Options),
        _parameter("Idempotency-Key", _TEXT | {"description": "The same key and request give the same job."}, "header"),
    ]
    replies = {"200": _reply("The job has ended.", "Job"), "202": _reply("The job is accepted; see `Location`.", "Job")}
    operation = _operation(
        "submitJob", "Submit a problem.", parameters, replies, 400, 401, 403, 404, 413, 422, 429, 503
    )
    content = {
        "application/json": {"schema": _ref("Submission"), "example": _EXAMPLE},
        "application/octet-stream": {"schema": _FILE},
        "multipart/form-data": {"schema": {"type": "object", "properties": {"file": _FILE}, "required": ["file"]}},
    }
    description = "JSON, or a file, plain or gzip. The format is recognised whatever `Content-Type` says."
    return operation | {"requestBody": {"required": True, "description": description, "content": content}}


def _batch_submission() -> Json:
    single = _submission()
    parameters = [
        each for each in single["parameters"] if each["name"] not in ("type", "format", "start", *Hints.model_fields)
    ]
    example = {"problems": [_EXAMPLE["problem"]]}
    body = {"required": True, "content": {"application/json": {"schema": _ref("Batch"), "example": example}}}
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
    return operation | {
        "requestBody": {"required": True, "description": "A `SolveMathOptModelRequest`.", "content": content}
    }


def _paths() -> Json:
    job, page = {"200": _reply("The job.", "Job")}, {"200": _reply("One page.", "JobPage")}
    stopping = {"200": _reply("The job has ended.", "Job"), "202": _reply("The job is still stopping.", "Job")}
    stream = _reply(
        "Each event under its `seq`, then one named `job`. Honours `Last-Event-ID`.", None, "text/event-stream"
    )
    event = {"type": "object", "properties": dict.fromkeys(("id", "event", "data"), _TEXT), "required": ["data"]}
    stream["content"]["text/event-stream"]["schema"] = event
    proof = _reply("The certificate.", "Certificate", "text/plain")
    secret = {"200": _reply("The secret.", "WebhookSecret")}
    metrics = {"200": _reply("In Prometheus' text format.", None, "text/plain")}
    model = _reply("The problem.", "Problem", "text/plain")
    return {
        "/v1/jobs": {
            "post": _submission(),
            "get": _operation(
                "listJobs", "The caller's jobs, newest first.", _query(schemas.ListQuery), page, 401, 403, 422, 429, 503
            ),
        },
        "/v1/batches": {"post": _batch_submission()},
        "/v1/mathopt:solveMathOptModel": {"post": _mathopt()},
        "/v1/jobs/{id}": {
            "get": _on_job("getJob", "The job, with its result or its best answer so far.", schemas.WaitQuery, job),
            "delete": _on_job(
                "deleteJob", "Cancel the job, and remove all of it.", schemas.NoQuery, {"204": _reply("Removed.")}
            ),
        },
        "/v1/jobs/{id}/cancel": {
            "post": _on_job("cancelJob", "Stop the job, and keep its best solution.", schemas.CancelQuery, stopping)
        },
        "/v1/jobs/{id}/trace": {
            "get": _on_job("getTrace", "The job's trace.", schemas.TraceQuery, {"200": _reply("One page.", "Trace")})
        },
        "/v1/jobs/{id}/events": {
            "get": _on_job(
                "streamEvents", "The trace, live, as server-sent events.", schemas.EventsQuery, {"200": stream}
            )
        },
        "/v1/jobs/{id}/problem": {
            "get": _on_job("getProblem", "The problem as it was understood.", schemas.ProblemQuery, {"200": model})
        },
        "/v1/jobs/{id}/certificate": {
            "get": _on_job(
                "getCertificate", "The evidence, for farkas verify.", schemas.CertificateQuery, {"200": proof}, 409
            )
        },
        "/v1/algorithms": _open(
            "listAlgorithms", "Each problem type's algorithms.", _reply("The catalogue.", "Catalogue"), 422
        ),
        "/v1/webhook-secret": {
            "get": _operation(
                "getWebhookSecret", "What signs the caller's webhooks.", [], secret, 401, 403, 422, 429, 503
            )
        },
        "/metrics": {"get": _operation("getMetrics", "The whole service's metrics.", [], metrics, 401, 403, 429)},
        "/healthz": _open("getHealth", "Whether the API is alive.", _reply("It is.", "Health")),
        "/readyz": _open(
            "getReadiness", "Whether the store answers and a worker is warm.", _reply("Both.", "Health"), 503
        ),
    }


def _components() -> Json:
    forms: tuple[type[BaseModel], ...] = (ProgramByName, ProgramAsArrays, *(kind.form for kind in KINDS.values()))
    asked: tuple[type[BaseModel], ...] = (*forms, _Options)
    answered: tuple[type[BaseModel], ...] = (
        schemas.Job,
        schemas.JobPage,
        schemas.Trace,
        schemas.Certificate,
        schemas.Catalogue,
        schemas.Health,
        schemas.WebhookSecret,
        schemas.Error,
    )
    models: list[tuple[type[BaseModel], JsonSchemaMode]] = [(each, "validation") for each in (*asked, *answered)]
    _, found = models_json_schema(models, ref_template="#/components/schemas/{model}", schema_generator=_Untitled)
    submission: Json = {
        "type": "object",
        "properties": {"problem": _ref("Problem"), "algorithm": _ALGORITHM_NAMES, "options": _ref("Options")},
        "required": ["problem"],
        "additionalProperties": False,
    }
    problems = {"type": "array", "items": _ref("Problem"), "minItems": 1, "maxItems": MAX_PROBLEMS}
    batch = submission | {"required": ["problems"]}
    batch["properties"] = {"problems": problems, "algorithm": _ALGORITHM_NAMES, "options": _ref("Options")}
    problem = {"anyOf": [_ref(form.__name__) for form in forms]}
    error = {"application/problem+json": {"schema": _ref("Error")}}
    return {
        "schemas": {"Submission": submission, "Batch": batch, "Problem": problem, **found["$defs"]},
        "responses": {f"Error{status}": {"description": text, "content": error} for status, text in _ERRORS.items()},
        "securitySchemes": {"key": {"type": "http", "scheme": "bearer"}},
    }


@cache
def document() -> Json:
    summary = "A self-hosted optimization service whose answers are independently checked."
    return {
        "openapi": "3.1.0",
        "info": {"title": "Farkas", "version": __version__, "description": summary},
        "security": [{}, {"key": []}],
        "paths": _paths(),
        "components": _components(),
    }


class _WithoutAliases(yaml.SafeDumper):
    def ignore_aliases(self, data: Any) -> bool:
        return True


@cache
def as_yaml() -> str:
    return yaml.dump(document(), Dumper=_WithoutAliases, sort_keys=False, allow_unicode=True, width=120)


if __name__ == "__main__":
    sys.stdout.write(as_yaml())
