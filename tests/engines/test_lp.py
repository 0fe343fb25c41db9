"""What every engine owes for a linear program. The evidence is judged here, by no checker of the product's."""

from collections import Counter

import numpy as np
import pytest

from farkas.claim import AT_LOWER, AT_UPPER, AT_ZERO, BASIC
from farkas.engines.interface import Settings
from tests.engines.running import Watch, limits, misses, packing_lp, program_of, run
from tests.support.models import BREWERY, random_lp
from tests.support.oracle import lp_optimum

SLACK = 1e-7
EVERY_KIND = {  # of column and of row: free, fixed, ranged, one-sided; and a row and a column that are empty
    "c": [1, 2, -3, 1, 0],
    "offset": 10,
    "A": [[1, 1, 1, 0, 0], [1, 0, -1, 1, 0], [1, 0, 2, 1, 0], [1, 2, 3, 4, 0], [0, 0, 0, 0, 0]],
    "row_lower": [4, -3, None, None, -1],
    "row_upper": [4, 5, 9, None, 1],
    "col_lower": [None, 2, -1, 0, None],
    "col_upper": [None, 2, 4, None, None],
}
NO_ROWS = {"c": [1, -2], "offset": -1, "A": [], "row_lower": [], "row_upper": []}
SHAPES = {
    "every kind": EVERY_KIND,
    "no rows": NO_ROWS | {"col_lower": [-1, 0], "col_upper": [3, 5]},
    "only an empty row": NO_ROWS
    | {"A": [[0, 0]], "row_lower": [0], "row_upper": [None], "col_lower": [-1, 0], "col_upper": [3, 5]},
    "no objective": EVERY_KIND | {"c": [0] * 5},
}


def least_sum(weights, lower, upper):
    used = np.abs(weights) > SLACK
    return weights[used] @ np.where(weights > 0, lower, upper)[used]


def assert_optimal(program, claim, optimum):
    assert (claim.status, claim.stopped_by) == ("optimal", None)
    assert misses(program, claim.x) <= SLACK
    assert program.value_of(claim.x) == pytest.approx(optimum, abs=SLACK)
    prices = program.sign * np.concatenate((program.c - claim.duals @ program.A, claim.duals))
    lower, upper = limits(program)
    assert program.sign * least_sum(prices, lower, upper) + program.offset == pytest.approx(optimum, abs=SLACK)

    values, basic = np.concatenate((claim.x, program.A @ claim.x)), claim.basis == BASIC
    resting = np.select([claim.basis == code for code in (AT_LOWER, AT_UPPER, AT_ZERO)], [lower, upper, 0], values)
    assert resting == pytest.approx(values, abs=SLACK)
    assert prices[basic] == pytest.approx(0, abs=SLACK)
    assert basic.sum() == program.rows
    matrix = np.hstack((program.csr.toarray(), np.eye(program.rows)))[:, basic]
    assert not program.rows or np.linalg.matrix_rank(matrix) == program.rows


def assert_refutes(program, farkas):
    farkas = farkas / np.abs(farkas).max()
    assert least_sum(np.concatenate((-farkas @ program.A, farkas)), *limits(program)) > SLACK


def assert_ray(program, ray):
    ray = ray / np.abs(ray).max()
    assert misses(program.recession_cone(), ray) <= SLACK
    assert program.sign * program.c @ ray < -SLACK


@pytest.mark.parametrize("sense", ["min", "max"])
@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("presolve", [True, False])
def test_an_optimum_comes_with_its_duals_and_basis(engine, shape, sense, presolve):
    problem = SHAPES[shape] | {"sense": sense}
    program = program_of(problem)
    assert_optimal(program, run(engine, program, presolve=presolve), float(lp_optimum(problem)[1]))


def test_asking_for_an_interior_point_method_still_gives_a_vertex(engine):
    program = program_of(BREWERY)
    assert_optimal(program, run(engine, program, interior_point=True), 800)


@pytest.mark.parametrize("sense", ["min", "max"])
def test_infeasibility_comes_with_a_farkas_vector(engine, sense):
    rows = {"A": [[1, 1], [1, -1], [1, 3]], "row_lower": [4, 1, None], "row_upper": [None, None, 3]}
    program = program_of({"sense": sense, "c": [1, 2], "col_upper": [3, None]} | rows)
    claim = run(engine, program)
    assert (claim.status, claim.x) == ("infeasible", None)
    assert_refutes(program, claim.farkas)


@pytest.mark.parametrize(("sense", "c"), [("min", [-1, -2]), ("max", [1, 2])])
def test_unboundedness_comes_with_a_ray(engine, sense, c):
    program = program_of({"sense": sense, "c": c, "A": [[1, -1], [-2, 1]], "row_upper": [1, 2]})
    claim = run(engine, program)
    assert claim.status == "unbounded"
    assert_ray(program, claim.ray)


def test_seeded_models_have_the_status_of_the_oracle(engine):
    seen = Counter()
    for seed in range(400):
        program, (status, optimum) = program_of(problem := random_lp(seed)), lp_optimum(problem)
        claim = run(engine, program)
        if status == "optimal":
            assert_optimal(program, claim, float(optimum))
        elif claim.farkas is not None:
            assert_refutes(program, claim.farkas)
        elif claim.ray is not None:
            assert_ray(program, claim.ray)
        assert claim.status == status, seed
        assert claim.x is None or misses(program, claim.x) <= SLACK, seed
        seen[status] += any(each is not None for each in (claim.duals, claim.farkas, claim.ray))
    assert min(seen[status] for status in ("optimal", "infeasible", "unbounded")) >= 10


def test_an_optimal_basis_needs_no_pivot(engine):
    cold = run(engine, program_of(packing_lp(60)))
    warm = run(engine, program_of(packing_lp(60), basis=cold.basis))
    assert cold.stats["iterations"] > warm.stats["iterations"] == 0
    assert warm.x == pytest.approx(cold.x)


def test_any_start_leads_to_the_optimum(engine):
    """A start need not be feasible, nor its basis of the right size, regular, or on bounds that exist."""
    generator, problem = np.random.default_rng(0), EVERY_KIND | {"sense": "min"}
    bases = [np.full(10, code) for code in range(4)] + [generator.integers(0, 4, 10) for _ in range(100)]
    for start in [{"x": np.full(5, 99.0)}, *({"basis": basis.astype(np.int8)} for basis in bases)]:
        program = program_of(problem, **start)
        assert_optimal(program, run(engine, program), float(lp_optimum(problem)[1]))


@pytest.mark.parametrize("limit", [0, 5])
def test_it_stops_at_an_iteration_limit_and_can_go_on(engine, limit):
    program = program_of(packing_lp(60))
    with engine(program, Watch().monitor) as running:
        stopped = running.solve_lp(Settings(iteration_limit=limit))
        ended, again = running.solve_lp(Settings()), running.solve_lp(Settings())
    assert (stopped.stopped_by, stopped.stats["iterations"]) == ("iteration_limit", limit)
    assert stopped.x is None or misses(program, stopped.x) <= SLACK
    assert_optimal(program, ended, program.value_of(run(engine, program).x))
    assert (again.status, again.stats["iterations"]) == ("optimal", 0)


def test_a_setting_does_not_outlive_its_model(engine):
    program = program_of(packing_lp(60))
    first = run(engine, program)
    run(engine, program, Watch(time_limit=1e-9), iteration_limit=1, tolerance=1e-3, presolve=False, seed=5)
    assert run(engine, program).stats == first.stats


def test_it_stops_when_cancelled(engine):
    claim = run(engine, program_of(packing_lp(3000)), Watch(until=lambda watch: watch.polls > 1))
    assert claim.stopped_by == "cancelled"
    assert claim.stats["iterations"] < 3000


@pytest.mark.parametrize("seconds", [1e-9, 0.05])
def test_it_stops_at_the_time_limit(engine, seconds):
    claim = run(engine, program_of(packing_lp(3000)), Watch(time_limit=seconds))
    assert claim.stopped_by == "time_limit"


@pytest.mark.parametrize("seed", [0, 7, 2**31 - 1])
def test_a_seed_repeats_its_run(engine, seed):
    first, second = (run(engine, program_of(packing_lp(200)), seed=seed) for _ in range(2))
    assert first.status == "optimal"
    assert (first.x.tolist(), first.stats) == (second.x.tolist(), second.stats)


@pytest.mark.parametrize("huge", [{"c": [1e300]}, {"A": [[1e300]]}, {"row_upper": [1e25]}, {"col_lower": [-1e300]}])
@pytest.mark.parametrize("integer", [False, True])
def test_a_huge_number_is_never_taken_for_infinity(engine, huge, integer):
    problem = {"sense": "max", "c": [1], "A": [[1]], "row_upper": [1], "integer": integer} | huge
    claim = run(engine, program_of(problem))
    assert claim.status == "optimal" or claim.stopped_by == "numerics"
