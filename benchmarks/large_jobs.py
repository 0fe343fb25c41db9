"""Large jobs on a small store.

300 LPs of 88 MB (a million rows and 11 variables, as `.npz`) go to `farkas serve`, whose store is capped at 512 MB. All
are sent before any is read. Then each result is fetched, and compared with that of a solve in the caller's process. The
peer writes the same bytes to a file and syncs it, between every ten jobs.
"""

import io
import os

import numpy as np

from benchmarks.common import is_right, service, table, timed
from tests.support.models import solve, tangent_planes

JOBS, DISTINCT, CAP = 300, 3, 512_000_000


def write_and_sync(path, body):
    with io.FileIO(path, "w") as file:
        file.write(body)
        os.fsync(file.fileno())


def run():
    bodies = [tangent_planes(1_000_000, 11, seed) for seed in range(DISTINCT)]
    optima = [solve(body)["objective"] for body in bodies]
    with service(2, "--max-store-bytes", str(CAP)) as served:
        sent, plain = [], []
        for k in range(JOBS):
            sent.append(timed(lambda k=k: served.api.submit(bodies[k % DISTINCT])))
            plain += [timed(lambda: write_and_sync(served.directory / "peer", bodies[0]))[0]] if k % 10 == 0 else []
        results = [served.api.job(job_id, wait=60)["result"] for _, job_id in sent]
        right = sum(is_right(result["objective"], optima[k % DISTINCT]) for k, result in enumerate(results))
        blobs = sum(path.stat().st_size for path in (served.directory / "blobs").rglob("*.zst"))
        accepting = float(np.median([seconds for seconds, _ in sent]))
        row = [JOBS, right, served.store.info()["used_memory_peak"] / 1e6, blobs / 1e6, accepting]
    heading = ["Jobs", "Right", "The store's peak, MB", "Blobs, MB", "Accepting one, s", "Times the peer"]
    yield table(heading, [[*row, accepting / float(np.median(plain))]])
