"""The load, the harm, and the verdict."""

import itertools
import random
import threading
import time
from concurrent.futures import ThreadPoolExecutor

from tests.support.live import Api, metric, until
from tests.support.models import market_split

SLOW_EVERY = 8  # so that a kill often finds a job at work, and its helpers


class Trial:
    def __init__(self, deployment, jobs, harms, seed):
        self.deployment, self.jobs, self.rng = deployment, jobs, random.Random(seed)
        self.harms = list(itertools.islice(itertools.cycle(deployment.HARMS), harms))
        self.rng.shuffle(self.harms)
        self.apis = [Api(url) for url in deployment.urls]
        self.accepted, self.first_seen, self.longest_stall = {}, {}, 0.0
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

        reply = until(attempt, 120)
        assert reply.is_success, (path, reply.text)
        return reply

    def submit_and_glance(self, number):
        self.allowed.acquire()
        if number % SLOW_EVERY:
            body = {"problem": {"sense": "max", "c": [1, 2], "A": [[1, 1]], "row_upper": [number]}}
        else:
            body = {"problem": market_split(9), "options": {"time_limit": 0.3}}
        job = self.ask("POST", "/v1/jobs?wait=0.05", json=body, headers={"Idempotency-Key": str(number)}).json()
        self.accepted[job["id"]] = number
        if job["ended_at"]:
            self.first_seen[job["id"]] = job

    def await_progress(self):
        started, probe = time.monotonic(), {"sense": "min", "c": [1]}
        key = {"Idempotency-Key": f"probe {started}"}
        job = self.ask("POST", "/v1/jobs?priority=high", json=probe, headers=key).json()
        until(
            lambda: self.deployment.revive() or self.ask("GET", f"/v1/jobs/{job['id']}?wait=1").json()["ended_at"], 120
        )
        self.longest_stall = max(self.longest_stall, time.monotonic() - started)

    def verdict(self):
        assert len(self.accepted) == self.jobs
        repeated = 0
        for job_id, number in self.accepted.items():
            job = until(
                lambda id=job_id: (job := self.ask("GET", f"/v1/jobs/{id}?wait=5").json())["ended_at"] and job, 120
            )
            assert job["state"] == "done", job
            assert self.first_seen.get(job_id, job) == job, "a job has had two results"
            if number % SLOW_EVERY:
                assert job["result"]["solution"]["x"] == [0, number], job
            else:
                assert job["result"]["stopped_by"] == "time_limit", job
            repeated += job["attempts"] > 1
        # The store counts in the transaction that accepts or ends a job, so a second result would show here too.
        text, total = self.ask("GET", "/metrics").text, self.jobs + len(self.harms)
        assert metric(text, "farkas_jobs_accepted_total") == metric(text, "farkas_jobs_ended_total") == total
        return {
            "jobs": self.jobs,
            "harms": len(self.harms),
            "run again": repeated,
            "longest stall, s": round(self.longest_stall, 1),
        }
