"""Writes the CPLEX LP format."""

import math
import re
from collections.abc import Callable, Iterable, Iterator

from farkas.formats.writing.rows import safe_names, writable_rows
from farkas.problems.builder import unused_name
from farkas.problems.linear import LinearProgram
from farkas.problems.numbers import is_zero, same

_TERMS_PER_LINE = 6
_UNSAFE = re.compile(
    r"[^A-Za-z0-9_!#$%&(),.;?@{}|~]|^(?=[0-9.]|inf|nan)"
    r"|^(?=(free|end|st\.?|s\.t\.|subject(to)?|such|lazy|user|bounds?|gen(erals?|constrs?)?|int(egers?)?"
    r"|bin(ary|aries)?|semis?|sos[12]?|pwl(obj)?|(min|max)(imi[sz]e|imum)?)$)",
    re.IGNORECASE,
)


def lp_lines(program: LinearProgram, spell: Callable[[float], str]) -> Iterator[str]:
    columns = safe_names([program.col_name(j) for j in range(program.columns)], _UNSAFE)
    rows = writable_rows(program, _UNSAFE, split=lambda lower, upper: True)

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
