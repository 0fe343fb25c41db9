"""The `simplex` algorithm.

Theorem (Dantzig; Lemke). An LP with an optimum has an optimal basis, and a basis is optimal when it is both primal and
dual feasible. Each pivot keeps one feasibility and moves the objective toward the other; when none is possible, its row
proves infeasibility, or its column unboundedness.
"""

import math
from dataclasses import replace

import numpy as np

from farkas.checks.linear import holds, is_final
from farkas.claim import Claim
from farkas.linear.evidence.auxiliary import without_optimum
from farkas.linear.evidence.polishing import polished
from farkas.linear.forms.scaling import Scaling
from farkas.linear.simplex import state as s
from farkas.linear.simplex.engine import Outcome, Simplex
from farkas.monitor import Monitor
from farkas.options import IterativeOptions
from farkas.problems.linear import LinearProgram

# In the scaled program. Each is tried when the answer under the one before fails its check.
_TOLERANCES = (1e-7, 1e-9, 1e-11, 1e-13)
_VERTEX_SHOWN_UP_TO = 50  # variables


def solve(program: LinearProgram, options: IterativeOptions, monitor: Monitor) -> Claim:
    return solve_lp(program.within_doubles(), monitor, options.seed, options.iteration_limit)


def solve_lp(program: LinearProgram, monitor: Monitor, seed: int = 0, iteration_limit: int | None = None) -> Claim:
    run = ScaledSimplex(program, monitor, seed)
    run.engine.iteration_limit = math.inf if iteration_limit is None else iteration_limit
    claim = run.solve()
    if claim.status in ("infeasible", "unbounded") and not holds(program, claim):
        side = without_optimum(run.scaled, lambda model: ScaledSimplex(model, monitor.aside(), seed).solve())
        claim = replace(polished(program, run.scaling.undo(side)), stats=claim.stats)
    return claim


class ScaledSimplex:
    """The engine on a scaled copy of a program, from the program's start if it has one."""

    def __init__(self, program: LinearProgram, monitor: Monitor, seed: int = 0) -> None:
        self.program, self.monitor = program, monitor
        self.scaling = Scaling.geometric(program)
        self.scaled = self.scaling.apply(program)
        self.engine = Simplex(self.scaled, monitor, seed)
        # A variable or a row activity is this times its scaled value.
        self.units = np.concatenate((self.scaling.columns, 1 / self.scaling.rows))
        if (start := self.scaled.start).basis is not None:
            self.engine.load_basis(start.basis)
        elif start.x is not None:
            self.engine.load_point(start.x)
        if monitor.wants_steps:
            self.engine.on_pivot = self._trace

    def solve(self) -> Claim:
        for tolerance in _TOLERANCES:
            self.engine.set_tolerance(tolerance)
            with np.errstate(all="ignore"):
                claim = self._claim(self.engine.solve())
            claim = replace(self.scaling.undo(claim), stats={"iterations": self.engine.iterations})
            claim = polished(self.program, claim)
            if is_final(self.program, claim):
                break
        return claim

    def _claim(self, outcome: Outcome) -> Claim:
        engine, n = self.engine, self.engine.n
        x = engine.t.x[:n].copy()
        match outcome:
            case "optimal":
                return Claim("optimal", x=x, duals=self.program.sign * engine.t.d[n:], basis=engine.basis())
            case "infeasible":
                return Claim("infeasible", farkas=engine.farkas(), basis=engine.basis())
            case "unbounded":
                return Claim("unbounded", x=x, ray=engine.ray(), basis=engine.basis())
        feasible = holds(self.scaled, Claim("feasible", x=x))
        return Claim.stopped(outcome, x if feasible else None)

    def _trace(self, phase: str) -> None:
        t, program = self.engine.t, self.program
        entering, leaving, flips = t.counts[[s.ENTERING, s.LEAVING, s.FLIPS]].tolist()
        x = t.x[: program.columns] * self.scaling.columns
        shown = phase != "dual 1" and program.columns <= _VERTEX_SHOWN_UP_TO
        self.monitor.step(
            "pivot",
            phase=phase,
            entering=program.variable_name(entering),
            leaving=program.variable_name(leaving),
            flipped=[program.variable_name(j) for j in t.candidates[:flips].tolist()],
            step=t.reals[s.PRIMAL_STEP] * self.units[entering],
            objective=None if phase == "dual 1" else program.value_of(x),
            vertex={program.col_name(j): value for j, value in enumerate(x.tolist())} if shown else None,
        )
        if not self.monitor.wants_steps:
            self.engine.on_pivot = None
