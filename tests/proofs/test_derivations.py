"""Each step of the search is in the proof, and the proof is about that model alone."""

import copy
import random
from collections import Counter
from fractions import Fraction

import numpy as np
import pytest

from farkas.checks.refuted import Refuted
from farkas.checks.vipr import verify_vipr
from farkas.integer.divisibility import objective_lattice
from farkas.integer.proof.bounds import Bounds
from farkas.integer.proof.cliques import Cliques
from farkas.integer.proof.document import document
from farkas.integer.proof.facts import Proof, Unfounded
from farkas.integer.proof.folding import Fold
from farkas.integer.proof.recorder import Recorder
from farkas.integer.proof.rows import Rows
from farkas.integer.search.proving import proved
from farkas.monitor import Monitor, Observer
from farkas.options import EngineOptions
from tests.proofs.commands import run_verify
from tests.proofs.structured import FAMILIES, model, optimum_by_scipy
from tests.support.models import market_split, request_for, solve

STEPS = {
    Rows: ("_cut", "_lesson", "_tightened"),
    Cliques: ("_by_row", "_by_probe"),
    Fold: ("_folded",),
    Bounds: ("group", "_derive"),
    Recorder: ("enclose", "close_by_conflict", "fixed_by_costs"),
}


def proof_of(problem, is_scouted=False):
    """With no scout, solutions come while the search runs."""
    guess = np.array(solve(problem)["solution"]["x"]) if is_scouted else None
    options = EngineOptions(time_limit=3600)
    record = Recorder(request_for(problem).problem, monitor := Monitor(options))
    claim = proved(record, options, monitor, guess, is_best=is_scouted)
    return claim, b"".join(claim.proof)


def test_every_kind_of_step_is_proved_at_the_first_try(monkeypatch):
    taken = Counter()

    def counted(name, step):
        def call(*arguments):
            outcome = step(*arguments)
            taken[name] += outcome is not False
            return outcome

        return call

    for owner, names in STEPS.items():
        for name in names:
            monkeypatch.setattr(owner, name, counted(name, getattr(owner, name)))
    monkeypatch.setattr(Unfounded, "__init__", lambda self: taken.update(["unfounded"]))
    for seed in range(9 * len(FAMILIES)):
        claim, text = proof_of(problem := model(seed), is_scouted=seed // len(FAMILIES) % 3 == 0)
        assert (claim.status, float(claim.bound)) == ("optimal", pytest.approx(optimum_by_scipy(problem), 1e-7)), seed
        assert run_verify(text, problem=problem)[1].startswith("Proved: the optimal"), seed
        taken["sol"] += b"{ sol }" in text
    assert set(+taken) == {"sol", *(name for names in STEPS.values() for name in names)}


def loosened(problem, generator):
    """Its sides stay as many, so that the constraints keep their numbers."""
    looser, k = copy.deepcopy(problem), generator.randrange(len(problem["A"]))
    j = generator.choice([j for j, a in enumerate(problem["A"][k]) if a])
    match generator.randrange(4):
        case 0:
            looser["integer"] = [whole and generator.random() < 0.7 for whole in problem["integer"]]
        case 1:
            looser["A"][k][j] *= generator.choice((0, 0.5, 2))
        case 2:
            looser["col_lower"][j] = -1.0
        case _:
            for side in ("row_lower", "row_upper"):
                looser[side][k] = None if problem[side][k] is None else problem[side][k] + 1
    return looser


def with_model(text, problem):
    """The same claim, solution and derivations, under another model."""
    program = request_for(problem).problem
    proof = Proof(program)
    head = next(iter(document(program, proof.assume({}, 1, 1), None)))
    return head[: head.index(b"RTP ")] + b"RTP range " + text[text.index(b"RTP range ") + 10 :]


def without_solution(text, sense):
    """The derivations alone must then give it away. One that rests on the solution cannot do without it."""
    if b"{ sol }" in text:
        return text
    head, rest = text.split(b"RTP range ")
    bound = rest.split()[0]
    return (
        head
        + b"RTP range "
        + (bound + b" inf" if sense == "min" else b"-inf " + bound)
        + b"\nSOL 0\n"
        + rest[rest.index(b"DER ") :]
    )


@pytest.mark.parametrize("family", range(len(FAMILIES)), ids=[each.__name__ for each in FAMILIES])
def test_no_proof_holds_for_a_model_that_has_a_better_solution(family):
    by_derivation = 0
    for seed in range(family, 3 * len(FAMILIES), len(FAMILIES)):
        (claim, text), generator = (
            proof_of(problem := model(seed), is_scouted=seed < len(FAMILIES)),
            random.Random(seed),
        )
        text, sign = without_solution(text, problem["sense"]), 1 if problem["sense"] == "min" else -1
        assert not verify_vipr([with_model(text, problem)]).infeasible
        enough = by_derivation + 3
        for looser in (loosened(problem, generator) for _ in range(30) if by_derivation < enough):
            if sign * (float(claim.bound) - optimum_by_scipy(looser)) > 1e-3:
                with pytest.raises(Refuted) as refusal:
                    verify_vipr([with_model(text, looser)])
                by_derivation += str(refusal.value).startswith("derivation")
    assert by_derivation >= 3


def test_a_proof_holds_only_what_it_uses_and_says_when_to_forget_it():
    for seed in range(len(FAMILIES)):
        *earlier, last = [line.split() for line in proof_of(model(seed))[1].split(b"\nDER ")[1].splitlines()[1:]]
        assert earlier and all(int(words[0][1:]) < int(words[-1]) <= int(last[0][1:]) for words in earlier)


def test_a_cut_from_rows_that_nearly_cancel_is_derived(monkeypatch):
    """The noise that they left on a column was multiplied by its bound."""
    monkeypatch.setattr(Unfounded, "__init__", lambda self: pytest.fail("a step did not hold"))
    rows = {"A": [[7.999997, 7.000003, -6.999999], [8.000002, 6.999998, -6.999997]]}
    rows |= {"row_lower": [15.999997, 16.000005], "row_upper": [15.999997, 16.000005]}
    columns = {"col_lower": [0, -1e10, 0], "col_upper": [2, None, 1], "integer": [True, False, True]}
    assert proof_of({"sense": "max", "c": [8, 6, -5], **rows, **columns})[0].status == "infeasible"


def test_a_deduction_that_fails_in_rationals_is_done_without(monkeypatch):
    def fail(*arguments):
        raise Unfounded

    monkeypatch.setattr(Rows, "_cut", fail)
    claim, text = proof_of(problem := model(2))
    assert (claim.stats["cuts"], float(claim.bound)) == (0, pytest.approx(optimum_by_scipy(problem), 1e-7))
    assert run_verify(text, problem=problem)[0] == 0


def test_whole_numbers_that_doubles_cannot_tell_apart():
    huge = 2**70
    rows = {"A": [[2, 3], [1, -1]], "row_lower": [None, "1/2"], "row_upper": [str(5 * huge + 6), None]}
    result = solve({"type": "ilp", "sense": "max", "c": [3, 5], **rows}, algorithm="branch_and_bound", exact=True)
    assert result["exact"]["x"] == [str(huge + 3), str(huge)]


def test_a_cancel_gives_the_range_that_was_proved(monkeypatch):
    class Impatient(Observer):
        nodes = 0

        def event(self, encoded):
            self.nodes += b'"node"' in encoded

        def cancelled(self):
            return self.nodes > 30

    problem = market_split() | {"offset": "1/3"}
    monkeypatch.setattr("farkas.integer.search.driver._SCOUTING_SHARE", 0.0)
    result = solve(problem, Impatient(), algorithm="branch_and_bound", exact=True, trace="steps", time_limit=3600)
    assert (result["checked"], result["stopped_by"]) == ("exact", "cancelled")
    assert Fraction(result["exact"]["bound"]) == pytest.approx(1 / 3)


def test_the_objective_moves_in_steps_through_an_equation():
    lattice = objective_lattice(request_for(problem := model(5)).problem)
    assert lattice.grain > 0 and len(lattice.equations) == 2
    for sense, costs in (("min", problem["c"]), ("max", [-cost for cost in problem["c"]])):
        result = solve(
            turned := problem | {"sense": sense, "c": costs}, exact=True, node_limit=3, algorithm="branch_and_bound"
        )
        steps = (abs(Fraction(result["exact"]["bound"])) - lattice.shift) / lattice.grain
        assert (result["checked"], steps.denominator) == ("exact", 1)
        assert abs(result["bound"]) <= abs(optimum_by_scipy(turned)) + 1e-6
        assert proof_of(turned)[0].status == "optimal"
