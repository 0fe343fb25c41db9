"""Parses JSON strictly: numbers stay as written, and a repeated key is an error with its place."""

import json
import re
from collections.abc import Iterator
from typing import Any

from farkas.errors import Fault, InputError, quoted
from farkas.problems.numbers import parse_number

_LONGEST_PLAIN_INTEGER = 300  # digits
_SURROGATE_ESCAPE = re.compile(r"\\u[dD][89a-fA-F]")
_SURROGATE = re.compile("[\ud800-\udfff]")


class _Unreadable:
    """Stands in for a bad value until the whole document is there, and its place can be found."""

    def __init__(self, detail: str, *below: str) -> None:
        self.detail = detail
        self.below = below


def parse_json(text: str) -> Any:
    try:
        try:
            document = json.loads(text, parse_float=parse_number, object_pairs_hook=_unique_keys)
        except json.JSONDecodeError:
            raise
        except ValueError:
            document = json.loads(
                text, parse_float=_marking_float, parse_int=_marking_integer, object_pairs_hook=_marking_keys
            )
        else:
            if not _SURROGATE_ESCAPE.search(text):
                return document
        for path, detail in _faults(document, ()):
            raise InputError.at(path, detail)
    except json.JSONDecodeError as error:
        raise InputError.at_line(error.lineno, f"invalid JSON at column {error.colno}: {error.msg}") from None
    except RecursionError:
        raise InputError(Fault("the JSON is nested too deeply", pointer="")) from None
    return document


def _unique_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    members = dict(pairs)
    if len(members) < len(pairs):
        raise ValueError("repeated key")
    return members


def _marking_keys(pairs: list[tuple[str, Any]]) -> object:
    members: dict[str, Any] = {}
    for key, value in pairs:
        if key in members:
            return _Unreadable(f"the key {quoted(key)} appears twice in one object; keep one", key)
        members[key] = value
    return members


def _marking_float(token: str) -> object:
    try:
        return parse_number(token)
    except ValueError as error:
        return _Unreadable(str(error))


def _marking_integer(token: str) -> object:
    return int(token) if len(token) <= _LONGEST_PLAIN_INTEGER else _marking_float(token)


def _faults(value: object, path: tuple[str | int, ...]) -> Iterator[tuple[tuple[str | int, ...], str]]:
    if isinstance(value, _Unreadable):
        yield (*path, *(key for key in value.below if not _SURROGATE.search(key))), value.detail
    elif isinstance(value, str) and _SURROGATE.search(value):
        yield path, f"{quoted(value)} holds half of a surrogate pair, which is not text"
    elif isinstance(value, dict):
        for key, member in value.items():
            yield from _faults(key, path)
            yield from _faults(member, (*path, key))
    elif isinstance(value, list):
        for i, member in enumerate(value):
            if not isinstance(member, int | float):
                yield from _faults(member, (*path, i))
