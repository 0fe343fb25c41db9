"""The two phases and the pivot rules, for either textbook form."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from farkas.arrays import Indices, Scalars
from farkas.checks.linear import holds, is_final
from farkas.claim import AT_ZERO, Claim
from farkas.linear.evidence.polishing import polished
from farkas.linear.forms.halfspaces import NO_HALFSPACE, Halfspaces
from farkas.linear.forms.scaling import Scaling
from farkas.linear.textbook.form import ARTIFICIAL, Form
from farkas.monitor import Monitor, Stopped
from farkas.options import TextbookOptions
from farkas.problems.linear import LinearProgram

SMALL = 30  # rows and columns. A small model is traced in full; a larger one is scaled, unless it is solved exactly.
_TOLERANCES = (1e-9, 1e-11, 1e-7)  # in a scaled model; when all have failed, the method runs in rationals
_TIE = 1e-11  # relative
_STABLE_SHARE = 1e-3  # of the largest tied pivot, in a scaled model
_RECOMPUTE_EVERY = 50  # pivots


class _Cycle(Exception):
    pass


def solve_in_form(
    make: Callable[[Halfspaces, bool], Form], program: LinearProgram, options: TextbookOptions, monitor: Monitor
) -> Claim:
    if options.exact:
        return _Method(make(Halfspaces.of(program), True), options, monitor).run()
    scaling = None if max(program.rows, program.columns) <= SMALL else Scaling.geometric(program)
    halfspaces = Halfspaces.of(scaling.apply(program) if scaling else program)
    for tolerance in _TOLERANCES if scaling else (0,):
        with np.errstate(all="ignore"):
            claim = _Method(make(halfspaces, False), options, monitor, scaling, tolerance).run()
        claim = polished(program, scaling.undo(claim) if scaling else claim)
        if is_final(program, claim) or ("cycle_length" in claim.stats and options.pivot_rule == "dantzig"):
            return claim
        monitor.step("restart", reason="rounding errors spoiled the answer")
    return polished(program, _Method(make(Halfspaces.of(program), True), options, monitor).run().rounded())


class _Method:
    def __init__(
        self,
        form: Form,
        options: TextbookOptions,
        monitor: Monitor,
        scaling: Scaling | None = None,
        tolerance: float = 0,
    ) -> None:
        self.form, self.options, self.monitor, self.scaling = form, options, monitor, scaling
        self.tolerance = tolerance
        self.small = max(form.program.rows, form.program.columns) <= SMALL
        self.random = np.random.default_rng(options.seed)
        self.phase = 0  # while the pivots of a given start are made
        self.stats: dict[str, int | float | str] = {}
        self.pivots = 0

    def run(self) -> Claim:
        try:
            claim = self._two_phases()
        except (Stopped, _Cycle, np.linalg.LinAlgError) as ending:
            reason = ending.reason if isinstance(ending, Stopped) else "numerics"
            warnings = [str(ending)] if isinstance(ending, _Cycle) else []
            claim = Claim.stopped(reason, self.form.vertex() if self.phase == 2 else None, warnings=warnings)
        return replace(claim, exact=self.form.exact, stats={"iterations": self.pivots, **self.stats})

    def _two_phases(self) -> Claim:
        form = self.form
        self._go_to_start()
        form.settle_signs()
        if (form.slacks() < -self.tolerance).any():
            form.add_artificial()
            self._begin(phase=1)
            self._pivot(int(np.argmin(form.slacks())), len(form.tight) - 1)
            self._optimize()
            for r in np.flatnonzero(form.loose == ARTIFICIAL).tolist():
                # In floating point, only the check can tell a tiny optimum from 0.
                claim = Claim("infeasible", farkas=self._row_multipliers())
                if form.slacks()[r] > 0 and (form.exact or holds(form.program, polished(form.program, claim))):
                    return claim
                self._pivot(r, int(np.argmax(np.abs(form.rates_of(np.array([r]))))))
            form.drop_artificial(int(np.argmax(form.tight == ARTIFICIAL)))
        self._begin(phase=2)
        if (s := self._optimize()) is not None:
            return Claim("unbounded", x=form.vertex(), ray=form.edge(s))
        duals = int(form.program.sign) * self._row_multipliers()
        return Claim("optimal", x=form.vertex(), duals=duals, basis=self._basis())

    def _optimize(self) -> int | None:
        """Returns None at the optimum, or else the tight quantity that can rise without end."""
        form, perturbed = self.form, np.sort(self.form.loose)
        seen: dict[bytes, int] = {}
        fresh = self.scaling is None
        while True:
            s = self._entering()
            r = None if s is None else self._leaving(s, perturbed)
            if r is None and not fresh:
                form.recompute()
                fresh = True
                continue
            if s is None or r is None:
                if s is not None and self.monitor.wants_steps:
                    self.monitor.step("unbounded", **form.describe_pivot(None, s, self.small))
                return s
            if form.slacks()[r] > self.tolerance:
                seen.clear()
            elif self.options.pivot_rule != "random":
                self._require_new_basis(seen)
            self._pivot(r, s)
            fresh = self.scaling is None
            if not fresh and self.pivots % _RECOMPUTE_EVERY == 0:
                form.recompute()

    def _entering(self) -> int | None:
        gains, labels = self.form.gains(), self.form.tight
        improving = np.flatnonzero(gains > self.tolerance)
        improving = improving[np.argsort(labels[improving])]
        if not len(improving) or (self.phase == 1 and ARTIFICIAL in labels):
            return None
        if self.options.pivot_rule == "random":
            return int(self.random.choice(improving))
        return int(improving[0 if self.options.pivot_rule == "bland" else np.argmax(gains[improving])])

    def _leaving(self, s: int, perturbed: Indices) -> int | None:
        form, rates = self.form, self.form.rates(s)
        blocking = np.flatnonzero(rates > self.tolerance * max(1, rates.max(initial=0)))
        if not len(blocking):
            return None
        blocking = blocking[np.argsort(form.loose[blocking])]
        slacks = np.maximum(form.slacks()[blocking], form.zero)
        ties = blocking[self._least(slacks / rates[blocking], ((slacks + self.tolerance) / rates[blocking]).min())]
        if not len(ties):  # the numbers have overflowed
            raise Stopped("numerics")
        if self.scaling:
            ties = ties[rates[ties] >= _STABLE_SHARE * rates[ties].max()]
        if len(ties) == 1 or form.loose[ties[0]] == ARTIFICIAL or self.options.pivot_rule in ("bland", "dantzig"):
            return int(ties[0])
        if self.options.pivot_rule == "random":
            return int(self.random.choice(ties))
        return self._least_when_perturbed(ties, rates[ties], perturbed)

    def _least_when_perturbed(self, ties: Indices, rates: Scalars, perturbed: Indices) -> int:
        """As if the k-th quantity that was loose when the phase began had been given εᵏ more."""
        form = self.form
        by_label = form.filled(len(ties), len(form.names))
        by_label[:, form.tight] = form.rates_of(ties)
        by_label[np.arange(len(ties)), form.loose[ties]] = form.one
        coefficients = by_label[:, perturbed] / rates[:, None]
        while len(ties) > 1 and (form.exact or np.isfinite(coefficients).all()):
            differing = np.flatnonzero((coefficients != coefficients[0]).any(axis=0))
            if not len(differing):
                break
            column = coefficients[:, differing[0]]
            least = self._least(column, column.min() + self.tolerance)
            ties, coefficients = ties[least], coefficients[least, differing[0] + 1 :]
        return int(ties[0])

    def _least(self, values: Scalars, reach: Any) -> Indices:
        return np.flatnonzero(values <= (reach if self.form.exact else reach + _TIE * abs(reach)))

    def _require_new_basis(self, seen: dict[bytes, int]) -> None:
        first = seen.setdefault(np.sort(self.form.tight).tobytes(), self.pivots)
        if first < self.pivots:
            self.stats["cycle_length"] = length = self.pivots - first
            self.monitor.step("cycle", length=length, first_pivot=first + 1)
            raise _Cycle(
                f"the method cycles: {length} pivots led back to the same basis; use pivot_rule lexicographic or bland"
            )

    def _go_to_start(self) -> None:
        form = self.form
        wanted = np.flatnonzero(np.isin(form.halfspace_of, form.halfspaces.tight_at_start()))
        for label in wanted:
            rows = np.flatnonzero(form.loose == label)
            if len(rows):
                sizes = np.abs(form.rates_of(rows)[0]) * ~np.isin(form.tight, wanted)
                if sizes.max() > self.tolerance:
                    form.exchange(rows[0], int(np.argmax(sizes)))

    def _begin(self, phase: int) -> None:
        self.phase = phase
        if self.monitor.wants_steps:
            self.monitor.step("phase", phase=phase, **self._state())

    def _pivot(self, r: int, s: int) -> None:
        self.monitor.raise_if_stopped()
        if self.pivots == self.options.iteration_limit:
            raise Stopped("iteration_limit")
        form, event = self.form, {}
        if self.monitor.wants_steps:
            rates = form.rates(s)
            blocking = np.flatnonzero(rates > self.tolerance)
            ratios = form.named(form.loose[blocking], form.slacks()[blocking] / rates[blocking])
            event = {"phase": self.phase, **form.describe_pivot(r, s, self.small), "ratios": ratios}
        form.exchange(r, s)
        self.pivots += 1
        if event:
            self.monitor.step("pivot", **event, **self._state())

    def _state(self) -> dict[str, Any]:
        form, x = self.form, self.form.vertex()
        if self.phase == 1:
            objective = -sum(form.slacks()[form.loose == ARTIFICIAL].tolist(), form.zero) + 0
        else:
            objective = form.program.exact.value_of(x) if form.exact else form.program.value_of(x)
        if self.scaling:
            x = x * self.scaling.columns
            objective = objective / (self.scaling.cost if self.phase == 2 else 1)
        return {"vertex": form.by_column(x), "objective": objective, **(form.describe() if self.small else {})}

    def _tight_halfspaces(self) -> tuple[Indices, Halfspaces]:
        positions = self.form.halfspace_of[self.form.tight]
        real = np.flatnonzero(positions != NO_HALFSPACE)
        return real, self.form.halfspaces.take(positions[real])

    def _row_multipliers(self) -> Scalars:
        real, halfspaces = self._tight_halfspaces()
        return halfspaces.row_multipliers(np.maximum(-self.form.gains()[real], self.form.zero))

    def _basis(self) -> Scalars:
        form, basis = self.form, self._tight_halfspaces()[1].as_basis()
        basis[form.held_at_zero()] = AT_ZERO
        return basis
