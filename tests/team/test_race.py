"""Helpers make an integer program's answer come sooner, and never make it another."""

from dataclasses import replace

import numpy as np
import pytest

from farkas.checks.magnitudes import risk_of
from farkas.claim import Claim
from farkas.solving.helping import help_with
from farkas.team.lineup import lineup_for
from farkas.team.notes import news
from tests.support.models import market_split, request_for, solve
from tests.team.crews import Member, with_helper
from tests.team.models import assignment, independent_set, job_shop, planted_splits

LOCAL = ("local_search", True)
WITH_LPS = [("cp_sat", True), ("highs", True), ("cp_sat", True)]
KINDS = {"assignment": assignment, "job shop": job_shop, "mixed": lambda seed: assignment(seed=seed, spare=1.1)}


def answer(result):
    return result["status"], result["objective"], result["solution"]["values"]


def point(result):
    return np.array(result["solution"].get("x") or list(result["solution"]["values"].values()))


@pytest.mark.parametrize(
    ("problem", "opening"),
    [
        (assignment(), [LOCAL, *WITH_LPS]),
        (job_shop(), [LOCAL, ("cp_sat", False), *WITH_LPS]),
        (assignment(spare=1.1), [LOCAL, ("highs", True)]),
        (independent_set(70, 0.3), [("clique_search", True), LOCAL, *WITH_LPS]),
    ],
)
def test_the_lead_is_chosen_by_the_models_features(problem, opening):
    request = request_for(problem)
    turns = lineup_for(request.problem, request.options, risk_of(request.problem)).opening
    assert [(turn.witness, turn.uses_lp) for turn in turns] == opening


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("seed", range(3))
def test_the_answer_is_the_same_with_any_help(kind, seed):
    problem = KINDS[kind](seed=seed)
    alone = solve(problem)
    assert alone["objective"] == pytest.approx(solve(problem, algorithm="scip")["objective"])
    for seat, head_start in ((1, True), (1, False), (2, False)):
        assert answer(with_helper(problem, seat, head_start)[0]) == answer(alone)


@pytest.mark.parametrize("options", [{"gap": 0.2}, {"absolute_gap": 5}])
@pytest.mark.parametrize("kind", KINDS)
def test_where_a_gap_ends_the_run_only_the_lead_counts(kind, options):
    problem = KINDS[kind](seed=0)
    assert answer(with_helper(problem, head_start=True, **options)[0]) == answer(solve(problem, **options))


def test_a_helpers_bound_ends_a_search_that_the_lead_could_not_end():
    problem, _ = planted_splits(False)
    result = solve(problem, Member(Claim("unknown", bound=0.0, confirmed_by=("scip",), found_by="scip")), confirm=False)
    assert (result["status"], result["algorithm"], result["confirmed_by"]) == ("optimal", "local_search", ["scip"])


def test_unless_it_must_be_repeatable_anyones_solution_will_do():
    problem = assignment()
    own, other = solve(problem), solve(problem, algorithm="scip")
    assert answer(own) != answer(other)
    said = Claim("feasible", x=point(other), bound=other["objective"], confirmed_by=("scip",), found_by="scip")
    assert answer(solve(problem, Member(said))) == answer(own)
    taken = solve(problem, lead := Member(said), repeatable=False)
    assert (answer(taken), taken["algorithm"]) == (answer(other), "scip")
    assert {"found_by": "scip", "bound_by": "scip"}.items() <= lead.of_kind("progress")[0].items()


@pytest.mark.parametrize(("bound", "status"), [(None, "feasible"), (-1.0, "optimal")])
def test_a_run_that_the_clock_ends_has_the_best_of_all(bound, status):
    problem, x = planted_splits(True, False)
    said = Claim("feasible", x=x, bound=bound, confirmed_by=("scip",), found_by="scip")
    result = solve(problem, Member(said), time_limit=1.5)
    assert (result["status"], result["objective"], result["algorithm"]) == (status, -1, "scip")


@pytest.mark.parametrize("lie", [Claim("infeasible"), Claim("unknown", bound=1e5), Claim("feasible", x=np.zeros(80))])
def test_what_a_helper_gets_wrong_is_overruled(lie):
    problem = assignment()
    lead = Member(replace(lie, confirmed_by=("scip",), found_by="scip"))
    result = solve(problem, lead, repeatable=False)
    assert (result["status"], result["objective"]) == ("optimal", solve(problem)["objective"])


@pytest.mark.parametrize(
    ("options", "seats"), [({}, 3), ({"threads": 2}, 1), ({"threads": 1}, None), ({"node_limit": 5}, None)]
)
def test_it_calls_for_no_more_help_than_it_may_use(options, seats):
    solve(assignment(), lead := Member(), **options)
    assert lead.seats == seats


@pytest.mark.parametrize("algorithm", ["auto", "highs", "scip", "cp_sat", "branch_and_bound"])
@pytest.mark.parametrize("scale", [1, 1e-3])
def test_an_absolute_gap_ends_a_search(algorithm, scale):
    problem = market_split()
    problem["c"] = [scale * cost for cost in problem["c"]]
    result = solve(problem, algorithm=algorithm, absolute_gap=150 * scale, confirm=False)
    assert (result["status"], result["stopped_by"]) == ("feasible", "gap")
    assert 0 < result["objective"] - result["bound"] <= 150 * scale * (1 + 1e-9)


@pytest.mark.parametrize("seat", [2, 6])
def test_neighbourhood_search_improves_the_shared_solution(seat):
    request, optimum = request_for(problem := assignment(6, 30)), solve(assignment(6, 30))["objective"]
    poor = solve(problem, algorithm="highs", gap=1e9, confirm=False)
    helper, lead = Member(Claim("feasible", x=point(poor))), Member()
    helper.others, found = [lead], []

    def has_optimum():
        found.extend(news(lead))
        return any(request.problem.value_of(claim.x) == optimum for claim in found)

    helper.cancelled = has_optimum
    help_with(request, helper, seat)
    assert poor["objective"] > optimum
    assert has_optimum()
    assert {(claim.found_by, claim.bound) for claim in found} == {("neighbourhood_search", None)}


def test_where_highs_leads_the_first_helper_proves_the_leads_solution():
    request, alone = request_for(assignment(spare=1.1)), solve(assignment(spare=1.1))
    assert lineup_for(request.problem, request.options, risk_of(request.problem)).helpers[0].witness == "highs"
    helper, lead = Member(Claim("feasible", x=point(alone))), Member()
    helper.others = [lead]
    help_with(request, helper, 1)
    said = news(lead)
    assert {(claim.found_by, claim.x) for claim in said} == {("highs", None)}
    assert said[-1].bound == pytest.approx(alone["objective"])
