"""Certificates that an earlier checker misjudged, through the installed command."""

import csv

import pytest

from tests.proofs.commands import SAMPLES
from tests.support.live import farkas

SAYS = {
    "cancelling_duals.json": "in rationals, the optimum is 0",
    "cancelling_farkas.json": "in rationals, the model has a point",
    "long_ray.json": "row 'r0' may stop its ray",
    "stated_objective.json": "the stated objective is not the one that the evidence shows, which is 6",
    "semicontinuous_mark.json": "the bound that the duals give is not the objective",
    "plain.json": "Proved: the optimal objective is 6.",
    "rounded.json": "which is no proof: the optimal objective is about 0.333333333333333.",
    "solution_cutoff.vipr": "Proved: the optimal objective is 1,",
}
CASES = list(csv.DictReader((SAMPLES / "expected.csv").read_text().splitlines()))


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["file"])
def test_a_true_one_is_accepted_and_a_false_one_is_rejected_at_its_failing_step(case):
    run, holds = farkas("verify", SAMPLES / case["file"]), case["holds"] == "true"
    assert (run.returncode, run.stdout.startswith("Rejected: "), run.stderr) == (int(not holds), not holds, "")
    assert SAYS[case["file"]] in run.stdout
