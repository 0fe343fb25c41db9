"""A batch of small LPs.

10,000 LPs with 2 variables and 20 rows, as JSON, to `farkas serve` with two workers: the time from sending the body to
having the whole reply, unparsed. The highspy loops run in the caller's process, from arrays, and read each solution.
Each is the median of five runs.
"""

from statistics import median

import numpy as np
import orjson

from benchmarks.common import quiet_highs, service, table, timed

LOOPS = (
    ("A new `Highs` for each LP", "choose", False),
    ("One `Highs`, reused", "choose", True),
    ("One `Highs`, reused, without presolve", "off", True),
)


def problems(count=10_000):
    generator = np.random.default_rng(0)
    angles = (np.arange(20) + generator.random((count, 20))) * np.pi / 10
    A = np.stack((np.cos(angles), np.sin(angles)), axis=2)
    c = generator.normal(size=(count, 2))
    return list(zip(c, A, 1 + generator.random((count, 20)), strict=True))


def highspy_loop(batch, presolve, reuse):
    highs = quiet_highs(presolve=presolve)
    free = np.full(2, np.inf)
    lower = np.full(20, -np.inf)
    answers = []
    starts, columns = np.arange(21) * 2, np.tile(np.arange(2), 20)
    for c, A, b in batch:
        highs = highs if reuse else quiet_highs(presolve=presolve)
        highs.passModel(2, 20, 40, 2, -1, 0, c, -free, free, lower, b, starts, columns, A.ravel(), [0, 0])
        highs.run()
        answers.append(highs.getSolution().col_value)
    return answers


def run():
    batch = problems()
    content = [{"sense": "max", "c": c, "A": A, "row_upper": b, "col_lower": None} for c, A, b in batch]
    body = orjson.dumps({"problems": content}, option=orjson.OPT_SERIALIZE_NUMPY)
    with service(workers=2) as served:
        replies = [timed(lambda: served.api.post("/v1/batches?wait=60", content=body).content) for _ in range(5)]
    ours = median(seconds for seconds, _ in replies)
    solutions = orjson.loads(replies[0][1])["results"]
    rows = []
    for name, presolve, reuse in LOOPS:
        runs = [timed(lambda presolve=presolve, reuse=reuse: highspy_loop(batch, presolve, reuse)) for _ in range(5)]
        assert np.allclose([result["solution"]["x"] for result in solutions], runs[0][1], atol=1e-5)
        peer = median(seconds for seconds, _ in runs)
        rows.append([name, peer, ours, peer / ours])
    yield table(["highspy loop", "Its time, s", "Farkas, s", "Times faster"], rows)
