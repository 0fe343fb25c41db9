"""A small LP, beside an afternoon's service.

Two variables and three rows, from sending the request to having the answer. The baseline is `benchmarks/baseline.py`:
Flask under gunicorn, RQ's forking worker and highspy, polled every 5 ms. Farkas is asked with `wait`. Both have two API
processes and two workers, and use the same store, which syncs each write. They take turns, in five rounds; the clients
share the two cores with them.
"""

import subprocess
import sys
import time
from contextlib import ExitStack, contextmanager

import numpy as np

from benchmarks.common import service, table
from benchmarks.load import BODY, by_farkas, call, latencies
from tests.support.live import ROOT, Api, environment, free_port, until

ROUNDS = 5


def by_baseline(connection):
    path = f"/jobs/{call(connection, 'POST', '/jobs', BODY)['id']}"
    while (result := call(connection, "GET", path)["result"]) is None:
        time.sleep(0.005)
    return result


@contextmanager
def baseline(redis_url):
    address = f"127.0.0.1:{free_port()}"
    variables = environment(BASELINE_REDIS_URL=redis_url, OPENBLAS_NUM_THREADS="1")
    api = ["-m", "gunicorn", "-b", address, "-w", "2", "--threads", "8", "--keep-alive", "60", "--no-control-socket"]
    worker = ["-c", "from benchmarks.baseline import work; work()"]
    with ExitStack() as running:
        for command in ([*api, "--log-level", "warning", "benchmarks.baseline:app"], worker, worker):
            process = running.enter_context(subprocess.Popen([sys.executable, *command], cwd=ROOT, env=variables))
            running.callback(process.terminate)
        until(lambda: Api(f"http://{address}").get("/").status_code == 404)
        yield f"http://{address}"


def run():
    with service(workers=2) as served, baseline(f"unix://{served.directory}/store.sock?db=1") as url:
        sides = {"Farkas": (served.url, by_farkas, 960), "Baseline": (url, by_baseline, 240)}
        alone, crowded, rates = ({name: [] for name in sides} for _ in range(3))
        for url, solve, _ in sides.values():
            latencies(url, solve, 16, 64)
        for _ in range(ROUNDS):
            for name, (url, solve, jobs) in sides.items():
                alone[name] += latencies(url, solve, 1, jobs // 4)[0]
                seconds, rate = latencies(url, solve, 16, jobs)
                crowded[name] += seconds
                rates[name].append(rate)
    ours, theirs = (
        np.array(
            [
                *1000 * np.percentile(alone[name], (50, 99)),
                np.median(rates[name]),
                1000 * np.percentile(crowded[name], 99),
            ]
        )
        for name in sides
    )
    measures = ("One client: median, ms", "One client: p99, ms", "16 clients: jobs a second", "16 clients: p99, ms")
    yield table(
        ["", "Farkas", "Baseline", "Ratio"], list(map(list, zip(measures, ours, theirs, ours / theirs, strict=True)))
    )
