"""Our simplex method on Netlib.

Our time is `solve_seconds` from `farkas serve`, the check included. HiGHS's is `run()` with its presolve and dual
simplex, after it has read the file. GLPK's is `glpsol` with its defaults, less a run that only reads the file. The mean
is geometric, shifted by 10 ms. Each time is the better of two runs.
"""

import subprocess

from benchmarks.common import (
    as_file,
    corpus,
    is_right,
    program_path,
    quiet_highs,
    service,
    shifted_mean,
    solved_job,
    table,
    timed,
)


def highs_seconds(path):
    highs = quiet_highs(solver="simplex")
    highs.readModel(path)
    return timed(highs.run)[0]


def glpk_seconds(glpsol, path):
    def run(*flags):
        return timed(lambda: subprocess.run([glpsol, "--mps", path, *flags], capture_output=True, check=True))[0]

    return max(run("--tmlim", "60") - run("--check"), 0.0)


def run():
    glpsol, models = program_path("glpsol", "glpk-utils"), corpus("netlib")
    times = {"`simplex`": [], "HiGHS": [], "GLPK": []}
    with service() as served:
        for name, text, optimum in models:
            results = [solved_job(served.api, text, algorithm="simplex", time_limit=300)["result"] for _ in range(2)]
            assert all(is_right(result["objective"], optimum) for result in results), name
            times["`simplex`"].append(min(result["stats"]["solve_seconds"] for result in results))
            with as_file(text) as path:
                times["HiGHS"].append(min(highs_seconds(path) for _ in range(2)))
                times["GLPK"].append(min(glpk_seconds(glpsol, path) for _ in range(2)))
    unit = shifted_mean(times["HiGHS"])
    rows = [[name, 1000 * shifted_mean(each), shifted_mean(each) / unit, sum(each)] for name, each in times.items()]
    yield table([f"{len(models)} models", "Mean, ms", "Times HiGHS", "Total, s"], rows)
