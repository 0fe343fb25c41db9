"""`auto` and `ilp` for makespan."""

from functools import partial

import numpy as np
from scipy import sparse

from farkas.classic.bin_packing.arc_flow import assignment_rows, configurations_in
from farkas.classic.bin_packing.overload import relieve
from farkas.classic.bin_packing.patterns import Classes
from farkas.classic.common import bridge
from farkas.classic.common.formulation import Formulation, program_of, rows, unit_for
from farkas.classic.common.stages import Search, Stage, begin, search_and_prove
from farkas.classic.makespan.lists import lpt
from farkas.classic.makespan.schemes import makespan_of, shorter_schedules
from farkas.classic.run import Run
from farkas.finding import Finding
from farkas.options import IlpOptions, Options
from farkas.problems.classic.makespan import Makespan

_MOST_TIMES = 500  # distinct ones, for the exact packing


def auto(problem: Makespan, options: Options, run: Run) -> Finding:
    begin(run, "lpt", partial(lpt, problem, options))
    is_small = len(np.unique(problem.times)) <= _MOST_TIMES
    bisection = Stage("bisection", partial(_by_bisection, problem), worthwhile=is_small)
    return search_and_prove(run, _lower_ceilings(problem, run), bisection)


def _lower_ceilings(problem: Makespan, run: Run) -> Search:
    """Set a ceiling a little below the makespan, and relieve the machines above it."""
    times, _, scale = problem.units
    while True:
        makespan = makespan_of(problem, run.solution)
        ceiling = makespan - max(1, (makespan - int(run.bound.value * scale)) // 20)
        before = run.objective
        for place in relieve(times, run.solution, problem.machines.count, ceiling, run.seed):
            yield place
            if run.objective < before:
                break


def _by_bisection(problem: Makespan, run: Run) -> Finding:
    for place in shorter_schedules(problem, np.arange(problem.jobs.count), run.solution, run):
        run.take(Finding(place))
        if run.settled:
            return Finding()
    return Finding(exhaustive=True)


def ilp(problem: Makespan, options: IlpOptions, run: Run) -> Finding:
    n = problem.jobs.count
    scale = problem.units.scale
    unit = unit_for(problem.times)
    kinds = Classes.of(np.arange(n), problem.units.amounts)
    m = min(problem.machines.count, max(n, 1))
    every, loads = assignment_rows(kinds, m, scale * unit)
    d = len(kinds.sizes)
    demand = rows(sparse.hstack((every, sparse.csr_array((d, 1)))), kinds.counts, kinds.counts)
    ceiling = rows(sparse.hstack((loads, -np.ones((m, 1)))), upper=0)
    is_makespan = np.arange(m * d + 1) == m * d
    upper = np.append(np.tile(kinds.counts, m), np.inf)
    integer = ~is_makespan | (problem.scale == 1)
    formulation = Formulation(
        program_of("min", unit * is_makespan, demand, ceiling, upper=upper, integer=integer),
        lambda j: "makespan" if j == m * d else f"time {kinds.sizes[j % d] / scale:.15g} on {problem.machines[j // d]}",
        lambda x: kinds.place(configurations_in(x, kinds, m) if d else [], np.zeros(n, dtype=np.int64)),
        units=np.where(is_makespan, unit, 1.0),
    )
    return bridge.solve_formulation(formulation, options, run, lambda: lpt(problem, options, run.aside()).solution)
