"""Small problems for the warm-up. None is settled by its first solution, so between them they reach every kernel."""

from typing import Any

_RING = [[k, (k + 1) % 5] for k in range(5)]
_WHEEL = _RING + [[k, 5] for k in range(5)]
_COSTED = [[a, b, 2 if b == 5 else 3] for a, b in _WHEEL]

SAMPLES: dict[str, dict[str, Any]] = {
    "set_cover": {"sets": _RING},
    "vertex_cover": {"edges": _RING + [[a + 5, b + 5] for a, b in _RING]},
    "matching": {"edges": _COSTED},
    "knapsack": {"capacity": 10, "items": [{"profit": w + 1, "weight": w} for w in (3, 4, 5, 6)]},
    "makespan": {"machines": 2, "jobs": [3, 3, 2, 2, 2]},
    "tsp": {"cities": [[k * 37 % 23, k * k % 19] for k in range(9)]},
    "bin_packing": {"capacity": 10, "items": [4] * 5 + [7] * 30},
    "max_sat": {"clauses": [[1, 2], [1, -2], [-1, 2], [-1, -2]]},
    "feedback_vertex_set": {"edges": _WHEEL},
    "shortest_path": {"edges": _COSTED, "source": 0, "target": 2},
    "steiner_forest": {"edges": _COSTED, "pairs": [[0, 2], [1, 3]]},
    "max_flow": {"edges": _COSTED, "source": 0, "sink": 2},
}
# For the kernels that only another shape of problem needs: its type, its algorithm, and its content.
FURTHER_SAMPLES: tuple[tuple[str, str, dict[str, Any]], ...] = (
    ("tsp", "double_tree", {"cities": [[k, k * k % 101] for k in range(501)]}),
    ("tsp", "double_tree", {"distances": [[0, 1, 1], [1, 0, 1], [1, 1, 0]]}),
    ("steiner_forest", "auto", {"edges": _COSTED, "terminals": [0, 1, 2, 3]}),
)
