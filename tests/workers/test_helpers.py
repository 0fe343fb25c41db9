"""Idle workers join a solve, and leave it."""

import pytest

from tests.faults.deployments import ManyMachines
from tests.support.live import Api, is_gone, until
from tests.support.models import BREWERY, market_split
from tests.team.models import assignment, independent_set, job_shop

pytestmark = pytest.mark.long


@pytest.fixture
def pair(serve):
    def start(*flags):
        served = serve("--workers", "2", *flags)
        until(lambda: served.api.get("/readyz").json().get("workers") == 2)
        return served

    return start


def engines_at_work(served, count):
    """Each with its worker, the lead's first."""

    def found():
        runs = sorted(served.parts("engine"), key=lambda run: run.create_time())
        return len(runs) == count and [(run, run.parent().parent().parent()) for run in runs]

    return until(found)


def test_a_helper_gives_its_core_to_a_queued_job_and_comes_back(pair):
    served = pair()
    job_id = served.api.submit(market_split(9), time_limit=600, confirm=False)
    (lead, _), (helper, _) = engines_at_work(served, 2)
    assert served.api.solve(BREWERY)["objective"] == 800
    until(lambda: is_gone(helper))
    assert engines_at_work(served, 2)[0][0] == lead
    served.api.post(f"/v1/jobs/{job_id}/cancel")
    job = served.api.ended(job_id)
    assert (job["state"], job["attempts"], job["result"]["status"]) == ("cancelled", 1, "feasible")
    until(lambda: not served.parts("engine") and not served.store.keys("*board*"))
    assert "abandoned" not in served.log.read_text()


def test_the_death_of_a_helper_or_an_engine_costs_the_job_nothing(pair):
    served = pair()
    job_id = served.api.submit(market_split(9), time_limit=600, confirm=False)
    (lead, worker), (helper, its_worker) = engines_at_work(served, 2)
    its_worker.kill()
    until(lambda: is_gone(helper))
    lead.kill()
    until(lambda: any(run.parent().parent().parent() == worker and run != lead for run in served.parts("engine")))
    served.api.post(f"/v1/jobs/{job_id}/cancel")
    job = served.api.ended(job_id)
    assert (job["state"], job["attempts"]) == ("cancelled", 1)
    assert job["result"]["warnings"] == ["the process of cp_sat crashed"]


@pytest.mark.parametrize(("flags", "options"), [((), {"threads": 1}), (("--max-threads", "1"), {"threads": 5})])
def test_the_job_and_the_operator_can_each_forbid_help(pair, flags, options):
    served = pair(*flags)
    assert served.api.solve(market_split(), time_limit=1.5, confirm=False, **options)["stopped_by"] == "time_limit"
    assert "helped" not in served.log.read_text()


@pytest.mark.parametrize("problem", [assignment(6, 30), job_shop(7, 6), assignment(6, 25, spare=1.1)])
def test_the_solution_is_the_same_with_helpers_as_without(api, problem):
    helped, alone = api.solve(problem), api.solve(problem, threads=1)
    assert (helped["status"], helped["solution"]) == ("optimal", alone["solution"])


def test_a_worker_that_shares_only_the_store_ends_a_search_that_the_lead_cannot(tmp_path):
    problem = independent_set(175, 0.16)
    with ManyMachines(tmp_path) as deployment, Api(deployment.urls[0]) as api:
        assert api.solve(problem, threads=1, time_limit=2)["stopped_by"] == "time_limit"
        result = api.solve(problem, repeatable=False)
    assert (result["status"], result["confirmed_by"]) == ("optimal", ["proof"])


def test_an_idle_worker_proves_subtrees(pair):
    served = pair()

    def is_helped():
        result = served.api.solve(market_split(3), exact=True)
        assert (result["status"], result["checked"]) == ("optimal", "exact")
        return result["stats"]["subtrees_by_helpers"]

    until(is_helped)
