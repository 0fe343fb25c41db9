"""An engine in a real worker, for longer than the job's lease."""

import time

import pytest

from farkas.engines import ENGINES
from tests.engines.running import packing_lp
from tests.support.live import until
from tests.support.models import market_split

pytestmark = pytest.mark.long
LEASE = 1.5


@pytest.mark.parametrize("engine", ENGINES)
def test_it_keeps_its_lease_and_obeys_a_limit_and_a_cancel(serve, engine):
    api = serve("--lease", str(LEASE)).api
    for problem in (market_split(), packing_lp(20_000))[: 1 + ENGINES[engine].solves_lps]:
        limited = api.finished(problem, algorithm=engine, time_limit=1.5 * LEASE)
        assert (limited["state"], limited["attempts"], limited["result"]["stopped_by"]) == ("done", 1, "time_limit")

        job_id = api.submit(problem, algorithm=engine, time_limit=600)
        until(lambda job_id=job_id: api.job(job_id)["state"] == "running")
        time.sleep(0.5)
        api.post(f"/v1/jobs/{job_id}/cancel")
        job = api.ended(job_id)
        assert (job["state"], job["attempts"], job["result"]["stopped_by"]) == ("cancelled", 1, "cancelled")
