"""No evidence, however large, buys a false claim. FARKAS_FORGERIES multiplies the number of models."""

import os
from collections import Counter

import pytest
from gmpy2 import mpq

from tests.proofs.commands import run_verify
from tests.proofs.forger import PADDING, Forger, certificate
from tests.support.models import request_for
from tests.support.oracle import lp_optimum

MODELS = {"small": 60, "midsize": 20, "large": 5}
# On a large model, twins that differ more finely are within the allowance that docs/checking.md states.
DIGITS = {"small": 20, "midsize": 20, "large": 6}


def forgers(size):
    return [Forger(seed, DIGITS[size]) for seed in range(MODELS[size] * int(os.environ.get("FARKAS_FORGERIES", "1")))]


def rounded(number):
    return None if number is None else mpq(repr(float(number)))


def test_the_padding_leaves_the_sizes_at_which_rationals_are_cheap():
    forger = Forger(0)
    small, midsize, large = (
        request_for(certificate(forger.problem, *forger.truth(), "exact", padding)["problem"]).problem
        for padding in PADDING.values()
    )
    assert (small.is_small, midsize.is_small, min(large.rows, large.columns) > 1000) == (True, False, True)


@pytest.mark.parametrize("size", PADDING)
def test_no_forgery_is_accepted(size):
    kinds = Counter()
    for seed, forger in enumerate(forgers(size)):
        for kind, *forgery in forger.forgeries():
            # Each is first tried in rationals, whatever it calls itself.
            checked = ("tolerance", "solution", "tolerance", "exact")[kinds.total() % 4]
            code, output = run_verify(certificate(forger.problem, *forgery, checked, PADDING[size]))
            assert code == 1, (seed, kind, forgery, output)
            assert not output.startswith("Rejected: /"), "the forgery is malformed"
            kinds[kind] += 1
    assert kinds.keys() == {"optimum", "infeasibility", "unboundedness", "point", "statement"}


@pytest.mark.parametrize("size", PADDING)
def test_the_true_certificates_of_the_same_models_are_accepted(size):
    for seed, forger in enumerate(forgers(size)):
        status, evidence, stated = forger.truth()
        assert (status, stated["objective"]) == (forger.status, forger.optimum)
        code, output = run_verify(certificate(forger.problem, status, evidence, stated, "exact", PADDING[size]))
        assert (code, status in output) == (0, True), (seed, output)
        # On a large model, huge numbers in doubles are no evidence, even for a truth.
        if size != "large" or all(abs(number) < 1000 for vector in evidence.values() for number in vector):
            evidence = {name: list(map(rounded, vector)) for name, vector in evidence.items()}
            stated = {name: rounded(number) for name, number in stated.items()}
            code, output = run_verify(certificate(forger.problem, status, evidence, stated, "tolerance", PADDING[size]))
            assert (code, status in output) == (0, True), (seed, output)


NEARLY = -1 - mpq(1, 10**13)
NEAR_PARALLEL = {
    "optimal": ([-1, 0, 0], [[1, 1, NEARLY], [0, 1, -1]], [None, 0], [1, 0], {"x": [1, 0, 0], "duals": [-1, 1]}),
    "infeasible": ([0, 0], [[1, -1], [1, NEARLY]], [1, None], [None, 0], {"farkas": [1, -1]}),
    "unbounded": ([-1, 0], [[1, -1], [1, NEARLY]], [0, 0], [0, None], {"x": [0, 0], "ray": [1, 1]}),
}


@pytest.mark.parametrize("size", ["small", "midsize"])
@pytest.mark.parametrize("status", NEAR_PARALLEL)
def test_rows_that_are_parallel_to_thirteen_digits_do_not_pass_for_parallel(status, size):
    c, A, lower, upper, evidence = NEAR_PARALLEL[status]
    problem = {"sense": "min", "c": c, "offset": 0, "A": A, "row_lower": lower, "row_upper": upper}
    problem |= {"col_lower": [0] * len(c), "col_upper": [None] * len(c)}
    assert lp_optimum(problem)[0] != status
    stated = dict.fromkeys(("objective", "bound"), -1 if status == "optimal" else None)
    assert run_verify(certificate(problem, status, evidence, stated, "tolerance", PADDING[size]))[0] == 1


def test_a_coefficient_that_only_its_double_makes_whole_does_not_excuse_a_huge_point():
    problem = {"sense": "max", "c": [1, 0], "offset": 0, "A": [[1, -1], [1, -1 - mpq(1, 10**16)]]}
    problem |= {"row_lower": [0, 0], "row_upper": [0, 0], "col_lower": [0, 0], "col_upper": [None, None]}
    assert lp_optimum(problem) == ("optimal", 0)
    evidence, stated = {"x": [10**15, 10**15]}, {"objective": 10**15, "bound": None}
    assert run_verify(certificate(problem, "feasible", evidence, stated, "solution"))[0] == 1
