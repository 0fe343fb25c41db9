"""Solves tiny dense LPs of one shape together, so that reading, checking and reporting cost one call for all.

Only a plainly written problem with a checked optimum at a vertex is answered here. Any other goes the usual way.
"""

import re
import time
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import orjson

from farkas.arrays import Floats, Indices
from farkas.checks.stacked import Stack, check_optima
from farkas.claim import AT_LOWER, AT_UPPER, BASIC
from farkas.linear.clarkson.dense_simplex import optimize_each
from farkas.linear.evidence.polishing import shortened
from farkas.problems.basis import PLACES

_KEYS = {"sense", "c", "A", "offset", "row_lower", "row_upper", "col_lower", "col_upper"}
_MOST_COLUMNS, _MOST_ROWS = 20, 2000
_NEAR_UNDERFLOW = re.compile(rb"-(?<=[eE]-)\d\d\d")
_PLACES = np.array(PLACES, dtype=object)


def solve_plain_ones(texts: Sequence[bytes]) -> dict[int, bytes]:
    """Results as JSON, by position."""
    groups: dict[tuple[Any, ...], dict[int, dict[str, Any]]] = defaultdict(dict)
    for k, text in enumerate(texts):
        if (problem := _plain(text)) is not None:
            layout = tuple((name, type(value) is list) for name, value in problem.items())
            shape = (len(problem["A"]), len(problem["c"]), layout)
            groups[shape][k] = problem
    answers: dict[int, bytes] = {}
    for group in groups.values():
        if (stack := _stacked(list(group.values()))) is not None:
            positions = list(group)
            answers |= {positions[k]: answer for k, answer in _solve(stack)}
    return answers


def _plain(text: bytes) -> dict[str, Any] | None:
    try:
        problem = orjson.loads(text)
        has_sides = problem.keys() & {"row_lower", "row_upper"}
        usual = problem.keys() <= _KEYS and problem["sense"] in ("min", "max") and has_sides
        small = 0 < len(problem["c"]) <= _MOST_COLUMNS and 0 < len(problem["A"]) <= _MOST_ROWS
    except (ValueError, AttributeError, LookupError, TypeError):
        return None
    # The keys and the sense are the only strings, so no key is repeated and no number is quoted.
    strict = text.count(b'"') == 2 * len(problem) + 2 and b"true" not in text and b"false" not in text
    return problem if usual and small and strict and not _NEAR_UNDERFLOW.search(text) else None


def _stacked(problems: list[dict[str, Any]]) -> Stack | None:
    count, m, d = len(problems), len(problems[0]["A"]), len(problems[0]["c"])

    def field(name: str, default: float | None, *shape: int) -> Floats:
        values = np.array([problem.get(name, default) for problem in problems], dtype=np.float64)  # null becomes NaN
        if name.endswith(("lower", "upper")):
            values = np.where(np.isnan(values), -np.inf if name.endswith("lower") else np.inf, values)
            values = values if values.ndim > 1 else np.repeat(values[:, None], shape[0], axis=1)
        if values.shape != (count, *shape):
            raise ValueError(name)
        return values

    try:
        lower = np.hstack((field("col_lower", 0, d), field("row_lower", None, m)))
        upper = np.hstack((field("col_upper", None, d), field("row_upper", None, m)))
        sign = np.array([1.0 if problem["sense"] == "min" else -1.0 for problem in problems])
        return Stack(sign, field("c", None, d), field("offset", 0), field("A", None, m, d), lower, upper)
    except (ValueError, TypeError, OverflowError):
        return None


def _solve(stack: Stack) -> Iterator[tuple[int, bytes]]:
    started = time.perf_counter()
    count, m, d = stack.A.shape
    with np.errstate(all="ignore"):
        tight, x, weights, pivots = _optimize(stack)
        everyone = np.arange(count)[:, None]
        owner = tight % (d + m)
        is_lower = tight >= d + m
        multipliers, codes = np.zeros((count, d + m)), np.full((count, d + m), BASIC)
        signed = np.where(is_lower, weights, -weights) * stack.sign[:, None]
        multipliers[everyone, owner] = shortened(signed.ravel()).reshape(count, d)
        codes[everyone, owner] = np.where(is_lower, AT_LOWER, AT_UPPER)
        x = np.clip(shortened(x.ravel()).reshape(count, d), stack.lower[:, :d], stack.upper[:, :d]) + 0.0
        holds, activities, violations = check_optima(stack, x, multipliers)
        slacks = np.minimum(activities - stack.lower[:, d:], stack.upper[:, d:] - activities).clip(min=0.0)
        objectives = ((stack.c * x).sum(axis=1) + stack.offset + 0.0).tolist()
    places, multipliers = _PLACES[codes].tolist(), multipliers + 0.0
    seconds = (time.perf_counter() - started) / count
    for k in np.flatnonzero(holds & (pivots >= 0)).tolist():
        result = {
            "status": "optimal",
            "stopped_by": None,
            "objective": objectives[k],
            "bound": objectives[k],
            "gap": 0.0,
            "checked": "tolerance",
            "algorithm": "clarkson",
            "warnings": [],
            "solution": {
                "x": x[k],
                "duals": multipliers[k, d:],
                "reduced_costs": multipliers[k, :d],
                "activities": activities[k],
                "slacks": slacks[k],
                "basis": {"variables": places[k][:d], "rows": places[k][d:]},
            },
            "violations": {name: values[k] for name, values in violations.items()},
            "stats": {"solve_seconds": seconds, "iterations": pivots[k]},
        }
        yield k, orjson.dumps(result, option=orjson.OPT_SERIALIZE_NUMPY)


def _optimize(stack: Stack) -> tuple[Indices, Floats, Floats, Indices]:
    """Per problem: its tight halfspaces (the upper sides, then the lower), its point, their weights, and the pivots,
    which are −1 where it has no such optimum."""
    count, _, d = stack.A.shape
    units = np.broadcast_to(np.eye(d), (count, d, d))
    A = np.concatenate((units, -units, np.zeros((count, 1, d)), units, stack.A, -units, -stack.A), axis=1)
    b = np.hstack((np.zeros((count, 2 * d + 1)), stack.upper, -stack.lower))
    missing = np.isinf(b)
    A[missing], b[missing] = 0.0, 0.0
    rows, x, weights, pivots = optimize_each(A, b, -stack.sign[:, None] * stack.c)
    pivots[(rows <= 2 * d).any(axis=1)] = -1
    return (rows - 2 * d - 1).clip(min=0), x, weights, pivots
