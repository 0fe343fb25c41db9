"""Integer programs whose verdicts are established in different ways."""

HALF = {"sense": "min", "c": [1, 1], "A": [[2, 2]], "row_lower": 1, "row_upper": 1, "integer": True}
# Too many variables for a proof by default, and a row whose spread of magnitudes calls for a second opinion.
NEEDS_TWO_ENGINES = {
    "sense": "max",
    "c": list(range(1, 71)),
    "A": [[2] * 69 + [500_000]],
    "row_upper": 7,
    "col_upper": 1,
    "integer": True,
}
