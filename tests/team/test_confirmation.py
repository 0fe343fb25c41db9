"""An integer verdict is proved, or confirmed, or says that it is neither."""

import json
import random
from pathlib import Path

import numpy as np
import pytest

from farkas.claim import Claim
from farkas.engines import ENGINES, engine_named
from farkas.engines.apart.proxy import Apart
from farkas.team.loose_bounds import tightened
from tests.support.models import EXAMPLES, Recorder, market_split, request_for, solve

MISANSWERED = Path(__file__).parent.parent / "data" / "misanswered"
WORKSHOP = (EXAMPLES / "workshop.lp").read_bytes()


def knapsacks(count=40, big=None):
    """Too many variables to count as small, but easy. With `big`, one row has a big-M."""
    generator, n = random.Random(0), 2 * count
    A = [[generator.randint(2, 9) * (j // 2 == i) for j in range(n)] for i in range(count)]
    problem = {"sense": "max", "c": [generator.randint(1, 9) for _ in range(n)], "A": A, "row_upper": [20] * count}
    if big:
        problem |= {"A": [*A, [1, -big] + [0] * (n - 2)], "row_upper": [20] * count + [0]}
    return problem | {"type": "ilp"}


def lying(monkeypatch, engine, claim):
    monkeypatch.setattr(Apart if engine == "cp_sat" else engine_named(engine), "search", lambda self, settings: claim)


@pytest.mark.parametrize("algorithm", ["auto", "branch_and_bound", *ENGINES])
def test_a_small_verdict_is_proved(algorithm):
    indivisible = {"type": "ilp", "sense": "min", "c": [1, 1], "A": [[6, 9]], "row_lower": 47, "row_upper": 47}
    for problem, status in ((WORKSHOP, "optimal"), (indivisible, "infeasible")):
        result = solve(problem, algorithm=algorithm)
        assert (result["status"], result["checked"], result["confirmed_by"]) == (status, "tolerance", ["proof"])
        assert algorithm in ("auto", result["algorithm"])


def test_without_confirm_it_is_one_engines_word():
    result = solve(WORKSHOP, confirm=False)
    assert (result["status"], result["checked"], result["confirmed_by"]) == ("optimal", "solution", ["highs"])


def test_an_lp_has_no_confirmation():
    assert solve((EXAMPLES / "blend.mps").read_bytes()).get("confirmed_by") is None


def test_a_larger_model_with_a_big_m_gets_a_second_opinion():
    result = solve(knapsacks(big=10**6))
    assert (result["status"], result["checked"], result["confirmed_by"]) == ("optimal", "solution", ["cp_sat", "highs"])


def test_a_bound_at_a_limit_says_whose_it_is():
    result = solve(market_split(8), node_limit=20)
    assert (result["stopped_by"], result["confirmed_by"]) == ("node_limit", ["highs"])


@pytest.mark.parametrize("lie", [Claim("infeasible"), Claim("optimal", x=np.zeros(80), bound=0.0)])
@pytest.mark.parametrize(("engine", "big"), [("cp_sat", 10**6), ("highs", 10**8)])
def test_a_checked_solution_overrules_a_verdict(monkeypatch, lie, engine, big):
    problem = knapsacks(big=big)
    optimum = solve(problem, algorithm="branch_and_bound")["objective"]
    lying(monkeypatch, engine, lie)
    result = solve(problem)
    assert (result["status"], result["objective"]) == ("optimal", optimum)
    assert engine not in (result["algorithm"], *result["confirmed_by"])
    by_name = solve(problem, algorithm=engine)
    assert (by_name["algorithm"], by_name["stopped_by"], by_name["bound"]) == (engine, "numerics", None)
    assert f"the verdict of {engine} was refuted" in by_name["warnings"][0]


def test_a_verdict_that_needed_confirming_and_got_none_says_so(monkeypatch):
    for engine in ("highs", "scip"):
        lying(monkeypatch, engine, Claim.stopped("numerics"))
    monkeypatch.setattr("farkas.integer.search.driver.search", lambda *arguments: Claim.stopped("numerics"))
    result = solve(knapsacks(big=10**6))
    assert (result["status"], result["confirmed_by"]) == ("optimal", ["cp_sat"])
    assert "the word of cp_sat alone" in result["warnings"][0]


def test_no_bound_on_the_way_passes_the_optimum():
    recorder = Recorder()
    result = solve((MISANSWERED / "loose_integer_bound_stalls.lp").read_bytes(), recorder, algorithm="highs")
    bounds = [event["bound"] for event in recorder.events if event.get("bound") is not None]
    assert max(bounds) == result["objective"] == 336


def test_a_loose_bound_gives_way_to_what_the_rows_imply():
    problem = {"type": "ilp", "sense": "max", "c": [1, 1], "A": [[3, 7]], "row_upper": 50, "col_upper": 1e15}
    assert tightened(request_for(problem).problem, None).col_upper.tolist() == [16, 7]


@pytest.mark.parametrize("algorithm", ["auto", "branch_and_bound", *ENGINES])
def test_an_explanation_sees_that_nothing_divides(algorithm):
    problem = {"type": "ilp", "sense": "min", "c": [1, 1], "A": [[6, 9]], "row_lower": 47, "row_upper": 47}
    explanation = solve(problem | {"col_upper": 9}, algorithm=algorithm, explain=True)["explanation"]
    assert (explanation["irreducible"], explanation["bounds"]) == (True, [])
    assert (len(explanation["rows"]), len(explanation["integers"])) == (2, 2)


@pytest.mark.parametrize("algorithm", ["auto", "branch_and_bound", *ENGINES])
def test_a_rejected_start_is_blamed_on_the_users_own_row(algorithm):
    problem = {
        "sense": "min",
        "objective": {"v": 1},
        "variables": {"v": {"lower": 4, "upper": 9, "semicontinuous": True}},
        "constraints": [{"name": "need", "terms": {"v": 1}, "lower": 3}],
    }
    result = solve(json.dumps({"problem": problem, "options": {"start": {"values": {"v": 1}}}}), algorithm=algorithm)
    assert result["objective"] == 4
    assert "row 'need' is violated" in result["warnings"][0]
