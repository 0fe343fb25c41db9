"""Runs every algorithm once, so that no job waits for an import or for the compiler."""

import fcntl
from collections.abc import Callable

import orjson

from farkas.batches.stacking import solve_plain_ones
from farkas.catalogue import ALGORITHMS
from farkas.jit import cache_directory
from farkas.request import read_request
from farkas.solving import solve

_OPTIMAL = {"sense": "max", "c": [3, 2], "A": [[2, 3], [3, 1], [1, -1]], "row_upper": [12.5, 9, 2]}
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
    """Calls `starting` with each algorithm's name. Of several processes one compiles, and the others wait for it."""
    with open(cache_directory() / "compiling.lock", "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        for algorithm in reversed(ALGORITHMS):
            starting(algorithm.name)
            parameters = {"algorithm": algorithm.name, "type": algorithm.problem_types[0], "time_limit": "3600"}
            for sample in _SAMPLES:
                solve(read_request(orjson.dumps(sample), parameters))
        solve_plain_ones([orjson.dumps(_OPTIMAL)])
        starting("exact arithmetic and sensitivity")
        options = {"exact": True, "sensitivity": True, "start": {"x": [1, 1]}, "time_limit": 3600}
        solve(read_request(orjson.dumps({"problem": _OPTIMAL, "options": options}), {"algorithm": "simplex"}))
