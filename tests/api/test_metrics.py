import json

from tests.support.live import Api, metric, until
from tests.support.models import BREWERY, market_split


def test_metrics_add_up_over_processes_and_logs_name_requests_and_jobs(serve):
    served = serve("--api-processes", "2", FARKAS_API_KEYS="ann:open-sesame")
    for _ in range(12):
        with Api(served.url, "open-sesame") as fresh:  # a new connection may reach either process
            fresh.solve(BREWERY)
    api = Api(served.url, "open-sesame")
    running = api.with_incumbent(api.submit(market_split()))["id"]
    queued = api.send_problem(BREWERY, headers={"X-Request-ID": "my-request"}).json()["id"]
    assert served.api.get("/metrics").status_code == 401
    assert api.request("PATCH", "/no/such/route").status_code == 404
    until(lambda: metric(api.get("/metrics").text, "farkas_http_requests_total", method="POST", route="/v1/jobs") == 14)
    text = api.get("/metrics").text
    expected = {"jobs_accepted_total": 14, "jobs_ended_total": 12, "jobs_queued": 1, "jobs_running": 1}
    expected |= {"job_run_seconds_count": 12, "job_queued_seconds_count": 13, "workers_warm": 1, "store_up": 1}
    assert {name: metric(text, f"farkas_{name}") for name in expected} == expected
    assert "no/such" not in text
    api.post(f"/v1/jobs/{running}/cancel")
    assert metric(api.get("/metrics").text, "farkas_jobs_ended_total", state="cancelled") == 1
    lines = [json.loads(line) for line in served.log.read_text().splitlines() if line.startswith("{")]
    assert [line["job"] for line in lines if line.get("request") == "my-request"] == [queued]
    assert "sesame" not in served.log.read_text()
