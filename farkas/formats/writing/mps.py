"""Writes free MPS."""

import math
import re
from collections.abc import Callable, Iterator

from farkas.formats.writing.rows import safe_names, writable_rows
from farkas.problems.builder import unused_name
from farkas.problems.linear import LinearProgram
from farkas.problems.numbers import add, is_zero, negate, same, to_rational

_UNSAFE = re.compile(r"[\s\x00-\x1f\x7f]|^[$*']")


def mps_lines(program: LinearProgram, spell: Callable[[float], str]) -> Iterator[str]:
    columns = safe_names([program.col_name(j) for j in range(program.columns)], _UNSAFE)
    rows = writable_rows(program, _UNSAFE, split=lambda lower, upper: to_rational(lower) > to_rational(upper))
    objective = unused_name("objective", {name for name, *_ in rows})
    entries = [[(objective, cost)] for cost in program.as_written("c")]
    [offset] = program.as_written("offset")
    sides, ranges = [] if is_zero(offset) else [(objective, negate(offset))], []
    yield "NAME farkas"
    if program.sense == "max":
        yield "OBJSENSE\n    MAX"
    yield f"ROWS\n N  {objective}"
    for name, terms, lower, upper in rows:
        kind = "E" if same(lower, upper) else "L" if math.isinf(lower) else "G"
        yield f" {kind}  {name}"
        sides.append((name, lower if kind != "L" else upper if math.isfinite(upper) else 1e30))
        if kind == "G" and math.isfinite(upper):
            ranges.append((name, add(upper, negate(lower))))
        for j, value in terms:
            entries[j].append((name, value))
    yield "COLUMNS"
    for j, column in enumerate(columns):
        if program.integer[j]:
            yield "    MARKER  'MARKER'  'INTORG'"
        yield from (f"    {column}  {row}  {spell(value)}" for row, value in entries[j])
        if program.integer[j]:
            yield "    MARKER  'MARKER'  'INTEND'"
    for section, values in (("RHS", sides), ("RANGES", ranges)):
        yield section
        yield from (f"    {section}  {row}  {spell(value)}" for row, value in values if not is_zero(value))
    yield "BOUNDS"
    yield from _bound_lines(program, columns, spell)
    yield "ENDATA"


def _bound_lines(program: LinearProgram, columns: list[str], spell: Callable[[float], str]) -> Iterator[str]:
    bounds = zip(program.as_written("col_lower"), program.as_written("col_upper"), strict=True)
    for j, (column, (lower, upper)) in enumerate(zip(columns, bounds, strict=True)):
        if math.isinf(lower):
            yield f" MI BOUNDS  {column}"
        elif not is_zero(lower) or upper < 0:
            yield f" LO BOUNDS  {column}  {spell(lower)}"
        if program.semicontinuous[j] and upper != 0:
            yield f" SC BOUNDS  {column}  {spell(upper if math.isfinite(upper) else 1e30)}"
        elif math.isfinite(upper):
            yield f" UP BOUNDS  {column}  {spell(upper)}"
        elif program.integer[j]:
            yield f" PL BOUNDS  {column}"
