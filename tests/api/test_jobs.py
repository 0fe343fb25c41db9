import gzip
import json
from datetime import datetime, timedelta

import pytest

from service.store.changes import Changes
from service.store.connection import Connection
from tests.support.live import PATIENCE, until
from tests.support.models import BREWERY, EXAMPLES, market_split, tangent_planes

BLEND = (EXAMPLES / "blend.mps").read_bytes()


def test_submit_then_poll(api):
    reply = api.send_problem(BREWERY)
    assert (reply.status_code, reply.json()["state"], reply.headers["Retry-After"]) == (202, "queued", "1")
    job = api.get(reply.headers["Location"], params={"wait": 30}).json()
    assert (job["state"], job["algorithm"], job["attempts"], job["error"]) == ("done", "auto", 1, None)
    assert (job["result"]["status"], job["result"]["objective"], job["result"]["checked"]) == (
        "optimal",
        800,
        "tolerance",
    )
    assert job["result"]["solution"]["values"] == {"ale": 12, "beer": 28}
    assert job["result"]["solution"]["duals"] == {"corn": 1, "hops": 2, "malt": 0}
    created, started, ended, expires = (
        datetime.fromisoformat(job[f"{name}_at"]) for name in ("created", "started", "ended", "expires")
    )
    assert created <= started <= ended == expires - timedelta(days=7)


@pytest.mark.parametrize(
    "body",
    [
        {"content": BLEND, "headers": {"Content-Type": "application/x-www-form-urlencoded"}},
        {"content": gzip.compress(BLEND), "headers": {"Content-Type": "application/json"}},
        {"content": BLEND, "headers": {"Content-Type": "multipart/form-data"}},
        {"content": [BLEND[:100], BLEND[100:]]},
        {"files": {"model": ("blend.mps.gz", gzip.compress(BLEND))}, "data": {"algorithm": "seidel"}},
    ],
    ids=["as a form", "gzip as JSON", "mislabelled", "chunked", "multipart"],
)
def test_a_file_is_read_whatever_its_content_type(api, body):
    result = api.post("/v1/jobs?wait=30", **body).json()["result"]
    assert result["objective"] == pytest.approx(25.9543147208)
    assert result["algorithm"] == ("seidel" if "data" in body else "highs")


def test_a_problem_and_a_result_of_many_chunks(api):
    result = api.solve(tangent_planes(100_000, 3), row_output="full")
    assert (result["status"], len(result["solution"]["slacks"])) == ("optimal", 100_000)


def test_bad_input_gets_422_with_the_place_and_makes_no_job(api):
    newest = api.get("/v1/jobs?limit=1").json()["jobs"]
    reply = api.send_problem(BLEND.replace(b"0.44", b"0,44"))
    assert (reply.status_code, reply.headers["Content-Type"]) == (422, "application/problem+json")
    assert reply.json()["errors"][0]["line"] == 12
    assert [job["id"] for job in api.get("/v1/jobs?limit=1").json()["jobs"]] == [job["id"] for job in newest]


@pytest.mark.parametrize("query", ["wait=61", "wait=nan", "time_limit=90000", "colour=red", "seed=1&seed=2"])
def test_a_bad_parameter_is_named(api, query):
    reply = api.post(f"/v1/jobs?{query}", content=BLEND)
    assert (reply.status_code, reply.json()["errors"][0]["parameter"]) == (422, query.partition("=")[0])


@pytest.mark.parametrize(
    ("method", "path", "status"),
    [
        ("GET", "/v1/jobs/" + "0" * 32, 404),
        ("GET", "/v1/jobs/nonsense:trace/trace", 404),
        ("DELETE", "/v1/jobs/" + "0" * 32, 404),
        ("POST", "/v1/jobs/" + "0" * 32 + "/cancel", 404),
        ("GET", "/v2", 404),
        ("PUT", "/v1/jobs", 405),
        ("GET", "/v1/jobs?state=over", 422),
        ("POST", "/v1/jobs", 422),
    ],
)
def test_every_error_is_a_problem_document(api, method, path, status):
    reply = api.request(method, path)
    assert (reply.status_code, reply.json()["status"]) == (status, status)
    assert reply.headers["Content-Type"] == "application/problem+json"


def test_a_wait_that_runs_out_gives_the_running_job_and_cancel_keeps_its_best(api):
    reply = api.send_problem(market_split(), wait=0.3)
    assert reply.status_code == 202
    running = api.with_incumbent(reply.json()["id"])
    assert (running["state"], running["result"]["status"], running["expires_at"]) == ("running", "feasible", None)
    job = api.post(f"/v1/jobs/{running['id']}/cancel").json()
    assert (job["state"], job["result"]["stopped_by"], job["result"]["checked"]) == (
        "cancelled",
        "cancelled",
        "solution",
    )
    assert job["result"]["bound"] < job["result"]["objective"] <= running["result"]["objective"]


def test_a_wait_is_woken_by_the_result(shared_service):
    api, changes = shared_service.api, Changes(Connection(f"unix://{shared_service.directory}/store.sock"))
    job_id = api.submit(market_split(), time_limit=3600)
    with changes.watching(job_id) as woken:
        assert woken.wait(PATIENCE)  # as the subscription begins
        woken.clear()
        api.post(f"/v1/jobs/{job_id}/cancel")
        assert woken.wait(PATIENCE)


def test_cancelling_a_finished_job_changes_nothing(api):
    job = api.finished(BREWERY)
    assert api.post(f"/v1/jobs/{job['id']}/cancel").json() == job


def test_delete_stops_the_job_and_leaves_no_key(shared_service, api):
    job_id = api.with_incumbent(api.submit(market_split()))["id"]
    assert api.delete(f"/v1/jobs/{job_id}").status_code == 204
    assert api.get(f"/v1/jobs/{job_id}").status_code == 404
    until(lambda: f'"attempt abandoned","job":"{job_id}"' in shared_service.log.read_text())
    assert shared_service.store.keys(f"*{job_id}*") == []


def test_the_list_is_newest_first_in_pages(api):
    ids = [api.finished(BREWERY)["id"] for _ in range(5)]
    first = api.get("/v1/jobs", params={"limit": 3, "state": "done"}).json()
    second = api.get("/v1/jobs", params={"limit": 2, "state": "done", "cursor": first["next"]}).json()
    assert [job["id"] for job in first["jobs"] + second["jobs"]] == ids[::-1]
    assert first["jobs"][0]["result"]["objective"] == 800
    assert not {job["id"] for job in api.get("/v1/jobs?state=queued").json()["jobs"]} & set(ids)


def test_an_idempotency_key_gives_one_job_for_one_request(api):
    key = {"Idempotency-Key": "monday"}
    first, second = (api.send_problem(BREWERY, key, wait=30).json() for _ in range(2))
    assert first == second
    other = api.send_problem(BREWERY, key, seed=1)
    assert (other.status_code, other.json()["errors"][0]["parameter"]) == (422, "Idempotency-Key")


def test_the_trace_comes_in_pages(api):
    path = f"/v1/jobs/{api.finished(BREWERY, algorithm='seidel', trace='steps')['id']}/trace"
    whole, events, after = api.get(path).json(), [], 0
    while after is not None:
        page = api.get(path, params={"after": after, "limit": 4}).json()
        events, after = events + page["events"], page["next"]
    assert whole == {"events": events, "next": None, "truncated": False}
    assert [event["seq"] for event in events] == list(range(1, len(events) + 1))
    assert len(events) > 4
    assert api.get(f"/v1/jobs/{api.finished(BREWERY, trace='none')['id']}/trace").json()["events"] == []


def test_events_are_live_and_resumable(api):
    job_id = api.submit(market_split())
    with api.stream("GET", f"/v1/jobs/{job_id}/events") as stream:
        first = next(json.loads(line[6:]) for line in stream.iter_lines() if '"progress"' in line)
    assert api.job(job_id)["state"] == "running"
    api.post(f"/v1/jobs/{job_id}/cancel")
    rest = api.get(f"/v1/jobs/{job_id}/events", headers={"Last-Event-ID": str(first["seq"])}).text.splitlines()
    assert next(line for line in rest if line.startswith("id:")) == f"id: {first['seq'] + 1}"
    assert json.loads(rest[rest.index("event: job") + 1][6:])["state"] == "cancelled"


@pytest.mark.parametrize("format", ["json", "mps", "lp"])
def test_the_problem_comes_back_in_a_form_that_can_be_sent_again(api, format):
    job = api.finished(BLEND)
    again = api.solve(api.get(f"/v1/jobs/{job['id']}/problem", params={"format": format}).content)
    assert again["solution"]["values"] == pytest.approx(job["result"]["solution"]["values"])
