"""Puts a checked claim into the user's terms."""

from typing import Any

import numpy as np

from farkas.arrays import Floats, Indices
from farkas.checks.linear import Verdict, check, crossed_bounds
from farkas.claim import Claim
from farkas.options import LinearOptions
from farkas.problems.linear import LinearProgram
from farkas.result import Evidence, Result, Solution, relative_gap

FULL_OUTPUT_ROWS = 50_000


class Labels:
    """Vectors by name where the problem has names, else in order."""

    def __init__(self, program: LinearProgram, options: LinearOptions) -> None:
        self.program = program
        self.sparse = options.row_output == "sparse" or (
            options.row_output == "auto" and program.rows > FULL_OUTPUT_ROWS
        )

    def shown_rows(self, multipliers: Floats | None) -> Indices:
        if not self.sparse:
            return np.arange(self.program.rows)
        return np.empty(0, dtype=np.int64) if multipliers is None else np.flatnonzero(multipliers != 0)

    def columns(self, values: list[Any]) -> Any:
        names = self.program.col_names
        return values if names is None else dict(zip(names, values, strict=True))

    def rows(self, values: list[Any], shown: Indices) -> Any:
        names = self.program.row_names
        if self.sparse:
            return {names[i] if names else str(i): value for i, value in zip(shown.tolist(), values, strict=True)}
        return values if names is None else dict(zip(names, values, strict=True))

    def point(self, values: list[Any]) -> dict[str, Any]:
        """`values` or `x`."""
        return {"x" if self.program.col_names is None else "values": self.columns(values)}


def report(program: LinearProgram, claim: Claim, options: LinearOptions, algorithm: str, seconds: float) -> Result:
    """The claim must have passed its check."""
    verdict, labels = check(program, claim), Labels(program, options)
    objective, bound, gap, solution = None, claim.bound, None, None
    if claim.x is not None and claim.status != "unbounded":
        objective = program.value_of(claim.x) + 0.0
        solution = _solution(program, claim.x, verdict, labels)
        if claim.status == "optimal" or (bound is not None and program.sign * (bound - objective) > 0):
            bound = objective
        gap = None if bound is None else relative_gap(objective, bound)
    return Result(
        status=claim.status,
        stopped_by=claim.stopped_by,
        objective=objective,
        bound=bound,
        gap=gap,
        checked=verdict.checked,
        algorithm=algorithm,
        warnings=[*program.warnings, *claim.warnings],
        solution=solution,
        evidence=_evidence(program, claim, verdict, labels),
        violations=verdict.violations,
        stats={"solve_seconds": seconds, **claim.stats},
    )


def _solution(program: LinearProgram, x: Floats, verdict: Verdict, labels: Labels) -> Solution:
    shown = labels.shown_rows(verdict.duals)
    activities = (program.A[shown] if labels.sparse else program.A) @ x + 0.0
    slacks = np.minimum(activities - program.row_lower[shown], program.row_upper[shown] - activities).clip(min=0.0)
    solution = Solution(
        **labels.point((x + 0.0).tolist()),
        activities=labels.rows(activities.tolist(), shown),
        slacks=labels.rows(slacks.tolist(), shown),
    )
    if verdict.duals is not None and verdict.reduced_costs is not None:
        solution.duals = labels.rows((verdict.duals[shown] + 0.0).tolist(), shown)
        solution.reduced_costs = labels.columns(verdict.reduced_costs.tolist())
    return solution


def _evidence(program: LinearProgram, claim: Claim, verdict: Verdict, labels: Labels) -> Evidence | None:
    if claim.status == "unbounded" and claim.x is not None and claim.ray is not None:
        return Evidence(point=labels.columns((claim.x + 0.0).tolist()), ray=labels.columns((claim.ray + 0.0).tolist()))
    if claim.status != "infeasible" or verdict.checked == "none":
        return None
    if verdict.duals is None:
        return Evidence(crossed_bounds=crossed_bounds(program))
    shown = labels.shown_rows(verdict.duals)
    return Evidence(farkas=labels.rows(verdict.duals[shown].tolist(), shown))
