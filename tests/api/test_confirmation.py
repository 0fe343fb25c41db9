"""The option `confirm` and the field `confirmed_by`, through a live service."""

import pytest

from tests.api.models import HALF, NEEDS_TWO_ENGINES
from tests.support.models import BREWERY, EXAMPLES

CRATES = (EXAMPLES / "crates.lp").read_bytes()


@pytest.mark.parametrize(
    ("problem", "parameters", "expected"),
    [
        (CRATES, {}, ("optimal", "branch_and_bound", "tolerance", ["proof"])),
        (CRATES, {"exact": True}, ("optimal", "branch_and_bound", "exact", ["proof"])),
        (CRATES, {"algorithm": "scip"}, ("optimal", "scip", "tolerance", ["proof"])),
        (CRATES, {"confirm": False}, ("optimal", "highs", "solution", ["highs"])),
        (CRATES, {"confirm": False, "algorithm": "scip"}, ("optimal", "scip", "solution", ["scip"])),
        (HALF, {}, ("infeasible", "branch_and_bound", "tolerance", ["proof"])),
        (NEEDS_TWO_ENGINES, {"threads": 1}, ("optimal", "cp_sat", "solution", ["cp_sat", "highs"])),
    ],
    ids=range(7),
)
def test_a_result_says_who_established_its_verdict(api, problem, parameters, expected):
    result = api.solve(problem, **parameters)
    assert (result["status"], result["algorithm"], result["checked"], result["confirmed_by"]) == expected


def test_an_lp_needs_no_confirmation(api):
    result = api.solve(BREWERY, algorithm="scip")
    assert (result["objective"], result["algorithm"], result["checked"]) == (pytest.approx(800), "scip", "tolerance")
    assert "confirmed_by" not in result


def test_the_option_holds_for_each_problem_of_a_batch(api):
    body = {"problems": [NEEDS_TWO_ENGINES] * 2, "options": {"confirm": False}}
    job = api.post("/v1/batches?wait=60", json=body).json()
    assert job["options"]["confirm"] is False
    assert [result["confirmed_by"] for result in job["results"]] == [["cp_sat"]] * 2


def test_an_algorithm_with_no_search_refuses_the_option(api):
    reply = api.send_problem(BREWERY, algorithm="simplex", confirm=False)
    assert (reply.status_code, reply.json()["errors"][0]["parameter"]) == (422, "confirm")
