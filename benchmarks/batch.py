"""A batch of small LPs.

10,000 LPs with 2 variables and 20 rows, as JSON, to `farkas serve` with two workers: the time from sending the body to
having parsed the reply. The highspy loop reuses one `Highs` object in the caller's process, and reads each solution.
Each is the median of five runs.
"""

from statistics import median

import numpy as np
import orjson

from benchmarks.common import quiet_highs, service, table, timed


def problems(count=10_000):
    generator = np.random.default_rng(0)
    angles = (np.arange(20) + generator.random((count, 20))) * np.pi / 10
    A, c = np.stack((np.cos(angles), np.sin(angles)), axis=2), generator.normal(size=(count, 2))
    return list(zip(c, A, 1 + generator.random((count, 20)), strict=True))


def highspy_loop(batch):
    highs, free, lower, answers = quiet_highs(presolve="off"), np.full(2, np.inf), np.full(20, -np.inf), []
    starts, columns = np.arange(21) * 2, np.tile(np.arange(2), 20)
    for c, A, b in batch:
        highs.passModel(2, 20, 40, 2, -1, 0, c, -free, free, lower, b, starts, columns, A.ravel(), [0, 0])
        highs.run()
        answers.append(highs.getSolution().col_value)
    return answers


def run():
    batch = problems()
    content = [{"sense": "max", "c": c, "A": A, "row_upper": b, "col_lower": None} for c, A, b in batch]
    body = orjson.dumps({"problems": content}, option=orjson.OPT_SERIALIZE_NUMPY)
    with service(workers=2) as served:
        ours = [
            timed(lambda: orjson.loads(served.api.post("/v1/batches?wait=60", content=body).content)) for _ in range(5)
        ]
    theirs = [timed(lambda: highspy_loop(batch)) for _ in range(5)]
    assert np.allclose([result["solution"]["x"] for result in ours[0][1]["results"]], theirs[0][1], atol=1e-5)
    our_seconds, peer = (median(seconds for seconds, _ in runs) for runs in (ours, theirs))
    yield table(
        ["LPs", "Farkas, s", "highspy loop, s", "Times faster"], [[len(batch), our_seconds, peer, peer / our_seconds]]
    )
