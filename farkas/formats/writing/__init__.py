"""Writes a program as JSON, free MPS or CPLEX LP, so that our readers and other solvers' read it alike."""

from typing import Literal, TypeAlias

import orjson

from farkas.formats.writing.json_form import as_json
from farkas.formats.writing.lp import lp_lines
from farkas.formats.writing.mps import mps_lines
from farkas.problems.linear import LinearProgram
from farkas.problems.numbers import Written

OutputFormat: TypeAlias = Literal["json", "mps", "lp"]


def write(program: LinearProgram, format: OutputFormat, exact: bool = False) -> bytes:
    """JSON is always exact. In MPS and LP, 1/3 is a fraction only with `exact`, as few solvers read one."""
    if format == "json":
        return orjson.dumps(as_json(program))
    lines = mps_lines if format == "mps" else lp_lines
    return "".join(f"{line}\n" for line in lines(program, lambda number: _spell(number, exact))).encode()


def _spell(number: float, exact: bool) -> str:
    if not isinstance(number, Written):
        return repr(number).removesuffix(".0")
    if "/" not in number.text:
        return number.text.lstrip("+")
    return number.text if exact else repr(float(number))
