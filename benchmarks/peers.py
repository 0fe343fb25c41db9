"""One open solver on one MPS file, in a process of its own: OR-Tools clashes with highspy, and HiGHS keeps the number
of threads that it first had. The clock starts once the library is loaded."""

import json
import os
import re
import subprocess
import sys
import tempfile
import time
from typing import NamedTuple


class Outcome(NamedTuple):
    seconds: float
    status: str
    objective: float | None
    improvements: list  # of seconds and objectives


def by_peer(name, path, threads, limit):
    command = [sys.executable, "-m", "benchmarks.peers", name, path, str(threads), str(limit)]
    try:
        ended = subprocess.run(command, capture_output=True, check=True, timeout=2 * limit + 10)
    except subprocess.TimeoutExpired:
        return Outcome(limit, "unknown", None, [])
    return Outcome(*json.loads(ended.stdout.splitlines()[-1]))


class Stopwatch:
    def __init__(self):
        self.started, self.improvements = time.perf_counter(), []

    def improved(self, objective):
        self.improvements.append((time.perf_counter() - self.started, objective))

    def outcome(self, status, objective):
        return Outcome(time.perf_counter() - self.started, status.lower(), objective, self.improvements)


def highs(path, threads, limit, **options):
    import highspy

    solver, watch = highspy.Highs(), Stopwatch()
    options |= {"output_flag": False, "mip_rel_gap": 0.0, "time_limit": limit}
    for name, value in options.items() | {"threads": threads}.items():
        solver.setOptionValue(name, value)
    solver.cbMipImprovingSolution.subscribe(lambda event: watch.improved(event.data_out.objective_function_value))
    solver.readModel(path)
    solver.run()
    solver.getSolution().col_value  # noqa: B018
    return watch.outcome(solver.modelStatusToString(solver.getModelStatus()), solver.getObjectiveValue())


def highs_parallel(path, threads, limit):
    return highs(path, threads, limit, parallel="on")


def highs_lp(path, threads, limit):
    return highs(path, threads, limit, solve_relaxation=True)


def scip(path, threads, limit):
    import pyscipopt

    model, watch = pyscipopt.Model(), Stopwatch()
    model.hideOutput()
    model.readProblem(path)
    model.setParam("limits/time", limit)
    model.attachEventHandlerCallback(
        lambda model, _: watch.improved(model.getSolObjVal(model.getBestSol())), [pyscipopt.SCIP_EVENTTYPE.BESTSOLFOUND]
    )
    model.optimize()
    return watch.outcome(model.getStatus(), model.getObjVal() if model.getNSols() else None)


def cp_sat(path, threads, limit):
    from ortools.linear_solver.python import model_builder

    watch, model, solver = Stopwatch(), model_builder.Model(), model_builder.Solver("sat")
    model.import_from_mps_file(path)
    solver.enable_output(True)
    solver.set_time_limit_in_seconds(limit)
    solver.set_solver_specific_parameters(f'num_workers: {threads} linearization_level: 2 subsolvers: "max_lp"')
    # Through this interface, only its log shows when it found what.
    with tempfile.TemporaryFile("w+") as log:
        stdout, reading = os.dup(1), time.perf_counter() - watch.started
        os.dup2(log.fileno(), 1)
        status = solver.solve(model).name
        os.dup2(stdout, 1)
        log.seek(0)
        found = re.findall(r"^#\d+ +([\d.]+)s +best:(\S+)", log.read(), re.MULTILINE)
    watch.improvements = [(reading + float(seconds), float(objective)) for seconds, objective in found]
    return watch.outcome(status, solver.objective_value if status in ("OPTIMAL", "FEASIBLE") else None)


if __name__ == "__main__":
    peer = {each.__name__: each for each in (highs, highs_parallel, highs_lp, scip, cp_sat)}[sys.argv[1]]
    print(json.dumps(peer(sys.argv[2], int(sys.argv[3]), float(sys.argv[4]))))
