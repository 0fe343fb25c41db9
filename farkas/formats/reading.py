"""From a body in any format to a problem."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any, Literal, TypeAlias, get_args

import numpy as np
from pydantic import ValidationError

from farkas.errors import BadEntry, Fault, InputError, quoted, suggestion
from farkas.formats.classic.hints import Given, Hints
from farkas.formats.classic.reading import ClassicFormat, read_classic, recognise_classic
from farkas.formats.json_text import parse_json
from farkas.formats.lp import read_lp
from farkas.formats.mps import read_mps
from farkas.formats.npz import read_npz
from farkas.formats.quick import LEAST_SIZE, NotPlain
from farkas.formats.quick.lp import read_plain_lp
from farkas.formats.quick.mps import read_plain_mps
from farkas.formats.text import decode, inflate
from farkas.limits import DEFAULT_MAX_BYTES
from farkas.problems.as_arrays import ProgramAsArrays
from farkas.problems.by_name import ProgramByName
from farkas.problems.classic.kinds import KINDS
from farkas.problems.fields import StrictModel
from farkas.problems.kinds import Problem
from farkas.problems.linear import LinearProgram, LinearType

Format: TypeAlias = Literal["json", "npz", "mps", "lp", ClassicFormat]

_FIRST_STATEMENT = re.compile(r"^[^\S\n]*([^\s*].*)", re.MULTILINE)
_SIGNATURES: dict[Format, re.Pattern[str]] = {
    "json": re.compile(r"[{\[]"),
    "mps": re.compile(r"(NAME|ROWS|OBJSENSE?|OBJNAME)\b", re.IGNORECASE),
    "lp": re.compile(r"\\|(min|max)(imi[sz]e|imum)?\b|problem\b", re.IGNORECASE),
}


class Envelope(StrictModel):
    problem: dict[str, Any]
    algorithm: str | None = None
    options: dict[str, Any] | None = None


@dataclass(frozen=True)
class Document:
    """A problem, with the algorithm and the options that a JSON body may give beside it."""

    problem: Problem
    algorithm: str | None = None
    options: dict[str, Any] = field(default_factory=dict)


def read_document(
    body: bytes,
    format: Format | None = None,
    type: str | None = None,
    max_bytes: int = DEFAULT_MAX_BYTES,
    hints: Hints | None = None,
) -> Document:
    """Raises InputError."""
    given = Given(hints)
    document = _read(inflate(body, max_bytes), format, type, max_bytes, given)
    given.refuse_rest()
    return document


def _read(body: bytes, format: Format | None, type: str | None, max_bytes: int, given: Given) -> Document:
    if format == "npz" or (format is None and body.startswith((b"PK\3", b"PK\5"))):
        _require_linear(type, "npz")
        try:
            arrays = read_npz(body, max_bytes)
        except BadEntry as error:
            raise InputError.at(error.path, str(error)) from None
        return Document(replace(_from_model(arrays, type, ()), binary=True))
    text, warnings = decode(body)
    match format := format or _recognise(text, type):
        case "json":
            document = _read_json(parse_json(text), type)
        case "mps" | "lp" | "npz":
            _require_linear(type, format)
            document = Document(_with_type(_read_program(text, format), type))
        case _:
            document = Document(read_classic(text, format, type, given))
    if warnings:
        return replace(document, problem=replace(document.problem, warnings=(*warnings, *document.problem.warnings)))
    return document


def _read_program(text: str, format: str) -> LinearProgram:
    quick, careful = (read_plain_mps, read_mps) if format == "mps" else (read_plain_lp, read_lp)
    if len(text) >= LEAST_SIZE:
        with suppress(NotPlain):
            return quick(text)
    return careful(text)


def _require_linear(type: str | None, format: str) -> None:
    if type in KINDS:
        raise InputError(Fault(f"an {format} file holds a linear program, and no {type}", parameter="type"))


def _recognise(text: str, type: str | None) -> Format:
    statement = _FIRST_STATEMENT.search(text)
    if statement is None:
        raise InputError.at_line(1, "there is no problem here; send JSON, or a file")
    if not _SIGNATURES["json"].match(statement[1]) and (classic := recognise_classic(text, type)):
        return classic
    for format, signature in _SIGNATURES.items():
        if signature.match(statement[1]):
            return format
    raise InputError.at_line(
        text.count("\n", 0, statement.start()) + 1,
        f"{quoted(statement[1])} starts no format that is known here; JSON starts with {{, MPS with NAME or ROWS, "
        "and an LP file with Minimize or Maximize. CSV, and a file of bare numbers, need the parameter type",
    )


def _read_json(content: object, type: str | None) -> Document:
    if isinstance(content, dict) and "problem" not in content and (content.keys() & {"sense", "type"} or type in KINDS):
        return Document(read_json_problem(content, type, ()))
    try:
        envelope = Envelope.model_validate(content)
    except ValidationError as error:
        raise InputError.from_pydantic(error) from None
    problem = read_json_problem(envelope.problem, type, ("problem",))
    return Document(problem, envelope.algorithm, envelope.options or {})


def read_json_problem(content: dict[str, Any], type: str | None, path: Sequence[str | int]) -> Problem:
    stated = content.get("type") or type
    if type and stated != type:
        raise InputError.at((*path, "type"), f"the type is {quoted(stated)} here, but {type} in the query; give one")
    if stated in (None, *get_args(LinearType)):
        return read_json_program(content, type, path)
    if not isinstance(stated, str) or stated not in KINDS:
        known = (*get_args(LinearType), *KINDS)
        detail = f"there is no type {quoted(stated)}{suggestion(str(stated), known)}; use one of {', '.join(known)}"
        raise InputError.at((*path, "type"), detail)
    try:
        return KINDS[stated].form.model_validate(content | {"type": stated}).to_problem()
    except ValidationError as error:
        raise InputError.from_pydantic(error, path) from None
    except BadEntry as error:
        raise InputError.at((*path, *error.path), str(error)) from None


def read_json_program(content: dict[str, Any], type: str | None, path: Sequence[str | int]) -> LinearProgram:
    form = ProgramAsArrays if "c" in content or "A" in content else ProgramByName
    try:
        model = form.model_validate(content)
    except ValidationError as error:
        raise InputError.from_pydantic(error, path) from None
    return _from_model(model, type, path)


def _from_model(model: ProgramAsArrays | ProgramByName, type: str | None, path: Sequence[str | int]) -> LinearProgram:
    place = (*path, "type")
    if type and model.type and type != model.type:
        raise InputError.at(place, f"the type is {model.type} here, but {type} in the query; give one")
    type = type or model.type
    if type == "ilp" and model.marked_continuous():
        raise InputError.at(place, "ilp makes every variable integer, but some are marked as not; use milp")
    try:
        program = model.to_program()
    except BadEntry as error:
        raise InputError.at((*path, *error.path), str(error)) from None
    try:
        return _with_type(program, type)
    except InputError as error:
        raise (InputError.at(place, error.faults[0].detail) if model.type else error) from None


def _with_type(program: LinearProgram, type: str | None) -> LinearProgram:
    if type == "lp" and program.type != "lp":
        name = program.col_name(int(np.argmax(program.integer | program.semicontinuous)))
        detail = f"an lp has only continuous variables, but {quoted(name)} is not; leave the type out, or use relax"
        raise InputError(Fault(detail, parameter="type"))
    return replace(program, integer=np.ones(program.columns, dtype=np.bool_)) if type == "ilp" else program
