"""Integer programs beside the open solvers.

The models of `applications`, at 20 s each and a gap of 0. Farkas was tuned on other models of the same families, but
the families to work on were chosen with these models' times in view. Farkas has two workers, and its time runs from
sending the file to having parsed the answer; a peer's runs from reading the file. CP-SAT has `linearization_level` 2
and its `max_lp` search; its interface for MPS files makes continuous variables whole, and so may solve another model.
HiGHS on two cores has `parallel` on. The solvers run one after another. Runs on one core go two at a time, so for
Farkas they are also those of a busy service. A model that is not solved counts as 20 s in the geometric mean, which is
shifted by 1 s. The primal integral is the relative distance from the optimum, summed over the 20 s; its
mean is over the models on which Farkas runs out of time by default.
"""

import statistics
from concurrent.futures import ThreadPoolExecutor
from functools import partial

from benchmarks.common import as_file, corpus, is_right, service, shifted_mean, solved_job, table, timed
from benchmarks.peers import Outcome, by_peer

FOLDER, LIMIT = "applications", 20


def by_farkas(api, solutions, case, **options):
    name, text, _ = case
    seconds, job = timed(lambda: solved_job(api, text, **{"time_limit": LIMIT} | options))
    result, events = job["result"], api.get(f"/v1/jobs/{job['id']}/trace", params={"limit": 10_000}).json()["events"]
    before = seconds - result["stats"]["solve_seconds"]
    found = [(before + each["seconds"], each["objective"]) for each in events if each.get("objective") is not None]
    if result["stopped_by"] is None and options.get("repeatable", True):
        solutions.setdefault(name, []).append(result["solution"] and result["solution"]["values"])
    return Outcome(seconds, result["status"], result["objective"], found)


def by_other(peer, threads, case, limit=LIMIT):
    with as_file(case[1]) as path:
        return by_peer(peer, path, threads, limit)


def has_verdict(outcome):
    return outcome.status in ("optimal", "infeasible")


def is_solved(outcome, optimum):
    if optimum is None:
        return outcome.status == "infeasible"
    return outcome.status == "optimal" and is_right(outcome.objective, optimum)


def capped_seconds(outcomes, cases, limit):
    return [
        min(each.seconds, limit) if is_solved(each, optimum) else limit
        for each, (*_, optimum) in zip(outcomes, cases, strict=True)
    ]


def primal_integral(improvements, optimum):
    total, since, gap = 0.0, 0.0, 1.0
    for seconds, objective in improvements:
        total, since = total + gap * (min(seconds, LIMIT) - since), min(seconds, LIMIT)
        gap = min(gap, abs(objective - optimum) / max(abs(objective), abs(optimum), 1e-9))
    return total + gap * (LIMIT - since)


def repeated(solutions):
    compared = [each for each in solutions.values() if len(each) > 1]
    same = sum(all(solution == each[0] for solution in each) for each in compared)
    return f"Farkas solved {len(compared)} models both with helpers and without, and {same} had the same solution."


def run():
    cases, solutions, outcomes = corpus(FOLDER, ("optimal", "infeasible")), {}, {}
    with service(workers=2) as served:
        ours = partial(by_farkas, served.api, solutions)
        solvers = {
            ("Farkas", 2): ours,
            ("Farkas, `repeatable=false`", 2): partial(ours, repeatable=False),
            ("HiGHS", 2): partial(by_other, "highs_parallel", 2),
            ("CP-SAT", 2): partial(by_other, "cp_sat", 2),
            ("Farkas, `threads=1`", 1): partial(ours, threads=1),
            ("HiGHS", 1): partial(by_other, "highs", 1),
            ("SCIP", 1): partial(by_other, "scip", 1),
        }
        for (name, cores), solver in solvers.items():
            with ThreadPoolExecutor(2 // cores) as pool:
                outcomes[name, cores] = list(pool.map(solver, cases))
    means = {key: shifted_mean(capped_seconds(each, cases, LIMIT), 1) for key, each in outcomes.items()}
    hard = [k for k, each in enumerate(outcomes["Farkas", 2]) if not has_verdict(each) and cases[k][2] is not None]
    rows = []
    for (name, cores), each in outcomes.items():
        solved = sum(is_solved(outcome, optimum) for outcome, (*_, optimum) in zip(each, cases, strict=True))
        integral = statistics.fmean([primal_integral(each[k].improvements, cases[k][2]) for k in hard] or [0.0])
        mean, wrong = means[name, cores], sum(map(has_verdict, each)) - solved
        rows.append([name, cores, solved, wrong, mean, mean / means["HiGHS", cores], integral])
    heading = ["Cores", "Solved", "Wrong", "Mean, s", "Ratio to HiGHS", f"Primal integral on {len(hard)}, s"]
    yield table([f"{len(cases)} models", *heading], rows)
    yield repeated(solutions)
