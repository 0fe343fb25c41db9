"""The document's shared schemas and error replies."""

from pydantic import BaseModel
from pydantic.json_schema import JsonSchemaMode, models_json_schema

from farkas.batches.splitting import MAX_PROBLEMS
from farkas.classic.kinds import KINDS
from farkas.formats.titles import Title
from farkas.problems.as_arrays import ProgramAsArrays
from farkas.problems.by_name import ProgramByName
from farkas.problems.changes import Changes
from farkas.problems.for_scipy import ProgramForScipy
from service.api import schemas
from service.api.openapi.fields import ALGORITHM_NAMES, FILE, AllOptions, Json, Untitled, field_schemas, ref

_ERRORS = {
    400: "The request is malformed or was cut short.",
    401: "The key is missing or wrong.",
    403: "The service has no keys, and the request came from another host name or site.",
    404: "The caller has no such job.",
    409: "The job has no such solution or certificate. `detail` says why.",
    413: "The request, or its reply, is past a limit on size or memory.",
    422: "The request cannot be read or is not supported. `errors` lists each place.",
    429: "A limit on requests, queued jobs, storage, memory or open waits was reached. See `Retry-After`.",
    503: "The service cannot do this now. See `Retry-After`.",
}


def components() -> Json:
    forms: tuple[type[BaseModel], ...] = (
        ProgramByName,
        ProgramAsArrays,
        ProgramForScipy,
        *(kind.form for kind in KINDS.values()),
    )
    asked: tuple[type[BaseModel], ...] = (*forms, Changes, AllOptions)
    answered: tuple[type[BaseModel], ...] = (
        schemas.Job,
        schemas.JobPage,
        schemas.Trace,
        schemas.Certificate,
        schemas.Catalogue,
        schemas.Health,
        schemas.WebhookSecret,
        schemas.Usage,
        schemas.Validation,
        schemas.Error,
    )
    models: list[tuple[type[BaseModel], JsonSchemaMode]] = [(each, "validation") for each in (*asked, *answered)]
    _, found = models_json_schema(models, ref_template="#/components/schemas/{model}", schema_generator=Untitled)
    beside = {"algorithm": ALGORITHM_NAMES, "options": ref("Options"), **field_schemas(Title)}

    def envelope(required: Json, **more: Json) -> Json:
        properties = required | more | beside
        return {"type": "object", "properties": properties, "required": list(required), "additionalProperties": False}

    problems = {"type": "array", "items": ref("Problem"), "minItems": 1, "maxItems": MAX_PROBLEMS}
    origin = {"from": {"type": "string", "description": "The id of an earlier job, whose problem is changed."}}
    problem = {"anyOf": [ref(form.__name__) for form in forms]}
    error = {"application/problem+json": {"schema": ref("Error")}}
    errors = {f"Error{status}": {"description": text, "content": error} for status, text in _ERRORS.items()}
    # The HTTP server sends this one, before the API sees the request.
    page = {"text/html": {"schema": {"type": "string"}}}
    errors["Error414"] = {"description": "The URL is longer than about 4,000 bytes.", "content": page}
    return {
        "schemas": {
            "Submission": envelope({"problem": ref("Problem")}),
            "WhatIf": envelope(origin, changes=ref("Changes")),
            "Batch": envelope({"problems": problems}),
            "Scenarios": envelope(origin | {"scenarios": problems | {"items": ref("Changes")}}),
            "Upload": {"type": "object", "properties": {"file": FILE}, "required": ["file"]},
            "Problem": problem,
            **found["$defs"],
        },
        "responses": errors,
        "securitySchemes": {"key": {"type": "http", "scheme": "bearer"}},
    }
