"""Starting, and a second worker.

With the kernels cached, the median of five: `farkas serve` until `/readyz` says 200, and `farkas solve` on
`examples/blend.mps`, beside a Python that only imports highspy and solves it. Then 16 equal CPU-bound jobs (a
search of 300 nodes) on one worker and on two; the peer is the same solves in one plain process and in two. Each is
the best of three.
"""

import subprocess
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from statistics import median

from benchmarks.common import service, table, timed
from tests.support.live import FARKAS, Served, until
from tests.support.models import EXAMPLES, market_split, solve

JOBS, OPTIONS = 16, {"node_limit": 300}
PLAIN = "import sys, highspy; h = highspy.Highs(); h.readModel(sys.argv[1]); h.run()"


def seconds_until_ready():
    with tempfile.TemporaryDirectory() as directory:
        seconds, served = timed(lambda: Served(Path(directory)).__enter__())
        seconds += timed(lambda: until(served.api.is_ready))[0]
        served.stop()
    return seconds


def command_seconds(*command):
    return median(timed(lambda: subprocess.run(command, capture_output=True, check=True))[0] for _ in range(5))


def on_workers(count):
    with service(workers=count) as served:
        api = served.api

        def work():
            return [api.job(job_id, wait=60) for job_id in [api.submit(market_split(), **OPTIONS) for _ in range(JOBS)]]

        return min(timed(work)[0] for _ in range(3))


def solve_one(_):
    return solve(market_split(), **OPTIONS)["objective"]


def in_processes(count):
    with ProcessPoolExecutor(count) as pool:
        return min(timed(lambda: list(pool.map(solve_one, range(JOBS))))[0] for _ in range(3))


def run():
    model = EXAMPLES / "blend.mps"
    rows = [
        ["`farkas serve` is ready", median(seconds_until_ready() for _ in range(5)), ""],
        [
            "`farkas solve` returns",
            command_seconds(FARKAS, "solve", model),
            command_seconds(sys.executable, "-c", PLAIN, model),
        ],
    ]
    yield table(["", "Farkas, s", "highspy, s"], rows)
    times = {"Farkas workers": (on_workers(1), on_workers(2)), "Plain processes": (in_processes(1), in_processes(2))}
    yield table(
        ["", "One, s", "Two, s", "Speed-up"], [[name, one, two, one / two] for name, (one, two) in times.items()]
    )
