"""The dual of an LP, with its numbers as written. At its optimum, each variable is the marginal price of its bound."""

import math

from farkas.problems.builder import ProgramBuilder, unused_name, written_rows
from farkas.problems.linear import LinearProgram
from farkas.problems.numbers import is_zero, same


def dual_of(program: LinearProgram) -> LinearProgram:
    """A variable per row and a row per variable, under the same names. A row with two sides gives two variables, and a
    variable's bound other than 0 gives one more."""
    dual = ProgramBuilder("max" if program.sense == "min" else "min")
    [dual.offset] = program.as_written("offset")
    rising, falling = (0.0, math.inf), (-math.inf, 0.0)
    signs = {"lower": rising, "upper": falling} if program.sense == "min" else {"lower": falling, "upper": rising}
    signs["value"] = (-math.inf, math.inf)
    row_names = {program.row_name(i) for i in range(program.rows)}

    def add_price(name: str, side: str, bound: float, terms: list[tuple[int, float]], plain: bool) -> None:
        if not plain:
            name = unused_name(f"{name}_{side}", row_names)
            row_names.add(name)
        k = dual.column(name)
        dual.c[k], (dual.col_lower[k], dual.col_upper[k]) = bound, signs[side]
        for j, entry in terms:
            dual.add_entry(j, k, entry)

    for i, (terms, sides) in enumerate(zip(written_rows(program), _sides(program, "row"), strict=True)):
        for side, bound in sides.items():
            add_price(program.row_name(i), side, bound, terms, plain=len(sides) == 1)
    for j, (cost, sides) in enumerate(zip(program.as_written("c"), _sides(program, "col"), strict=True)):
        lower = upper = cost
        for side, bound in sides.items():
            if is_zero(bound):  # its price would be a plain slack variable
                lower = lower if signs[side][1] == 0 else -math.inf
                upper = upper if signs[side][0] == 0 else math.inf
            else:
                add_price(program.col_name(j), side, bound, [(j, 1.0)], plain=False)
        dual.add_row(program.col_name(j), lower, upper)
    return dual.build()


def _sides(program: LinearProgram, kind: str) -> list[dict[str, float]]:
    return [
        {"value": lower}
        if same(lower, upper)
        else {side: bound for side, bound in (("lower", lower), ("upper", upper)) if math.isfinite(bound)}
        for lower, upper in zip(program.as_written(f"{kind}_lower"), program.as_written(f"{kind}_upper"), strict=True)
    ]
