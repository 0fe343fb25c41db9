"""Each limit just past its edge, with a cap on the service's memory and on the time of each answer."""

import gzip
import resource
import socket
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from urllib.parse import urlsplit

import httpx
import numpy as np
import pytest

from service.api.heavy_bodies import HEAVY_BYTES
from tests.support.live import Api, until
from tests.support.models import BREWERY, market_split, npz

MEGABYTE = 1 << 20
linux_only = pytest.mark.skipif(not hasattr(resource, "prlimit"), reason="the cap on memory needs Linux")


def capped(served, megabytes):
    """The API may map so much more than it has. An answer that takes 20 s is a failure, too."""
    served.api.get("/v1/jobs")
    for process in served.parts("api"):
        process.rlimit(resource.RLIMIT_DATA, (process.memory_info().data + megabytes * MEGABYTE,) * 2)
    served.api.timeout = httpx.Timeout(20)
    return served.api


def with_cost(number):
    return b'{"sense": "min", "c": [%s]}' % number.encode()


@linux_only
def test_the_default_limits_hold_just_past_their_edges(serve):
    api = capped(serve("--workers", "0"), 900)
    edges = [
        (with_cost("0." + "1" * 19_998), with_cost("0." + "1" * 19_999), 422),
        (with_cost("1" * 20_000), with_cost("1" * 20_001), 422),
        (with_cost("1e10000"), with_cost("1e10001"), 422),
        (b"min\n 1e-10000 x\nend", b"min\n 1e-10001 x\nend", 422),
        (with_cost("1"), with_cost("[" * 1_000_000), 422),
        (with_cost("1"), with_cost("[" * 900 + "]" * 900), 422),
    ]
    for inside, outside, status in edges:
        assert [api.send_problem(body, exact=True).status_code for body in (inside, outside)] == [202, status]
    for header in (b"p cnf %d 0", b"p max %d 0\nn 1 s\nn 2 t"):
        assert [api.send_problem(header % size).status_code for size in (1_000_000, 1_000_001)] == [202, 413]
    lying = npz(sense="min", c=np.ones(3)).replace(b"(3,), }" + b" " * 9, b"(3000000000,), }")
    assert api.send_problem(lying).status_code == 422
    assert api.send_problem(b"999999999 999999999 1 1", type="facility_location").status_code == 422
    bomb = gzip.compress(bytes(MEGABYTE)) * 512 + gzip.compress(b" ")
    assert [api.send_problem(body).status_code for body in (bomb, gzip.compress(bomb))] == [413, 413]
    assert api.post("/v1/batches", json={"problems": [{}] * 100_001}).status_code == 413
    with connected(api) as link:
        link.sendall(b"POST /v1/jobs HTTP/1.1\r\nHost: localhost\r\nContent-Length: %d\r\n\r\n" % (512 * MEGABYTE + 1))
        assert link.recv(100).startswith(b"HTTP/1.1 413")


def connected(api):
    return socket.create_connection(("127.0.0.1", urlsplit(str(api.base_url)).port), timeout=20)


def test_the_reading_limits_are_the_operators_and_spare_stored_jobs(serve):
    lenient = serve("--workers", "0", "--max-exponent", "20000", "--max-declared", "1000001")
    job_id = lenient.api.submit(with_cost("1e20000"), exact=True)
    assert lenient.api.send_problem(b"p cnf 1000001 0").status_code == 202
    lenient.stop()
    api = serve("--max-digits", "30").api
    assert api.send_problem(with_cost("1" * 31)).status_code == 422
    assert api.job(job_id, wait=60)["result"]["status"] == "optimal"


def test_the_request_rate_is_per_tenant_and_over_all_processes(serve):
    served = serve("--workers", "0", "--api-processes", "2", "--max-request-rate", "0.1", FARKAS_API_KEYS="ann:a,bob:b")
    until(lambda: served.store.ping())

    def listing(key):
        with Api(served.url, key) as api:
            return api.get("/v1/jobs")

    replies = [listing("a") for _ in range(10)]
    assert [reply.status_code for reply in replies] == [200] + [429] * 9
    assert 1 <= int(replies[-1].headers["Retry-After"]) <= 10
    assert (listing("b").status_code, served.api.get("/healthz").status_code) == (200, 200)


def test_a_store_that_fills_refuses_jobs_finishes_its_own_and_recovers(serve):
    api = serve("--max-store-bytes", str(20 * MEGABYTE)).api
    blocker = api.with_incumbent(api.submit(market_split()))["id"]
    body = npz(sense="max", c=np.ones(2), A=np.random.default_rng(0).random((60_000, 2)), row_upper=1)
    replies = [api.send_problem(body, headers={"Idempotency-Key": str(k)}) for k in range(20)]
    accepted = [reply.json()["id"] for reply in replies if reply.status_code == 202]
    assert 5 < len(accepted) <= 0.8 * 20 * MEGABYTE / len(body)
    # The store's read buffers count, and come and go, so one more job may fit just after a refusal.
    refused = [reply for reply in replies if reply.status_code != 202]
    assert {(reply.status_code, "Retry-After" in reply.headers) for reply in refused} == {(503, True)}
    assert api.send_problem(body, headers={"Idempotency-Key": "0"}).json()["id"] == accepted[0]
    assert api.send_problem(npz(sense="min", c=np.arange(3e6))).status_code == 413
    api.post(f"/v1/jobs/{blocker}/cancel")
    for job_id in accepted:
        assert api.job(job_id, wait=30)["result"]["status"] == "optimal"
        api.delete(f"/v1/jobs/{job_id}")
    until(lambda: api.send_problem(body).status_code == 202)


def test_a_store_at_its_very_limit_can_still_be_read_and_emptied(serve):
    served = serve()
    job = served.api.finished(BREWERY)
    served.store.config_set("maxmemory", served.store.info()["used_memory"] // 2)
    until(lambda: served.api.get("/readyz").status_code == 503)
    assert served.api.send_problem(BREWERY).status_code == 503
    assert served.api.job(job["id"]) == job
    assert served.api.delete(f"/v1/jobs/{job['id']}").status_code == 204
    served.store.config_set("maxmemory", 0)
    served.store.execute_command("ACL", "SETUSER", "default", "-info")  # as on some managed stores
    assert served.api.solve(BREWERY)["objective"] == 800
    assert "farkas_store_up 1" in served.api.get("/metrics").text


def test_clients_that_stall_lose_their_threads_and_their_turns(serve):
    api = serve("--workers", "0", "--max-silence", "3", "--max-large-bodies", "1").api
    heavy = b"POST /v1/jobs HTTP/1.1\r\nHost: localhost\r\nContent-Length: %d\r\n\r\n{" % (HEAVY_BYTES + 1)
    with ExitStack() as links:
        stalled = [links.enter_context(connected(api)) for _ in range(19)]
        stalled[0].sendall(b"GET /healthz HTTP/1.1\r\nHo")
        for link in stalled[1:]:
            link.sendall(heavy)
        inflating = gzip.compress(b'{"sense": "min", "c": [1]}'.ljust(HEAVY_BYTES + 1))
        time.sleep(0.5)
        assert api.send_problem(inflating).status_code == 429
        assert (api.get("/healthz").status_code, api.send_problem(BREWERY).status_code) == (200, 202)
        assert stalled[0].recv(100)[:10] in (b"", b"HTTP/1.1 4")
    with ThreadPoolExecutor(4) as clients:
        until(lambda: api.send_problem(inflating).status_code == 202)
        assert set(clients.map(lambda _: api.send_problem(inflating).status_code, range(4))) == {202}


def test_a_job_past_its_memory_fails_and_harms_no_other(serve):
    served = serve("--max-memory-bytes", str(700 * MEGABYTE))
    weights = np.random.default_rng(0).integers(10**14, 10**15, 80).tolist()
    glutton = {"type": "knapsack", "capacity": sum(weights[:8]), "items": [{"profit": w, "weight": w} for w in weights]}
    job = served.api.finished(glutton, algorithm="dynamic_programming")
    assert (job["state"], job["attempts"], "bytes of memory" in job["error"]) == ("failed", 3, True)
    assert served.api.solve(BREWERY)["objective"] == 800
