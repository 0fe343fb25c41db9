"""The load, the harm, and the verdict."""

import itertools
import random
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from tests.support.live import Api, metric, until
from tests.support.models import market_split, npz

SLOW_EVERY = 8  # so that a kill often finds a job at work, and its helpers
BATCH_EVERY, LARGE_EVERY = 50, 25  # a batch comes beside a job; a large job has blobs
BATCH, ROWS = 30, 70_000


def small(number):
    return {"sense": "max", "c": [1, 2], "A": [[1, 1]], "row_upper": [number]}


class Trial:
    def __init__(self, deployment, jobs, harms, seed):
        self.deployment, self.jobs, self.rng = deployment, jobs, random.Random(seed)
        self.harms = list(itertools.islice(itertools.cycle(deployment.HARMS), harms))
        self.rng.shuffle(self.harms)
        self.apis = [Api(url) for url in deployment.urls]
        self.accepted, self.first_seen, self.longest_stall = {}, {}, 0.0
        self.batches = {}
        self.allowed = threading.Semaphore(0)

    def run(self):
        """Gives the figures; raises AssertionError if a promise was broken."""
        with ThreadPoolExecutor(4) as clients:
            work = [clients.submit(self.submit_and_glance, number) for number in range(self.jobs)]
            try:
                for kind in self.harms:
                    self.allowed.release(self.jobs // len(self.harms))
                    time.sleep(self.rng.uniform(0.1, 0.8))
                    self.deployment.harm(kind, self.rng)
                    self.await_progress()
            finally:
                self.allowed.release(self.jobs)
            for each in work:
                each.result()
        return self.verdict()

    def ask(self, method, path, **arguments):
        """As a careful client does: again, at any API, until one gives an answer that is no 503."""

        def attempt():
            reply = random.choice(self.apis).request(method, path, **arguments)
            assert reply.status_code != 503 or "Retry-After" in reply.headers
            return reply.status_code != 503 and reply

        reply = until(attempt)
        assert reply.is_success, (path, reply.text)
        return reply

    def submit_and_glance(self, number):
        self.allowed.acquire()
        key = {"Idempotency-Key": str(number)}
        if number % BATCH_EVERY == 0:
            # As integer programs, each is solved by itself, so that the answers come in many writes.
            problems = [small(number + k) | {"integer": True} for k in range(BATCH)]
            batch = self.ask(
                "POST", "/v1/batches", json={"problems": problems}, headers={"Idempotency-Key": f"b{number}"}
            )
            self.batches[batch.json()["id"]] = number
        if number % SLOW_EVERY == 0:
            body = {"json": {"problem": market_split(9), "options": {"time_limit": 0.3}}}
        elif number % LARGE_EVERY == 1:
            rows = {"A": np.ones((ROWS, 2)), "row_upper": number + np.arange(ROWS)}
            body = {"content": npz(sense="max", c=[1, 2], **rows), "params": {"row_output": "full"}}
        else:
            body = {"json": {"problem": small(number)}}
        body["params"] = body.get("params", {}) | {"wait": 0.05}
        job = self.ask("POST", "/v1/jobs", headers=key, **body).json()
        self.accepted[job["id"]] = number
        if job["ended_at"]:
            self.first_seen[job["id"]] = job

    def await_progress(self):
        started, probe = time.monotonic(), {"sense": "min", "c": [1]}
        key = {"Idempotency-Key": f"probe {started}"}
        job = self.ask("POST", "/v1/jobs?priority=high", json=probe, headers=key).json()
        until(lambda: self.deployment.revive() or self.ask("GET", f"/v1/jobs/{job['id']}?wait=1").json()["ended_at"])
        self.longest_stall = max(self.longest_stall, time.monotonic() - started)

    def ended(self, job_id):
        return until(lambda: (job := self.ask("GET", f"/v1/jobs/{job_id}?wait=5").json())["ended_at"] and job)

    def assert_whole_trace(self, job_id):
        """Since its last start, no event came twice, and the last is there."""
        events = self.ask("GET", f"/v1/jobs/{job_id}/trace?limit=10000").json()["events"]
        first = max((each["seq"] for each in events if each["kind"] == "attempt"), default=0)
        texts = [str(each | {"seq": 0}) for each in events[first:]]
        assert len(set(texts)) == len(texts), events
        return events[-1]["kind"] == "end"

    def verdict(self):
        for job_id, number in self.batches.items():
            answers = [each.get("objective") for each in self.ended(job_id)["results"]]
            assert answers == [2 * (number + k) for k in range(BATCH)], (job_id, answers)
        assert len(self.accepted) == self.jobs
        repeated = 0
        for job_id, number in self.accepted.items():
            job = self.ended(job_id)
            assert job["state"] == "done", job
            assert self.first_seen.get(job_id, job) == job, "a job has had two results"
            has_ended = self.assert_whole_trace(job_id)  # a search that is cut off says no more
            if number % SLOW_EVERY:
                assert (job["result"]["solution"]["x"], has_ended) == ([0, number], True), job_id
            else:
                assert job["result"]["stopped_by"] == "time_limit", job
            repeated += job["attempts"] > 1
        # The store counts in the transaction that accepts or ends a job, so a second result would show here too.
        text, total = self.ask("GET", "/metrics").text, self.jobs + len(self.batches) + len(self.harms)
        assert metric(text, "farkas_jobs_accepted_total") == metric(text, "farkas_jobs_ended_total") == total
        return {
            "jobs": self.jobs,
            "batches": len(self.batches),
            **self.deployment.figures(),
            "harms": len(self.harms),
            "run again": repeated,
            "longest stall, s": round(self.longest_stall, 1),
        }
