"""Pydantic field types that the classic problems share. A whole collection is one field, so it validates fast."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from itertools import chain
from typing import Annotated, Any, NamedTuple

import numpy as np
from pydantic import WithJsonSchema

from farkas.arrays import Floats, Indices
from farkas.errors import BadEntry, suggestion
from farkas.problems.classic.names import BadName, Names
from farkas.problems.classic.units import LARGEST_AMOUNT
from farkas.problems.fields import NUMBER_SCHEMA, describe, read_by, read_numbers
from farkas.problems.groups import Groups

Schema = dict[str, Any]
_LEAST_SCALE = 1e-50  # no scaling would lift smaller data above the tolerances
NAME_SCHEMA: Schema = {"type": ["string", "integer"]}


def list_of(item: Schema) -> Schema:
    return {"type": "array", "items": item}


def object_of(value: Schema) -> Schema:
    return {"type": "object", "additionalProperties": value}


def one_of(*schemas: Schema) -> Schema:
    return {"anyOf": list(schemas)}


def record_of(**fields: Schema) -> Schema:
    return {"type": "object", "properties": fields, "additionalProperties": False}


def collection_of(member: Schema) -> WithJsonSchema:
    return WithJsonSchema(one_of(object_of(member), list_of(member)))


@contextmanager
def below(*path: str | int) -> Iterator[None]:
    """Faults inside are placed under this path."""
    try:
        yield
    except BadEntry as error:
        raise BadEntry(str(error), *path, *error.path) from None
    except BadName as error:
        raise BadEntry(str(error), *path, error.position) from None


def amount_fault(values: Floats, signed: bool = False) -> tuple[int, str] | None:
    """The first value that is no amount, and why."""
    bad = ~(np.abs(values) <= LARGEST_AMOUNT) if signed else ~((values >= 0) & (values <= LARGEST_AMOUNT))
    if 0 < np.abs(values).max(initial=0) < _LEAST_SCALE:
        detail = f"the largest of these numbers is below {_LEAST_SCALE:g}; use smaller units"
        return int(np.abs(values).argmax()), detail
    if not bad.any():
        return None
    value = values[position := int(np.argmax(bad))]
    if abs(value) <= LARGEST_AMOUNT:
        return position, f"{value:g} is negative, and this number must be 0 or more"
    return position, f"{value:g} is past the limit of 2^53 (about 9e15); use larger units"


def read_amounts(values: list[Any], signed: bool = False) -> Floats:
    numbers = read_numbers(values).values
    if fault := amount_fault(numbers, signed):
        raise BadEntry(fault[1], fault[0])
    return numbers + 0.0


def read_amount(value: object) -> float:
    try:
        return float(read_amounts([value])[0])
    except BadEntry as error:
        raise BadEntry(str(error)) from None


def read_names(values: object) -> Names:
    if not isinstance(values, list):
        raise ValueError(f"expected a list of names, got {describe(values)}")
    return Names.listed(values)


class Collection(NamedTuple):
    """An object from names to members, or a list, whose members are numbered from 0."""

    names: Names
    members: list[Any]

    @classmethod
    def read(cls, value: object) -> "Collection":
        if isinstance(value, list):
            return cls(Names(len(value)), value)
        if not isinstance(value, dict):
            raise ValueError(f"expected an object by name, or a list; got {describe(value)}")
        if "" in value:
            raise BadEntry("a name cannot be empty", "")
        return cls(Names(len(value), list(value)), list(value.values()))

    def amounts(self, field: str | None = None, default: float | None = None) -> Floats:
        """The members themselves, or one field of each."""
        try:
            return read_amounts(self.members if field is None else [each.get(field, default) for each in self.members])
        except BadEntry as error:
            raise BadEntry(str(error), self.names[int(error.path[0])], *([field] if field else [])) from None

    def records(self, required: set[str], optional: set[str], bare: str | None = None) -> "Collection":
        """Each member as an object with these fields. A member that is a list stands for the field `bare`."""
        members = [{bare: each} if bare and type(each) is list else each for each in self.members]
        known = required | optional
        for k, member in enumerate(members):
            if type(member) is not dict or not required <= member.keys() <= known:
                with below(self.names[k]):
                    _refuse_record(member, required, known)
        return Collection(self.names, members)

    def mentions(self, field: str, resolve: Callable[[list[Any]], tuple[Names, Indices]]) -> tuple[Names, Groups]:
        """Of a field that is a list of names."""
        lists = [member[field] for member in self.members]
        for k, each in enumerate(lists):
            if type(each) is not list:
                raise BadEntry(f"expected a list, got {describe(each)}", self.names[k], field)
        groups = Groups.sized(list(map(len, lists)), np.empty(0, np.int64))
        try:
            names, positions = resolve(list(chain.from_iterable(lists)))
        except BadName as error:
            owner = int(np.searchsorted(groups.start, error.position, side="right")) - 1
            raise BadEntry(str(error), self.names[owner], field, error.position - int(groups.start[owner])) from None
        return names, Groups(groups.start, positions)


def resolver(listed: Names | None, what: str) -> Callable[[list[Any]], tuple[Names, Indices]]:
    """Where the user lists the names, any other is a typo."""
    return Names.found_in if listed is None else lambda mentions: (listed, listed.positions(mentions, what))


def _refuse_record(member: object, required: set[str], known: set[str]) -> None:
    if not isinstance(member, Mapping):
        raise BadEntry(f"expected an object with {' and '.join(sorted(required))}, got {describe(member)}")
    for name in sorted(member.keys() - known):
        raise BadEntry(f"unknown field{suggestion(name, known)}; it takes {', '.join(sorted(known))}", name)
    raise BadEntry("this field is required", min(required - member.keys()))


class Amounts(NamedTuple):
    names: Names
    values: Floats


def read_named_amounts(value: object) -> Amounts:
    collection = Collection.read(value)
    return Amounts(collection.names, collection.amounts())


Amount = Annotated[float, read_by(read_amount), WithJsonSchema(NUMBER_SCHEMA)]
NamedAmounts = Annotated[Amounts, read_by(read_named_amounts), collection_of(NUMBER_SCHEMA)]
NameList = Annotated[Names, read_by(read_names), WithJsonSchema(list_of(NAME_SCHEMA))]
OneName = Annotated[Any, WithJsonSchema(NAME_SCHEMA)]
