"""A store that is away, or full."""

import signal
import time

import pytest

from tests.support.live import until
from tests.support.models import BREWERY, market_split
from tests.support.parts import Store, each_server

pytestmark = pytest.mark.long
LEASE = 3


@pytest.mark.parametrize("outage", ["dead", "frozen", "full"])
def test_a_search_outlives_an_outage_of_several_leases(serve, tmp_path, outage):
    with Store(tmp_path / "store") as store:
        api = serve("--workers", "2", "--max-threads", "1", "--lease", str(LEASE), "--redis-url", store.url).api
        until(lambda: api.get("/readyz").json().get("workers") == 2)
        before = api.with_incumbent(api.submit(market_split(), time_limit=3600))
        begin, end = {
            "dead": (store.stop, store.start),
            "frozen": (
                lambda: store.process.send_signal(signal.SIGSTOP),
                lambda: store.process.send_signal(signal.SIGCONT),
            ),
            "full": (lambda: store.client.config_set("maxmemory", 1), lambda: store.client.config_set("maxmemory", 0)),
        }[outage]
        begin()
        time.sleep(2 * LEASE)
        end()
        until(api.is_ready)
        assert api.solve(BREWERY)["objective"] == 800
        time.sleep(LEASE / 2)
        job = api.post(f"/v1/jobs/{before['id']}/cancel?wait=60").json()
        assert (job["state"], job["attempts"]) == ("cancelled", 1)
        assert job["result"]["stats"]["solve_seconds"] > 2 * LEASE


@each_server
def test_a_full_store_can_be_read_cancelled_and_emptied(serve, program):
    served = serve("--store-program", program)
    api = served.api
    done, batch = (
        api.finished(BREWERY, exact=True),
        api.post("/v1/batches?wait=60", json={"problems": [BREWERY]}).json(),
    )
    running, queued = api.with_incumbent(api.submit(market_split(), time_limit=3600))["id"], api.submit(BREWERY)
    served.store.config_set("maxmemory", served.store.info()["used_memory"] // 2)
    until(lambda: api.get("/readyz").status_code == 503)
    assert api.send_problem(BREWERY).status_code == 503
    assert (api.job(done["id"]), api.job(batch["id"])) == (done, batch)
    files = [f"/v1/jobs/{done['id']}/{name}" for name in ("trace", "events", "problem", "certificate")]
    assert {api.get(path).status_code for path in (*files, "/v1/jobs", "/v1/usage")} == {200}
    assert "farkas_store_up 1" in api.get("/metrics").text
    for job_id in (queued, running):
        assert api.post(f"/v1/jobs/{job_id}/cancel?wait=60").json()["state"] == "cancelled"
    assert api.job(running)["result"]["status"] == "feasible"
    assert {api.delete(f"/v1/jobs/{each}").status_code for each in (done["id"], batch["id"], running, queued)} == {204}
    served.store.config_set("maxmemory", 0)
    served.store.execute_command("ACL", "SETUSER", "default", "-info")  # as on some managed stores
    assert api.solve(BREWERY)["objective"] == 800
    assert "farkas_store_up 1" in api.get("/metrics").text
