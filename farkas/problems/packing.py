"""A problem as bytes, for the store and for the way to the solver process."""

from dataclasses import fields, replace

import numpy as np

from farkas.framing import Arrays, Header, Packed, pack_arrays, unpack_arrays
from farkas.problems.classic.base import ClassicProblem
from farkas.problems.classic.kinds import KINDS
from farkas.problems.classic.names import Names
from farkas.problems.kinds import Problem
from farkas.problems.linear import VECTORS, LinearProgram, Start
from farkas.problems.numbers import Numbers
from farkas.problems.texts import Texts

# 2 adds the classic problems, and texts as arrays. A problem that needs neither is still written as 1.
FORMAT_VERSION = 2
_NUMERIC_FIELDS = (*VECTORS, "A", "offset")


def pack(problem: Problem) -> list[memoryview]:
    """The pieces, in order. They are views of the problem's arrays."""
    return pack_arrays(*(_from_linear(problem) if isinstance(problem, LinearProgram) else _from_classic(problem)))


def unpack(packed: Packed) -> Problem:
    header, arrays = unpack_arrays(packed)
    if header["format"] > FORMAT_VERSION:
        raise ValueError(f"this problem is stored in format {header['format']}, by a later release of Farkas")
    return _to_linear(header, arrays) if header["family"] == "linear" else _to_classic(header, arrays)


def _from_linear(program: LinearProgram) -> tuple[Header, Arrays]:
    arrays: Arrays = {name: program.numbers(name).values for name in _NUMERIC_FIELDS}
    arrays |= {"integer": program.integer, "semicontinuous": program.semicontinuous}
    if not isinstance(program.A, np.ndarray):
        arrays |= {"indptr": program.A.indptr, "indices": program.A.indices}
    start = {"start_x": program.start.x, "start_basis": program.start.basis}
    arrays |= {name: array for name, array in start.items() if array is not None}
    many = {f"{name}_texts": texts.array for name, texts in program.written.items() if isinstance(texts, Texts)}
    few = {name: list(texts.items()) for name, texts in program.written.items() if not isinstance(texts, Texts)}
    header = {
        "format": 2 if many else 1,
        "family": "linear",
        "sense": program.sense,
        "col_names": program.col_names,
        "row_names": program.row_names,
        "warnings": program.warnings,
        "written": few,
        "binary": program.binary,
    }
    return header, arrays | many


def _to_linear(header: Header, arrays: Arrays) -> LinearProgram:
    numbers = {name: Numbers(arrays[name], dict(header["written"].get(name, ()))) for name in _NUMERIC_FIELDS}
    numbers |= {
        name: Numbers(arrays[name], Texts(arrays[f"{name}_texts"])) for name in numbers if f"{name}_texts" in arrays
    }
    pattern = (arrays["indptr"], arrays["indices"]) if "indptr" in arrays else None
    return replace(
        LinearProgram.assemble(header["sense"], numbers, pattern, arrays["integer"], arrays["semicontinuous"]),
        col_names=header["col_names"],
        row_names=header["row_names"],
        warnings=tuple(header["warnings"]),
        binary=header["binary"],
        start=Start(arrays.get("start_x"), arrays.get("start_basis")),
    )


def _from_classic(problem: ClassicProblem) -> tuple[Header, Arrays]:
    header: Header = {"format": 2, "family": "classic", "type": problem.type, "shapes": {}, "names": {}, "values": {}}
    arrays: Arrays = {}
    for field in fields(problem):
        value = getattr(problem, field.name)
        if isinstance(value, np.ndarray):
            header["shapes"][field.name], arrays[field.name] = value.shape, value.ravel()
        elif isinstance(value, Names):
            header["names"][field.name] = (value.count, value.labels, value.first)
        else:
            header["values"][field.name] = value
    return header, arrays


def _to_classic(header: Header, arrays: Arrays) -> ClassicProblem:
    content: Header = {name: arrays[name].reshape(shape) for name, shape in header["shapes"].items()}
    names: Header = {name: Names(*parts) for name, parts in header["names"].items()}
    values = header["values"] | {"warnings": tuple(header["values"]["warnings"])}
    return KINDS[header["type"]].problem(**content, **names, **values)
