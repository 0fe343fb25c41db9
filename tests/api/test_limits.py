import gzip
from contextlib import ExitStack

from tests.support.live import until
from tests.support.models import BREWERY, EXAMPLES, market_split, tangent_planes

BLEND = (EXAMPLES / "blend.mps").read_bytes()


def test_limits_hold_just_past_their_edge(serve):
    limits = {"MAX_BODY_BYTES": "5000", "MAX_QUEUED_JOBS": "2", "MAX_WAITS": "2", "MAX_TIME_LIMIT": "10"}
    api = serve("--workers", "0", **{f"FARKAS_{name}": value for name, value in limits.items()}).api
    assert api.get("/readyz").status_code == 503
    full = BLEND.ljust(5000)
    for body in (full + b" ", [full, b" "], gzip.compress(full + b" ")):
        assert api.post("/v1/jobs", content=body).status_code == 413
    assert api.send_problem(BREWERY, time_limit=10.1).status_code == 422
    first, second = api.submit(full), api.submit([full])
    assert api.job(first)["options"]["time_limit"] == 10
    refused = api.send_problem(BREWERY)
    assert (refused.status_code, "Retry-After" in refused.headers) == (429, True)
    assert api.post(f"/v1/jobs/{second}/cancel").json()["state"] == "cancelled"
    api.submit(BREWERY)
    with ExitStack() as streams:
        for _ in range(2):
            assert streams.enter_context(api.stream("GET", f"/v1/jobs/{first}/events")).status_code == 200
        assert api.get(f"/v1/jobs/{first}?wait=5").status_code == 429
        assert api.get("/healthz").status_code == 200
    until(lambda: api.get(f"/v1/jobs/{first}?wait=0.01").status_code == 200)


def test_a_cut_trace_says_so_and_an_expired_job_leaves_no_key(serve):
    served = serve("--retention", "1.5", "--max-trace-bytes", "2000")
    job = served.api.finished(tangent_planes(500, 3), algorithm="seidel", trace="steps")
    trace = served.api.get(f"/v1/jobs/{job['id']}/trace").json()
    assert (job["result"]["status"], trace["truncated"]) == ("optimal", True)
    assert 5 < len(trace["events"]) < 50
    until(lambda: served.api.get(f"/v1/jobs/{job['id']}").status_code == 404)
    of_the_service = {b"sequence", b"workers", b"metrics", b"identity", b"awake", b"counted"}
    until(lambda: {key.split(b":")[1] for key in served.store.keys("farkas:*")} == of_the_service)
    assert served.store.keys("rq:job:*") == []


def test_priority_orders_a_tenants_jobs_and_tenants_take_turns(serve):
    api = serve(FARKAS_API_KEYS="ann:a,bob:b").api
    api.headers["Authorization"] = "Bearer a"
    blocker = api.with_incumbent(api.submit(market_split()))["id"]
    brief = {"problem": market_split(), "time_limit": 0.02}
    ids = {priority: api.submit(**brief, priority=priority) for priority in ("low", "normal", "high")}
    bob = api.send_problem(**brief, headers={"Authorization": "Bearer b"}).json()["id"]
    api.post(f"/v1/jobs/{blocker}/cancel")
    started = {name: api.ended(job_id)["started_at"] for name, job_id in ids.items()}
    api.headers["Authorization"] = "Bearer b"
    started["bob"] = api.ended(bob)["started_at"]
    assert sorted(started, key=started.get) == ["high", "bob", "normal", "low"]
