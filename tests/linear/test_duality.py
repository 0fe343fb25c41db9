"""Bases, starts, ranges, explanations and the dual, for every LP algorithm."""

import json

import pytest

from farkas.catalogue import algorithms_for
from farkas.errors import InputError
from farkas.formats.writing import write
from farkas.linear.duality.dual_program import dual_of
from farkas.monitor import Observer
from tests.support.models import (
    BREWERY,
    market_split,
    random_integer_program,
    random_lp,
    request_for,
    solve,
    tangent_planes,
)
from tests.support.oracle import integer_optimum, lp_optimum

EVERY_ALGORITHM = pytest.mark.parametrize("algorithm", algorithms_for("lp"))


def with_status(status, count):
    return [problem for problem in map(random_lp, range(400)) if lp_optimum(problem)[0] == status][:count]


def started(problem, start):
    return json.dumps({"problem": problem, "options": {"start": start}})


def changed(problem, field, position, value):
    return problem | {field: [value if k == position else each for k, each in enumerate(problem[field])]}


@EVERY_ALGORITHM
def test_the_brewerys_basis_and_ranges(algorithm):
    result = solve(BREWERY, algorithm=algorithm, sensitivity=True)
    assert result["solution"]["basis"] == {
        "variables": {"ale": "basic", "beer": "basic"},
        "rows": {"corn": "upper", "hops": "upper", "malt": "basic"},
    }
    assert result["sensitivity"] == {
        "costs": {"ale": {"lower": pytest.approx(23 / 3), "upper": 23}, "beer": {"lower": 13, "upper": 39}},
        "rhs": {
            "corn": {"lower": 340, "upper": 600, "side": "upper"},
            "hops": {"lower": 128, "upper": pytest.approx(3056 / 17), "side": "upper"},
            "malt": {"lower": 980, "upper": None, "side": "upper"},
        },
    }


def test_the_brewerys_ranges_end_where_solving_again_changes_the_prices():
    for i, (name, ends) in enumerate(solve(BREWERY, sensitivity=True)["sensitivity"]["rhs"].items()):
        for end, inward in ((ends["lower"], 1), (ends["upper"], -1)):
            for step in () if end is None else (0.01, -0.01):
                row = BREWERY["constraints"][i] | {"upper": end + inward * step}
                duals = solve(changed(BREWERY, "constraints", i, row))["solution"]["duals"]
                assert (duals == pytest.approx({"corn": 1, "hops": 2, "malt": 0})) == (step > 0), name


@EVERY_ALGORITHM
def test_the_oracle_confirms_both_ends_of_every_range(algorithm):
    for problem in with_status("optimal", 12):
        result = solve(problem, algorithm=algorithm, sensitivity=True)
        solution, ranges = result["solution"], result["sensitivity"]
        for j, ends in enumerate(ranges["costs"]):
            for cost in inner_ends(ends, problem["c"][j]):
                expected = result["objective"] + (cost - problem["c"][j]) * solution["x"][j]
                assert float(lp_optimum(changed(problem, "c", j, cost))[1]) == pytest.approx(expected, abs=1e-6), (
                    problem
                )
        for i, ends in enumerate(ranges["rhs"]):
            fields = {"lower": ["row_lower"], "upper": ["row_upper"], "both": ["row_lower", "row_upper"]}[ends["side"]]
            for side in () if (now := problem[fields[0]][i]) is None else inner_ends(ends, now):
                moved = changed(changed(problem, fields[0], i, side), fields[-1], i, side)
                expected = result["objective"] + (side - now) * solution["duals"][i]
                assert float(lp_optimum(moved)[1]) == pytest.approx(expected, abs=1e-6), problem


def inner_ends(ends, now):
    far = (now - 50 if ends["lower"] is None else ends["lower"], now + 50 if ends["upper"] is None else ends["upper"])
    return [round(now + 0.999 * (end - now), 9) for end in far]


def only(problem, members):
    """The model with nothing but these members of an explanation."""
    kept = {
        f"{kind}_{side}": [
            bound if (f"{prefix}{k}", side) in members else None for k, bound in enumerate(problem[f"{kind}_{side}"])
        ]
        for kind, prefix in (("col", "x"), ("row", "r"))
        for side in ("lower", "upper")
    }
    integer = [(f"x{j}", "integer") in members for j in range(len(problem["c"]))]
    return problem | kept | {"c": [0] * len(problem["c"]), "integer": integer}


def members_of(explanation):
    assert explanation["irreducible"]
    sides = {(each["name"], each["side"]) for each in explanation["rows"] + explanation["bounds"]}
    return sides | {(name, "integer") for name in explanation["integers"]}


@EVERY_ALGORITHM
@pytest.mark.parametrize("exact", [False, True])
def test_dropping_any_member_of_an_explanation_makes_it_feasible(algorithm, exact):
    for problem in with_status("infeasible", 10):
        members = members_of(solve(problem, algorithm=algorithm, explain=True, exact=exact)["explanation"])
        assert lp_optimum(only(problem, members))[0] == "infeasible"
        assert all(lp_optimum(only(problem, members - {member}))[0] == "optimal" for member in members)


@pytest.mark.parametrize("algorithm", algorithms_for("milp"))
def test_integrality_is_blamed_only_where_the_relaxation_is_feasible(algorithm):
    blamed = set()
    for problem in [
        each for each in map(random_integer_program, range(90)) if integer_optimum(each)[0] == "infeasible"
    ]:
        explanation = solve(problem, algorithm=algorithm, explain=True)["explanation"]
        assert bool(explanation["integers"]) == (lp_optimum(problem)[0] == "optimal")
        blamed.add(bool(explanation["integers"]))
        if explanation["irreducible"]:
            members = members_of(explanation)
            assert solve(only(problem, members))["status"] == "infeasible"
            assert all(solve(only(problem, members - {member}))["status"] == "optimal" for member in members)
    assert blamed == {False, True}


def test_an_explanation_that_is_cut_short_says_so():
    n = 1500
    chain = [{"terms": {f"x{k}": -1, f"x{(k + 1) % n}": 1}, "lower": 1} for k in range(n)]
    observer, shown = Observer(), []  # the verdict is shown before the search for its explanation begins
    observer.improved, observer.cancelled = shown.append, lambda: bool(shown)
    result = solve({"sense": "min", "constraints": chain}, observer, explain=True)
    assert (result["status"], result["explanation"]["irreducible"]) == ("infeasible", False)
    assert "may not be minimal" in result["warnings"][0]


@pytest.mark.parametrize("format", ["json", "mps", "lp"])
def test_the_dual_and_its_dual_have_the_primals_optimum(format):
    for problem in with_status("optimal", 25):
        dual = write(dual_of(request_for(problem).problem), format)
        again = write(dual_of(request_for(dual).problem), format)
        for model in (dual, again):
            assert solve(model, exact=True)["exact"]["objective"] == str(lp_optimum(problem)[1]), problem


def test_the_dual_is_solved_by_the_prices(api):
    dual = api.get(f"/v1/jobs/{api.finished(BREWERY)['id']}/problem?dual=true&format=lp").text
    assert api.solve(dual.encode())["solution"]["values"] == {"corn": 1, "hops": 2, "malt": 0}


@pytest.mark.parametrize("algorithm", ["highs", "simplex", "simplex_tableau", "simplex_inequality"])
@pytest.mark.parametrize("part", ["basis", "x"])
def test_a_start_at_the_optimum_leaves_little_to_do(algorithm, part):
    problem = json.loads(write(request_for(tangent_planes(60, 6)).problem, "json"))
    cold = solve(problem, algorithm=algorithm)
    warm = solve(started(problem, {part: cold["solution"][part]}), algorithm=algorithm)
    assert warm["objective"] == pytest.approx(cold["objective"])
    assert warm["stats"]["iterations"] <= (0 if part == "basis" else cold["stats"]["iterations"] - 1)


@pytest.mark.parametrize("algorithm", [name for name, each in algorithms_for("lp").items() if each.takes_start])
def test_any_start_leads_to_the_right_answer(algorithm):
    for seed in range(40):
        problem = random_lp(seed)
        n, m, (status, objective) = len(problem["c"]), len(problem["A"]), lp_optimum(problem)
        places = [("basic", "upper", "lower", "free")[(seed + k * k) % 4] for k in range(n + m)]
        for start in ({"x": [seed % 5 - 1.5] * n}, {"basis": {"variables": places[:n], "rows": places[n:]}}):
            result = solve(started(problem, start), algorithm=algorithm)
            assert (result["status"], result["objective"]) == (
                status,
                pytest.approx(objective and float(objective), abs=1e-9),
            )


@pytest.mark.parametrize("algorithm", algorithms_for("milp"))
def test_a_start_is_an_integer_programs_first_incumbent(algorithm):
    good = solve(market_split(), node_limit=50)
    briefly = {"time_limit": 0.1} if algorithm == "cp_sat" else {"node_limit": 0}
    result = solve(started(market_split(), good["solution"]), algorithm=algorithm, **briefly)
    assert result["objective"] <= good["objective"] + 1e-9
    bad = solve(started(market_split(), {"values": {"x0": 7}}), algorithm=algorithm, **briefly)
    assert "start was not used" in bad["warnings"][0]


def test_an_earlier_job_is_a_start_for_a_changed_model(api):
    wider = BREWERY | {"constraints": [*BREWERY["constraints"][:2], {"name": "vats", "terms": {"ale": 1}, "upper": 20}]}
    result = api.solve(wider, algorithm="simplex", start=api.finished(BREWERY)["id"])
    assert (result["objective"], result["stats"]["iterations"]) == (800, 0)
    assert api.send_problem(wider, start="0" * 32).status_code == 404


def test_a_typo_in_a_start_is_refused():
    with pytest.raises(InputError, match=r"/options/start/values/bear.*did you mean 'beer'"):
        solve(started(BREWERY, {"values": {"bear": 1}}))
