"""Ordinary models must not pay for rationals or for a second engine. The work is counted, never timed."""

import numpy as np
import pytest
from gmpy2 import mpq

from farkas.checks.exact import violated_rows
from farkas.checks.magnitudes import Risk, risk_of
from farkas.problems.rational import RationalProgram, rationals
from tests.support.models import npz, request_for, solve


@pytest.fixture
def rows_in_rationals(monkeypatch):
    counts, build = [0], RationalProgram.__init__

    def counting(self, *arguments):
        build(self, *arguments)
        counts.append(len(self.row_lower))

    monkeypatch.setattr(RationalProgram, "__init__", counting)
    return counts


def random_lp(kind, rows, columns):
    generator = np.random.default_rng(1)
    A, b, c = generator.normal(size=(rows, columns)), np.ones(rows), generator.normal(size=columns)
    if kind == "degenerate":
        c, b[5] = 3 * A[5], 0.01
    if kind == "infeasible":
        A[1], b[:2] = -A[0], -0.01
    if kind == "unbounded":
        A *= -np.sign(A @ c)[:, None]
    return npz(sense="max", c=c, A=A, row_upper=b, col_lower=-np.inf)


@pytest.mark.parametrize("exact", [False, True])
@pytest.mark.parametrize("kind", ["optimal", "degenerate", "infeasible", "unbounded"])
def test_a_tall_lp_puts_few_of_its_rows_into_rationals(rows_in_rationals, kind, exact):
    result = solve(random_lp(kind, 60_000, 5), exact=exact)
    assert (result["status"], result["checked"]) == (
        kind.replace("degenerate", "optimal"),
        "exact" if exact else "tolerance",
    )
    assert max(rows_in_rationals) < 2000


def test_a_plain_ray_is_proved_in_doubles(rows_in_rationals):
    result = solve(random_lp("unbounded", 100, 50))
    assert (result["status"], result["checked"], max(rows_in_rationals)) == ("unbounded", "tolerance", 0)


@pytest.mark.parametrize("homogeneous", [False, True])
@pytest.mark.parametrize(
    "x", [[0, 0, 0], [1, 0, 0], [1, -1, 0], [mpq(1, 3), mpq(1, 10**400), -1], [0, mpq(1, 10**400), 0]]
)
def test_screening_finds_exactly_the_violated_rows(x, homogeneous):
    generator, rows = np.random.default_rng(0), 10_000
    scales = 2.0 ** generator.integers(-40, 40, rows)
    A, b = generator.integers(-3, 4, (rows, 3)) * scales[:, None], generator.integers(-1, 2, rows) * scales
    program = request_for(npz(sense="max", c=np.ones(3), A=A, row_upper=b)).problem
    point = np.array([mpq(value) for value in x], dtype=object)
    activities = rationals(A.ravel()).reshape(A.shape) @ point
    expected = np.flatnonzero(activities > (0 if homogeneous else rationals(b)))
    assert violated_rows(program, point, homogeneous).tolist() == expected.tolist()


def test_costs_that_are_alike_by_chance_call_for_nothing():
    costs = np.random.default_rng(0).uniform(1, 2, 5000)

    def risk():
        return risk_of(request_for(npz(sense="min", c=costs, A=np.ones((1, 5000)), row_lower=np.ones(1))).problem)

    assert np.diff(np.sort(costs)).min() < 1e-6
    assert risk() == Risk.PLAIN
    costs[0] = costs[1] * (1 + 1e-12)
    assert risk() == Risk.SUBTLE
