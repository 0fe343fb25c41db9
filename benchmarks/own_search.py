"""Our branch and bound, and its proofs, on applications.

The models of `applications`, two at a time on two workers with `threads=1`, and with no gap. In floating point,
`branch_and_bound` and one-thread highspy have 20 s a model. `auto` with `exact` has 60 s, which covers the search
for the optimum, the proof and its check. A range counts if it was checked in rationals and holds the known optimum. The
mean is geometric, shifted by 1 s, and an unsolved model counts as the limit. The search was not tuned to any
one model, but its presolve, cuts and heuristics were developed with the hardest of these in view.
"""

from concurrent.futures import ThreadPoolExecutor
from functools import partial

from benchmarks.applications import FOLDER, LIMIT, by_other, capped_seconds, has_verdict, is_solved
from benchmarks.common import corpus, service, shifted_mean, solved_job, table
from benchmarks.peers import Outcome

PROOF_LIMIT = 60


def result_of(api, case, **options):
    job = solved_job(api, case[1], threads=1, **options)
    api.delete(f"/v1/jobs/{job['id']}")
    return {name: job["result"][name] for name in ("status", "objective", "bound", "checked", "stats")}


def outcome_of(result):
    return Outcome(result["stats"]["solve_seconds"], result["status"], result["objective"], [])


def holds_optimum(result, optimum):
    slack = 1e-6 * max(1, abs(optimum))
    assert result["bound"] is None or result["bound"] <= optimum + slack
    return result["checked"] == "exact" and result["objective"] is not None and result["objective"] >= optimum - slack


def run():
    cases = corpus(FOLDER)
    with service(workers=2) as served, ThreadPoolExecutor(2) as pool:
        ask = partial(result_of, served.api)
        ours = list(pool.map(partial(ask, algorithm="branch_and_bound", time_limit=LIMIT), cases))
        runs = {
            "`branch_and_bound`": list(map(outcome_of, ours)),
            "HiGHS": list(pool.map(partial(by_other, "highs", 1), cases)),
        }
        proofs = list(pool.map(partial(ask, exact=True, time_limit=PROOF_LIMIT), cases))
    rows = []
    for name, outcomes in runs.items():
        solved = sum(is_solved(each, optimum) for each, (*_, optimum) in zip(outcomes, cases, strict=True))
        found, wrong = (
            sum(each.objective is not None and each.objective < 1e30 for each in outcomes),
            sum(map(has_verdict, outcomes)) - solved,
        )
        rows.append([name, solved, wrong, found, shifted_mean(capped_seconds(outcomes, cases, LIMIT), 1)])
    yield table([f"{len(cases)} models", "Solved", "Wrong", "With a solution", "Mean, s"], rows)
    held = [each for each, (*_, optimum) in zip(proofs, cases, strict=True) if holds_optimum(each, optimum)]
    proved, longest = (
        sum(each["status"] == "optimal" for each in held),
        max(each["stats"]["solve_seconds"] for each in proofs),
    )
    heading = ["", "Proved", "With a proved range", "Neither", "Longest, s"]
    yield table(heading, [["`exact`", proved, len(held) - proved, len(cases) - len(held), longest]])
