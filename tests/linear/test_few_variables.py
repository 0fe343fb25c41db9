"""Seidel's and Clarkson's algorithms on degenerate input."""

from fractions import Fraction
from statistics import mean

import numpy as np
import pytest

from farkas.errors import InputError
from farkas.monitor import Observer
from tests.support.models import npz, random_lp, rescaled, solve, tangent_planes
from tests.support.oracle import lp_optimum

BOUNDINGS = ("symbolic", "box", "objective_cut")
WAYS = [{"algorithm": "clarkson"}, *({"algorithm": "seidel", "bounding": each} for each in BOUNDINGS)]


def degenerate(kind, m=5000, d=3):
    generator = np.random.default_rng(1)
    A, c = generator.integers(-9, 10, (m, d)).astype(float), np.array([1.0, 2.0, 3.0])
    lower, upper = np.full(m, -np.inf), np.abs(A).sum(axis=1) + generator.integers(0, 5, m)
    if kind == "repeated and parallel rows":
        A, upper = np.tile(A[:20], (m // 20, 1)), np.tile(upper[:20], m // 20) + generator.integers(0, 2, m)
    elif kind == "all rows through the optimum":
        A = np.abs(A)
        upper = A @ [1, -2, 3]
    elif kind == "equalities":
        lower[::1000] = upper[::1000] = 0
        A[::1000] = np.outer(np.arange(1, 6), [1, 1, -1])
    elif kind == "zero objective":
        c = np.zeros(d)
    elif kind == "unbounded optimal face":
        A[:, 0], c[0] = -np.abs(A[:, 0]), 0
        A[:40, 0] = 0
    elif kind == "unbounded":
        A[:, 0] = -np.abs(A[:, 0])
    elif kind == "infeasible by one row":
        A[-1], upper[-1] = 1, -100
    elif kind == "worst order":
        upper += np.arange(m)[::-1]
    elif kind == "scales":
        rows, columns = 2.0 ** generator.integers(-20, 21, m), 2.0 ** np.array([-20, 0, 20])
        A, upper, c = A * rows[:, None] * columns, upper * rows, c * columns
    return npz(sense="max", c=c, A=A, row_lower=lower, row_upper=upper, col_lower=-np.inf)


@pytest.mark.parametrize("way", WAYS, ids=str)
@pytest.mark.parametrize(
    "kind",
    [
        *("repeated and parallel rows", "all rows through the optimum", "equalities", "zero objective"),
        *("unbounded optimal face", "unbounded", "infeasible by one row", "worst order", "scales"),
    ],
)
def test_degenerate_input_gives_one_answer_for_every_seed(way, kind):
    expected = solve(degenerate(kind), algorithm="simplex", exact=True)
    results = [solve(degenerate(kind), seed=seed, **way) for seed in range(3)]
    for result in results:
        assert (result["status"], result["objective"]) == (expected["status"], pytest.approx(expected["objective"]))
        if result["status"] == "optimal" and kind != "unbounded optimal face":
            assert result["solution"]["x"] == pytest.approx(results[0]["solution"]["x"], rel=1e-9)
    assert solve(degenerate(kind), exact=True, **way)["exact"]["objective"] == expected["exact"]["objective"]


@pytest.mark.parametrize("exact", [False, True])
@pytest.mark.parametrize("bounding", BOUNDINGS)
def test_each_bounding_agrees_with_the_oracle(bounding, exact):
    for seed in range(80):
        status, objective = lp_optimum(random_lp(seed))
        result = solve(random_lp(seed), algorithm="seidel", bounding=bounding, exact=exact)
        assert (result["status"], result["checked"]) == (status, "exact" if exact else "tolerance")
        assert result["objective"] == pytest.approx(objective and float(objective), abs=1e-9)


@pytest.mark.parametrize("algorithm", ["seidel", "clarkson"])
def test_scales_from_a_millionth_to_a_million(algorithm):
    for seed in range(100):
        status, objective = lp_optimum(random_lp(seed))
        result = solve(rescaled(random_lp(seed), seed, decades=6), algorithm=algorithm)
        assert (result["status"], result["objective"]) == (
            status,
            pytest.approx(objective and float(objective), abs=1e-6),
        )


@pytest.mark.parametrize("bounding", BOUNDINGS[1:])
def test_a_bound_that_does_not_fit_a_double_points_to_exact(bounding):
    problem = {"sense": "max", "c": [1, 1], "A": [["1e-200", 1], [1, "1e-200"]], "row_upper": 1}
    with pytest.raises(InputError, match="does not fit a double; use exact"):
        solve(problem, algorithm="seidel", bounding=bounding)
    result = solve(problem, algorithm="seidel", bounding=bounding, exact=True)
    assert Fraction(result["exact"]["objective"]) == 2 / (1 + Fraction(1, 10**200))


@pytest.mark.parametrize("columns", [1, 2, 3, 4])
def test_the_mean_counts_are_within_their_expected_bounds(columns):
    stats = [solve(tangent_planes(400, columns), algorithm="seidel", seed=seed)["stats"] for seed in range(60)]
    for count in ("violation_tests", "basis_computations"):
        assert (
            stats[0][f"expected_{count}"] / 200 < mean(each[count] for each in stats) <= stats[0][f"expected_{count}"]
        )


def test_exact_screening_finds_a_row_that_floating_point_cannot_see_violated():
    A, upper = np.ones((30_000, 2)), np.linspace(2, 3, 30_000)
    A[7], upper[7] = [1, 1 + 2.0**-52], 2
    result = solve(npz(sense="max", c=[0, 1], A=A, row_upper=upper), algorithm="clarkson", exact=True)
    assert Fraction(result["exact"]["objective"]) == 2 / (1 + Fraction(1, 2**52))


def test_threads_change_nothing():
    class Threaded(Observer):
        threads = 3

    problem = tangent_planes(100_000, 6)
    assert (
        solve(problem, Threaded(), algorithm="clarkson")["solution"] == solve(problem, algorithm="clarkson")["solution"]
    )
