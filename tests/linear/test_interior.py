"""The ellipsoid method and Karmarkar's algorithm, held to their theorems."""

from itertools import pairwise

import numpy as np
import pytest
from scipy import sparse

from farkas.errors import InputError
from tests.support.models import BREWERY, Recorder, npz, random_lp, solve, tangent_planes

BOTH = pytest.mark.parametrize("algorithm", ["ellipsoid", "karmarkar"])


def traced(problem, **parameters):
    recorder = Recorder()
    return solve(problem, recorder, trace="steps", **parameters), recorder.events


@pytest.mark.parametrize("columns", [1, 2, 3, 6])
def test_each_central_cut_shrinks_the_volume_as_the_theorem_says(columns):
    result, events = traced(tangent_planes(30, columns), algorithm="ellipsoid")
    steps = [(before, after) for before, after in pairwise(events) if after["kind"] == "cut" and after["depth"] == 0]
    assert len(steps) > 0.9 * result["stats"]["iterations"] > 10
    assert all(after["log_volume"] - before["log_volume"] <= -1 / (2 * (columns + 1)) for before, after in steps)


def test_every_ellipse_holds_the_optimum():
    ellipses = [event for event in traced(BREWERY, algorithm="ellipsoid")[1] if "ellipse" in event][:80]
    assert len(ellipses) == 80
    for event in ellipses:
        offset = np.array([12, 28]) - event["centre"]
        assert offset @ np.linalg.solve(event["ellipse"], offset) <= 1 + 1e-6


def test_deep_cuts_take_fewer_steps():
    central, deep = (solve(tangent_planes(60, 8), algorithm="ellipsoid", cuts=cuts) for cuts in ("central", "deep"))
    assert deep["objective"] == pytest.approx(central["objective"])
    assert deep["stats"]["iterations"] < central["stats"]["iterations"]


def test_the_radius_grows_until_it_holds_the_optimum():
    far = {"sense": "max", "c": [1, 0], "A": [[1, -1], [-0.99999, 1]], "row_upper": [1, 0]}
    result, events = traced(far, algorithm="ellipsoid")
    assert result["objective"] == pytest.approx(100_000)
    assert sum(event["kind"] == "ball" for event in events) > 1


@pytest.mark.parametrize("problem", [BREWERY, *map(random_lp, range(5))], ids=range(6))
def test_each_fixed_step_lowers_the_potential_by_a_tenth(problem):
    result, events = traced(problem, algorithm="karmarkar", step="fixed")
    potentials = [event["potential"] for event in events if event["kind"] == "iterate"]
    assert result["status"] == solve(problem)["status"]
    assert len(potentials) > 50
    assert all(after <= before - 0.1 for before, after in pairwise(potentials))


def test_the_line_search_closes_the_gap_in_few_steps():
    iterates = [event for event in traced(BREWERY, algorithm="karmarkar")[1] if event["kind"] == "iterate"]
    assert len(iterates) < 40
    assert iterates[-1]["gap"] < 1e-4
    assert iterates[-1]["point"] == pytest.approx([12, 28], rel=1e-5)


@BOTH
def test_the_method_itself_reaches_the_optimum(algorithm):
    results = [solve(random_lp(seed), algorithm=algorithm) for seed in range(40)]
    for result in [each for each in results if each["status"] == "optimal"]:
        assert result["stats"]["objective_before_snap"] == pytest.approx(result["objective"], rel=1e-5, abs=1e-5)
    assert solve(tangent_planes(60, 8), algorithm=algorithm)["stats"]["finishing_pivots"] == 0


@BOTH
def test_a_method_that_is_stopped_early_is_not_finished_by_another(algorithm):
    result = solve(tangent_planes(60, 8), algorithm=algorithm, iteration_limit=3)
    assert (result["stopped_by"], result["stats"]["iterations"]) == ("iteration_limit", 3)


@BOTH
def test_a_model_past_the_size_limit_is_refused(algorithm):
    with pytest.raises(InputError, match="use auto"):
        solve(tangent_planes(2001, 2), algorithm=algorithm)


@pytest.mark.parametrize(("total", "status"), [(None, "optimal"), (1e9, "infeasible")])
def test_a_large_lp_that_goes_to_highs_interior_point_still_has_its_evidence(total, status):
    A = sparse.random_array((1200, 1200), density=0.02, rng=np.random.default_rng(0), format="csr")
    lower = np.append(total or -np.inf, np.full(1199, -np.inf))
    arrays = {
        "A_indptr": A.indptr,
        "A_indices": A.indices,
        "A_data": A.data,
        "row_lower": lower,
        "row_upper": np.fmax(lower, 1),
    }
    result = solve(npz(sense="max", c=np.ones(1200), col_upper=9, **arrays))
    assert (result["status"], result["checked"], result["algorithm"]) == (status, "tolerance", "highs")
    assert status == "infeasible" or "basic" in result["solution"]["basis"]["variables"]
