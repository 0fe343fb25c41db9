"""`exact`, `start`, certificates and formulation files of the classic problems, against brute force."""

import base64
import copy
import json
import random
from dataclasses import replace
from fractions import Fraction

import highspy
import networkx as nx
import numpy as np
import pytest

from farkas import solving
from farkas.admission.admitting import read_request
from farkas.any_problem import pack, unpack
from farkas.catalogue import algorithms_for
from farkas.certificates.writing import as_json
from farkas.checks.model import model_of
from farkas.checks.refuted import Refuted
from farkas.checks.vipr import verify_vipr
from farkas.classic.base.formulation import rows, with_more
from farkas.classic.base.showing import by_evidence, by_proof
from farkas.classic.kinds import KINDS, checker_of
from farkas.classic.tsp.distances import distances
from farkas.classic.tsp.least_trees import least_steps
from farkas.errors import InputError
from farkas.formats.json_problems import read_json_problem
from farkas.formats.writing import write_problem
from farkas.monitor import Stopped
from tests.classic.families import MAXIMIZED
from tests.classic.test_guarantees import EVERY, SEEDS, has_hard_clauses, instance
from tests.proofs.commands import certificate_of, run_verify
from tests.support.models import EXAMPLES, request_for, solve

HAVE_MANY_ROWS = {"tsp", "feedback_vertex_set", "steiner_forest"}
EVIDENCE = {
    *("trivial", "dual", "cliques", "cycles", "odd_sets", "moats", "cut", "lengths", "price", "loads", "volume"),
    *("large_items", "prices", "spanning_tree", "one_tree", "assignment", "directed_moats", "vipr"),
}
# For the kinds of evidence that random small problems seldom need.
RARE = [
    {"type": "bin_packing", "capacity": 10, "items": [4] * 5 + [3]},
    {"type": "bin_packing", "capacity": 10, "items": [4] * 5},
    {"type": "bin_packing", "capacity": 9, "items": [5, 5, 5]},
    {"type": "tsp", "distances": [[0, 1, 9, 7], [8, 0, 2, 9], [9, 7, 0, 3], [4, 9, 8, 0]]},
    {"type": "tsp", "metric": "euc", "cities": [[0, 0], [0, 7], [9, 9], [4, 3], [12, 1]]},
    {
        "type": "tsp",
        "distances": [
            [0 if i == j else 1 if (i < 3) == (j < 3) else 2 + 9 * (i % 3 != j % 3) for j in range(6)] for i in range(6)
        ],
    },
    {"type": "feedback_vertex_set", "edges": [[a, b] for a in range(5) for b in range(a)]},
    {"type": "steiner_forest", "edges": [[k, (k + 1) % 6, 2] for k in range(6)], "pairs": [[0, 3], [1, 4]]},
]


def is_irrational(problem):
    return request_for(problem, exact=True).problem.inexactness


def assert_true(type, certificate, optimum):
    sign, slack = -1 if type in MAXIMIZED else 1, 1e-9 * max(1, abs(optimum or 0))
    assert (certificate["status"] == "infeasible") == (optimum is None)
    if certificate["objective"] is not None:
        assert sign * (Fraction(certificate["objective"]) - optimum) >= -slack
    if certificate["bound"] is not None:
        assert sign * (Fraction(certificate["bound"]) - optimum) <= slack


@pytest.mark.parametrize("type", KINDS)
@pytest.mark.parametrize("algorithm", ["auto", "ilp"])
def test_exact_proves_the_optimum(type, algorithm):
    for seed in SEEDS[:: 1 if algorithm == "auto" else 3]:
        problem, optimum = instance(type, seed)
        content, result = certificate_of(problem, exact=True, algorithm=algorithm)
        assert result["status"] == ("infeasible" if optimum is None else "optimal"), (seed, result)
        assert (result["checked"] == "exact") == (not is_irrational(problem)), (seed, result)
        assert_true(type, certificate := json.loads(content), optimum)
        code, said = run_verify(content, problem=problem)
        assert code == 0, (seed, said)
        if result["checked"] == "exact":
            assert said.startswith("Proved: the " + ("problem is infeasible" if optimum is None else "optimal"))
            assert certificate["objective"] == result["exact"]["objective"] == result["exact"]["bound"]
        else:
            assert "floating point" in result["warnings"][-1]
            assert (said.startswith("Confirmed"), run_verify(content, "--exact")[0]) == (True, 1)
        if "vipr" in certificate:
            assert run_verify(certificate["vipr"].encode(), problem=problem)[1].startswith(said.partition("\n")[0])


@pytest.mark.parametrize(("type", "name"), EVERY)
def test_every_algorithm_gets_a_certificate(type, name):
    for seed in SEEDS[::4]:
        problem, optimum = instance(type, seed)
        if not has_hard_clauses(problem):
            content, result = certificate_of(problem, exact=seed % 8 == 0, algorithm=name)
            assert_true(type, certificate := json.loads(content), optimum)
            code, said = run_verify(content, problem=problem)
            assert code == 0, (seed, said)
            assert ("keeps its guarantee" in said) == ("guarantee" in certificate)
            if (
                name in ("primal_dual", "double_tree")
                and result["checked"] == "exact"
                and result["status"] == "optimal"
            ):
                assert "guarantee" in certificate or optimum == 0 or result["guarantee"]["ratio"] < 1


def places_in(value, path=()):
    members = value.items() if isinstance(value, dict) else enumerate(value) if isinstance(value, list) else ()
    for key, member in members:
        yield value, key
        yield from places_in(member, (*path, key))


def damaged(certificate, rng):
    """Its solution or its evidence, with some entry changed, copied or dropped."""
    certificate = copy.deepcopy(certificate)
    parts = {name: certificate[name] for name in ("solution", "bound_evidence") if name in certificate}
    for _ in range(rng.randint(0, 3)):
        places = [(holder, key) for holder, key in places_in(parts) if holder is not parts and key != "kind"]
        if not places:
            break
        (holder, key), (other, at) = rng.choice(places), rng.choice(places)
        if rng.random() < 0.25:
            del holder[key]
        elif isinstance(holder[key], float):
            holder[key] = rng.choice([holder[key] * rng.uniform(0, 3), holder[key] + rng.randint(-2, 9), 1e300, -1e300])
        else:
            holder[key] = not holder[key] if isinstance(holder[key], bool) else copy.deepcopy(other[at])
    return certificate


def most_that_passes(certificate):
    """What the checker makes of the evidence, whatever the certificate states."""
    problem = read_json_problem(certificate["problem"], None, ())
    try:
        solution = problem.solution_in(certificate["solution"])
        if "vipr" in certificate:
            return by_proof(checker_of(problem, True), solution, verify_vipr([certificate["vipr"].encode()]))
        return by_evidence(checker_of(problem, True), solution, certificate["bound_evidence"])
    except (Refuted, ValueError):
        return None


def test_no_damage_to_any_kind_of_evidence_shows_a_false_claim():
    rng, kinds, survivors = random.Random(0), set(), 0
    cases = [instance(type, seed) for type in KINDS for seed in SEEDS[:6]]
    cases += [(problem, solve(problem)["objective"]) for problem in RARE]
    for problem, optimum in cases:
        if optimum is None or has_hard_clauses(problem) or is_irrational(problem):
            continue
        type, sign = problem["type"], -1 if problem["type"] in MAXIMIZED else 1
        simplest = list(algorithms_for(type))[2:3] if "distances" not in problem else []
        for name in ("auto", *simplest):
            certificate = json.loads(certificate_of(problem, exact=True, algorithm=name)[0])
            kinds.add(certificate["bound_evidence"]["kind"])
            for _ in range(12):
                if shown := most_that_passes(forged := damaged(certificate, rng)):
                    assert sign * (shown.bound - optimum) <= 1e-9 and sign * (shown.objective - optimum) >= -1e-9, (
                        forged
                    )
                    survivors += 1
            beyond = str(Fraction(optimum) + sign * Fraction(1, 1000))
            for claim in ({"bound": beyond}, {"objective": str(2 * Fraction(optimum) - Fraction(beyond))}):
                assert run_verify(damaged(certificate, rng) | claim)[0] == 1
            promise = {"ratio": 1 - sign / 1000, "additive": 0}
            assert run_verify(certificate | {"guarantee": promise})[0] == (optimum != 0)
    assert kinds == EVIDENCE
    assert survivors > 500


@pytest.mark.parametrize("type", sorted(HAVE_MANY_ROWS))
def test_a_proof_may_use_only_rows_that_every_solution_meets(type):
    """A row that cuts off the optimum would give a sound VIPR proof of a false bound."""
    rng, forged = random.Random(1), 0
    for seed in SEEDS[:12]:
        problem, optimum = instance(type, seed)
        if not optimum or is_irrational(problem):
            continue
        given, best = request_for(problem).problem, solve(problem)["solution"]
        formulation = checker_of(given).formulation()
        x = formulation.encode(given.solution_in(best))
        for _ in range(20):
            terms = np.array([[rng.random() < rng.choice((0.3, 0.8)) for _ in x]], dtype=float)
            side = {"upper": (terms @ x)[0] - 1} if rng.random() < 0.5 else {"lower": (terms @ x)[0] + 1}
            if type != "steiner_forest" or "lower" in side:
                with pytest.raises(Refuted, match="does not follow"):
                    formulation.require_relaxed_by(model_of(with_more(formulation.program, [rows(terms, **side)])))
                forged += 1
    assert forged > 40


def test_a_certificate_is_about_one_problem():
    problem = {"type": "knapsack", "capacity": 7, "items": [{"profit": w + 1, "weight": w} for w in (2, 4, 6)]}
    content, _ = certificate_of(problem, exact=True)
    certificate = json.loads(content)
    assert "another knapsack" in run_verify(content, problem=problem | {"capacity": 8})[1]
    assert "does not follow" in run_verify(certificate["vipr"].encode(), problem=problem | {"capacity": 8})[1]
    certificate["problem"]["capacity"] = 8
    assert run_verify(certificate)[0] == 1


@pytest.mark.parametrize(
    "problem",
    [
        {"type": "bin_packing", "capacity": 1, "items": ["1/3"] * 3},
        b"2\n1\n0.50000000000000000001\n0.5\n",
        b"2\n1\n1e-400\n1\n",
    ],
)
def test_a_number_that_no_double_spells_is_not_proved_about(problem):
    result = solve(problem, exact=True, type="bin_packing")
    assert result["checked"] == "tolerance"
    assert "none is exactly" in result["warnings"][-1]
    certificate = {"type": "bin_packing"} | request_for(problem, type="bin_packing").problem.as_json()
    assert run_verify(certificate_of(certificate)[0], problem=problem)[1].startswith("Confirmed")


def test_exact_refuses_a_fit_that_only_the_tolerance_allows():
    items = [{"profit": 1, "weight": weight} for weight in (0.30000000000000004, 0.7)]
    result = solve({"type": "knapsack", "capacity": 1, "items": items}, exact=True)
    assert (result["status"], result["exact"]["objective"]) == ("optimal", "1")


@pytest.mark.parametrize(
    "metric", ["euc", "ceil", "att", "man", "max", "geo", "great_circle", "euclidean", "manhattan"]
)
def test_a_tree_bounds_a_tour_as_the_shortest_one_does_and_no_other_tree_more(metric):
    rng = np.random.default_rng(0)
    for n in (2, 3, 17, 64, 150):
        points = (rng.normal(size=(n, 2)) * rng.choice([0.1, 5], (n, 1)) + rng.choice([0, 40], (n, 2))).round(1)
        problem = request_for({"type": "tsp", "metric": metric, "cities": points.tolist()}).problem
        cities, penalties = np.arange(n), rng.normal(size=n) * rng.choice([0, 3])
        lengths = np.array([distances(problem, k, cities) for k in cities]) + penalties + penalties[:, None]
        tree = np.array(nx.minimum_spanning_tree(nx.from_numpy_array(lengths + 100)).edges)
        least = lengths[*tree.T].sum()
        assert least_steps(problem, cities, tree, penalties).sum() == pytest.approx(least)
        for k in rng.integers(n - 1, size=10):
            parts = nx.Graph(
                [*np.delete(tree, k, axis=0).tolist(), *zip(cities.tolist(), cities.tolist(), strict=True)]
            )
            other = tree.copy()
            other[k] = [rng.choice(list(part)) for part in nx.connected_components(parts)]
            assert least_steps(problem, cities, other, penalties).sum() <= least + 1e-7


@pytest.mark.parametrize("type", KINDS)
def test_a_start_is_kept_until_something_is_better(type):
    for seed in SEEDS[:6]:
        problem, optimum = instance(type, seed)
        if optimum is not None:
            best = solve(problem)
            body = {"problem": problem, "algorithm": ("auto", "ilp")[seed % 2], "options": {"start": best["solution"]}}
            stored = unpack(bytearray().join(pack((request := read_request(json.dumps(body).encode(), {})).problem)))
            again = solving.solve(replace(request, problem=stored))
            assert (again.objective, "start" in str(again.warnings)) == (pytest.approx(optimum), False)
            assert again.algorithm == "start" or again.objective != best["objective"]


def test_a_start_that_does_not_fit_is_named():
    problem = {"type": "vertex_cover", "edges": [["a", "b"], ["b", "c"]]}

    def from_start(start, algorithm="auto"):
        body = {"problem": problem, "algorithm": algorithm, "options": {"start": start}}
        return solving.solve(read_request(json.dumps(body).encode(), {}))

    assert from_start({"vertices": ["a"]}).warnings == ["the start was not used, because an edge is not covered"]
    for start, algorithm, pointer in (
        ({"vertices": ["b", "d"]}, "auto", "/options/start/vertices/1"),
        ({"tour": []}, "ilp", "/options/start"),
        ({"vertices": ["b"]}, "greedy", "/options/start"),
    ):
        with pytest.raises(InputError) as refusal:
            from_start(start, algorithm)
        assert refusal.value.faults[0].pointer == pointer


@pytest.mark.parametrize("type", KINDS)
def test_a_compact_formulation_is_a_file_with_the_same_optimum(type, tmp_path):
    for seed in SEEDS[:6]:
        (problem, optimum), format = instance(type, seed), ("mps", "lp")[seed % 2]
        if type in HAVE_MANY_ROWS:
            with pytest.raises(InputError, match="exponentially many rows"):
                write_problem(request_for(problem).problem, format)
        elif optimum:
            (file := tmp_path / f"model.{format}").write_bytes(write_problem(request_for(problem).problem, format))
            (highs := highspy.Highs()).silent()
            highs.readModel(str(file))
            highs.setOptionValue("mip_rel_gap", 0.0)
            highs.run()
            assert highs.getObjectiveValue() == pytest.approx(optimum, abs=1e-5), seed


def test_problems_that_were_stored_in_format_5_still_open():
    for each in json.loads((EXAMPLES.parent / "tests" / "data" / "problem_format_5.json").read_text()):
        request = read_request(json.dumps(each["request"]).encode(), {})
        result = solving.solve(replace(request, problem=unpack(base64.b64decode(each["stored"]))))
        assert (result.algorithm, result.solution["bins"]) == ("start", each["request"]["options"]["start"]["bins"])
        assert "'1/3'" in result.warnings[0]


def test_a_result_that_was_stored_without_its_tree_still_gets_a_certificate():
    problem = {"type": "tsp", "metric": "euc", "cities": [[0, 0], [0, 7], [9, 9], [4, 3]]}
    result = solve(problem, algorithm="double_tree") | {"bound_evidence": {"kind": "spanning_tree"}}
    content = b"".join(as_json(request_for(problem).problem, result, ()))
    assert run_verify(content, problem=problem)[1].startswith("Proved: a solution has the objective")


def test_facilities_in_another_order_make_another_problem():
    problem = {"type": "facility_location", "facilities": {"a": 1, "b": 9}, "customers": {"c": [5, 1]}}
    content, _ = certificate_of(problem | {"facilities": {"b": 9, "a": 1}})
    assert "another facility_location" in run_verify(content, problem=problem)[1]


def test_huge_penalties_do_not_cancel_to_a_false_bound_in_floating_point():
    problem = {"type": "tsp", "cities": [[k * 37 % 23, k * k % 19] for k in range(9)]}
    certificate, rng = json.loads(certificate_of(problem)[0]), random.Random(0)
    checker = checker_of(request_for(problem).problem)
    for size in (1e15, 1e17, 1e20, 1e300) * 5:
        evidence = certificate["bound_evidence"] | {"penalties": dict.fromkeys("012345678", size * rng.uniform(1, 2))}
        assert by_evidence(checker, None, evidence).bound <= Fraction(certificate["objective"])


@pytest.mark.parametrize("reason", ["time_limit", "numerics"])
def test_a_proof_that_never_got_under_way_says_why(reason, monkeypatch):
    def stop(*arguments):
        raise Stopped(reason)

    monkeypatch.setattr("farkas.integer.search.driver.proved", stop)
    result = solve((EXAMPLES / "knapsack.json").read_bytes(), algorithm="ilp", exact=True)
    assert (result["status"], result["checked"], result["stopped_by"]) == ("feasible", "exact", reason)
