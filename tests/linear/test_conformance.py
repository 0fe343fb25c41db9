"""What every LP algorithm in the catalogue must do."""

import numpy as np
import pytest

from farkas.catalogue import algorithms_for
from farkas.monitor import Observer
from tests.support.models import BREWERY, random_lp, rescaled, solve, tangent_planes
from tests.support.oracle import is_feasible, lp_optimum

pytestmark = pytest.mark.parametrize("algorithm", algorithms_for("lp"))


def lp(sense, c, A=(), lower=None, upper=None, col_lower=0, col_upper=None):
    def each(bound, count):
        return bound if isinstance(bound, list) else [bound] * count

    bounds = {"row_lower": each(lower, len(A)), "row_upper": each(upper, len(A))}
    bounds |= {"col_lower": each(col_lower, len(c)), "col_upper": each(col_upper, len(c))}
    return {"sense": sense, "c": c, "A": list(A), **bounds}


MODELS = {
    "equalities and a range": lp("min", [2, 3, 1], [[1, 1, 1], [1, -1, 0]], [10, 1], [10, 4], col_upper=[9, 9, 2]),
    "infeasible rows": lp("max", [1, 1], [[1, 1], [1, 1]], [3, None], [None, 2]),
    "infeasible against bounds": lp("min", [1, 0], [[1, 2]], 7, None, col_upper=2),
    "infeasible equalities": lp("min", [0, 0], [[1, 1], [2, 2]], [1, 3], [1, 3], None),
    "infeasible with a ray": lp("max", [1, 1], [[1, -1], [-1, 1]], None, [-1, -1]),
    "crossed bounds": lp("min", [1], [[1]], 0, 5, 3, 2),
    "unbounded": lp("max", [1, 1], [[1, -1]], None, 2),
    "unbounded free variable": lp("min", [0, 1], [[1, 0]], 1, 2, None),
    "degenerate vertex": lp("max", [1, 1], [[1, 0], [0, 1], [1, 1], [2, 1], [1, 2]], None, [1, 1, 2, 3, 3]),
    "degenerate start": lp(
        "max", [10, -57, -9, -24], [[0.5, -5.5, -2.5, 9], [0.5, -1.5, -0.5, 1], [1, 0, 0, 0]], None, [0, 0, 1]
    ),
    "redundant equalities": lp(
        "min", [1, 2, 3], [[1, 1, 0], [0, 1, 1], [1, 2, 1], [1, 1, 0]], [2, 3, 5, 2], [2, 3, 5, 2]
    ),
    "free variables": lp("min", [1, 1], [[1, 2], [3, 1]], [-4, -7], None, None),
    "a line of optima": lp("min", [1, 1, 0], [[1, 1, 0]], 2, None, None),
    "one point": lp("max", [1, 2], [[1, 1]], 3, 3, [1, 2], [1, 2]),
    "zero objective": lp("min", [0, 0], [[1, 1]], 2, None),
    "no rows": lp("max", [1, -1], col_lower=-2, col_upper=3),
    "no rows, unbounded": lp("max", [1]),
    "no variables": lp("min", []),
    "empty row that holds": lp("min", [1], [[0]], -1, 1),
    "empty row that fails": lp("min", [1], [[0]], 1, None),
    "only zeros in the matrix": lp("max", [1, 1], [[0, 0]], -1, 1, col_upper=[1, None]),
    "row without bounds": lp("min", [1, 1], [[1, 1], [1, -1]], [1, None], None),
    "large units": lp("max", [3e6, 2e6], [[1e6, 1e6], [2e-3, 1e-3]], None, [4e9, 6]),
    "small units": lp("min", [1e-7, 2e-7], [[1e-6, 3e-6], [2e-6, 1e-6]], [3e-9, 2e-9], None),
}


def assert_agrees(problem, result, reference=None):
    status, objective = lp_optimum(reference or problem)
    assert (result["status"], result["checked"]) == (status, "tolerance"), (problem, result)
    if status == "optimal":
        assert result["objective"] == pytest.approx(float(objective), rel=1e-6, abs=0 if objective else 1e-7), problem
        assert reference or is_feasible(problem, result["solution"]["x"], slack=1e-6 * (1 + abs(objective)))


@pytest.mark.parametrize("name", MODELS)
def test_model(algorithm, name):
    result = solve(MODELS[name], algorithm=algorithm)
    assert_agrees(MODELS[name], result)
    assert algorithm in ("auto", result["algorithm"])


def test_random_models_agree_with_the_oracle(algorithm):
    statuses = set()
    for seed in range(150):
        result = solve(random_lp(seed), algorithm=algorithm, seed=seed)
        assert_agrees(random_lp(seed), result)
        statuses.add(result["status"])
    assert statuses == {"optimal", "infeasible", "unbounded"}


def test_badly_scaled_models_keep_their_answer(algorithm):
    for seed in range(1000, 1080):
        problem = rescaled(random_lp(seed), seed, decades=3)
        assert_agrees(problem, solve(problem, algorithm=algorithm), reference=random_lp(seed))


def test_duals_are_marginal_prices_by_name(algorithm):
    solution = solve(BREWERY, algorithm=algorithm)["solution"]
    assert solution["values"] == pytest.approx({"ale": 12, "beer": 28})
    assert solution["duals"] == pytest.approx({"corn": 1, "hops": 2, "malt": 0})
    assert solution["slacks"] == pytest.approx({"corn": 0, "hops": 0, "malt": 210}, abs=1e-9)
    assert solution["reduced_costs"] == {"ale": 0, "beer": 0}


def test_duals_follow_the_sense(algorithm):
    for sense, sign in (("max", 1), ("min", -1)):
        solution = solve(lp(sense, [3 * sign, 2 * sign], [[1, 1]], None, 4), algorithm=algorithm)["solution"]
        assert solution["duals"] == pytest.approx([3 * sign])
        assert solution["reduced_costs"] == pytest.approx([0, -sign])


def test_absurd_magnitudes_give_the_truth_or_no_answer(algorithm):
    A = [[3, 1, 6], [-7, -6, 3], [9, 1e30, 5]]
    for problem in (
        lp("min", [1, -3, -9], A, None, [-2.5, 2.5, 8], -2, 1),
        lp("min", [1, 1], [[1e-200, 1e200]], 1e308),
    ):
        with np.errstate(all="ignore"):
            result = solve(problem, algorithm=algorithm, time_limit=5)
        assert result["stopped_by"] or result["objective"] == pytest.approx(float(lp_optimum(problem)[1]))


def test_the_same_seed_gives_the_same_answer(algorithm):
    first, second = (solve(MODELS["a line of optima"], algorithm=algorithm, seed=7) for _ in range(2))
    assert first["solution"] == second["solution"]


def test_a_cancelled_solve_claims_nothing_false(algorithm):
    class Cancelling(Observer):
        def cancelled(self):
            return True

    best = solve(tangent_planes(60, 4))["objective"]
    result = solve(tangent_planes(60, 4), Cancelling(), algorithm=algorithm)
    assert result["stopped_by"] == "cancelled" or result["objective"] == pytest.approx(best)
    assert result["objective"] is None or result["objective"] <= best + 1e-9
