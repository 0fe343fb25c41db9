"""What the search deduces and finds in floating point loses no optimum, on models that are large enough to need it."""

from collections import Counter
from itertools import product
from unittest.mock import Mock

import numpy as np
import pytest

from farkas.integer.relaxation import lessons
from farkas.integer.relaxation.cliques import violated_cliques
from farkas.integer.relaxation.conflicts import Conflicts
from farkas.integer.relaxation.lessons import Lessons
from farkas.integer.relaxation.lp import Relaxation
from farkas.integer.search import improving, open_nodes, search
from farkas.integer.search.best import Best
from farkas.integer.search.improving import Improver
from farkas.integer.search.pump import pumped
from farkas.integer.settling import Found
from farkas.monitor import Monitor
from farkas.problems.linear import LinearProgram
from tests.proofs.structured import FAMILIES, model, optimum_by_scipy, program
from tests.support.models import market_split, request_for, solve


def test_cuts_lessons_and_neighbourhoods_keep_the_optimum(monkeypatch):
    used = Counter()
    for owner, name in ((Lessons, "_forget_half"), (Improver, "_search_near")):
        step = getattr(owner, name)
        monkeypatch.setattr(owner, name, lambda *given, step=step: used.update([step]) or step(*given))
    monkeypatch.setattr(LinearProgram, "is_small", False)
    monkeypatch.setattr(lessons, "_MOST_LESSONS", 8)
    monkeypatch.setattr(improving, "_FIRST_PIVOTS", 0)
    for seed in range(10 * len(FAMILIES)):
        result = solve(problem := model(seed), algorithm="branch_and_bound")
        assert (result["status"], result["objective"]) == ("optimal", pytest.approx(optimum_by_scipy(problem), 1e-6)), (
            seed
        )
    assert len(used) == 2


def relaxation_of(problem):
    given = request_for(problem).problem
    return Relaxation(given, np.append(given.integer, np.zeros(given.rows)), Monitor.endless(), 0)


def test_the_pump_finds_a_partition():
    for seed in range(5):
        generator = np.random.default_rng(seed)
        A = np.hstack((generator.random((12, 60)) < 0.3, np.repeat(np.eye(4), 3, axis=0)))
        lp = relaxation_of(program("min", [1] * 60 + [9] * 4, A, [1] * 12, [1] * 12, [1] * 64, [True] * 64))
        lp.solve(np.inf, tried=-np.inf)
        assert A @ next(pumped(lp, 10_000, generator)) == pytest.approx(np.ones(12))


def test_a_clique_sees_through_a_chain_of_rows():
    """Either lesson needs its hour, and either hour needs the day. No row holds both a lesson and the day."""
    A = [[1, 1, 0, 0, 0], [1, 0, -1, 0, 0], [0, 1, 0, -1, 0], [0, 0, 1, 0, -1], [0, 0, 0, 1, -1]]
    lp = relaxation_of(program("min", [0] * 5, A, [-np.inf] * 5, [1, 0, 0, 0, 0], [1] * 5, [True] * 5))
    (clique,) = violated_cliques(Conflicts(lp), np.full(5, 0.5))
    assert (clique.columns.tolist(), clique.values.tolist(), clique.side) == ([0, 1, 4], [1, 1, -1], 0)


def test_no_clique_removes_a_solution():
    points, found = np.array(list(product((0, 1), repeat=10))), 0
    for seed in range(150):
        generator = np.random.default_rng(seed)
        A = generator.integers(-3, 4, (12, 10)) * (generator.random((12, 10)) < 0.3)
        sides = A @ generator.integers(0, 2, 10) + generator.integers(0, 2, 12)
        lp = relaxation_of(program("min", [0] * 10, A, [-np.inf] * 12, sides, [1] * 10, [True] * 10))
        solutions = points[(points @ A.T <= sides).all(axis=1)]
        for clique in violated_cliques(Conflicts(lp), x := generator.random(10)):
            assert x[clique.columns] @ clique.values > clique.side
            assert (solutions[:, clique.columns] @ clique.values <= clique.side).all(), seed
            found += 1
    assert found > 150


def test_an_lp_does_not_stop_just_at_the_cutoff():
    """Its safe bound then fell short, and so did that of each descendant, none of which made a pivot."""
    lp = relaxation_of(program("min", [1, 1], np.eye(2), [0, 0], [9, 9], [9, 9], [True] * 2))
    lp.solve(np.inf, tried=-np.inf)
    lp.lower[2:] = 1
    assert lp.solve(1 - 1e-12) == 2


def test_a_point_that_leans_on_an_equation_hides_no_better_step():
    given = request_for(program("min", [0, 1], [[1e-5, -1]], [0], [0], [9, 9], [True, False])).problem
    best = Best(given, Monitor.endless(), 0)
    best.take(Found(np.array([5, 4.95e-5]), 4.95e-5))
    assert 4e-5 < best.cutoff < 4.5e-5


@pytest.mark.parametrize("problem", [market_split(3), model(0), model(5), model(7), model(9)])
def test_the_compiled_loop_builds_the_tree_that_a_trace_shows(problem, monkeypatch):
    monkeypatch.setattr(search, "_FIRST_NODES", 1)
    compiled = Mock(wraps=search.run_nodes)
    monkeypatch.setattr(search, "run_nodes", compiled)
    watched = solve(problem, algorithm="branch_and_bound", trace="steps")
    assert not compiled.called
    quick = solve(problem, algorithm="branch_and_bound")
    assert compiled.called
    assert [quick["stats"][name] for name in ("nodes", "iterations")] == [
        watched["stats"][name] for name in ("nodes", "iterations")
    ]
    assert quick["solution"] == watched["solution"]


@pytest.mark.parametrize("problem", [model(0), model(5), model(7), model(14)])
def test_the_compiled_loop_stops_within_the_gap_where_a_trace_does(problem, monkeypatch):
    monkeypatch.setattr(search, "_FIRST_NODES", 1)
    for gap in (0.2, 0.02, 0.01, 0.005, 0.003):
        watched = solve(problem, algorithm="branch_and_bound", gap=gap, trace="steps")
        quick = solve(problem, algorithm="branch_and_bound", gap=gap)
        assert (quick["bound"], quick["stats"]["nodes"]) == (watched["bound"], watched["stats"]["nodes"]), gap


def test_the_compiled_loop_stops_at_the_node_limit():
    assert solve(market_split(), algorithm="branch_and_bound", node_limit=3333)["stats"]["nodes"] == 3333


def test_a_search_without_room_goes_depth_first_to_the_same_optimum(monkeypatch):
    roomy = solve(market_split(3), algorithm="branch_and_bound")
    monkeypatch.setattr(open_nodes, "_MEMORY", 0)
    crowded = solve(market_split(3), algorithm="branch_and_bound")
    assert (crowded["status"], crowded["objective"]) == ("optimal", pytest.approx(roomy["objective"]))
    assert crowded["stats"]["iterations"] != roomy["stats"]["iterations"]
