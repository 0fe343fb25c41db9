"""The best solution that a search knows, and the cutoff that follows from it."""

import math
from dataclasses import replace

import numpy as np

from farkas.arrays import Floats, Scalars
from farkas.checks.linear import check
from farkas.checks.magnitudes import Risk, risk_of
from farkas.checks.tolerances import SEARCH_GAP_FLOOR, allowed_gap
from farkas.claim import Claim
from farkas.integer.divisibility import Lattice, objective_lattice
from farkas.integer.presolve.reduction import Reduction
from farkas.integer.proof.goal import Goal
from farkas.integer.rounding import rounded
from farkas.integer.settling import Found, as_solution, settled
from farkas.linear.exact.answers import solve_exactly
from farkas.linear.simplex.driver import solve_lp
from farkas.monitor import Monitor, Stopped
from farkas.problems.cases import with_choices_of
from farkas.problems.linear import LinearProgram, Start
from farkas.problems.numbers import nearest_double
from farkas.problems.rational import dot, doubles, rationals

FINEST_GRAIN = 1e-7  # of the largest coefficient; a finer one is an accident of rounding
_FINEST_STEP = 1e-12  # of the objective
_TIE = 1e-7
_WORTH_A_SEARCH = 1e-5  # of the objective


class Best:
    """`value`, `cutoff` and `step` are in the relaxation's terms: scaled, to be minimized, and without the constant."""

    def __init__(self, program: LinearProgram, monitor: Monitor, seed: int) -> None:
        self.program, self.monitor, self.seed = program, monitor, seed
        self._lattice = Lattice() if program.beyond_doubles else objective_lattice(program)
        self.found: Found | None = None
        self.value = self.cutoff = math.inf
        self.tie = math.inf  # a bound from here on may be as good as the cutoff, if rationals say so
        self.share_of_gap = 0.01  # of the tolerance, by which a solution must be better to be looked for
        self._passes_steps = False  # whether that holds even where the objective's steps are finer
        # Among such numbers, a point that misses a row by 1e-9 can be far better than any that meets it.
        self._shuns_tolerance = program.is_small and risk_of(program) >= Risk.EXTREME
        self._to_beat = math.inf
        self.follow(Reduction.none(program), 1.0)

    def follow(self, reduction: Reduction, unit: float) -> None:
        """From now on the search is on this form of the program, with its objective times `unit`."""
        program, step = self.program, nearest_double(self._lattice.grain)
        self.reduction, self.unit, self.offset = reduction, unit, reduction.program.offset
        self.step = unit * step * (step > FINEST_GRAIN * np.abs(program.c).max())  # of the objective, or 0
        self._shift = unit * (nearest_double(self._lattice.shift) + program.sign * (program.offset - self.offset))
        if self.found:
            self.value = program.sign * (self.found.objective - self.offset) * unit
            self._set_cutoff()
        elif self._to_beat < math.inf:
            self.beat(self._to_beat)

    @property
    def guide(self) -> Floats | None:
        """The solution's values of the columns that are searched. It may be outside their bounds."""
        return None if self.found is None else self.found.x[self.reduction.kept]

    def solve_lp(self, model: LinearProgram) -> Claim:
        return solve_lp(replace(model, start=Start()), self.monitor.aside(), self.seed)

    def consider(self, x: Floats) -> None:
        """A point of the relaxation that is nearly whole. Raises Stopped."""
        program, x = self.program, rounded(self.program, self.reduction.expanded(x))
        if self._shuns_tolerance:
            truth = self._completed(x)
            self.take(None if truth is None else as_solution(program, doubles(truth), self.monitor))
        else:
            found = as_solution(program, x, self.monitor)
            self.take(found if found and not found.is_rough else settled(program, x, self.solve_lp, self.monitor))

    def take_exact(self, x: Scalars) -> None:
        """A solution. Raises Stopped."""
        if (found := as_solution(self.program, self.reduction.expanded(doubles(x)), self.monitor)) is None:
            raise Stopped("numerics")
        self.take(found)

    def take(self, found: Found | None) -> None:
        if found and found.beats(self.found, self.program):
            self._announce(found, self.program.sign * (found.objective - self.offset))

    def polished(self) -> Found | None:
        """With its continuous variables solved for again. Raises Stopped."""
        best = self.found
        if best and (other := settled(self.program, best.x, self.solve_lp, self.monitor)):
            return best if self.program.sign * (other.objective - best.objective) > 1e-9 else other
        return best

    def beat(self, objective: float) -> None:
        """Look only for what is better than this objective, as a minimization, though no solution is known."""
        self._to_beat, self.value = objective, (objective - self.program.sign * self.offset) * self.unit
        self.tie = self.cutoff = self.value - max(0.99 * self.step, _WORTH_A_SEARCH * abs(self.value), 1e-6)

    def look_less_finely(self, past_steps: bool = False) -> None:
        self.share_of_gap, self._passes_steps = 0.5, self._passes_steps or past_steps
        self._set_cutoff()

    def in_user_terms(self, bound: float) -> float | None:
        if not math.isfinite(bound):
            return None
        if self.step:
            noise = 0.01 + 1e-9 * (abs(bound) + abs(self._shift)) / self.step
            bound = self._shift + self.step * math.ceil((bound - self._shift) / self.step - noise)
        return self.program.sign * min(bound, self.value) / self.unit + self.offset

    def bound_within(self, distance: float) -> float:
        """From which on `in_user_terms` comes so near to the best objective."""
        bound = self.value - distance * self.unit
        if self._sees_steps:
            return float(self._shift + self.step * (np.ceil((bound - self._shift) / self.step - 1e-6) - 0.99))
        return bound

    def _completed(self, x: Floats) -> Scalars | None:
        """The best point with its integer values."""
        return solve_exactly(with_choices_of(self.program, x), Claim("feasible", x=x), self.monitor.aside()).x

    def _announce(self, found: Found, value: float) -> None:
        self.found, self.value = found, float(value * self.unit)
        self._set_cutoff()
        self.monitor.step("incumbent", objective=found.objective)
        self.monitor.offer(Claim("feasible", x=found.x))

    def _set_cutoff(self) -> None:
        if self.found is not None:
            margin = self.share_of_gap * allowed_gap(self.program, self.found.objective, SEARCH_GAP_FLOOR) * self.unit
            margin = max(0.99 * self.step, margin * self._passes_steps) if self._sees_steps else margin
            self.tie = self.cutoff = self._on_lattice(self.value) - margin

    def _on_lattice(self, value: float) -> float:
        """A point that leans on the tolerance of an equation may seem better than the step that it stands for."""
        if not (self._lattice.equations and self._sees_steps):
            return value
        return float(self._shift + self.step * math.ceil((value - self._shift) / self.step - 0.005))

    @property
    def _sees_steps(self) -> bool:
        """Where doubles can tell the objective's steps apart, a better solution is a whole step better."""
        return bool(self.step > _FINEST_STEP * (abs(self.value) + abs(self._shift) + abs(self.offset) * self.unit))


class ExactBest(Best):
    """Only true solutions count, and the cutoff gives up none that is better."""

    def __init__(self, program: LinearProgram, monitor: Monitor, seed: int, goal: Goal) -> None:
        super().__init__(program, monitor, seed)
        self.goal = goal

    def consider(self, x: Floats) -> None:
        x = rounded(self.program, x)
        if (point := rationals(x) if self.program.integer.all() else self._completed(x)) is not None:
            self.take_exact(point)

    def take_exact(self, x: Scalars) -> None:
        program, known = self.program, self.goal.value
        value = program.exact.sign * dot(program.exact.c, x)
        if (known is None or value < known) and check(program, Claim("feasible", x=x, exact=True)).solution_holds:
            self.goal.improve(x, value)
            self._announce(Found(doubles(x), nearest_double(program.exact.value_of(x))), nearest_double(value))

    def _set_cutoff(self) -> None:
        if self._sees_steps:
            self.tie = self.cutoff = self.value - 0.99 * self.step
        else:
            self.cutoff = self.value + 4 * math.ulp(self.value)
            self.tie = self.value - _TIE * (1 + abs(self.value))
