"""Each limit just past its edge, with a cap on the service's memory."""

import gzip
import json
import resource
import socket
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing
from http.client import HTTPConnection
from urllib.parse import urlsplit

import numpy as np
import pytest

from service.api.clerks.dispatch import LARGE_BYTES
from tests.support.live import Api, until
from tests.support.models import BREWERY, market_split, npz
from tests.support.parts import Store, linux_only

pytestmark = pytest.mark.long
MEGABYTE = 1 << 20


def capped(served, megabytes):
    """The API may map so much more than it has."""
    served.api.get("/v1/jobs")
    for process in served.parts("api"):
        process.rlimit(resource.RLIMIT_DATA, (process.memory_info().data + megabytes * MEGABYTE,) * 2)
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
        link.sendall(posting(512 * MEGABYTE + 1))
        assert link.recv(100).startswith(b"HTTP/1.1 413")


def posting(length, more=b""):
    return b"POST /v1/jobs HTTP/1.1\r\nHost: localhost\r\nContent-Length: %d\r\n%s\r\n" % (length, more)


def connected(api):
    return socket.create_connection(("127.0.0.1", urlsplit(str(api.base_url)).port), timeout=300)


def test_the_reading_limits_are_the_operators_and_spare_stored_jobs(serve):
    lenient = serve("--workers", "0", "--max-exponent", "20000", "--max-declared", "1000001")
    job_id = lenient.api.submit(with_cost("1e20000"), exact=True)
    assert lenient.api.send_problem(b"p cnf 1000001 0").status_code == 202
    lenient.stop()
    api = serve("--max-digits", "30").api
    assert api.send_problem(with_cost("1" * 31)).status_code == 422
    assert api.ended(job_id)["result"]["status"] == "optimal"


def test_the_request_rate_is_per_tenant_and_over_all_processes(serve):
    served = serve(
        "--workers", "0", "--api-processes", "2", "--max-request-rate", "0.01", FARKAS_API_KEYS="ann:a,bob:b"
    )
    until(lambda: served.store.ping())

    def listing(key):
        with Api(served.url, key) as api:
            return api.get("/v1/jobs")

    replies = [listing("a") for _ in range(10)]
    assert [reply.status_code for reply in replies] == [200] + [429] * 9
    assert 1 <= int(replies[-1].headers["Retry-After"]) <= 100
    assert (listing("b").status_code, served.api.get("/healthz").status_code) == (200, 200)


def test_a_store_that_fills_refuses_jobs_finishes_its_own_and_recovers(serve, tmp_path, request):
    store = Store(tmp_path / "store", "--maxmemory", 20 * MEGABYTE).start()
    request.addfinalizer(store.stop)
    api = serve("--redis-url", store.url).api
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
        assert api.ended(job_id)["result"]["status"] == "optimal"
        api.delete(f"/v1/jobs/{job_id}")
    until(lambda: api.send_problem(body).status_code == 202)


def test_clients_that_stall_hold_up_no_one_and_are_cut_off(serve):
    api = serve("--workers", "0", "--max-silence", "3600", "--max-large-bodies", "1").api
    inflating = gzip.compress(b'{"sense": "min", "c": [1]}'.ljust(LARGE_BYTES + 1))
    with ExitStack() as links:
        for _ in range(40):
            links.enter_context(connected(api)).sendall(posting(500 * MEGABYTE) + b"{")
        with ThreadPoolExecutor(4) as clients:
            bodies = [inflating, gzip.decompress(inflating)] * 2
            assert {reply.status_code for reply in clients.map(api.send_problem, bodies)} == {202}


def test_silence_ends_a_request(serve):
    api = serve("--workers", "0", "--max-silence", "1").api
    with connected(api) as in_head, connected(api) as in_body:
        in_head.sendall(b"GET /healthz HTTP/1.1\r\nHo")
        in_body.sendall(posting(1000) + b"{")
        assert in_head.recv(100)[:10] in (b"", b"HTTP/1.1 4")
        assert in_body.recv(100).startswith(b"HTTP/1.1 400")


def test_one_tenant_cannot_take_every_wait_or_thread(serve):
    served = serve("--workers", "0", "--max-waits", "8", "--max-silence", "3600", FARKAS_API_KEYS="ann:a,bob:b")
    ann, bob = Api(served.url, "a"), Api(served.url, "b")
    path = f"/v1/jobs/{ann.submit(BREWERY)}/events"
    with ExitStack() as held:
        assert [held.enter_context(ann.stream("GET", path)).status_code for _ in range(8)] == [200] * 6 + [429] * 2
        for _ in range(100):
            held.enter_context(connected(ann)).sendall(posting(1000, b"Authorization: Bearer a\r\n") + b"{")
        until(lambda: ann.get("/v1/jobs").status_code == 429)
        assert bob.send_problem(BREWERY, wait=0.01).status_code == 202
    until(lambda: ann.get("/v1/jobs").status_code == 200)


def test_a_refusal_reaches_a_client_that_sends_all_before_it_reads(serve):
    served = serve("--workers", "0", "--max-body-bytes", "1000000", FARKAS_API_KEYS="ann:a")
    pieces = [bytes(MEGABYTE)] * 60
    for key, body, status in (("a", b"".join(pieces), 413), ("a", pieces, 413), ("wrong", b"".join(pieces), 401)):
        with closing(HTTPConnection(served.url.removeprefix("http://"))) as link:
            link.request("POST", "/v1/jobs", body, {"Authorization": f"Bearer {key}"})
            reply = link.getresponse()
            assert (reply.status, json.load(reply)["status"], reply.headers["Connection"]) == (status, status, "close")


@pytest.mark.parametrize(
    "chunks", [b"zz\r\n{}\r\n", b"2\r\n{}xx\r\n", b"-1\r\n\r\n", b"2\r\n{}\r\n0\r\nno colon\r\n\r\n"]
)
def test_a_malformed_chunked_body_is_the_clients_fault(api, chunks):
    with connected(api) as link:
        link.sendall(b"POST /v1/jobs HTTP/1.1\r\nHost: localhost\r\nTransfer-Encoding: chunked\r\n\r\n" + chunks)
        reply = link.makefile("rb").read()
    assert (reply[:12], b"chunked encoding is malformed" in reply) == (b"HTTP/1.1 400", True)


def test_a_job_past_its_memory_fails_and_harms_no_other(serve):
    served = serve("--max-memory-bytes", str(700 * MEGABYTE))
    weights = np.random.default_rng(0).integers(10**14, 10**15, 80).tolist()
    glutton = {"type": "knapsack", "capacity": sum(weights[:8]), "items": [{"profit": w, "weight": w} for w in weights]}
    job = served.api.finished(glutton, algorithm="dynamic_programming")
    assert (job["state"], job["attempts"], "bytes of memory" in job["error"]) == ("failed", 3, True)
    assert served.api.solve(BREWERY)["objective"] == 800
