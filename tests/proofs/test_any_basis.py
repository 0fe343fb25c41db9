"""An exact LP solve ends with a proof, and with few exact pivots, from whatever basis it starts."""

import gzip
import os
import random
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
from gmpy2 import mpq

from farkas.checks.linear import holds
from farkas.claim import AT_LOWER, BASIC, Claim
from farkas.linear.exact.prove import prove
from farkas.linear.exact.refinement import Guess, Refiner
from farkas.linear.simplex.engine import Simplex
from farkas.monitor import Monitor
from farkas.options import Options
from tests.support.models import random_lp, request_for, solve
from tests.support.oracle import lp_optimum

ALGORITHMS = pytest.mark.parametrize("algorithm", ["highs", "simplex"])


def proved(problem, basis=None):
    """The status and the objective, as the oracle gives them, and the counts. The checker has accepted the proof."""
    program = request_for(problem, exact=True).problem
    claim = prove(program, Claim("unknown") if basis is None else Claim("optimal", basis=basis), Monitor(Options()))
    assert claim.exact
    assert holds(program, claim)
    objective = Fraction(str(program.exact.value_of(claim.x))) if claim.status == "optimal" else None
    return (claim.status, objective), claim.stats


def random_basis(problem, seed):
    return np.random.default_rng(seed).integers(0, 4, len(problem["c"]) + len(problem["A"])).astype(np.int8)


def slack_basis(problem):
    return np.repeat([AT_LOWER, BASIC], [len(problem["c"]), len(problem["A"])]).astype(np.int8)


def nudged(problem, seed, names, exponents):
    generator = random.Random(seed)

    def nudge(value):
        if isinstance(value, list):
            return [nudge(each) for each in value]
        return (
            None
            if value is None
            else str(value + Fraction(generator.randint(-9, 9), 10 ** generator.choice(exponents)))
        )

    return problem | {name: nudge(problem[name]) for name in names}


def degenerate_cover(seed, rows=60, columns=90):
    """Ties on both sides: many optimal vertices, and many optimal duals."""
    generator = random.Random(seed)
    chosen = [generator.sample(range(columns), 3) for _ in range(rows)]
    return {
        "sense": "min",
        "c": [1] * columns,
        "A": [[int(j in row) for j in range(columns)] for row in chosen],
        "row_lower": [1] * rows,
        "row_upper": [None] * rows,
        "col_lower": [0] * columns,
        "col_upper": [1] * columns,
    }


def nearly_dependent(seed, rows, columns):
    """The last equation is a third of the sum of the others, but for 10⁻²⁰ times another one. So it is the same LP as
    the second that is returned, which has that other one in its place."""
    generator = random.Random(seed)
    point = [generator.randint(1, 3) for _ in range(columns)]
    plain = [[generator.choice([0, 0, generator.randint(-5, 5)]) for _ in range(columns)] for _ in range(rows)]
    last = [Fraction(sum(column[:-1]), 3) + Fraction(column[-1], 10**20) for column in zip(*plain, strict=True)]
    costs = [generator.randint(1, 9) for _ in range(columns)]

    def with_matrix(A):
        sides = [str(sum(a * x for a, x in zip(row, point, strict=True))) for row in A]
        bounds = {"row_lower": sides, "row_upper": sides, "col_lower": [0] * columns, "col_upper": [None] * columns}
        return {"sense": "min", "c": costs, "A": [list(map(str, row)) for row in A], **bounds}

    return with_matrix([*plain[:-1], last]), with_matrix(plain)


@pytest.fixture
def without_refinement(monkeypatch):
    monkeypatch.setattr(Refiner, "refine", lambda self, lp, codes, x, d: Guess("numerics", codes))


def small_problems():
    for seed in range(40):
        yield seed, random_lp(seed)
        yield seed, nudged(random_lp(seed), seed, ["c", "A"], [12, 30])


def test_any_basis_or_none_leads_to_the_oracles_answer():
    for seed, problem in small_problems():
        expected = lp_optimum(problem)
        for basis in (None, slack_basis(problem), random_basis(problem, seed)):
            assert proved(problem, basis)[0] == expected, seed


@pytest.mark.usefixtures("without_refinement")
def test_exact_pivots_alone_lead_to_the_oracles_answer():
    for seed, problem in small_problems():
        assert proved(problem, random_basis(problem, seed))[0] == lp_optimum(problem), seed


@pytest.mark.usefixtures("without_refinement")
def test_exact_pivots_do_not_stall_on_ties():
    problem = degenerate_cover(0, rows=50)
    assert 0 < proved(problem, slack_basis(problem))[1]["exact_pivots"] <= 2 * 50


@pytest.mark.parametrize("exponents", [[13], [30], [100], [12, 24, 36, 48, 60, 72, 84, 96, 108, 120, 132, 144]])
def test_ties_that_break_at_any_depth_need_no_exact_pivot(exponents):
    """A tiny fault on one side takes a long step on the other."""
    for seed in range(3):
        problem = nudged(degenerate_cover(seed), seed, ["c", "row_lower"], exponents)
        runs = [proved(problem, basis) for basis in (None, slack_basis(problem), random_basis(problem, seed))]
        assert len({answer for answer, _ in runs}) == 1
        assert [stats["exact_pivots"] for _, stats in runs] == [0, 0, 0]


@pytest.mark.parametrize("outcome", ["numerics", "iteration_limit", "infeasible", "unbounded"])
@pytest.mark.parametrize("failing", [0, 1, 2])
def test_one_failure_of_floating_point_costs_no_exact_pivot(monkeypatch, outcome, failing):
    problem = nudged(degenerate_cover(0), 0, ["c", "row_lower"], [30])
    expected, calls, honest = proved(problem)[0], iter(range(10**6)), Simplex.solve
    monkeypatch.setattr(Simplex, "solve", lambda engine: outcome if next(calls) == failing else honest(engine))
    answer, stats = proved(problem)
    assert (answer, stats["exact_pivots"]) == (expected, 0)


def test_an_lp_that_is_barely_infeasible_needs_no_exact_pivot():
    problem = degenerate_cover(1)
    (_, optimum), _ = proved(problem)
    below = {"A": [*problem["A"], problem["c"]], "row_lower": [*problem["row_lower"], None]}
    answer, stats = proved(problem | below | {"row_upper": [*problem["row_upper"], str(optimum - Fraction(1, 10**40))]})
    assert (answer, stats["exact_pivots"]) == (("infeasible", None), 0)


def test_nearly_dependent_equations_lead_to_the_oracles_answer():
    for seed, rows in enumerate([4, 5, 6, 6]):
        problem, plain = nearly_dependent(seed, rows, 2 * rows)
        answer, stats = proved(problem)
        assert (answer, stats["exact_pivots"]) == (lp_optimum(plain), 0)


@ALGORITHMS
def test_nearly_dependent_equations_need_no_exact_pivot(algorithm):
    for seed, rows in enumerate([40, 50, 60]):
        problem, plain = nearly_dependent(seed, rows, 2 * rows)
        optimum = solve(plain, exact=True)["exact"]["objective"]
        result = solve(problem, algorithm=algorithm, exact=True)
        assert (result["checked"], result["exact"]["objective"]) == ("exact", str(optimum))
        assert result["stats"]["exact_pivots"] == 0


def test_products_of_a_row_with_many_denominators():
    generator = random.Random(0)
    A = [[Fraction(1, generator.randrange(10**9, 10**10)) for _ in range(40)], [Fraction(j, 8) for j in range(40)]]
    problem = {"sense": "max", "c": [1] * 40, "A": [list(map(str, row)) for row in A], "row_upper": 1, "col_upper": 1}
    x = np.array([mpq(j, 7) for j in range(40)])
    product = request_for(problem, exact=True).problem.exact.times(x)
    assert list(map(str, product)) == [str(sum(a * Fraction(j, 7) for j, a in enumerate(row))) for row in A]


@pytest.mark.skipif("FARKAS_CORPUS" not in os.environ, reason="FARKAS_CORPUS is not set")
@ALGORITHMS
@pytest.mark.parametrize("name", ["netlib/cycle", "netlib/etamacro", "netlib/perold", "infeasible/cplex2"])
def test_public_models_need_no_exact_pivot_with_any_seed(name, algorithm):
    text = gzip.decompress(Path(os.environ["FARKAS_CORPUS"], f"{name}.mps.gz").read_bytes())
    results = [solve(text, algorithm=algorithm, seed=seed, exact=True) for seed in range(5)]
    assert {(result["checked"], result["stats"]["exact_pivots"]) for result in results} == {("exact", 0)}
    assert len({(result["status"], result["objective"]) for result in results}) == 1
