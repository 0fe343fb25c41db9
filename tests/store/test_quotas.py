"""What a tenant has stored, and may store."""

import json
from concurrent.futures import ThreadPoolExecutor

from tests.launch.test_stored_jobs import FIXTURES, restore
from tests.support.live import Api
from tests.support.models import BREWERY, tangent_planes

LARGE = tangent_planes(60_000, 3)


def test_a_tenant_is_held_to_its_quota_and_told_what_to_delete(serve):
    served = serve(FARKAS_API_KEYS="ann:a,bob:b", FARKAS_MAX_TENANT_BYTES=str(int(3.5 * len(LARGE))))
    ann, bob = Api(served.url, "a"), Api(served.url, "b")
    first = ann.send_problem(LARGE, headers={"Idempotency-Key": "k"}, wait=60).json()
    with ThreadPoolExecutor(4) as clients:
        replies = list(clients.map(lambda _: ann.send_problem(LARGE, wait=60), range(4)))
    assert sorted(reply.status_code for reply in replies) == [200, 200, 429, 429]
    refused, usage = ann.send_problem(LARGE), ann.get("/v1/usage").json()
    assert (refused.status_code, first["id"] in refused.json()["detail"], "DELETE" in refused.text) == (429, True, True)
    assert (usage["jobs"], usage["max_bytes"]) == (3, int(3.5 * len(LARGE)))
    assert 3 * len(LARGE) < usage["stored_bytes"] < 3.1 * len(LARGE)
    assert ann.send_problem(LARGE, headers={"Idempotency-Key": "k"}).json()["id"] == first["id"]
    assert bob.send_problem(tangent_planes(300_000, 3)).status_code == 413
    assert bob.solve(LARGE)["status"] == "optimal"
    ann.delete(f"/v1/jobs/{first['id']}")
    assert ann.solve(LARGE)["status"] == "optimal"
    ann.post("/v1/batches?wait=60", json={"problems": [BREWERY] * 30})
    for job in ann.get("/v1/jobs").json()["jobs"]:
        ann.delete(f"/v1/jobs/{job['id']}")
    assert ann.get("/v1/usage").json() | {"max_bytes": 0} == {"stored_bytes": 0, "max_bytes": 0, "jobs": 0}


def test_the_running_count_is_what_a_recount_gives(serve):
    served = serve()
    served.api.finished(BREWERY, exact=True, algorithm="simplex", trace="steps")
    served.api.finished(LARGE, row_output="full")
    served.api.post("/v1/batches?wait=60", json={"problems": [BREWERY] * 30})
    counted = served.api.get("/v1/usage").json()
    served.store.delete("farkas:sizes:public")
    assert served.api.get("/v1/usage").json() == counted


def test_the_jobs_of_an_earlier_release_count(serve):
    served = serve("--workers", "0", "--max-tenant-bytes", "5000")
    restore(served.store, json.loads(FIXTURES[0].read_text())["keys"])
    assert served.api.send_problem(BREWERY).status_code == 429
    assert served.api.get("/v1/usage").json()["jobs"] == len(served.api.get("/v1/jobs").json()["jobs"]) > 1
