"""CP-SAT's verdict counts only where the model is the same in whole numbers."""

import itertools
import random
from collections import Counter
from functools import partial

import numpy as np
import pytest
from scipy.optimize import LinearConstraint, milp
from scipy.sparse import csr_array

from farkas.engines.apart.proxy import Apart
from farkas.engines.cp_sat.grid import _is_totally_unimodular, grid_of
from farkas.errors import InputError
from tests.engines.running import Watch, misses, program_of, run
from tests.support.models import market_split, random_integer_program, solve
from tests.support.oracle import integer_optimum

CP_SAT = partial(Apart, "cp_sat")


def nearly_a_network(seed):
    """In each row the continuous variables have coefficients of one size. Some have no bound."""
    generator, problem = random.Random(seed), random_integer_program(seed)
    problem |= {name: problem[name][:2] for name in ("c", "col_lower", "col_upper", "integer")}
    sign, count = 1 if problem["sense"] == "min" else -1, generator.randint(2, 4)
    sizes = [generator.choice([1, 1, 2, 0.5, 3]) for _ in problem["A"]]
    problem["A"] = [
        [*row[:2], *(size * generator.choice([-1, 0, 1]) for _ in range(count))]
        for row, size in zip(problem["A"], sizes, strict=True)
    ]
    for _ in range(count):
        upper = generator.choice([None, 2.5, 7])
        more = {"c": sign * generator.randint(-5 * bool(upper), 9) / 3, "col_lower": generator.choice([0, -1.25])}
        for name, value in (more | {"col_upper": upper, "integer": False}).items():
            problem[name].append(value)
    return problem


@pytest.mark.parametrize(
    ("make", "least_verdicts", "least_refusals"),
    [(random_integer_program, 60, 0), (partial(random_integer_program, mixed=True), 15, 5), (nearly_a_network, 30, 3)],
)
def test_each_verdict_and_bound_is_that_of_the_oracle(make, least_verdicts, least_refusals):
    seen = Counter()
    for seed in range(60):
        problem, watch = make(seed), Watch()
        program, (status, optimum) = program_of(problem), integer_optimum(problem)
        claim = run(CP_SAT, program, watch)
        seen[claim.stopped_by] += 1
        if claim.stopped_by:
            assert (claim.bound, watch.bounds, len(claim.warnings)) == (None, [], 1), seed
            continue
        assert claim.status == status, seed
        if status == "optimal":
            assert (program.value_of(claim.x), claim.bound) == pytest.approx((float(optimum),) * 2, abs=1e-5), seed
            assert misses(program, claim.x) <= 1e-6, seed
            assert all(program.sign * (bound - optimum) <= 1e-6 for bound in watch.bounds), seed
    assert seen[None] >= least_verdicts
    assert seen["numerics"] >= least_refusals


def test_what_is_called_totally_unimodular_has_no_other_determinant():
    generator, called = np.random.default_rng(0), 0
    for _ in range(300):
        A = generator.choice([-1.0, 0.0, 0.0, 1.0], (4, 4))
        if _is_totally_unimodular(csr_array(A)):
            picks = [
                pick
                for size in (2, 3, 4)
                for pick in itertools.product(itertools.combinations(range(4), size), repeat=2)
            ]
            assert all(abs(np.linalg.det(A[np.ix_(*pick)])) < 1.5 for pick in picks), A
            called += 1
    assert 100 < called < 250


def test_a_grid_that_is_said_to_keep_the_optimum_keeps_it():
    generator, seen = np.random.default_rng(0), Counter()
    for _ in range(1500):
        A, way = generator.choice([-1.0, -1.0, 0.0, 0.0, 1.0], (4, 4)), generator.choice([1, -1])
        lower, c = generator.integers(-2, 2, 4), generator.choice([-1, 0, 1, 2, 3], 4) * generator.choice([1, 1, -1])
        upper = np.where(generator.random(4) < 0.2, lower, np.inf)
        sides = {"row_lower": lower.tolist(), "row_upper": [None if np.isinf(side) else side for side in upper]}
        problem = {"sense": "min", "c": (way * c).tolist(), "A": (way * A).tolist(), "col_lower": -3, "col_upper": 3}
        if grid_of(program_of(problem | sides)).keeps_optimum:
            rows = LinearConstraint(way * A, lower, upper)
            loose, whole = (milp(way * c, constraints=rows, bounds=(-3, 3), integrality=k).fun for k in (0, 1))
            assert whole == pytest.approx(loose, abs=1e-5), problem | sides
            seen[_is_totally_unimodular(csr_array(A))] += 1
    assert seen[False] > 30


def test_a_missing_bound_costs_no_verdict_where_the_objective_implies_one():
    problem = {"type": "ilp", "sense": "min", "c": [3, 5], "A": [[2, 7]], "row_lower": 1000}
    result = solve(problem, algorithm="cp_sat", confirm=False)
    assert (result["status"], result["objective"], result["confirmed_by"]) == ("optimal", 715, ["cp_sat"])


@pytest.mark.parametrize(
    "problem",
    [
        {"type": "ilp", "sense": "max", "c": [1, 1], "A": [[1, -1]], "row_upper": 3},
        {
            "type": "ilp",
            "sense": "min",
            "c": [1, 0, 0],
            "A": [[0, 1, -9999], [-9999, 0, 1]],
            "row_lower": 0,
            "col_lower": 1,
        },
        {"type": "ilp", "sense": "min", "c": [1], "A": [[1]], "row_lower": 1e14},
    ],
    ids=["unbounded", "far through its rows", "far by its side"],
)
def test_a_made_up_bound_gives_no_verdict(problem):
    result = solve(problem, algorithm="cp_sat", confirm=False)
    assert (result["stopped_by"], result["bound"]) == ("numerics", None)
    assert "could not be stated exactly" in result["warnings"][0]


def test_a_third_written_in_eight_digits_is_a_third():
    problem = {"type": "ilp", "sense": "min", "c": [1], "A": [[0.33333333]], "row_lower": 1, "col_upper": 9}
    assert solve(problem, algorithm="cp_sat", confirm=False)["objective"] == 3


def test_its_work_limit_ends_a_search_at_the_same_point_each_time():
    def course(seed):
        claim = run(CP_SAT, program_of(market_split()), watch := Watch(), seed=seed, work_limit=0.05)
        return claim.stopped_by, claim.stats, [x.tolist() for x in watch.points]

    assert course(2**31 - 1) == course(2**31 - 1) != course(0)


@pytest.mark.parametrize("option", [{"node_limit": 5}, {"exact": True}, {"relax": True}])
def test_what_it_cannot_do_is_refused(option):
    with pytest.raises(InputError, match="cp_sat"):
        solve(market_split(), algorithm="cp_sat", **option)
