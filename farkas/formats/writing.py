"""Writes a program as JSON, free MPS or CPLEX LP, so that our readers and other solvers' read it alike."""

import math
import re
from collections.abc import Callable, Iterable, Iterator
from typing import Any, Literal, TypeAlias

import orjson

from farkas.problems.builder import unused_name, written_rows
from farkas.problems.linear import LinearProgram
from farkas.problems.numbers import Written, add, is_zero, negate, same, to_rational

OutputFormat: TypeAlias = Literal["json", "mps", "lp"]

_TERMS_PER_LINE = 6
_UNSAFE_IN_MPS = re.compile(r"[\s\x00-\x1f\x7f]|^[$*']")
_UNSAFE_IN_LP = re.compile(
    r"[^A-Za-z0-9_!#$%&(),.;?@{}|~]|^(?=[0-9.]|inf|nan)"
    r"|^(?=(free|end|st\.?|s\.t\.|subject(to)?|such|lazy|user|bounds?|gen(erals?|constrs?)?|int(egers?)?"
    r"|bin(ary|aries)?|semis?|sos[12]?|pwl(obj)?|(min|max)(imi[sz]e|imum)?)$)",
    re.IGNORECASE,
)


def write(program: LinearProgram, format: OutputFormat, exact: bool = False) -> bytes:
    """JSON is always exact. In MPS and LP, 1/3 is a fraction only with `exact`, as few solvers read one."""
    if format == "json":
        return orjson.dumps(_as_json(program))
    lines = _mps_lines if format == "mps" else _lp_lines
    return "".join(f"{line}\n" for line in lines(program, lambda number: _spell(number, exact))).encode()


def _spell(number: float, exact: bool) -> str:
    if not isinstance(number, Written):
        return repr(number).removesuffix(".0")
    if "/" not in number.text:
        return number.text.lstrip("+")
    return number.text if exact else repr(float(number))


def _json_numbers(numbers: Iterable[float]) -> list[float | str | None]:
    return [each.text if isinstance(each, Written) else None if math.isinf(each) else each for each in numbers]


def _as_json(program: LinearProgram) -> dict[str, Any]:
    [offset] = _json_numbers(program.as_written("offset"))
    head = {"type": program.type, "sense": program.sense, "offset": offset}
    fields = ("c", "row_lower", "row_upper", "col_lower", "col_upper")
    vectors = {name: _json_numbers(program.as_written(name)) for name in fields}
    integer, semicontinuous = program.integer.tolist(), program.semicontinuous.tolist()
    if program.col_names is None or program.row_names is None:
        indptr, indices = program.pattern()
        matrix = {
            "indptr": indptr.tolist(),
            "indices": indices.tolist(),
            "data": _json_numbers(program.as_written("A")),
        }
        extras = {
            "semicontinuous": semicontinuous if any(semicontinuous) else None,
            "col_names": program.col_names,
            "row_names": program.row_names,
        }
        given = {name: value for name, value in extras.items() if value is not None}
        return {**head, **vectors, "A": matrix, "integer": integer, **given}
    names = program.col_names
    variables = {
        name: {"lower": vectors["col_lower"][j], "upper": vectors["col_upper"][j], "integer": integer[j]}
        | ({"semicontinuous": True} if semicontinuous[j] else {})
        for j, name in enumerate(names)
    }
    constraints = [
        {
            "name": program.row_names[i],
            "terms": dict(zip((names[j] for j, _ in terms), _json_numbers(a for _, a in terms), strict=True)),
            "lower": vectors["row_lower"][i],
            "upper": vectors["row_upper"][i],
        }
        for i, terms in enumerate(written_rows(program))
    ]
    objective = {name: cost for name, cost in zip(names, vectors["c"], strict=True) if cost != 0}
    return {**head, "objective": objective, "variables": variables, "constraints": constraints}


def _safe_names(names: list[str], unsafe: re.Pattern[str]) -> list[str]:
    """Names that the format can hold stay; the others get underscores, and remain distinct."""
    taken = set(names)
    safe = []
    for name in names:
        if unsafe.search(name):
            name = unused_name(unsafe.sub("_", name), taken)
            taken.add(name)
        safe.append(name)
    return safe


Row: TypeAlias = tuple[str, list[tuple[int, float]], float, float]


def _rows(program: LinearProgram, unsafe: re.Pattern[str], split: Callable[[float, float], bool]) -> list[Row]:
    """Each row's name, terms and bounds. One that the format cannot hold whole becomes two."""
    names = _safe_names([program.row_name(i) for i in range(program.rows)], unsafe)
    taken = set(names)
    rows: list[Row] = []
    bounds = zip(program.as_written("row_lower"), program.as_written("row_upper"), strict=True)
    for name, terms, (lower, upper) in zip(names, written_rows(program), bounds, strict=True):
        if math.isfinite(lower) and math.isfinite(upper) and not same(lower, upper) and split(lower, upper):
            second = unused_name(f"{name}_upper", taken)
            taken.add(second)
            rows += [(name, terms, lower, math.inf), (second, terms, -math.inf, upper)]
        else:
            rows.append((name, terms, lower, upper))
    return rows


def _mps_lines(program: LinearProgram, spell: Callable[[float], str]) -> Iterator[str]:
    columns = _safe_names([program.col_name(j) for j in range(program.columns)], _UNSAFE_IN_MPS)
    rows = _rows(program, _UNSAFE_IN_MPS, split=lambda lower, upper: to_rational(lower) > to_rational(upper))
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
    yield "ENDATA"


def _lp_lines(program: LinearProgram, spell: Callable[[float], str]) -> Iterator[str]:
    columns = _safe_names([program.col_name(j) for j in range(program.columns)], _UNSAFE_IN_LP)
    rows = _rows(program, _UNSAFE_IN_LP, split=lambda lower, upper: True)

    def signed(value: float) -> str:
        text = spell(value)
        return f"- {text[1:]}" if text.startswith("-") else f"+ {text}"

    def expression(terms: Iterable[tuple[int, float]]) -> str:
        words = [f"{signed(value)} {columns[j]}" for j, value in terms] or [f"0 {''.join(columns[:1])}"]
        return "\n   ".join(" ".join(words[k : k + _TERMS_PER_LINE]) for k in range(0, len(words), _TERMS_PER_LINE))

    [offset] = program.as_written("offset")
    objective = unused_name("objective", {name for name, *_ in rows})
    yield "Maximize" if program.sense == "max" else "Minimize"
    # Zero costs are written too: they fix the order of the columns.
    yield f" {objective}: {expression(enumerate(program.as_written('c')))} {'' if is_zero(offset) else signed(offset)}"
    yield "Subject To"
    for name, terms, lower, upper in rows:
        relation = "=" if same(lower, upper) else ">=" if math.isinf(upper) else "<="
        yield f" {name}: {expression(terms)} {relation} {spell(upper if relation == '<=' else lower)}"
    yield "Bounds"
    bounds = zip(program.as_written("col_lower"), program.as_written("col_upper"), strict=True)
    for column, (lower, upper) in zip(columns, bounds, strict=True):
        if math.isfinite(upper) or not is_zero(lower):
            yield f" {spell(lower)} <= {column} <= {spell(upper) if math.isfinite(upper) else '+inf'}"
    for section, marks in (("Generals", program.integer), ("Semi-continuous", program.semicontinuous)):
        if marks.any():
            yield section
            yield from (f" {column}" for column, marked in zip(columns, marks, strict=True) if marked)
    yield "End"
