"""Helpers prove subtrees, and the proof that results is as good as one that the lead made alone."""

import os
import threading
import time
from itertools import count

import pytest

from farkas import spooling
from farkas.checks.vipr import verify_vipr
from farkas.integer.proof import excerpts
from farkas.integer.search import lending
from farkas.solving.helping import help_with
from farkas.spooling import Spooled
from tests.proofs.structured import model, optimum_by_scipy
from tests.support.models import market_split, request_for, solve
from tests.team.crews import Member

OPTIONS = {"algorithm": "branch_and_bound", "exact": True, "time_limit": 600}


class Lossy(Member):
    """Every third note is lost."""

    def __init__(self):
        self.said = count()
        super().__init__()

    def say(self, topic, note):
        if next(self.said) % 3 != 1:
            super().say(topic, note)

    def proof(self, pieces):
        self.vipr = b"".join(pieces)


@pytest.fixture
def patient_lead(monkeypatch):
    """It waits for its helper, so that the outcome does not depend on who is quicker."""
    look = lending.Lender.between_nodes

    def between_nodes(lender):
        look(lender)
        deadline = time.monotonic() + 60
        while lender.tree.solver.nodes > 3 and lender.subtrees < 5 and time.monotonic() < deadline:
            if lender._helpers and not any(each.holds for each in lender._helpers.values()):
                break
            time.sleep(0.005)
            look(lender)

    monkeypatch.setattr(lending.Lender, "between_nodes", between_nodes)
    for name, value in (("_LEAST_DEPTH", 1), ("_LOOK_EVERY", 0), ("_REPEAT_EVERY", 0.02), ("_SILENCE", 600)):
        monkeypatch.setattr(lending, name, value)
    monkeypatch.setattr("farkas.integer.search.borrowing._REPEAT_EVERY", 0.02)
    monkeypatch.setattr(excerpts, "EXCERPT_BYTES", 500)


def helped(problem):
    lead, helper = Lossy(), Lossy()
    lead.others, helper.others = [helper], [lead]
    thread = threading.Thread(target=help_with, args=(request_for(problem, **OPTIONS), helper, 1))
    thread.start()
    try:
        return solve(problem, lead, **OPTIONS), lead.vipr
    finally:
        helper.is_over = True
        thread.join()


@pytest.mark.parametrize("problem", [market_split(3), model(0), model(5), model(7)])
def test_a_helpers_lines_make_a_proof_that_holds_though_notes_are_lost(problem, patient_lead):
    result, vipr = helped(problem)
    assert (result["status"], result["checked"]) == ("optimal", "exact")
    assert result["stats"]["subtrees_by_helpers"] > 0
    proved = verify_vipr([vipr])
    assert proved.lower == proved.upper
    assert result["objective"] == pytest.approx(
        optimum_by_scipy({"col_lower": [0] * len(problem["c"]), **problem}), abs=1e-6
    )
    assert result["solution"] == solve(problem, **OPTIONS)["solution"]


def test_a_better_solution_after_a_loan_makes_the_lead_begin_again_alone(patient_lead, monkeypatch):
    raise_if_diverged = lending.Lender.raise_if_diverged

    def with_other_value(lender):
        lender._value = None if lender.subtrees else lender._value
        raise_if_diverged(lender)

    monkeypatch.setattr(lending.Lender, "raise_if_diverged", with_other_value)
    result, _ = helped(market_split(3))
    assert (result["status"], result["checked"]) == ("optimal", "exact")
    assert "subtrees_by_helpers" not in result["stats"]


def test_a_helper_that_vanishes_costs_only_its_help(monkeypatch):
    monkeypatch.setattr(lending, "_LOOK_EVERY", 0)
    lead = Lossy()
    lead.others = [lead]
    lending.send(lead, {"helper": "gone", "number": 1, "subtrees": []})
    lead.others = []
    result = solve(market_split(3), lead, **OPTIONS)
    assert (result["status"], result["checked"], result["stats"]["subtrees_by_helpers"]) == ("optimal", "exact", 0)


@pytest.mark.parametrize("is_disk_full", [False, True])
def test_a_long_text_leaves_memory_unless_the_disk_is_full(is_disk_full, monkeypatch):
    monkeypatch.setattr(spooling, "_IN_MEMORY", 10)
    if is_disk_full:
        monkeypatch.setattr(Spooled, "_file", lambda _: os.open("/dev/full", os.O_WRONLY))
    pieces = [b"first\n", b"second\n", b"", b"third\n"]
    text = Spooled(pieces)
    assert (list(text), list(text), text.size) == (pieces, pieces, 19)
    assert (b"third\n" in text._pieces) == is_disk_full
