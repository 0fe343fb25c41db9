"""The searches for colourings and assignments, and the models that they may be given."""

import itertools
import math
import random

import networkx as nx
import numpy as np
import pytest
from scipy.optimize import LinearConstraint, milp

from farkas.integer.assigning.assignment_search import assignment_search
from farkas.integer.assigning.capacities import assignment_of
from farkas.integer.assigning.colouring_search import colouring_search
from farkas.integer.assigning.colours import colouring_of
from tests.engines.running import Watch, misses, program_of
from tests.support.models import solve


def binary_program(costs, rows):
    """`costs` names the variables, and each row is its terms and two sides."""
    A = [[terms.get(name, 0) for name in costs] for terms, _, _ in rows]
    sides = {"row_lower": [row[1] for row in rows], "row_upper": [row[2] for row in rows]}
    return {"type": "ilp", "sense": "min", "c": list(costs.values()), "A": A, "col_upper": 1} | sides


def by_numbers(graph, colours, links="in the edges"):
    costs = dict.fromkeys(range(colours), 1) | {(v, c): 0 for v in graph for c in range(colours)}
    rows = [({(v, c): 1 for c in range(colours)}, 1, 1) for v in graph]
    for c in range(colours):
        if links == "in the edges":
            rows += [({(u, c): 1, (v, c): 1, c: -1}, None, 0) for u, v in graph.edges]
        else:
            rows += [({(u, c): 1, (v, c): 1}, None, 1) for u, v in graph.edges]
            rows += [({c: len(graph)} | {(v, c): -1 for v in graph}, 0, None)]
    return binary_program(costs, rows + [({c: 1, c + 1: -1}, 0, None) for c in range(colours - 1)])


def by_first_vertices(graph):
    costs = {(v, c): int(v == c) for v in graph for c in range(v + 1)}
    rows = [({(v, c): 1 for c in range(v + 1)}, 1, 1) for v in graph]
    rows += [({(v, c): 1, (c, c): -1}, None, 0) for v, c in costs if v != c]
    rows += [({(u, c): 1, (v, c): 1}, None, 1) for u, v in graph.edges for c in range(min(u, v) + 1)]
    return binary_program(costs, rows)


def assignment(agents, items, seed, room=0.8, unit=1):
    """A heavy choice is cheap, which is what makes these hard."""
    generator = random.Random(seed)
    weights = {(a, j): generator.randint(0, 25) for a in range(agents) for j in range(items)}
    costs = {choice: (20 - weight + generator.randint(0, 8)) / unit for choice, weight in weights.items()}
    rows = [({(a, j): 1 for a in range(agents)}, 1, 1) for j in range(items)]
    for a in range(agents):
        uses = {(a, j): weights[a, j] / unit for j in range(items)}
        rows.append((uses, None, round(room * sum(uses.values()) / agents, 2)))
    return binary_program(costs, rows)


def disguised(problem, seed):
    """The same model with rows negated and variables shuffled, and most often with a change that makes it another."""
    generator, A = random.Random(seed), np.array(problem["A"], dtype=float)
    c, upper = np.array(problem["c"], dtype=float), np.ones(A.shape[1])
    sides = np.array([problem["row_lower"], problem["row_upper"]], dtype=float)
    for _ in range(generator.choice([0, 1, 1, 3])):
        i, j = generator.randrange(len(A)), generator.randrange(len(c))
        match generator.randrange(6):
            case 0:
                A[i, j] = generator.choice([-2, -1, 1, 2])
            case 1:
                A[i, generator.choice([j, *np.flatnonzero(A[i])])] = 0
            case 2:
                sides[:, i] += generator.choice([-1, 0.5, 1])
            case 3:
                sides[1, i] = np.nan
            case 4:
                c[j] = generator.choice([-1, 0, 1, 2])
            case 5:
                upper[j] = 0
    for i in range(len(A)):
        if np.isnan(sides[:, i]).any() and generator.random() < 0.2:
            A[i], sides[:, i] = -A[i], -sides[::-1, i]
    order, sign = generator.sample(range(len(c)), len(c)) if seed % 2 else range(len(c)), generator.choice([1, -1])
    lower, higher = ([None if math.isnan(side) else side for side in each] for each in sides.tolist())
    columns = {"c": (sign * c[order]).tolist(), "A": A[:, order].tolist(), "col_upper": upper[order].tolist()}
    return problem | columns | {"sense": "min" if sign > 0 else "max", "row_lower": lower, "row_upper": higher}


def verdict_of_scipy(program):
    rows, bounds = LinearConstraint(program.csr, program.row_lower, program.row_upper), (0, program.col_upper)
    options = {"mip_rel_gap": 0, "presolve": False}
    found = milp(program.sign * program.c, constraints=rows, bounds=bounds, integrality=1, options=options)
    return ("optimal", pytest.approx(program.sign * found.fun, abs=1e-5)) if found.success else ("infeasible", None)


def small_colouring(seed):
    graph = nx.gnp_random_graph(4 + seed % 5, 0.3 + seed % 7 / 12, seed)
    return by_first_vertices(graph) if seed % 3 == 0 else by_numbers(graph, 4, ("in the edges", "apart")[seed % 3 - 1])


def small_assignment(seed):
    return assignment(2 + seed % 3, 3 + seed % 11, seed, room=0.45 + seed % 7 / 10, unit=(1, 10)[seed % 5 == 0])


@pytest.mark.parametrize(
    ("model", "recognise", "search"),
    [(small_colouring, colouring_of, colouring_search), (small_assignment, assignment_of, assignment_search)],
    ids=["colouring", "assignment"],
)
def test_every_verdict_is_that_of_scipy(model, recognise, search):
    statuses = []
    for seed in range(400):
        program = program_of(disguised(model(seed), seed))
        if (structure := recognise(program)) is None:
            continue
        claim = search(program, structure, Watch().monitor, math.inf)
        assert claim.x is None or misses(program, claim.x) <= 1e-9, seed
        if claim.stopped_by is None:
            assert (claim.status, claim.bound) == verdict_of_scipy(program), seed
            statuses.append(claim.status)
    assert statuses.count("optimal") > 100
    assert statuses.count("infeasible") > 5


@pytest.mark.parametrize("formulate", [by_first_vertices, lambda graph: by_numbers(graph, 7)], ids=["first", "numbers"])
def test_auto_proves_that_mycielskis_fifth_graph_needs_five_colours(formulate):
    result = solve(formulate(nx.mycielski_graph(5)))
    assert (result["objective"], result["algorithm"], result["confirmed_by"]) == (5, "colouring_search", ["proof"])


def test_too_few_colours_are_proved_infeasible():
    result = solve(by_numbers(nx.mycielski_graph(5), 4))
    assert (result["status"], result["confirmed_by"]) == ("infeasible", ["proof"])


def test_a_row_that_forbids_the_colouring_leaves_the_program_to_the_engines():
    problem = by_numbers(nx.cycle_graph(12), 6)
    for c in range(6):
        problem["A"].append([0] * 6 + [int(each == c) for _, each in itertools.product(range(12), range(6))])
    problem["row_lower"] += [None] * 6
    problem["row_upper"] += [3] * 6
    result = solve(problem)
    assert (result["status"], result["objective"]) == ("optimal", 4)


@pytest.mark.parametrize("seed", range(3))
def test_auto_proves_the_assignment_that_highs_finds(seed):
    problem = assignment(5, 20, seed)
    result = solve(problem)
    assert (result["algorithm"], result["confirmed_by"]) == ("assignment_search", ["proof"])
    assert result["objective"] == pytest.approx(solve(problem, algorithm="highs", confirm=False)["objective"])


def test_searches_that_are_cut_short_claim_no_bound():
    colours, choices = program_of(by_numbers(nx.mycielski_graph(6), 7)), program_of(assignment(10, 100, 0))
    for claim in (
        colouring_search(colours, colouring_of(colours), Watch().monitor, 1e5),
        assignment_search(choices, assignment_of(choices), Watch().monitor, 1e5),
    ):
        assert (claim.stopped_by, claim.bound) == ("node_limit", None)
