"""The maximum flow problem, with its minimum cut."""

import numpy as np

from farkas.arrays import Flags, Floats
from farkas.classic.common import bridge
from farkas.classic.common.flow import maximum_flow
from farkas.classic.common.formulation import Formulation, arrow, incidence, program_of, rows, unit_for
from farkas.classic.common.paths import path_tree
from farkas.classic.run import Run
from farkas.finding import Bound, Finding, within
from farkas.options import IlpOptions, Options
from farkas.problems.classic.routes import Flow, MaxFlow


def lp(problem: MaxFlow, options: Options, run: Run) -> Finding:
    """Solve the flow LP. Its dual gives each vertex a potential, 1 at the source and 0 at the sink.

    Theorem: the dual's value is the mean capacity of the cuts that a threshold between 0 and 1 makes. No cut is below
    the flow, so each of them is a minimum cut, and equals it.
    """
    relaxed = bridge.relaxation(_formulate(problem), run)
    unit = unit_for(problem.weights)
    potential = np.zeros(problem.vertices.count)
    potential[_inner(problem)], potential[problem.source] = relaxed.duals / unit, 1.0
    for vertex, value in run.while_tracing(np.flatnonzero(potential), potential[potential != 0]):
        run.step("potential", vertex=problem.vertices[vertex], value=value)
    return _finding(Flow(_tidied(problem, relaxed.x * unit), potential > 0.5))


def auto(problem: MaxFlow, options: Options, run: Run) -> Finding:
    run.hand_over("dinic")
    # In whole units the sums are exact.
    scale = problem.scale if problem.scale and problem.weights.sum() * problem.scale < 2**53 else None
    capacities = problem.per_dart(np.rint(problem.weights * scale) if scale else problem.weights, 0.0)
    value, flows, side = maximum_flow(problem.adjacency, capacities, problem.source, problem.sink, run)
    run.step("flow_saturated", value=value / (scale or 1))
    return _finding(Flow(_tidied(problem, flows / (scale or 1)), side))


def ilp(problem: MaxFlow, options: IlpOptions, run: Run) -> Finding:
    nothing = _with_cut(problem, np.zeros(len(problem.edges)))
    finding = bridge.solve_formulation(_formulate(problem), options, run, lambda: nothing)
    if run.solution is not None:
        run.take(Finding(bound=Bound("cut", (run.solution.source_side,))))
    return finding


def _finding(flow: Flow) -> Finding:
    return Finding(flow, Bound("cut", (flow.source_side,)), within(1))


def _inner(problem: MaxFlow) -> Flags:
    return ~np.isin(np.arange(problem.vertices.count), (problem.source, problem.sink))


def _formulate(problem: MaxFlow) -> Formulation:
    unit = unit_for(problem.weights)
    inflow = incidence(problem.edges, problem.vertices.count, at_tail=-1)
    program = program_of(
        "max",
        -unit * inflow[[problem.source]].toarray()[0],
        rows(inflow[_inner(problem)], 0, 0),
        lower=0.0 if problem.directed else -problem.weights / unit,
        upper=problem.weights / unit,
        integer=problem.scale == 1,
    )
    return Formulation(
        program,
        lambda e: arrow(problem.edge_name(e), directed=True),
        lambda x: _with_cut(problem, _tidied(problem, x * unit)),
        units=unit,
    )


def _tidied(problem: MaxFlow, amounts: Floats) -> Floats:
    """A vertex of the LP is whole in the capacities' unit, but for rounding."""
    rounded = np.rint(amounts * problem.scale) / problem.scale if problem.scale else amounts
    return np.asarray(rounded.clip(0.0 if problem.directed else -problem.weights, problem.weights) + 0.0)


def _with_cut(problem: MaxFlow, amounts: Floats) -> Flow:
    """The side that the source can still send to, which is a minimum cut's if the flow is a maximum one."""
    room = problem.per_dart(problem.weights, 0.0) - np.column_stack((amounts, -amounts)).ravel()
    lengths = np.where(room > 1e-12 * np.repeat(problem.weights, 2), 1.0, np.inf)
    side = np.isfinite(path_tree(problem.adjacency, lengths, problem.source).distance)
    side[problem.sink] = False
    return Flow(amounts, side)
