"""Reads a request's query and body, and refuses what it cannot honour."""

import io
from collections.abc import Callable, Iterable, Mapping
from typing import TypeVar

from flask import request
from pydantic import BaseModel, ValidationError
from werkzeug.exceptions import BadRequest
from werkzeug.formparser import MultiPartParser

from farkas.errors import Fault, InputError, TooLargeError, quoted, suggestion
from farkas.formats.npz import declared_size
from farkas.formats.text import inflate
from service.api.heavy_bodies import HEAVY_BYTES

Query = TypeVar("Query", bound=BaseModel)

_READ_BYTES = 1 << 20
_MAX_PARTS = 100
_CONTENT_FIELDS = ("file", "problem")


def query_parameters(more: Iterable[tuple[str, str]] = ()) -> dict[str, str]:
    parameters: dict[str, str] = {}
    for name, value in (*request.args.items(multi=True), *more):
        if parameters.setdefault(name, value) != value:
            raise InputError(Fault("this is given twice, with different values; give one", parameter=name))
    return parameters


def parse_query(model: type[Query], parameters: Mapping[str, str] | None = None) -> Query:
    parameters = query_parameters() if parameters is None else parameters
    try:
        return model.model_validate(parameters)
    except ValidationError as error:
        first = error.errors()[0]
        name, known = str(first["loc"][0]), model.model_fields
        detail = f"{first['msg']}; got {quoted(parameters[name])}"
        if name not in known:
            detail = f"unknown parameter{suggestion(name, known)}; this route takes {', '.join(known) or 'none'}"
        raise InputError(Fault(detail, parameter=name)) from None


def read_submission(max_bytes: int, weigh: Callable[[int], None]) -> tuple[bytes, dict[str, str]]:
    """The problem's bytes, and the parameters from the query and from a form's other fields. `weigh` learns of a size
    before that much memory is used."""
    content, parameters = _from_form(_read_body(max_bytes, weigh))
    try:
        content = inflate(content, min(max_bytes, HEAVY_BYTES))
    except TooLargeError:
        weigh(max_bytes)
    if content.startswith(b"PK"):
        weigh(declared_size(content))
    return content, parameters


def _from_form(body: bytes) -> tuple[bytes, dict[str, str]]:
    boundary = request.mimetype_params.get("boundary", "").encode(errors="replace")
    if request.mimetype != "multipart/form-data" or not boundary or b"--" + boundary not in body[:1024]:
        return body, query_parameters()
    parser = MultiPartParser(stream_factory=lambda *_, **__: io.BytesIO(), max_form_parts=_MAX_PARTS)
    try:
        fields, files = parser.parse(io.BytesIO(body), boundary, len(body))
    except ValueError as error:
        raise InputError(Fault(f"the multipart body cannot be read: {quoted(error)}")) from None
    contents = [file.read() for _, file in files.items(multi=True)]
    contents += [text.encode() for name in _CONTENT_FIELDS for text in fields.poplist(name)]
    if len(contents) != 1:
        raise InputError(Fault(f"the form holds {len(contents)} files; send exactly one"))
    return contents[0], query_parameters(fields.items(multi=True))


def _read_body(max_bytes: int, weigh: Callable[[int], None]) -> bytes:
    """Counted here, because Werkzeug's own limit cuts a chunked body short in silence."""
    too_large = TooLargeError(Fault(f"the body is past the limit of {max_bytes:,} bytes"))
    declared = request.content_length
    if declared is not None and declared > max_bytes:
        raise too_large
    weigh(declared or 0)
    body = io.BytesIO()
    try:
        while piece := request.stream.read(_READ_BYTES):
            body.write(piece)
            if body.tell() > max_bytes:
                raise too_large
            weigh(body.tell())
    except OSError:
        raise BadRequest("the body was cut short; send it again") from None
    if declared is not None and body.tell() != declared:
        raise BadRequest("the body was cut short; send it again")
    return body.getvalue()
