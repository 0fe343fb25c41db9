"""`farkas verify` accepts what the service writes, and says no more than it verified."""

import json
from itertools import product

import pytest

from tests.awkward.models import awkward_model
from tests.fuzzing.structure import HUGE
from tests.proofs.commands import SAMPLES, certificate_of, run_verify, sample
from tests.support.models import EXAMPLES

PROOF = (SAMPLES / "solution_cutoff.vipr").read_text()
OFF_OR_ON = {"sense": "min", "c": [1], "col_lower": [5], "col_upper": [9], "semicontinuous": [True]}


def assert_its_certificates_verify(problem):
    for format, exact in (("json", False), ("json", True), ("vipr", True)):
        content, result = certificate_of(problem, format, exact=exact)
        if content is None:
            assert (result["status"], format, exact) in (("infeasible", "json", False), ("unbounded", "vipr", True))
            continue
        for file in (None, problem):
            code, output = run_verify(content, *["--exact"] * exact, problem=file)
            assert (code, result["status"] in output) == (0, True), output


@pytest.mark.parametrize("seed", range(48))
def test_the_certificates_of_an_awkward_model_verify(seed):
    assert_its_certificates_verify(awkward_model(seed)[1])


@pytest.mark.parametrize("whole", [False, True])
@pytest.mark.parametrize("bounds", [(2, 5), (-3, 4), (0, 4), (-5, -2), (2, None), (None, -2), (0.2, 0.8)], ids=str)
def test_the_certificates_of_a_semicontinuous_model_verify(bounds, whole):
    columns = {"col_lower": [bounds[0], 0], "col_upper": [bounds[1], 0.25], "integer": [whole, False]}
    for sense, (lower, upper) in product(("min", "max"), ((1, None), (None, -1), (-0.5, 1.5))):
        rows = {"A": [[1, 1]], "row_lower": [lower], "row_upper": [upper]}
        assert_its_certificates_verify(
            {"sense": sense, "c": [1, 3], "offset": 0.1, "semicontinuous": [True, False]} | rows | columns
        )


def test_a_search_without_a_record_certifies_only_its_solution():
    content, result = certificate_of((EXAMPLES / "workshop.lp").read_bytes())
    assert (result["status"], result["checked"]) == ("optimal", "tolerance")
    head = json.loads(content)
    assert (head["status"], head["checked"], head["bound"]) == ("feasible", "solution", None)
    assert run_verify(content)[1].splitlines()[:2] == [
        "Proved: a solution has the objective 2181.",
        "The certificate does not show that this solution is optimal.",
    ]
    for more in ({"bound": "2181"}, {"bound": "2181", "status": "optimal"}):
        assert run_verify(head | more)[0] == run_verify(head | more | {"duals": ["0"] * 3})[0] == 1


@pytest.mark.parametrize("checked", ["exact", "tolerance"])
def test_a_row_cannot_pass_for_the_range_of_a_semicontinuous_variable(checked):
    """Both say x ≥ 5, but only the row forbids 0."""
    content = sample("semicontinuous_mark.json") | {"checked": checked, "duals": ["1"]}
    content |= {"x": ["5" if checked == "exact" else "5.0000000000001"]}
    content["problem"] |= {"row_lower": ["5"], "row_upper": [None]}
    assert run_verify(content, problem=OFF_OR_ON | {"A": [[1]], "row_lower": [5]})[0] == 0
    code, output = run_verify(content, problem=OFF_OR_ON)
    assert (code, output) == (1, "Rejected: the proof has a constraint that the model does not.\n")


@pytest.mark.parametrize("change", [{"semicontinuous": [False]}, {"col_lower": [4]}, {"col_upper": [None]}], ids=str)
def test_the_marks_and_ranges_must_be_those_of_the_file(change):
    code, output = run_verify(certificate_of(OFF_OR_ON)[0], problem=OFF_OR_ON | change)
    assert (code, "other semi-continuous variables" in output) == (1, True)


def test_a_proof_without_the_mark_is_about_another_model():
    assert run_verify(certificate_of(OFF_OR_ON | {"semicontinuous": [False]})[0], problem=OFF_OR_ON)[0] == 1


@pytest.mark.parametrize(
    "changes",
    [
        {"cut L 0": "cut L -1"},
        {"INT 1\n0": "INT 0"},
        {"min\n1 0 1": "min\n1 0 1/2", "range 1 1": "range 1/2 1/2", "cut L 0": "cut L -1/2"},
        {"SOL 1\nbest 1 0 1": "SOL 0", "range 1 1": "range 1 inf"},
    ],
    ids=["too deep", "continuous", "fractional cost", "no solution"],
)
def test_a_cutoff_goes_one_below_a_listed_solution_only_if_the_objective_is_whole(changes):
    text = PROOF
    for old, new in changes.items():
        text = text.replace(old, new)
    code, output = run_verify(text.encode())
    assert (code, output.startswith("Rejected: derivation cut ")) == (1, True), output


def test_a_cutoff_cannot_prove_a_bound_beyond_its_solution():
    text = PROOF.replace("range 1 1", "range 2 inf").replace("low G 1 OBJ { lin 1 2 1 }", "low G 2 OBJ { lin 1 3 1 }")
    assert "a solution is better than the bound 2" in run_verify(text.encode())[1]


@pytest.mark.parametrize(("value", "shown"), [(HUGE, "1e+400"), (f"1/{HUGE}", "1e-400")], ids=["huge", "tiny"])
def test_an_objective_beyond_doubles_is_shown_as_it_is(value, shown):
    content = sample("plain.json") | {"objective": value, "bound": value, "x": [value], "duals": ["1"]}
    content["problem"] |= {"c": ["1"], "row_lower": [value]}
    assert run_verify(content)[1].startswith(f"Proved: the optimal objective is about {shown}.")


def test_exact_refuses_a_rounded_certificate_and_says_how_to_get_another():
    code, output = run_verify(sample("rounded.json"), "--exact")
    assert (code, "row 'r0'" in output, "solve with exact" in output) == (1, True, True)
