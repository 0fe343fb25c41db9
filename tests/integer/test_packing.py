"""The search for cliques, and the models that it may be given."""

import random

import networkx as nx
import numpy as np
import pytest

from farkas.integer.packing.clique_search import clique_search
from farkas.integer.packing.conflicts import packing_of
from tests.engines.running import Watch, misses, program_of
from tests.support.models import solve
from tests.team.models import independent_set


def nearly_a_packing(seed):
    """Some variables are complemented, some rows negated, and now and then a row lets two items in."""
    generator = random.Random(seed)
    n = generator.randint(2, 10)
    flipped, A, lower, upper = [generator.random() < 0.3 for _ in range(n)], [], [], []
    for _ in range(generator.randint(1, 6)):
        uses = [generator.choice([0, 0, 0, 3, 4, 5, 6.5] + [2] * (seed % 3 == 0)) for _ in range(n)]
        room = 5 - sum(use for use, flip in zip(uses, flipped, strict=True) if flip)
        sign = generator.choice([1, -1])
        A.append([sign * (-use if flip else use) for use, flip in zip(uses, flipped, strict=True)])
        lower.append(None if sign > 0 else -room)
        upper.append(room if sign > 0 else None)
    sense = generator.choice([1, -1])
    c = [sense * (1 if flip else -1) * generator.randint(seed % 5 != 0, 40) / 4 for flip in flipped]
    rows = {"A": A, "row_lower": lower, "row_upper": upper, "col_upper": 1, "offset": 7}
    return {"type": "ilp", "sense": "min" if sense > 0 else "max", "c": c} | rows


def test_whatever_is_recognised_has_the_optimum_of_enumeration():
    recognised = 0
    for seed in range(400):
        program = program_of(nearly_a_packing(seed))
        if (packing := packing_of(program)) is None:
            continue
        points = (np.arange(2**program.columns)[:, None] >> np.arange(program.columns) & 1).astype(float)
        optimum = min(program.sign * program.value_of(x) for x in points if misses(program, x) <= 0)
        claim = clique_search(program, packing, Watch().monitor)
        assert (claim.status, program.sign * claim.bound, misses(program, claim.x) <= 0) == (
            "optimal",
            optimum,
            True,
        ), seed
        recognised += 1
    assert 250 < recognised < 380


@pytest.mark.parametrize(("vertices", "density", "heaviest"), [(64, 0.3, 1), (65, 0.5, 50), (130, 0.6, 9)])
def test_auto_proves_an_independent_set_of_the_weight_that_networkx_finds(vertices, density, heaviest):
    problem = independent_set(vertices, density, heaviest=heaviest)
    graph = nx.complete_graph(vertices)
    graph.remove_edges_from(np.reshape(problem["A"]["indices"], (-1, 2)).tolist())
    nx.set_node_attributes(graph, dict(enumerate(problem["c"])), "weight")
    result = solve(problem)
    assert (result["algorithm"], result["confirmed_by"], result["checked"]) == ("clique_search", ["proof"], "tolerance")
    assert result["objective"] == nx.max_weight_clique(graph)[1]


def test_a_search_that_is_cut_short_claims_no_bound():
    program = program_of(independent_set(400, 0.05))
    claim = clique_search(program, packing_of(program), Watch().monitor, budget=1e6)
    assert (claim.status, claim.stopped_by, claim.bound, misses(program, claim.x)) == (
        "feasible",
        "node_limit",
        None,
        0,
    )
