"""Few variables, many rows.

Each problem goes to `farkas serve` as `.npz`. Our times are medians of five seeds: `solve_seconds`, which includes the
check, and the whole request with its upload. highspy gets the arrays in the caller's process, and the better of its
runs with and without presolve counts. A pass is one `A @ x`. Memory is the solver's peak above its idle size.
"""

import io
import math
import re
from pathlib import Path
from statistics import median

import numpy as np

from benchmarks.common import quiet_highs, service, table, timed
from tests.support.models import npz, tangent_planes

ROWS = 1_000_000


def minimax_fit(rows, columns):
    """The linear function whose largest error over noisy samples is least."""
    generator = np.random.default_rng(0)
    X = np.column_stack((np.ones(rows // 2), generator.uniform(-1, 1, (rows // 2, columns - 2))))
    y = X @ generator.normal(size=columns - 1) + generator.normal(size=rows // 2)
    error = -np.ones((rows // 2, 1))
    A = np.block([[X, error], [-X, error]])
    return npz(sense="max", c=-np.eye(columns)[-1], A=A, row_upper=np.concatenate((y, -y)), col_lower=-np.inf)


def inscribed_ball(rows, columns):
    generator = np.random.default_rng(0)
    normals = generator.normal(size=(rows, columns - 1))
    A = np.column_stack((normals, np.linalg.norm(normals, axis=1)))
    return npz(
        sense="max", c=np.eye(columns)[-1], A=A, row_upper=A[:, -1] * generator.uniform(1, 2, rows), col_lower=-np.inf
    )


def highspy_run(arrays):
    """Seconds, and the optimum. The second run is stopped once it has lost."""
    m, d = arrays["A"].shape
    best = (math.inf, None)
    free = np.full(d, np.inf)
    starts = np.arange(m + 1) * d
    columns = np.tile(np.arange(d), m)
    matrix = (np.full(m, -np.inf), np.broadcast_to(arrays["row_upper"], m), starts, columns, arrays["A"].ravel())
    for presolve in ("off", "on"):
        highs = quiet_highs(presolve=presolve, time_limit=best[0])
        seconds, _ = timed(
            lambda h=highs: (h.passModel(d, m, m * d, 2, -1, 0, arrays["c"], -free, free, *matrix, [0] * d), h.run())
        )
        if highs.modelStatusToString(highs.getModelStatus()) == "Optimal" and seconds < best[0]:
            best = (seconds, highs.getObjectiveValue())
    return best


def our_run(api, body, optimum=None, repeats=5, **parameters):
    runs = [timed(lambda seed=seed: api.finished(body, seed=seed, **parameters)) for seed in range(repeats)]
    for _, job in runs:
        assert job["result"]["status"] == "optimal"
        assert optimum is None or math.isclose(job["result"]["objective"], optimum, rel_tol=1e-5)
        api.delete(f"/v1/jobs/{job['id']}")
    return median(job["result"]["stats"]["solve_seconds"] for _, job in runs), median(seconds for seconds, _ in runs)


def speed_rows(api):
    for name, make in (
        ("Tangent planes", tangent_planes),
        ("Minimax fit", minimax_fit),
        ("Inscribed ball", inscribed_ball),
    ):
        for columns in (2, 3, 5, 10):
            body = make(ROWS, columns)
            arrays = dict(np.load(io.BytesIO(body)))
            peer, optimum = highspy_run(arrays)
            one_pass = median(timed(lambda arrays=arrays: arrays["A"] @ arrays["c"])[0] for _ in range(9))
            for algorithm in ("auto", "seidel") if (make, columns) == (tangent_planes, 3) else ("auto",):
                solve, request = our_run(api, body, optimum, algorithm=algorithm)
                figures = [1000 * solve, solve / one_pass, 1000 * request, 1000 * peer, peer / solve, peer / request]
                yield [f"{name}, `{algorithm}`", columns, *figures]


def growth_rows(served):
    [solver] = served.parts("solver")

    def megabytes(field):
        return int(re.search(rf"{field}:\s*(\d+)", Path(f"/proc/{solver.pid}/status").read_text())[1]) / 1024

    idle = megabytes("VmRSS")
    for rows in (100_000, 1_000_000, 10_000_000):
        Path(f"/proc/{solver.pid}/clear_refs").write_text("5")  # resets the peak
        body = tangent_planes(rows, 3)
        solve, request = our_run(served.api, body, repeats=3)
        peak, arrays = megabytes("VmHWM") - idle, len(body) / 2**20
        yield [rows, 1000 * solve, 1000 * request, arrays, peak, peak / arrays]


def run():
    with service() as served:
        heading = ["1,000,000 rows", "Variables", "Solve, ms", "Passes", "Request, ms", "highspy, ms"]
        yield table([*heading, "Solve, times faster", "Request, times faster"], list(speed_rows(served.api)))
    with service() as served:
        heading = [
            "Tangent planes, 3 variables",
            "Solve, ms",
            "Request, ms",
            "Arrays, MB",
            "Memory, MB",
            "Times the arrays",
        ]
        yield table(heading, list(growth_rows(served)))
