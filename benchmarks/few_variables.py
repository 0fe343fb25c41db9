"""Few variables, many rows.

Random planes tangent to the unit sphere, sent as `.npz` to `farkas serve`. Our time is the median `solve_seconds`
of five seeds, the check included. highspy gets the arrays in its own process, and the better of its runs with and
without presolve counts.
"""

import io
import math
from statistics import median

import numpy as np

from benchmarks.common import quiet_highs, service, table, timed
from tests.support.models import tangent_planes


def highspy_solve(arrays, presolve):
    (m, d), highs = arrays["A"].shape, quiet_highs(presolve=presolve)
    free, starts, columns = np.full(d, np.inf), np.arange(m + 1) * d, np.tile(np.arange(d), m)
    rows = (np.full(m, -np.inf), np.broadcast_to(arrays["row_upper"], m))
    highs.passModel(
        d, m, m * d, 2, -1, 0, arrays["c"], -free, free, *rows, starts, columns, arrays["A"].ravel(), [0] * d
    )
    highs.run()
    return highs.getObjectiveValue()


def run():
    body = tangent_planes(1_000_000, 3)
    arrays = dict(np.load(io.BytesIO(body)))
    peer, optimum = min(timed(lambda choice=choice: highspy_solve(arrays, choice)) for choice in ("on", "off"))
    with service() as served:
        results = [served.api.solve(body, algorithm="seidel", seed=seed) for seed in range(5)]
    assert all(math.isclose(result["objective"], optimum, rel_tol=1e-6) for result in results)
    ours = median(result["stats"]["solve_seconds"] for result in results)
    heading = ["Rows × variables", "`seidel`, ms", "highspy, ms", "Times faster"]
    yield table(heading, [["1,000,000 × 3", 1000 * ours, 1000 * peer, peer / ours]])
