"""What a team would write in an afternoon: Flask, RQ's default worker and highspy."""

import os

import highspy
import numpy as np
import redis
from flask import Flask, request
from rq import Queue, Worker
from rq.job import Job

app = Flask(__name__)
store = redis.Redis.from_url(os.environ["BASELINE_REDIS_URL"])
queue = Queue(connection=store)


def solve(problem):
    highs, A = highspy.Highs(), np.array(problem["A"], dtype=float)
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("threads", 1)
    m, n = A.shape
    sense = -1 if problem["sense"] == "max" else 1
    bounds = (np.zeros(n), np.full(n, np.inf), np.full(m, -np.inf), problem["row_upper"])
    highs.passModel(
        n,
        m,
        m * n,
        2,
        sense,
        0,
        problem["c"],
        *bounds,
        np.arange(m + 1) * n,
        np.tile(np.arange(n), m),
        A.ravel(),
        np.zeros(n),
    )
    highs.run()
    return {"objective": highs.getObjectiveValue(), "x": highs.getSolution().col_value}


@app.post("/jobs")
def submit():
    return {"id": queue.enqueue("benchmarks.baseline.solve", request.json["problem"]).id}, 202


@app.get("/jobs/<job_id>")
def poll(job_id):
    job = Job.fetch(job_id, connection=store)
    return {"result": job.return_value() if job.get_status(refresh=False) == "finished" else None}


def work():
    """This module is imported before the worker forks, so no job pays for importing highspy."""
    Worker([queue], connection=store).work(logging_level="WARNING")
