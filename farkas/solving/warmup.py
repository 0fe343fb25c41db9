"""Runs every algorithm once, so that no job waits for an import or for the compiler."""

import fcntl
from collections.abc import Callable
from functools import partial
from typing import Any

import orjson

from farkas.admission.admitting import read_request
from farkas.batches.stacking import solve_plain_ones
from farkas.catalogue.linear import LINEAR_ALGORITHMS
from farkas.classic.kinds import KINDS
from farkas.compiled.cache import cache_directory, mark_complete
from farkas.compiled.waiting import compiling_all
from farkas.solving import solve

_OPTIMAL = {"sense": "max", "c": [3, 2], "A": [[2, 3], [3, 1], [1, -1]], "row_upper": [12.5, 9, 2]}
# Too large for the rational tableau, which needs no kernel.
_WIDE: dict[str, Any] = _OPTIMAL | {"c": [3, 2] * 200, "A": [[2, 3] * 200, [3, 1] * 200, [1, -1] * 200]}
_PACKING = {"sense": "max", "c": [3, 4] * 40, "A": [[1] * 80], "col_upper": 1}
_ITEMS = [[int(j // 2 == i) for j in range(64)] for i in range(32)]  # each of which has two choices
_ASSIGNMENT = {
    "sense": "min",
    "c": [1, 2] * 32,
    "A": [*_ITEMS, [1, 0] * 32],
    "row_lower": [1] * 32 + [None],
    "row_upper": [1] * 32 + [9],
    "col_upper": 1,
}
_COLOURING = _ASSIGNMENT | {
    "c": [1, 1] + [0] * 62,
    "A": [
        *_ITEMS,
        *([-int(j == side) if j < 6 else int(j % 2 == side and j < 10) for j in range(64)] for side in (0, 1)),
    ],
    "row_lower": [1] * 32 + [None] * 2,
    "row_upper": [1] * 32 + [0] * 2,
}
# Rings of five in which neighbours exclude each other. Their relaxation takes half of each, which calls for cuts.
_RINGS = {
    "sense": "max",
    "c": [1] * 60,
    "A": [[int(j // 5 == i // 5 and (j - i) % 5 < 2) for j in range(60)] for i in range(60)],
    "row_upper": 1,
    "col_upper": 1,
}
# No relaxation helps with sharing numbers out evenly, so its search tries all that it has. Idle
# variables make it large enough for presolve.
_WEIGHTS = [[(7 * j * j + 31 * i * j + 11 * i) % 97 + 1 for j in range(18)] for i in range(3)]
_HALVES = [sum(row) // 2 for row in _WEIGHTS]
_SPLIT = {
    "sense": "max",
    "c": [1] * 700,
    "A": [row + [0] * 682 for row in _WEIGHTS],
    "row_lower": _HALVES,
    "row_upper": _HALVES,
    "col_upper": 1,
}
# Between them they reach every kernel; a test holds them to that.
_SAMPLES = (
    {
        "sense": "max",
        "c": [9, 8, 7, 7, 6, 4],
        "A": [[41, 37, 33, 31, 29, 17], [13, 47, 19, 43, 23, 31]],
        "row_upper": [95, 89],
    },
    _OPTIMAL | {"row_lower": [1, None, None]},
    _OPTIMAL,
    _OPTIMAL | {"row_upper": [-1, 9, 2]},
    _OPTIMAL | {"row_upper": [None, None, 2]},
)


def warm_up(starting: Callable[[str], None]) -> None:
    """Calls `starting` with each part's name. Processes that start together share the compiling: one takes the next
    part that no other is at, and loads the others' work afterwards."""
    parts: dict[str, Callable[[], None]] = {"linear programs": _linear}
    parts |= {type: partial(_classic, type) for type in KINDS}
    for mode in (fcntl.LOCK_EX | fcntl.LOCK_NB, fcntl.LOCK_EX):
        for name in list(parts):
            with open(cache_directory() / f"{name}.lock", "w") as lock, compiling_all():
                try:
                    fcntl.flock(lock, mode)
                except BlockingIOError:
                    continue
                starting(name)
                parts.pop(name)()
    mark_complete()


def load_without_kernels() -> None:
    """What `auto` needs for a small program."""
    for algorithm in LINEAR_ALGORITHMS:
        algorithm.load()
    _run(_OPTIMAL, "lp", "auto")


def _run(problem: object, type: str, algorithm: str) -> None:
    solve(read_request(orjson.dumps(problem), {"algorithm": algorithm, "type": type, "time_limit": "3600"}))


def _linear() -> None:
    _run(_SAMPLES[0], "ilp", "auto")  # first, as most jobs that lack a kernel lack these
    for algorithm in reversed(LINEAR_ALGORITHMS):
        # CP-SAT loads in a process of its own, for which no one need wait.
        for sample in () if algorithm.name == "cp_sat" else _SAMPLES:
            _run(sample, algorithm.problem_types[0], algorithm.name)
    for room in (1, 2):  # the first is for cliques, and the second for the local search
        _run(_PACKING | {"row_upper": room}, "ilp", "auto")
    for structured in (_ASSIGNMENT, _COLOURING):
        _run(structured, "ilp", "auto")
    for searched in (_RINGS, _SPLIT):
        _run(searched, "ilp", "branch_and_bound")
    solve_plain_ones([orjson.dumps(_OPTIMAL)])
    options = {"exact": True, "sensitivity": True, "start": {"x": [1] * len(_WIDE["c"])}, "time_limit": 3600}
    solve(read_request(orjson.dumps({"problem": _WIDE, "options": options}), {"algorithm": "simplex"}))


def _classic(type: str) -> None:
    kind = KINDS[type]
    kind.load(kind.checker)
    for algorithm in kind.algorithms:
        algorithm.load()
        if kind.sample and algorithm.name != "ilp":
            _run(kind.sample, type, algorithm.name)
    for name, sample in kind.further_samples:
        _run(sample, type, name)
