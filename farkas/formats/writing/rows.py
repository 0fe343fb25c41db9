"""Names and rows, made fit for a text format."""

import math
import re
from collections.abc import Callable
from typing import TypeAlias

from farkas.problems.builder import unused_name, written_rows
from farkas.problems.linear import LinearProgram
from farkas.problems.numbers import same

Row: TypeAlias = tuple[str, list[tuple[int, float]], float, float]


def safe_names(names: list[str], unsafe: re.Pattern[str]) -> list[str]:
    """Names that the format can hold stay; the others get underscores, and remain distinct."""
    taken = set(names)
    safe = []
    for name in names:
        if unsafe.search(name):
            name = unused_name(unsafe.sub("_", name), taken)
            taken.add(name)
        safe.append(name)
    return safe


def writable_rows(program: LinearProgram, unsafe: re.Pattern[str], split: Callable[[float, float], bool]) -> list[Row]:
    """Each row's name, terms and bounds. One that the format cannot hold whole becomes two."""
    names = safe_names([program.row_name(i) for i in range(program.rows)], unsafe)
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
