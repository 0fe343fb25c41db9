"""Sifting, and the race between the simplex and interior point methods."""

import itertools
import os
from pathlib import Path

import numpy as np
import pytest
from scipy import sparse
from scipy.optimize import linprog

from farkas.admission.admitting import read_request
from farkas.claim import Claim
from farkas.engines import engine_named
from farkas.engines.interface import Settings
from tests.engines.running import Watch
from tests.support.models import Recorder, npz, solve
from tests.team.crews import Member, with_helper


def methods(recorder):
    return [event["name"] for event in recorder.of_kind("method")]


def lp(A, **rest):
    return npz(A_indptr=A.indptr, A_indices=A.indices, A_data=A.data, **rest)


def quadratic_assignment(n):
    """The relaxation of Adams and Johnson, on which the simplex method is known to be slow."""
    places = list(itertools.product(range(n), repeat=2))
    column = {place: k for k, place in enumerate(places)}
    pairs = [(a, b) for a, b in itertools.combinations(places, 2) if a[0] != b[0] and a[1] != b[1]]
    column |= {key: len(places) + k for k, (a, b) in enumerate(pairs) for key in ((a, b), (b, a))}
    rows, sides = [], []
    for axis, k in itertools.product((0, 1), range(n)):
        line, others = [b for b in places if b[axis] == k], [a for a in places if a[axis] != k]
        rows += [{column[b]: 1 for b in line}]
        rows += [{column[a, b]: 1 for b in line if (a, b) in column} | {column[a]: -1} for a in others]
        sides += [1.0] + [0.0] * len(others)
    entries = np.array([(i, j, a) for i, row in enumerate(rows) for j, a in row.items()]).T
    A = sparse.csr_array((entries[2].astype(float), (entries[0], entries[1])))
    c = np.random.default_rng(0).integers(1, 20, A.shape[1]).astype(float)
    return lp(A, sense="min", c=c, row_lower=sides, row_upper=sides)


DENSE_PIVOTS = quadratic_assignment(10)


def wide(seed, rows=30, columns=10_000):
    """With every kind of bound, around a point that is feasible."""
    generator = np.random.default_rng(seed)
    A = sparse.random_array((rows, columns), density=3 / rows, format="csr", rng=generator)
    A.data = generator.integers(-3, 9, A.nnz).astype(float)
    kind = generator.choice(4, columns, p=[0.8, 0.1, 0.099, 0.001])
    lower, upper = np.array([0, -1, -np.inf, -np.inf])[kind], np.array([np.inf, 2, 1, np.inf])[kind]
    activities = A @ np.clip(generator.random(columns) < 0.01, lower, upper)
    c = A.T @ generator.random(rows) + np.array([1, 0.5, -1, 0])[kind] * generator.random(columns)
    return {"c": c, "A": A, "row_lower": activities, "row_upper": activities + generator.integers(0, 2, rows)} | {
        "col_lower": lower,
        "col_upper": upper,
    }


@pytest.mark.parametrize("seed", range(4))
def test_sifting_finds_the_optimum_of_a_wide_lp(seed):
    parts, sign = wide(seed), 1 if seed % 2 else -1
    A, sides = sparse.vstack((parts["A"], -parts["A"])), np.concatenate((parts["row_upper"], -parts["row_lower"]))
    optimum = linprog(parts["c"], A, sides, bounds=np.column_stack((parts["col_lower"], parts["col_upper"]))).fun
    result = solve(lp(**parts | {"c": sign * parts["c"]}, sense="min" if sign > 0 else "max"), recorder := Recorder())
    assert methods(recorder) == ["sifting"]
    assert (result["checked"], result["objective"]) == ("tolerance", pytest.approx(sign * optimum))


@pytest.mark.parametrize(("repeatable", "expected"), [(True, ["sifting"]), (False, ["sifting", "interior_point"])])
def test_a_helper_overtakes_sifting_only_if_the_first_answer_will_do(repeatable, expected):
    problem = lp(**wide(1), sense="min")
    result, lead = with_helper(problem, head_start=True, repeatable=repeatable)
    assert (methods(lead), result["objective"]) == (expected, pytest.approx(solve(problem)["objective"]))


@pytest.mark.parametrize("status", ["infeasible", "unbounded"])
def test_a_wide_lp_may_have_no_optimum(status):
    A = sparse.random_array((20, 10_000), density=0.2, format="csr", rng=0)
    sides = {"row_upper": -1.0} if status == "infeasible" else {"row_lower": 1.0}
    result = solve(lp(A, sense="max", c=np.ones(10_000), **sides))
    assert (result["status"], result["checked"]) == (status, "tolerance")


@pytest.fixture(scope="module")
def alone():
    return solve(DENSE_PIVOTS, recorder := Recorder()), recorder


def test_interior_point_wins_where_pivots_are_many_and_dense(alone):
    result, recorder = alone
    assert (methods(recorder), result["checked"]) == (["interior_point"], "tolerance")
    assert result["solution"] == solve(DENSE_PIVOTS, algorithm="interior_point")["solution"]


@pytest.mark.parametrize("head_start", [True, False])
def test_the_winner_is_the_same_with_a_helper(alone, head_start):
    assert with_helper(DENSE_PIVOTS, head_start=head_start)[0]["solution"] == alone[0]["solution"]


def test_a_helper_that_falls_silent_costs_only_time(alone):
    assert solve(DENSE_PIVOTS, Member(Claim("unknown", stats={"work": 600})))["solution"] == alone[0]["solution"]


def test_work_is_charged_before_highs_falls_silent():
    """After a pause, HiGHS calls back only once it has passed the pivots that it made before it."""
    watch, program = Watch(), read_request(DENSE_PIVOTS, {}).problem
    with engine_named("highs")(program, watch.monitor.until(lambda: bool(watch.offers))) as simplex:
        claim = simplex.solve_lp(Settings(counts_work=True))
    assert claim.stopped_by == "cancelled"
    assert claim.stats == {"iterations": 2000, "work": 2000}


@pytest.mark.skipif("FARKAS_CORPUS" not in os.environ, reason="FARKAS_CORPUS is not set")
def test_the_pivots_that_follow_a_stalled_interior_point_method_are_its_work():
    program = read_request(Path(os.environ["FARKAS_CORPUS"], "netlib", "truss.mps.gz").read_bytes(), {}).problem
    watch = Watch(until=lambda watch: any(claim.stats["work"] > 5000 for claim in watch.offers))
    with engine_named("highs")(program, watch.monitor) as run:
        assert run.solve_lp(Settings(interior_point=True, counts_work=True)).stopped_by == "cancelled"


def test_the_simplex_method_wins_on_sparse_pivots_unless_the_first_answer_will_do():
    generator, rows = np.random.default_rng(0), 3000
    A = sparse.random_array((rows, 2 * rows), density=2 / rows, format="csr", rng=generator)
    problem = lp(A, sense="max", c=generator.uniform(1, 2, 2 * rows), row_upper=1.0, col_upper=9.0)
    result, lead = with_helper(problem, head_start=True)
    assert (methods(lead), result["solution"]) == ([], solve(problem)["solution"])
    hasty, lead = with_helper(problem, head_start=True, repeatable=False)
    assert (methods(lead), hasty["objective"]) == (["interior_point"], pytest.approx(result["objective"]))


@pytest.mark.parametrize("algorithm", ["auto", "interior_point"])
def test_a_large_lp_that_presolve_leaves_infeasible_has_its_evidence(algorithm):
    A = sparse.random_array((600, 1200), density=0.04, format="csr", rng=0)
    lower, upper = np.append(np.full(600, -np.inf), 500), np.append(np.ones(600), np.inf)
    whole = sparse.csr_array(sparse.vstack((A, np.ones((1, 1200)))))
    result = solve(lp(whole, sense="min", c=np.ones(1200), row_lower=lower, row_upper=upper), algorithm=algorithm)
    assert (result["status"], result["checked"]) == ("infeasible", "tolerance")
