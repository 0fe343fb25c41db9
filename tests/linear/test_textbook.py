from fractions import Fraction

import pytest

from tests.support.models import BREWERY, Recorder, random_lp, solve, tangent_planes

FORMS = pytest.mark.parametrize("algorithm", ["simplex_tableau", "simplex_inequality"])
EXACTNESS = pytest.mark.parametrize("exact", [False, True])
BEALE = {
    "sense": "min",
    "c": ["-3/4", 150, "-1/50", 6],
    "A": [["1/4", -60, "-1/25", 9], ["1/2", -90, "-1/50", 3], [0, 0, 1, 0]],
    "row_upper": [0, 0, 1],
}


def klee_minty(n):
    A = [[2 * 10 ** (i - j) if j < i else int(i == j) for j in range(n)] for i in range(n)]
    return {"sense": "max", "c": [10 ** (n - 1 - j) for j in range(n)], "A": A, "row_upper": [100**i for i in range(n)]}


def traced(problem, **parameters):
    recorder = Recorder()
    return solve(problem, recorder, trace="steps", **parameters), recorder


@FORMS
@EXACTNESS
def test_beales_example_cycles_under_dantzig_and_says_so(algorithm, exact):
    result, trace = traced(BEALE, algorithm=algorithm, exact=exact, pivot_rule="dantzig")
    assert (result["status"], result["objective"], result["stats"]["cycle_length"]) == ("feasible", 0, 6)
    assert "cycles" in result["warnings"][0]
    assert trace.of_kind("cycle")[0]["length"] == 6


@FORMS
@EXACTNESS
@pytest.mark.parametrize("rule", ["lexicographic", "bland", "random"])
def test_beales_example_ends_under_the_other_rules(algorithm, exact, rule):
    result = solve(BEALE, algorithm=algorithm, exact=exact, pivot_rule=rule)
    assert (result["status"], result["objective"]) == ("optimal", pytest.approx(-0.05))


@FORMS
@EXACTNESS
@pytest.mark.parametrize("n", [2, 3, 5, 7])
def test_a_klee_minty_cube_takes_every_vertex_under_dantzig(algorithm, exact, n):
    result = solve(klee_minty(n), algorithm=algorithm, exact=exact, pivot_rule="dantzig")
    assert (result["stats"]["iterations"], result["objective"]) == (2**n - 1, 100 ** (n - 1))


@FORMS
@pytest.mark.parametrize("rule", ["bland", "dantzig", "random"])
def test_every_rule_finds_the_same_optimum(algorithm, rule):
    for seed in range(40):
        expected, result = solve(random_lp(seed)), solve(random_lp(seed), algorithm=algorithm, pivot_rule=rule)
        assert (result["status"], result["objective"]) == (expected["status"], pytest.approx(expected["objective"]))


def test_the_dictionaries_are_those_of_the_homework():
    _, trace = traced(BREWERY, algorithm="simplex_tableau", exact=True)
    first, second = trace.of_kind("pivot")
    assert (first["entering"], first["leaving"], first["objective"]) == ("beer", "corn", "736")
    assert first["ratios"] == {"corn": "32", "hops": "40", "malt": "119/2"}
    assert first["vertex"] == {"ale": "0", "beer": "32"}
    assert first["dictionary"]["rows"][0] == {
        "variable": "beer",
        "constant": "32",
        "terms": {"ale": "-1/3", "corn": "-1/15"},
    }
    assert second["dictionary"]["maximize"] == {"constant": "800", "terms": {"hops": "-2", "corn": "-1"}}


def test_the_inequality_form_shows_multipliers_and_directions():
    _, trace = traced(BREWERY, algorithm="simplex_inequality", exact=True)
    first, second = trace.of_kind("pivot")
    assert (first["leaving"], first["entering"], first["basis"]) == ("beer.lower", "corn", ["ale.lower", "corn"])
    assert first["multipliers"] == {"ale.lower": "-13", "beer.lower": "-23"}
    assert second["direction"] == {"ale": "1", "beer": "-1/3"}
    assert second["new_multipliers"] == {"hops": "2", "corn": "1"}


def test_the_inverse_stays_within_hadamards_bound():
    _, trace = traced(tangent_planes(25, 5), algorithm="simplex_inequality", exact=True)
    sizes = [(event["inverse_bits"], event["hadamard_bits"]) for event in trace.of_kind("pivot")]
    assert all(bits <= bound for bits, bound in sizes)
    assert max(sizes)[0] > 100


@FORMS
def test_each_phase_never_worsens_its_objective(algorithm):
    phases = set()
    for seed in range(30):
        problem = random_lp(seed) | {"sense": "max"}
        pivots = traced(problem, algorithm=algorithm, exact=True)[1].of_kind("pivot")
        for phase in (1, 2):
            values = [Fraction(event["objective"]) for event in pivots if event["phase"] == phase]
            assert values == sorted(values)
            phases |= {phase} if values else set()
    assert phases == {1, 2}


@pytest.mark.parametrize("algorithm", ["simplex", "simplex_tableau", "simplex_inequality"])
def test_a_larger_model_traces_each_pivot_and_honours_an_iteration_limit(algorithm):
    result, trace = traced(tangent_planes(80, 8), algorithm=algorithm)
    assert len(trace.of_kind("pivot")) == result["stats"]["iterations"]
    assert trace.of_kind("pivot")[-1]["objective"] == pytest.approx(result["objective"])
    limited = solve(tangent_planes(80, 8), algorithm=algorithm, iteration_limit=3)
    assert (limited["stopped_by"], limited["stats"]["iterations"]) == ("iteration_limit", 3)
