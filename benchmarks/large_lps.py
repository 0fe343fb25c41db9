"""Large LPs beside highspy.

The models of `large_lp`, at 30 s each. The race between the two methods, and sifting, were tuned on these models.
Farkas has two workers, and its time runs from sending the file to having parsed the checked answer. highspy has its
defaults, and its time runs from reading the file. A model that is not solved counts as 30 s in the geometric mean,
which is shifted by 1 s. The worst ratio is that of one model, after a second is taken off Farkas's time.
"""

from functools import partial

from benchmarks.applications import by_farkas, by_other, capped_seconds, is_solved, repeated
from benchmarks.common import corpus, service, shifted_mean, table

LIMIT = 30


def run():
    cases, solutions = corpus("large_lp"), {}
    with service(workers=2) as served:
        ours = partial(by_farkas, served.api, solutions, time_limit=LIMIT, relax=True)
        solvers = {
            "highspy": partial(by_other, "highs_lp", 1, limit=LIMIT),
            "Farkas": ours,
            "Farkas, `repeatable=false`": partial(ours, repeatable=False),
            "Farkas, `threads=1`": partial(ours, threads=1),
        }
        by_model = [[solver(case) for solver in solvers.values()] for case in cases]
    outcomes = dict(zip(solvers, zip(*by_model, strict=True), strict=True))
    theirs, rows = capped_seconds(outcomes["highspy"], cases, LIMIT), []
    for name, each in outcomes.items():
        seconds = capped_seconds(each, cases, LIMIT)
        solved = sum(is_solved(outcome, optimum) for outcome, (*_, optimum) in zip(each, cases, strict=True))
        worst = max((mine - 1) / other for mine, other in zip(seconds, theirs, strict=True))
        mean = shifted_mean(seconds, 1)
        rows.append([name, solved, mean, mean / shifted_mean(theirs, 1), "" if name == "highspy" else worst])
    yield table([f"{len(cases)} models", "Solved", "Mean, s", "Ratio", "Worst ratio"], rows)
    yield repeated(solutions)
