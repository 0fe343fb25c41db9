"""The checker must refute each kind of false claim."""

from dataclasses import replace

import numpy as np
import pytest
from pydantic import ValidationError

from farkas.checks.linear import check
from farkas.claim import Claim
from farkas.monitor import Monitor
from farkas.options import Options
from farkas.result import Result
from farkas.solving.incumbent import Incumbent
from tests.support.models import BREWERY, request_for, solve


def vector(*values):
    return np.array(values, dtype=float)


def program(**problem):
    return request_for(problem).problem


BREW = program(**BREWERY)
OPTIMUM = Claim("optimal", x=vector(12, 28), duals=vector(1, 2, 0))
CONFLICT = program(sense="min", c=[1, 1], A=[[1, 1], [1, 1]], row_lower=[3, None], row_upper=[None, 2])
OPEN = program(sense="max", c=[1, 1], A=[[1, -1]], row_upper=2)
BIG_M = program(sense="min", c=[0, 1], A=[[1, -1e9]], row_upper=0, col_upper=[None, 1], integer=[False, True])
TINY = program(sense="max", c=[1], A=[[1e-9]], row_upper=1e-9)


@pytest.mark.parametrize(
    ("about", "claim"),
    [
        (BREW, OPTIMUM),
        (CONFLICT, Claim("infeasible", farkas=vector(1, -1))),
        (OPEN, Claim("unbounded", x=vector(0, 0), ray=vector(1, 1))),
    ],
)
def test_true_claims_pass(about, claim):
    assert (check(about, claim).failure, check(about, claim).checked) == (None, "tolerance")


@pytest.mark.parametrize(
    ("about", "claim", "cause"),
    [
        (BREW, replace(OPTIMUM, x=vector(12, 28.001)), "'corn' is violated"),
        (BREW, replace(OPTIMUM, x=vector(-1, 28)), "'ale' is 1 outside"),
        (BREW, replace(OPTIMUM, x=vector(0, 32)), "complementary slackness"),
        (BREW, replace(OPTIMUM, x=vector(12, np.nan)), "not finite"),
        (BREW, replace(OPTIMUM, duals=vector(1, 1.9, 0)), "wrong sign"),
        (BREW, replace(OPTIMUM, duals=vector(1, 2, 0.01)), "complementary slackness"),
        (BREW, replace(OPTIMUM, duals=None), "missing"),
        (BREW, Claim("infeasible"), "no Farkas vector"),
        (BREW, Claim("infeasible", farkas=vector(-1, 0, 0)), "no contradiction"),
        (CONFLICT, Claim("infeasible", farkas=vector(1, -0.9)), "does not cancel"),
        (CONFLICT, Claim("infeasible", farkas=vector(-1, 1)), "no contradiction"),
        (OPEN, Claim("unbounded", x=vector(0, 0), ray=vector(1, 0.5)), "stops its ray"),
        (OPEN, Claim("unbounded", x=vector(0, 0), ray=vector(-1, 2)), "stops its ray"),
        (OPEN, Claim("unbounded", x=vector(0, 0), ray=vector(0, 0)), "does not improve"),
        (OPEN, Claim("unbounded", x=vector(3, 0), ray=vector(1, 1)), "violated"),
        (BIG_M, Claim("feasible", x=vector(5, 1e-8)), "not whole"),
        (BIG_M, Claim("feasible", x=vector(5, 0)), "violated"),
        (BIG_M, Claim("optimal", x=vector(0, 1), bound=0.0), "does not meet"),
        (TINY, Claim("feasible", x=vector(2)), "violated"),
    ],
)
def test_false_claims_are_refuted(about, claim, cause):
    assert cause in check(about, claim).failure


def test_a_refuted_verdict_becomes_unknown():
    final = Incumbent(BREW, Monitor(Options()), print).final(Claim("infeasible", farkas=vector(-1, 0, 0)))
    assert (final.status, final.stopped_by) == ("unknown", "numerics")


def test_a_known_solution_overrules_an_engine_that_says_infeasible():
    incumbent = Incumbent(BIG_M, Monitor(Options()), lambda claim: None)
    incumbent.offer(Claim("feasible", x=vector(5, 1)))
    assert incumbent.final(Claim("infeasible")).status == "feasible"


@pytest.mark.parametrize("change", [{"checked": "none"}, {"gap": 0.1}, {"solution": None}, {"status": "infeasible"}])
def test_a_result_cannot_overclaim(change):
    with pytest.raises(ValidationError):
        Result.model_validate(solve(BREWERY) | change)


def test_a_floating_point_bound_is_not_kept_for_a_model_beyond_doubles():
    incumbent = Incumbent(
        request_for({"type": "ilp", "sense": "min", "c": ["1e400"]}, exact=True).problem, Monitor(Options()), print
    )
    incumbent.offer(Claim("unknown", bound=1e12))
    assert incumbent.final(Claim.stopped("cancelled")).bound is None
