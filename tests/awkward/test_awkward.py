"""A slice of `make awkward`."""

import json
from functools import partial

import pytest

from benchmarks.bare_engines import by_highs, by_scip
from farkas.batches.stacking import solve_plain_ones
from tests.awkward.judge import outcome
from tests.awkward.models import FAMILIES, among_plain_ones, awkward_model
from tests.awkward.trial import ours, trial
from tests.support.models import solve

pytestmark = pytest.mark.long
# Each had a wrong answer while rounding noise was forgiven on every model that is not small.
DECIDED_BY_NOISE = (297, 389, 520, 707, 889, 915, 937, 1096, 1225, 1384, 1477)


def test_small_models_are_all_answered_rightly():
    assert trial(ours("auto", "branch_and_bound"), range(150 * len(FAMILIES))).misses == []


def test_they_are_proved_to_the_last_digit():
    assert trial(ours("branch_and_bound", exact=True), range(30 * len(FAMILIES))).misses == []


def test_they_are_answered_rightly_as_part_of_a_larger_model():
    seeds = [*range(10 * len(FAMILIES)), *DECIDED_BY_NOISE]
    assert trial(ours("auto", "branch_and_bound"), seeds, make=among_plain_ones).misses == []


@pytest.mark.parametrize("algorithm", ["highs", "scip", "interior_point", "simplex", "clarkson", "seidel"])
def test_an_algorithm_by_name_may_give_up_but_is_never_wrong(algorithm):
    kinds = ("lp", "ilp", "milp") if algorithm in ("highs", "scip") else ("lp",)
    seeds = [seed for seed, (_, kind) in enumerate(list(FAMILIES.values()) * 40) if kind in kinds]
    counts = trial(ours(algorithm), seeds).counts[algorithm]
    assert counts["wrong"] == 0
    assert counts["right"] > 0.8 * len(seeds)


def test_cp_sat_gives_no_wrong_verdict_even_unconfirmed():
    seeds = [seed for seed in range(10 * len(FAMILIES)) if any(awkward_model(seed)[1]["integer"])]
    solver = partial(solve, algorithm="cp_sat", confirm=False, time_limit=3)
    counts = trial({"cp_sat": solver}, seeds).counts["cp_sat"]
    assert counts["wrong"] == 0
    assert counts["right"] > 0.3 * len(seeds)


def test_a_stacked_batch_answers_only_what_it_can_prove():
    seeds = [seed for seed, (_, kind) in enumerate(list(FAMILIES.values()) * 400) if kind == "lp"]
    models = [awkward_model(seed)[1:] for seed in seeds]
    texts = [json.dumps({key: problem[key] for key in problem if key != "integer"}).encode() for problem, _ in models]
    answers = solve_plain_ones(texts)
    assert len(answers) > 200
    assert {outcome(*models[k], json.loads(answer)) for k, answer in answers.items()} == {"right"}


@pytest.mark.parametrize(
    ("change", "verdict"),
    [
        ({}, "right"),
        ({"status": "feasible"}, "undecided"),
        ({"status": "infeasible"}, "called infeasible"),
        ({"bound": 1.01}, "the bound is"),
        ({"objective": 0.99}, "the objective is not"),
        ({"solution": {"x": [0.99]}}, "not whole"),
        ({"solution": {"x": [0]}}, "violates a row"),
    ],
)
def test_the_judge_sees_each_kind_of_fault(change, verdict):
    bounds = {"row_lower": [0.5], "row_upper": [None], "col_lower": [0], "col_upper": [3]}
    problem = {"sense": "min", "c": [1], "A": [[1]], "integer": [True], **bounds}
    assert verdict in outcome(problem, ("optimal", 1), solve(problem) | change)


def test_the_judge_takes_the_answers_of_the_benchmarks_peers():
    counts = trial({"highs": by_highs, "scip": by_scip}, range(len(FAMILIES))).counts
    assert min(counts[name]["right"] for name in ("highs", "scip")) > len(FAMILIES) / 2
