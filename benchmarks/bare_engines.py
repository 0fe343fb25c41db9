"""HiGHS and SCIP as a user calls them, on a problem in the array form. Each answers in the shape of our results."""

import math

import highspy
import numpy as np
import pyscipopt

from benchmarks.common import quiet_highs
from benchmarks.watchdog import watched
from tests.awkward.trial import TIME_LIMIT


def bounds(problem, of):
    lower, upper = problem[f"{of}_lower"], problem[f"{of}_upper"]
    return [-math.inf if b is None else float(b) for b in lower], [math.inf if b is None else float(b) for b in upper]


def optional(problem):
    """The semi-continuous variables whose range does not hold 0."""
    marks = problem.get("semicontinuous", [False] * len(problem["c"]))
    return [mark and not low <= 0 <= high for mark, low, high in zip(marks, *bounds(problem, "col"), strict=True)]


def answer(problem, status, x=None, objective=None):
    result = {"status": status, "checked": "none", "objective": None, "bound": None, "solution": None}
    if status != "optimal":
        return result
    x = np.where(problem["integer"], np.round(x), np.where(optional(problem) & (np.abs(x) < 1e-9), 0.0, x))
    return result | {"bound": objective, "solution": {"x": x.tolist()}}


def bare(engine, problem):
    """On some models SCIP never returns, whatever its limit."""
    return watched(engine, problem, TIME_LIMIT + 1) or answer(problem, "unknown")


def by_highs(problem):
    highs = quiet_highs(mip_rel_gap=0, mip_abs_gap=0, time_limit=TIME_LIMIT)
    (lower, upper), marks = np.array(bounds(problem, "col")), np.array(optional(problem))
    # HiGHS takes only positive semi-continuous ranges.
    signs = np.where(marks & (upper < 0), -1.0, 1.0)
    A, c = np.array(problem["A"], dtype=float) * signs, np.array(problem["c"], dtype=float) * signs
    rows, columns = np.nonzero(A)
    status = highs.passModel(
        *A.shape[::-1],
        len(rows),
        highspy.MatrixFormat.kRowwise,
        -1 if problem["sense"] == "max" else 1,
        float(problem.get("offset", 0)),
        c,
        np.where(signs > 0, lower, -upper),
        np.where(signs > 0, upper, -lower),
        *bounds(problem, "row"),
        np.searchsorted(rows, np.arange(len(A) + 1)),
        columns,
        A[rows, columns],
        problem["integer"] + 2 * marks,
    )
    if status == highspy.HighsStatus.kError:
        return answer(problem, "unknown")
    highs.run()
    status = highs.modelStatusToString(highs.getModelStatus()).lower()
    if status != "optimal":
        return answer(problem, status if status in ("infeasible", "unbounded") else "unknown")
    return answer(problem, status, signs * highs.getSolution().col_value, highs.getObjectiveValue())


def by_scip(problem):
    model, variables = pyscipopt.Model(), []
    model.hideOutput()
    model.setParam("limits/time", TIME_LIMIT)
    columns = zip(problem["c"], *bounds(problem, "col"), problem["integer"], optional(problem), strict=True)
    for cost, lower, upper, whole, is_optional in columns:
        box = (min(lower, 0), max(upper, 0)) if is_optional else (lower, upper)
        variables.append(x := model.addVar(vtype="I" if whole else "C", lb=box[0], ub=box[1], obj=float(cost)))
        if is_optional:
            model.addConsDisjunction([x <= 0, x >= lower] if lower > 0 else [x >= 0, x <= upper])
    for row, lower, upper in zip(problem["A"], *bounds(problem, "row"), strict=True):
        terms = pyscipopt.quicksum(float(a) * x for a, x in zip(row, variables, strict=True) if a)
        model.addCons(pyscipopt.ExprCons(terms, lower, upper))
    model.addObjoffset(float(problem.get("offset", 0)))
    (model.setMaximize if problem["sense"] == "max" else model.setMinimize)()
    try:
        model.optimize()
    except Exception:  # it raises nothing more specific
        return answer(problem, "unknown")
    if (status := model.getStatus()) != "optimal":
        return answer(problem, status if status in ("infeasible", "unbounded") else "unknown")
    return answer(problem, status, np.array([model.getVal(x) for x in variables]), model.getObjVal())
