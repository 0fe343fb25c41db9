"""Starting, and a second worker.

With the kernels and the bytecode cached, the median of five: `farkas serve` until `/readyz` says 200, and
`farkas solve` on `examples/blend.mps`, beside a Python that only imports highspy and solves it. Then 16 equal CPU-bound
jobs (a search of 300 nodes) on one worker and on two, from the first request to the last answer; the peer is the same
solves in one plain process and in two. The four take turns, and each time is the median of seven rounds.
"""

import subprocess
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from contextlib import ExitStack
from functools import partial
from multiprocessing import get_context
from pathlib import Path
from statistics import median

import numpy as np

from benchmarks.common import service, table, timed
from tests.support.live import FARKAS, Served, until
from tests.support.models import EXAMPLES, market_split, solve

JOBS, ROUNDS, OPTIONS = 16, 7, {"node_limit": 300}
PLAIN = "import sys, highspy; h = highspy.Highs(); h.readModel(sys.argv[1]); h.run()"


def seconds_until_ready():
    with tempfile.TemporaryDirectory() as directory:
        seconds, served = timed(lambda: Served(Path(directory)).__enter__())
        seconds += timed(lambda: until(served.api.is_ready))[0]
        served.stop()
    return seconds


def command_seconds(*command):
    return median(timed(lambda: subprocess.run(command, capture_output=True, check=True))[0] for _ in range(5))


def on_workers(api):
    return [api.job(job_id, wait=60) for job_id in [api.submit(market_split(), **OPTIONS) for _ in range(JOBS)]]


def solve_one(_):
    return solve(market_split(), **OPTIONS)["objective"]


def in_processes(pool):
    return list(pool.map(solve_one, range(JOBS)))


def second_worker():
    with ExitStack() as stack:
        pools = [stack.enter_context(ProcessPoolExecutor(count, get_context("spawn"))) for count in (1, 2)]
        apis = [stack.enter_context(service(workers=count)).api for count in (1, 2)]
        work = [partial(on_workers, api) for api in apis] + [partial(in_processes, pool) for pool in pools]
        rounds = [[timed(each)[0] for each in work] for _ in range(1 + ROUNDS)][1:]  # the first warms the pools
    times = np.median(rounds, axis=0).reshape(2, 2)
    names = ("Farkas workers", "Plain processes")
    return [[name, one, two, one / two] for name, (one, two) in zip(names, times, strict=True)]


def run():
    model = EXAMPLES / "blend.mps"
    ready = median(seconds_until_ready() for _ in range(5))
    ours = command_seconds(FARKAS, "solve", model)
    theirs = command_seconds(sys.executable, "-c", PLAIN, model)
    rows = [["`farkas serve` is ready", ready, ""], ["`farkas solve` returns", ours, theirs]]
    yield table(["", "Farkas, s", "highspy, s"], rows)
    yield table(["", "One, s", "Two, s", "Speed-up"], second_worker())
