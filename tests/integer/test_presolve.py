"""Presolve keeps the optimum, and each point of what it leaves is one of the model."""

from collections import Counter

import numpy as np
import pytest
from scipy.optimize import Bounds, LinearConstraint, milp

from farkas.integer import presolve
from farkas.integer.presolve import Reduction, presolved
from farkas.monitor import Monitor
from farkas.problems.linear import LinearProgram
from tests.awkward.models import FAMILIES
from tests.awkward.trial import ours, trial
from tests.proofs.structured import program
from tests.support.models import Recorder, request_for, solve


def redundant_model(seed):
    """Rows of the kinds that presolve knows, most of which hold at one hidden point."""
    generator, n = np.random.default_rng(seed), 12
    upper = generator.choice([1, 1, 1, 1, 3, 6], n)
    integer, point = (upper == 1) | (generator.random(n) < 0.4), generator.integers(0, upper + 1)
    binaries, rows = np.flatnonzero(upper == 1), []

    def add(columns, values, below, above):
        row = np.zeros(n)
        row[columns] = values
        middle = round(row @ point, 6) + (generator.random() < 0.01)
        rows.append((row, middle - below, middle + above))

    for _ in range(generator.integers(3, 14)):
        kind, some = generator.integers(7), generator.choice(n, generator.integers(2, 5), replace=False)
        signs = generator.choice((-1, 1), len(some))
        if kind == 0:
            add(some[:1], generator.choice((1, -1, 3, 0.3)), generator.choice((0, 1, np.inf)), generator.choice((0, 2)))
        elif kind == 1:
            add(some[:2], signs[:2] * generator.choice((1, 2)), 0, 0)
        elif kind == 2 and rows:
            row = rows[generator.integers(len(rows))][0] * signs[0]
            add(np.arange(n), row, np.inf, generator.integers(2))
        elif kind == 3:
            add(some, signs * generator.integers(1, 40, len(some)) / 10, np.inf, generator.integers(3) / 2)
        elif kind == 4:
            add(some, signs * generator.choice((1, 1, 2), len(some)), 0, 0)
        for _ in range(3 * (kind > 4 and len(binaries) > 3)):
            clique = generator.choice(binaries, generator.integers(2, 4), replace=False)
            values, is_tight = 1 - 2 * point[clique], generator.random() < 0.4
            values[0] *= -1 if is_tight else 1
            add(clique, values, 0 if is_tight and generator.random() < 0.4 else np.inf, 0 if is_tight else 1)
    add(np.arange(n), np.ones(n), np.inf, 2)
    A, lower, most = (np.array(each) for each in zip(*rows, strict=True))
    c = generator.integers(-9, 10, n) * generator.choice((1, 1, 0.1, 0), n)
    return request_for(program(generator.choice(["min", "max"]), c.round(1), A, lower, most, upper, integer)).problem


def best_point(model):
    rows = [LinearConstraint(model.csr, model.row_lower, model.row_upper)] if model.rows else []
    options = {"mip_rel_gap": 0, "presolve": False}
    box = Bounds(model.col_lower, model.col_upper)
    return milp(model.sign * model.c, integrality=model.integer, bounds=box, constraints=rows, options=options).x


def test_every_step_keeps_the_optimum(monkeypatch):
    used = Counter()

    def counted(step):
        def run(draft):
            before = draft.size
            step(draft)
            used[step.__name__] += draft.size != before

        return run

    for name in ("_QUICK_STEPS", "_SLOW_STEPS"):
        monkeypatch.setattr(presolve, name, [counted(step) for step in getattr(presolve, name)])
    for seed in range(400):
        model = redundant_model(seed)
        truth, smaller = best_point(model), presolved(Reduction.none(model), Monitor.endless())
        found = smaller and best_point(smaller.program)
        assert (found is None) == (truth is None), seed
        if truth is not None:
            x = smaller.expanded(found)
            assert (smaller.program.value_of(found), model.value_of(x)) == pytest.approx(
                (model.value_of(truth),) * 2, abs=1e-5
            ), seed
            values = np.concatenate((x, model.A @ x))
            assert (np.append(model.col_lower, model.row_lower) - 1e-5 <= values).all(), seed
            assert (values <= np.append(model.col_upper, model.row_upper) + 1e-5).all(), seed
            assert x[model.integer] == pytest.approx(np.rint(x[model.integer]), abs=1e-5), seed
    assert min(used.values()) >= 10, used


def test_rows_of_pairs_become_one_clique():
    A = [np.eye(5)[i] + np.eye(5)[j] - np.eye(5)[4] for i in range(4) for j in range(i)]
    model = request_for(program("max", [2, 3, 4, 5, -1], A, [-np.inf] * 6, [0] * 6, [1] * 5, [True] * 5)).problem
    smaller = presolved(Reduction.none(model), Monitor.endless()).program
    assert (smaller.csr.toarray().tolist(), smaller.row_upper.tolist()) == ([[1, 1, 1, 1, -1]], [0])


def test_a_number_that_no_double_spells_stays_as_it_was_written():
    text = "max: x + y + z; c: 0.33333333333333333333 x + y + w <= 7; d: z = 2; x <= 30; y <= 3; int x, y, z;"
    smaller = presolved(Reduction.none(request_for(text.encode()).problem), Monitor.endless()).program
    assert (smaller.col_names, list(smaller.written["A"].values())) == (["x", "y"], ["0.33333333333333333333"])


def test_awkward_numbers_do_not_mislead_it(monkeypatch):
    monkeypatch.setattr("farkas.integer.search.driver._is_worth_presolving", lambda form: True)
    assert trial(ours("branch_and_bound"), range(25 * len(FAMILIES))).misses == []


def test_a_row_of_tiny_numbers_is_not_taken_for_redundant():
    model = request_for(b"max: x + y; c: 1e-11 x + 2e-11 y <= 3e-11; x <= 5; y <= 5; int x, y;").problem
    assert presolved(Reduction.none(model), Monitor.endless()).program.rows == 1


def test_an_unbounded_program_gets_a_ray_of_its_own(monkeypatch):
    monkeypatch.setattr(LinearProgram, "is_small", False)
    result = solve(b"max: x + y; twin: x - y = 1; c: x - z <= 0.5; int x, y;", algorithm="branch_and_bound")
    assert (result["status"], set(result["evidence"]["ray"].values())) == ("unbounded", {1})


def test_a_search_begins_again_once_its_root_has_fixed_much(monkeypatch):
    monkeypatch.setattr("farkas.integer.search.restarts._SOON", 0)
    monkeypatch.setattr(LinearProgram, "is_small", False)
    generator = np.random.default_rng(3)
    A = generator.integers(10, 400, (2, 60))
    c, sides = A.sum(axis=0) * generator.uniform(0.2, 1.8, 60) // 1, A.sum(axis=1) // 4
    problem = program("max", c, A, [-np.inf] * 2, sides, [1] * 60, [True] * 60)
    result = solve(problem, observer := Recorder(), algorithm="branch_and_bound", trace="steps")
    sizes = [event["variables"] for event in observer.of_kind("presolve")]
    model = request_for(problem).problem
    assert sizes[-1] < 0.8 * sizes[0]
    assert result["objective"] == pytest.approx(model.value_of(best_point(model)))
