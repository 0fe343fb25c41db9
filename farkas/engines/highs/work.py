"""Counts what an LP costs HiGHS, in a measure that its two methods share and that never depends on the clock.

The unit is one pivot on a basis whose inverse is dense. That takes about as long as a few steps of the linear solver
in the interior point method, as each is a pass over the matrix and a factorization. While the inverse is sparse a pivot
takes a tenth of that or less, and counts for nothing, unless there have been very many.
"""

from typing import Any

import highspy
import numpy as np
from highspy import HighsModelStatus as Status
from highspy import HighsPresolveStatus

from farkas.claim import Claim
from farkas.engines.highs.model import HighsModel
from farkas.engines.interface import Settings

_STEPS_PER_PIVOT = 4
_STEPS_PER_OFFER = 64
_FINISHING = 4  # units for a pivot that follows the interior point method
_DENSE, _SAMPLES = 0.015, 16  # the share of nonzeros in the inverse, and the rows and columns that show it
_MANY_PER_ROW = 4  # pivots, after which they count whatever the inverse is like
_FIRST_PAUSE = 2000  # pivots; until the inverse is dense, it pauses again whenever they have doubled
_REDUCED = (HighsPresolveStatus.kReduced, HighsPresolveStatus.kNotReduced)


class WorkMeter:
    def __init__(self, model: HighsModel) -> None:
        self.model, self.work = model, 0.0
        self.iterations = 0  # besides those that the model itself counts
        self._steps, self._charged, self._is_counting = 0, 0, False

    def run(self, settings: Settings) -> Status:
        if not settings.interior_point:
            return self._by_simplex() if self.model.loaded else self.model.run()
        highs, guard = self.model.highs, self.model.callbacks.guard
        on_step, on_pivots = guard(self._on_step), guard(self._on_finishing_pivots)
        highs.cbIpmInterrupt.subscribe(on_step)
        highs.cbSimplexInterrupt.subscribe(on_pivots)
        status = self.model.run()
        highs.cbIpmInterrupt.unsubscribe(on_step)
        highs.cbSimplexInterrupt.unsubscribe(on_pivots)
        return status

    def _by_simplex(self) -> Status:
        """Only on a model that is already presolved can it pause, and show its basis."""
        model, highs = self.model, self.model.highs
        model.set(time_limit=highs.getRunTime() + model.monitor.remaining)
        highs.presolve()
        if highs.getModelPresolveStatus() not in _REDUCED:
            return model.run()
        reduced: Any = highspy.Highs()
        reduced.passOptions(highs.getOptions())
        reduced.setOptionValue("presolve", "off")
        reduced.setOptionValue("time_limit", model.monitor.remaining)
        reduced.passModel(highs.getPresolvedLp())
        reduced.cbSimplexInterrupt.subscribe(model.callbacks.guard(self._on_pivots))
        try:
            status = self._in_stages(reduced)
            if status == Status.kOptimal:
                highs.postsolve(reduced.getSolution(), reduced.getBasis())
                status = highs.getModelStatus()
        finally:
            reduced.clearCallbacks()
            reduced.clear()
        if status == Status.kOptimal or model.monitor.stop_reason():
            return status if status == Status.kOptimal else Status.kInterrupt
        # A ray has to be one of the whole model.
        model.set(presolve="off")
        return model.run()

    def _in_stages(self, reduced: Any) -> Status:
        pivots = _FIRST_PAUSE
        while True:
            reduced.setOptionValue("simplex_iteration_limit", highspy.kHighsIInf if self._is_counting else pivots)
            reduced.run()
            self.model.callbacks.raise_if_failed()
            pivots = self.iterations = self.iterations + max(0, reduced.getInfo().simplex_iteration_count)
            status: Status = reduced.getModelStatus()
            if status != Status.kIterationLimit:
                return status
            self._is_counting = self.iterations >= _MANY_PER_ROW * reduced.getNumRow() or _density(reduced) >= _DENSE
            if self._is_counting:
                # HiGHS now stays silent until it has passed the last stage's count, so that much is charged at once.
                self._charged = reduced.getInfo().simplex_iteration_count
                self._offer(self._charged)
                if self.model.monitor.stop_reason():
                    return Status.kInterrupt

    def _on_pivots(self, event: Any) -> None:
        if self._is_counting:
            self._offer(self._charged + event.data_out.simplex_iteration_count)
        self.model.interrupt_on_stop(event)

    def _on_step(self, event: Any) -> None:
        self._steps += 1
        if self._steps % _STEPS_PER_OFFER == 1:
            self._offer(self._steps / _STEPS_PER_PIVOT)

    def _on_finishing_pivots(self, event: Any) -> None:
        """Where the interior point method stalls, HiGHS starts the simplex method afresh, which the rival runs too."""
        self._offer(
            max(self.work, self._steps / _STEPS_PER_PIVOT + _FINISHING * event.data_out.simplex_iteration_count)
        )

    def _offer(self, work: float) -> None:
        self.work = work
        self.model.monitor.offer(Claim("unknown", stats={"work": work}))


def _density(highs: Any) -> float:
    places = np.linspace(0, highs.getNumRow() - 1, _SAMPLES).astype(int).tolist()
    lines = [line(k)[1] for k in places for line in (highs.getBasisInverseRow, highs.getBasisInverseCol)]
    return float(np.mean([np.count_nonzero(line) for line in lines])) / int(highs.getNumRow())
