"""Prometheus metrics. Each process counts its requests and adds them to the store; the store counts the jobs."""

import secrets
import threading
import time
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from itertools import accumulate

from prometheus_client import CollectorRegistry, Metric, generate_latest
from prometheus_client.core import CounterMetricFamily, GaugeMetricFamily, HistogramMetricFamily

from service.store.connection import Connection
from service.store.errors import StoreError
from service.store.metrics import BUCKETS, Snapshot, add_counts, snapshot

_FLUSH_SECONDS = 1.0
_COUNTERS = {
    "http_requests": ("Requests answered.", ("method", "route", "status")),
    "jobs_accepted": ("Jobs accepted; a batch is one.", ()),
    "jobs_ended": ("Jobs that ended.", ("state",)),
    "jobs_requeued": ("Attempts that were handed back, crashed their solver, or lost their worker.", ("cause",)),
    "webhook_attempts": ("Webhooks sent, by what became of them.", ("outcome",)),
}
_HISTOGRAMS = {
    "http_request_seconds": "Time to answer a request that did not ask to wait.",
    "job_queued_seconds": "From a job's acceptance to its first start.",
    "job_run_seconds": "From a job's first start to its end.",
}


class Meter:
    def __init__(self, connection: Connection) -> None:
        self._connection, self._lock = connection, threading.Lock()
        self._counts: dict[tuple[str, ...], float] = defaultdict(float)
        self._flusher: threading.Thread | None = None
        self._name, self._flushing, self._flushes = secrets.token_hex(8), threading.Lock(), 0
        self._unsent: dict[tuple[str, ...], float] = {}

    def count_request(self, method: str, route: str, status: int, seconds: float | None) -> None:
        with self._lock:
            self._counts["http_requests", method, route, str(status)] += 1
            if seconds is not None:
                self._counts["http_request_seconds", str(bisect_left(BUCKETS, seconds))] += 1
                self._counts["http_request_seconds", "sum"] += seconds
            if self._flusher is None:
                self._flusher = threading.Thread(target=self._keep_flushing, name="metrics", daemon=True)
                self._flusher.start()

    def flush(self) -> None:
        """Counts that may have arrived are sent again as they were, under the same number."""
        with self._flushing, suppress(StoreError):
            for _ in range(1 + bool(self._unsent)):
                if not self._unsent:
                    with self._lock:
                        self._unsent, self._counts = self._counts, defaultdict(float)
                    self._flushes += 1
                if self._unsent:
                    add_counts(self._connection, self._unsent, self._name, self._flushes)
                    self._unsent = {}

    def exposition(self) -> bytes:
        self.flush()
        registry = CollectorRegistry()
        registry.register(self)
        return generate_latest(registry)

    def collect(self) -> Iterator[Metric]:
        present = None
        with suppress(StoreError):
            present = snapshot(self._connection)
        yield GaugeMetricFamily("farkas_store_up", "Whether the store answers.", present is not None)
        if present:
            yield from _families(present)

    def _keep_flushing(self) -> None:
        while True:
            time.sleep(_FLUSH_SECONDS)
            self.flush()


def _families(present: Snapshot) -> Iterator[Metric]:
    for name, description, value in (
        ("jobs_queued", "Jobs, and parts of batches, that wait for a worker.", present.queued),
        ("jobs_running", "Jobs, and parts of batches, that a worker holds.", present.running),
        ("workers_warm", "Workers that can solve.", present.workers),
        ("webhooks_pending", "Webhooks that are still to be delivered.", present.webhooks_pending),
        ("store_used_bytes", "The store's memory.", present.used_bytes),
        ("store_max_bytes", "The store's memory limit, or 0.", present.max_bytes),
    ):
        yield GaugeMetricFamily(f"farkas_{name}", description, value)
    for name, (description, labels) in _COUNTERS.items():
        counter = CounterMetricFamily(f"farkas_{name}", description, labels=labels)
        samples = {key[1:]: amount for key, amount in present.counts.items() if key[0] == name}
        for values, amount in (samples if samples or labels else {(): 0.0}).items():
            counter.add_metric(values, amount)
        yield counter
    for name, description in _HISTOGRAMS.items():
        totals = accumulate(present.counts.get((name, str(k)), 0.0) for k in range(len(BUCKETS) + 1))
        buckets = list(zip((*map(str, BUCKETS), "+Inf"), totals, strict=True))
        yield HistogramMetricFamily(f"farkas_{name}", description, buckets, present.counts.get((name, "sum"), 0.0))
