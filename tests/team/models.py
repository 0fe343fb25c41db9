"""Integer programs of the kinds between which the team chooses."""

import itertools
import random

import numpy as np
from scipy.linalg import block_diag


def independent_set(vertices, density, seed=0, heaviest=1):
    generator = random.Random(seed)
    edges = [pair for pair in itertools.combinations(range(vertices), 2) if generator.random() < density]
    return {
        "type": "ilp",
        "sense": "max",
        "c": [generator.randint(1, heaviest) for _ in range(vertices)],
        "A": {
            "indptr": list(range(0, 2 * len(edges) + 1, 2)),
            "indices": [vertex for edge in edges for vertex in edge],
            "data": [1] * (2 * len(edges)),
        },
        "row_upper": 1,
        "col_upper": 1,
    }


def job_shop(jobs=5, machines=4, seed=0):
    """With continuous start times that have no upper bound, and a big-M for each pair on a machine."""
    generator = random.Random(seed)
    length = {(j, m): generator.randint(1, 20) for j in range(jobs) for m in range(machines)}
    big, rows = sum(length.values()), []
    variables = {"end": {}} | {f"s{j}_{m}": {} for j, m in length}
    for j in range(jobs):
        route = generator.sample(range(machines), machines)
        for m, after in zip(route, [*(f"s{j}_{m}" for m in route[1:]), "end"], strict=True):
            rows.append({"terms": {after: 1, f"s{j}_{m}": -1}, "lower": length[j, m]})
    for m, (i, j) in itertools.product(range(machines), itertools.combinations(range(jobs), 2)):
        variables[first := f"z{i}_{j}_{m}"] = {"upper": 1, "integer": True}
        rows.append({"terms": {f"s{j}_{m}": 1, f"s{i}_{m}": -1, first: -big}, "lower": length[i, m] - big})
        rows.append({"terms": {f"s{i}_{m}": 1, f"s{j}_{m}": -1, first: big}, "lower": length[j, m]})
    return {"sense": "min", "objective": {"end": 1}, "variables": variables, "constraints": rows}


def assignment(agents=5, tasks=16, seed=0, spare=None):
    """Each task goes to one agent, and many ways are equally good. With `spare`, capacity can be bought.

    One more row keeps it from our search for assignments, so that the engines have to solve it."""
    generator, pairs = random.Random(seed), list(itertools.product(range(agents), range(tasks)))
    variables = {f"x{a}_{t}": {"upper": 1, "integer": True} for a, t in pairs}
    objective = {name: generator.randint(1, 3) for name in variables}
    rows = [{"terms": {f"x{a}_{t}": 1 for a in range(agents)}, "equal": 1} for t in range(tasks)]
    for a in range(agents):
        terms = {f"x{a}_{t}": generator.randint(5, 20) for t in range(tasks)}
        if spare:
            variables |= {f"day{a}": {"upper": 3}, f"night{a}": {"upper": 3}}
            objective |= {f"day{a}": 2, f"night{a}": 3}
            terms |= {f"day{a}": -spare, f"night{a}": -spare * 1.37}
        rows.append({"terms": terms, "upper": 10 * tasks // agents})
    rows.append({"terms": {"x0_0": 1, "x0_1": 1, "x1_2": 1}, "upper": 2})
    return {"sense": "min", "objective": objective, "variables": variables, "constraints": rows}


def planted_splits(*are_met):
    """Choosing nothing is a solution. Each block earns 1 if some of its items meet seven sums at once, and no search
    finds out in a test's lifetime whether any do. Also gives the solution that was planted."""
    generator, blocks, x = np.random.default_rng(2), [], []
    for is_met in are_met:
        weights, chosen = generator.integers(0, 100, (7, 60)), np.arange(60) % 2
        blocks.append(np.column_stack((weights, -(weights @ chosen + (not is_met)))))
        x += [*chosen * is_met, is_met]
    rows = {"A": block_diag(*blocks).tolist(), "row_lower": 0, "row_upper": 0, "col_upper": 1}
    return {"type": "ilp", "sense": "min", "c": ([0] * 60 + [-1]) * len(blocks)} | rows, np.array(x, dtype=float)
