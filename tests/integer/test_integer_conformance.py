"""What every algorithm for integer programs must do."""

import numpy as np
import pytest

from farkas.catalogue import algorithms_for
from tests.support.models import EXAMPLES, market_split, random_integer_program, solve
from tests.support.oracle import integer_optimum, is_feasible

pytestmark = pytest.mark.parametrize("algorithm", algorithms_for("milp"))


@pytest.mark.parametrize("mixed", [False, True])
def test_random_programs_agree_with_brute_force(algorithm, mixed):
    statuses = set()
    for seed in range(60):
        problem = random_integer_program(seed, mixed)
        status, objective = integer_optimum(problem)
        result = solve(problem, algorithm=algorithm)
        if algorithm == "cp_sat" and mixed and result["stopped_by"] == "numerics":
            assert "could not be stated exactly" in result["warnings"][0]
            continue
        assert result["status"] == status, problem
        statuses.add(status)
        if status == "optimal":
            x = result["solution"]["x"]
            assert result["objective"] == pytest.approx(float(objective), abs=1e-7), problem
            assert is_feasible(problem, x, slack=1e-7)
            assert all(value == int(value) for value, whole in zip(x, problem["integer"], strict=True) if whole)
    assert statuses == {"optimal", "infeasible"}


def test_an_unbounded_relaxation_without_an_integer_point_is_infeasible(algorithm):
    problem = {"sense": "max", "c": [0, 1], "A": [[2, 0]], "row_lower": 1, "row_upper": 1, "integer": [True, False]}
    assert solve(problem, algorithm=algorithm)["status"] == ("unknown" if algorithm == "cp_sat" else "infeasible")


@pytest.mark.parametrize(("need", "upper", "expected"), [(0, 9, 0), (1, 9, 4), (6, 9, 6), (1, None, 4), (30, None, 30)])
def test_a_semicontinuous_variable_is_zero_or_in_range(algorithm, need, upper, expected):
    problem = {
        "sense": "min",
        "objective": {"x": 1},
        "variables": {"x": {"lower": 4, "upper": upper, "semicontinuous": True}},
        "constraints": [{"terms": {"x": 1}, "lower": need}],
    }
    assert solve(problem, algorithm=algorithm)["solution"]["values"] == {"x": expected}


@pytest.mark.parametrize(("limit", "value"), [("time_limit", 0.5), ("node_limit", 50)])
def test_a_limit_keeps_the_best_solution_and_bound(algorithm, limit, value):
    if (algorithm, limit) == ("cp_sat", "node_limit"):
        limit, value = "time_limit", 1  # it counts no nodes
    result = solve(market_split(), algorithm=algorithm, **{limit: value})
    assert (result["status"], result["stopped_by"], result["checked"]) == ("feasible", limit, "solution")
    assert result["bound"] < result["objective"]


def test_a_gap_stops_the_search_without_calling_it_optimal(algorithm):
    result = solve(market_split() | {"offset": 1000}, algorithm=algorithm, gap=0.2)
    assert (result["status"], result["stopped_by"]) == ("feasible", "gap")
    assert 0 < result["gap"] <= 0.2


def test_the_workshop(algorithm):
    workshop = (EXAMPLES / "workshop.lp").read_bytes()
    assert solve(workshop, algorithm=algorithm)["objective"] == 2181
    assert solve(workshop, relax=True)["objective"] > 2181


def test_huge_entries_crash_no_engine(algorithm):
    problem = {
        "sense": "max",
        "c": [-6, -5, -2, 1],
        "A": [[2, 4, 1, 6], [-7, -6, -1e20, 9], [0, -5, -1, 9], [1e30, 9, 3, -3]],
        "row_lower": [None, None, 5, None],
        "row_upper": [3, 1e15, 7, 8.5],
        "col_lower": [-1, -2, -2, -1],
        "col_upper": [1, 0, 0, 1],
        "integer": [True, False, False, False],
    }
    result = solve(problem, algorithm=algorithm)
    assert result["stopped_by"] == "numerics" or result["objective"] == pytest.approx(integer_optimum(problem)[1], 1e-4)


def test_an_objective_that_overflows_is_no_answer(algorithm):
    problem = {"type": "ilp", "sense": "max", "c": [1e308, 1e308], "col_upper": 3}
    with np.errstate(all="ignore"):
        result = solve(problem, algorithm=algorithm, time_limit=1)
    assert result["status"] in ("unknown", "feasible")
