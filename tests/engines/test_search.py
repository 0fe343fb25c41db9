"""What every engine owes for an integer program."""

from collections import Counter
from functools import cache

import numpy as np
import pytest

from tests.awkward.models import awkward_model
from tests.engines.running import Watch, knapsacks, misses, program_of, run
from tests.support.models import market_split, random_integer_program
from tests.support.oracle import integer_optimum

SLACK = 1e-5
senses = pytest.mark.parametrize("sense", ["min", "max"])


@cache
def best_knapsacks(sense):
    """The optimum and its point, by trying every choice."""
    program = program_of(knapsacks(sense))
    points = (np.arange(2**16)[:, None] >> np.arange(16) & 1).astype(float)
    points = points[(points @ program.A.T <= program.row_upper).all(axis=1)]
    x = points[np.argmin(program.sign * points @ program.c)]
    return program.value_of(x), x


def assert_brackets(program, claims, optimum):
    for claim in claims:
        assert claim.x is None or misses(program, claim.x) <= SLACK
        assert claim.bound is None or program.sign * (claim.bound - optimum) <= SLACK


@pytest.mark.parametrize("mixed", [False, True])
@pytest.mark.parametrize("settings", [{}, {"presolve": False, "tolerance": 1e-10}, {"role": "prover"}], ids=str)
def test_seeded_models_have_the_verdict_of_the_oracle(engine, mixed, settings):
    seen = Counter()
    for seed in range(60):
        problem, watch = random_integer_program(seed, mixed) | {"offset": seed - 30}, Watch()
        program, (status, optimum) = program_of(problem), integer_optimum(problem)
        claim = run(engine, program, watch, **settings)
        assert (claim.status, claim.stopped_by) == (status, None), seed
        if status == "optimal":
            assert (program.value_of(claim.x), claim.bound) == pytest.approx((float(optimum),) * 2, abs=SLACK), seed
            assert_brackets(program, [*watch.offers, claim], float(optimum))
        seen[status] += 1
    assert min(seen["optimal"], seen["infeasible"]) >= 5


@pytest.mark.parametrize("presolve", [True, False])
def test_unbounded_seeded_models_are_called_so(engine, presolve):
    for seed in range(20):
        problem = random_integer_program(seed)
        # One more column, which no row stops.
        more = {"c": 1 if problem["sense"] == "max" else -1, "col_lower": 0, "col_upper": None, "integer": False}
        problem |= {name: [*problem[name], value] for name, value in more.items()}
        problem["A"] = [[*row, 0] for row in problem["A"]]
        allowed = {"unbounded", integer_optimum(problem)[0]}
        assert run(engine, program_of(problem), presolve=presolve).status in allowed, seed


@pytest.mark.parametrize("rows", [{"A": [], "row_upper": []}, {"A": [[0, 0], [1, 1]], "row_upper": [1, None]}])
def test_rows_may_be_missing_empty_or_free(any_engine, rows):
    box = {"col_lower": [-2, 3], "col_upper": [5, 3], "integer": True}
    claim = run(any_engine, program_of({"sense": "max", "c": [2, 1], "offset": 4} | box | rows))
    assert (claim.status, claim.x.tolist(), claim.bound) == ("optimal", [5, 3], 17)


def test_an_empty_row_can_be_infeasible(any_engine):
    problem = {"sense": "min", "c": [1], "A": [[0]], "row_lower": [1], "integer": True}
    assert run(any_engine, program_of(problem)).status == "infeasible"


@senses
def test_better_solutions_are_offered_on_the_way(any_engine, sense):
    program, watch, (optimum, _) = program_of(knapsacks(sense)), Watch(), best_knapsacks(sense)
    claim = run(any_engine, program, watch)
    assert (claim.status, claim.bound) == ("optimal", pytest.approx(optimum))
    assert min(claim.stats["nodes"], claim.stats["iterations"]) > 1
    assert_brackets(program, [*watch.offers, claim], optimum)
    costs = [round(program.sign * program.value_of(x)) for x in watch.points]
    assert costs == sorted(costs, reverse=True)
    assert costs[0] > costs[-1] == program.sign * optimum


@senses
@pytest.mark.parametrize("limit", [0, 1, 3])
def test_at_a_node_limit_the_bound_is_on_the_right_side(engine, sense, limit):
    program, watch = program_of(knapsacks(sense)), Watch()
    claim = run(engine, program, watch, node_limit=limit)
    assert claim.stopped_by == "node_limit"
    assert claim.stats["nodes"] <= limit
    assert not limit or (claim.status == "feasible" and claim.bound is not None)
    assert_brackets(program, [*watch.offers, claim], best_knapsacks(sense)[0])


@senses
def test_a_gap_ends_the_search_early(any_engine, sense):
    program, (optimum, _) = program_of(knapsacks(sense)), best_knapsacks(sense)
    claim = run(any_engine, program, gap=0.05)
    assert claim.status == "optimal"
    assert 0 < abs(claim.bound / program.value_of(claim.x) - 1) <= 0.05
    assert_brackets(program, [claim], optimum)


@senses
def test_a_feasible_start_is_the_first_incumbent(engine, sense):
    optimum, x = best_knapsacks(sense)
    program = program_of(knapsacks(sense), x=x)
    assert program.value_of(run(engine, program, node_limit=0).x) == pytest.approx(optimum)


@pytest.mark.parametrize("value", [1.0, 0.5, -7.0, 1e30])
def test_a_start_that_is_not_feasible_does_no_harm(any_engine, value):
    program, watch = program_of(knapsacks(), x=np.full(16, value)), Watch()
    claim = run(any_engine, program, watch)
    assert program.value_of(claim.x) == pytest.approx(best_knapsacks("max")[0])
    assert_brackets(program, [*watch.offers, claim], best_knapsacks("max")[0])


def test_a_start_that_is_not_feasible_is_not_given_back_at_a_stop(any_engine):
    program = program_of(knapsacks(), x=np.ones(16))
    claim = run(any_engine, program, Watch(time_limit=1e-9))
    assert claim.stopped_by == "time_limit"
    assert_brackets(program, [claim], best_knapsacks("max")[0])


@senses
def test_a_cancel_keeps_the_best_solution(any_engine, sense):
    program, watch = program_of(knapsacks(sense)), Watch(until=lambda watch: len(watch.points) > 1)
    claim = run(any_engine, program, watch)
    assert (claim.status, claim.stopped_by) == ("feasible", "cancelled")
    assert program.value_of(claim.x) == pytest.approx(program.value_of(watch.points[-1]))
    assert_brackets(program, [claim], best_knapsacks(sense)[0])


def test_a_long_search_reports_its_bound(engine):
    watch = Watch(until=lambda watch: any(claim.x is None and claim.bound is not None for claim in watch.offers))
    claim = run(engine, program_of(market_split() | {"offset": 5}), watch)
    assert claim.stopped_by == "cancelled"
    assert claim.bound == pytest.approx(5)
    assert max(watch.bounds) <= 5 + SLACK


@pytest.mark.parametrize("seconds", [1e-9, 0.2])
def test_it_stops_at_the_time_limit(any_engine, seconds):
    program = program_of(market_split())
    claim = run(any_engine, program, Watch(time_limit=seconds))
    assert claim.stopped_by == "time_limit"
    assert_brackets(program, [claim], 0)


def test_it_stops_when_cancelled_from_the_start(any_engine):
    assert run(any_engine, program_of(market_split()), Watch(until=lambda watch: True)).stopped_by == "cancelled"


def test_a_fault_in_the_monitor_is_not_swallowed(any_engine):
    watch = Watch()
    watch.monitor.offer = lambda claim: 1 / 0
    with pytest.raises(ZeroDivisionError):
        run(any_engine, program_of(market_split()), watch)


def test_a_seed_repeats_its_run_and_another_changes_it(engine):
    def course(seed):
        claim = run(engine, program_of(market_split()), watch := Watch(), seed=seed, node_limit=100)
        return claim.x.tolist(), claim.bound, claim.stats, [x.tolist() for x in watch.points]

    assert course(2**31 - 1) == course(2**31 - 1) != course(0)


@pytest.mark.parametrize("seed", [249, 341, 405, 619])
def test_numerical_trouble_is_silent_and_raises_nothing(engine, seed, capfd):
    """On these SCIP gives up on an LP, or asks SoPlex for a tolerance that it does not have."""
    claim = run(engine, program_of(awkward_model(seed)[1]), presolve=False, tolerance=1e-10, node_limit=1000)
    assert claim.stopped_by in (None, "numerics", "node_limit")
    assert capfd.readouterr() == ("", "")
