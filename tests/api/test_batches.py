import json

import pytest

from farkas.batches.stacking import solve_plain_ones
from farkas.result import Result
from tests.support.live import until
from tests.support.models import BREWERY, market_split, random_lp, solve

ARRAYS = {"sense": "max", "c": [13, 23], "A": [[5, 15], [4, 4], [35, 20]], "row_upper": [480, 160, 1190]}


def submit(api, problems, wait=60, **more):
    return api.post("/v1/batches", params={"wait": wait}, json={"problems": problems, **more})


def test_results_come_in_order_and_agree_with_single_jobs(api):
    problems = [random_lp(seed) for seed in range(300)]
    job = submit(api, problems).json()
    assert (job["state"], job["type"], api.job(job["id"])["results"]) == ("done", "batch", job["results"])
    for problem, result in zip(problems, job["results"], strict=True):
        alone = solve(problem, algorithm="highs")
        assert (result["status"], result["objective"]) == (alone["status"], pytest.approx(alone["objective"], abs=1e-9))


def test_a_stacked_answer_is_the_one_that_the_problem_gets_alone():
    problems = [random_lp(seed) for seed in range(200)]
    answers = solve_plain_ones([json.dumps(problem).encode() for problem in problems])
    assert len(answers) > 30
    for k, answer in answers.items():
        result, alone = json.loads(answer), solve(problems[k], algorithm="clarkson")
        Result.model_validate(result)
        assert result.keys() == alone.keys()
        for name in ("x", "activities", "slacks"):
            assert result["solution"][name] == pytest.approx(alone["solution"][name], abs=1e-9)
    assert (
        json.loads(solve_plain_ones([json.dumps(ARRAYS).encode()])[0])["solution"]
        == solve(ARRAYS, algorithm="clarkson")["solution"]
    )


def test_a_bad_problem_gets_its_own_error_and_spoils_no_other(api):
    good = json.dumps(ARRAYS)
    bad = {
        good.replace("13", "NaN"): "/c/0",
        good.replace("13", "true"): "/c/0",
        good.replace("13", "null"): "/c/0",
        good.replace("13", "1e-400"): "",
        good.replace("[4, 4]", "[4]"): "/A/1",
        good.replace("[480, ", "["): "/row_upper",
        good.replace('"c"', '"sense": "min", "c"'): "/sense",
        good.replace("row_upper", "row_uper"): "/row_uper",
        "7": "",
    }
    texts = [text for each in bad for text in (good, each)]
    results = api.post("/v1/batches?wait=60", content=f'{{"problems": [{",".join(texts)}]}}').json()["results"]
    assert [result["objective"] for result in results[::2]] == [800] * len(bad)
    pointers = [result["error"]["errors"][0]["pointer"] for result in results[1::2]]
    assert pointers == [f"/problems/{2 * k + 1}{place}" for k, place in enumerate(bad.values())]


def test_the_algorithm_and_options_apply_to_each(api):
    job = submit(api, [ARRAYS, market_split(), BREWERY], algorithm="seidel", options={"exact": True}).json()
    first, second, third = job["results"]
    assert (first["algorithm"], first["exact"]["x"], third["checked"]) == ("seidel", ["12", "28"], "exact")
    assert "only linear programs" in second["error"]["detail"]


@pytest.mark.parametrize(
    ("body", "status"),
    [
        ('{"problems": []}', 422),
        ('{"problems": [{}], "option": {}}', 422),
        ('{"problems": [{}], "algorithm": "simplx"}', 422),
        ('{"problems": [{}], "options": {"sed": 1}}', 422),
        ('{"problems": [{}, ]}', 422),
        ('{"problems": [{}]} x', 422),
        (json.dumps({"problems": [0] * 100_001}), 413),
    ],
    ids=range(7),
)
def test_a_bad_batch_is_refused_whole(api, body, status):
    assert api.post("/v1/batches", content=body).status_code == status


def test_cancel_keeps_what_was_solved_and_delete_leaves_no_key(shared_service, api):
    job_id = submit(api, [BREWERY] + [market_split()] * 20, wait=1).json()["id"]
    assert api.job(job_id)["state"] == "running"
    job = api.post(f"/v1/jobs/{job_id}/cancel").json()
    assert (job["state"], len(job["results"]), job["results"][0]["objective"]) == ("cancelled", 21, 800)
    assert job["results"][1]["stopped_by"] == "cancelled"
    assert "cancelled" in job["results"][-1]["error"]["detail"]
    assert all(shared_service.store.ttl(key) > 0 for key in shared_service.store.keys(f"*{job_id}*"))
    api.delete(f"/v1/jobs/{job_id}")
    assert shared_service.store.keys(f"*{job_id}*") == []


def test_a_problem_that_kills_its_solver_spoils_no_other(serve):
    served = serve()
    job_id = submit(served.api, [BREWERY, market_split()] + [BREWERY] * 30, wait=1).json()["id"]
    for attempt in (1, 2):
        until(lambda attempt=attempt: served.api.job(job_id)["attempts"] == attempt)
        served.parts("solver")[0].kill()
    results = served.api.ended(job_id)["results"]
    assert "killed by signal 9" in results.pop(1)["error"]["detail"]
    assert [result["objective"] for result in results] == [800] * 31
