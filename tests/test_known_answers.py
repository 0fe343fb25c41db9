"""Our own traps, and the public corpus where FARKAS_CORPUS names it, through a running service."""

import csv
import os
from fractions import Fraction
from pathlib import Path

import pytest

from farkas.catalogue import algorithm_named

DATA = Path(__file__).parent / "data"
CORPUS = os.environ.get("FARKAS_CORPUS")


def cases(folder, most_rows=None):
    with open(folder / "expected.csv", newline="") as table:
        listed = [case for case in csv.DictReader(table) if case["status"] != "hard"]
    return [
        case | {"path": folder / case["file"]} for case in listed if not most_rows or int(case["rows"]) <= most_rows
    ]


def assert_right(api, case, **parameters):
    if case["status"] == "unsupported":
        assert api.send_problem(case["path"].read_bytes(), **parameters).status_code == 422, case["file"]
        return
    result = api.solve(case["path"].read_bytes(), **parameters)
    assert result["status"] == case["status"], case["file"]
    assert result["checked"] == "exact" or not parameters.get("exact"), case["file"]
    if case["status"] == "optimal":
        assert result["objective"] == pytest.approx(float(Fraction(case["objective"])), 1e-6, 1e-6), case["file"]


@pytest.mark.parametrize("case", cases(DATA / "traps"), ids=lambda case: case["file"])
@pytest.mark.parametrize("algorithm", ["auto", "branch_and_bound"])
def test_traps(api, case, algorithm):
    assert_right(api, case, algorithm=algorithm)


@pytest.mark.parametrize("case", cases(DATA / "traps") + cases(DATA / "traps_exact"), ids=lambda case: case["file"])
def test_traps_exactly(api, case):
    assert_right(api, case, exact=True)


@pytest.mark.skipif(not CORPUS, reason="FARKAS_CORPUS is not set")
@pytest.mark.parametrize(
    ("folder", "most_rows", "parameters"),
    [
        ("dialects", None, {}),
        ("infeasible", None, {}),
        ("netlib", 700, {}),
        ("miplib", 21, {}),
        ("netlib", 1000, {"algorithm": "simplex"}),
        ("infeasible", None, {"algorithm": "simplex"}),
        ("netlib", 140, {"algorithm": "simplex_tableau"}),
        ("netlib", 140, {"algorithm": "simplex_inequality"}),
        ("netlib", 50, {"algorithm": "ellipsoid"}),
        ("netlib", 130, {"algorithm": "karmarkar"}),
        ("netlib", 500, {"exact": True}),
        ("infeasible", 500, {"exact": True}),
        ("miplib", 100, {"algorithm": "branch_and_bound"}),
    ],
    ids=str,
)
def test_corpus(api, folder, most_rows, parameters):
    limit = algorithm_named(parameters.get("algorithm", "auto")).size_limit
    chosen = [
        case for case in cases(Path(CORPUS, folder), most_rows) if not limit or int(case["size"]) <= limit.columns
    ]
    assert chosen
    for case in chosen:
        assert_right(api, case, **parameters)
