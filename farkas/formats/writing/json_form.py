"""A program in JSON: by name where it has names, and else as arrays."""

import math
from collections.abc import Iterable
from typing import Any

from farkas.problems.builder import written_rows
from farkas.problems.linear import LinearProgram
from farkas.problems.numbers import Written


def as_json(program: LinearProgram) -> dict[str, Any]:
    [offset] = _json_numbers(program.as_written("offset"))
    head = {"type": program.type, "sense": program.sense, "offset": offset}
    fields = ("c", "row_lower", "row_upper", "col_lower", "col_upper")
    vectors = {name: _json_numbers(program.as_written(name)) for name in fields}
    if program.col_names is None or program.row_names is None:
        return head | vectors | _matrix_and_marks(program)
    return head | _by_name(program, vectors, program.col_names, program.row_names)


def _matrix_and_marks(program: LinearProgram) -> dict[str, Any]:
    indptr, indices = program.pattern()
    content = {
        "A": {"indptr": indptr.tolist(), "indices": indices.tolist(), "data": _json_numbers(program.as_written("A"))},
        "integer": program.integer.tolist(),
        "semicontinuous": program.semicontinuous.tolist() if program.semicontinuous.any() else None,
        "col_names": program.col_names,
        "row_names": program.row_names,
    }
    return {name: value for name, value in content.items() if value is not None}


def _by_name(
    program: LinearProgram, vectors: dict[str, list[Any]], names: list[str], row_names: list[str]
) -> dict[str, Any]:
    integer, semicontinuous = program.integer.tolist(), program.semicontinuous.tolist()
    variables = {
        name: {"lower": vectors["col_lower"][j], "upper": vectors["col_upper"][j], "integer": integer[j]}
        | ({"semicontinuous": True} if semicontinuous[j] else {})
        for j, name in enumerate(names)
    }
    constraints = [
        {
            "name": row_names[i],
            "terms": dict(zip((names[j] for j, _ in terms), _json_numbers(a for _, a in terms), strict=True)),
            "lower": vectors["row_lower"][i],
            "upper": vectors["row_upper"][i],
        }
        for i, terms in enumerate(written_rows(program))
    ]
    objective = {name: cost for name, cost in zip(names, vectors["c"], strict=True) if cost != 0}
    return {"objective": objective, "variables": variables, "constraints": constraints}


def _json_numbers(numbers: Iterable[float]) -> list[float | str | None]:
    return [each.text if isinstance(each, Written) else None if math.isinf(each) else each for each in numbers]
