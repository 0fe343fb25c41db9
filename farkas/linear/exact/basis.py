"""A simplex basis in rationals."""

from functools import cached_property

import numpy as np

from farkas.arrays import Codes, Indices, Scalars
from farkas.claim import with_basic_count
from farkas.linear.exact.lifting import RationalSystem, SingularError
from farkas.linear.exact.lp import ExactLp
from farkas.monitor import Monitor
from farkas.problems.rational import ONE, SharedFractions, over_common_denominator, short_fractions, zeros


class ExactBasis:
    """Only the basic columns and the tight rows need solving for; a basic row's activity follows from the columns."""

    def __init__(self, lp: ExactLp, codes: Codes, monitor: Monitor, regular: bool = False) -> None:
        """Dependent columns are dropped from the basis, and a nonbasic variable rests on a bound that it has. Of a
        basis that is known to be `regular`, only an unlucky prime can say otherwise, so another is tried."""
        self.lp, self.monitor, program, n = lp, monitor, lp.program, lp.program.columns
        basic = with_basic_count(codes, program.rows)
        while True:
            self.columns = np.flatnonzero(basic[:n])
            self.rows = np.flatnonzero(~basic[n:])
            kept = np.flatnonzero(basic[program.column_of] & ~basic[n + program.row_of])
            rows = np.searchsorted(self.rows, program.row_of[kept])
            columns = np.searchsorted(self.columns, program.column_of[kept])
            try:
                self._system = RationalSystem(len(self.rows), rows, columns, program.entries[kept], monitor)
                break
            except SingularError as singular:
                if not regular:
                    basic[self.columns[singular.columns]], basic[n + self.rows[singular.rows]] = False, True
        self.codes, self._loose_rows = lp.placed(basic, codes), np.flatnonzero(basic[n:])

    @cached_property
    def values(self) -> Scalars:
        return self.completed(self.lp.resting(self.codes))

    @cached_property
    def d(self) -> SharedFractions:
        return self._reduced_costs(self.lp.cost)

    @cached_property
    def faults(self) -> int:
        """How many variables violate a bound or would improve the objective."""
        return int(np.count_nonzero(self.lp.sides_violated(self.values) | self.lp.improving(self.codes, self.d)))

    def edge(self, j: int, direction: int) -> Scalars:
        """How every variable changes when nonbasic j moves by ±1."""
        return self.completed(self._unit(j, direction))

    def row(self, j: int, side: int) -> SharedFractions:
        """Multipliers that sum to 0 on every solution: −side on basic j, and 0 on the other basic variables."""
        row = self._reduced_costs(self._unit(j, side))
        row.numerators[j] = -side * row.denominator
        return row

    def completed(self, nonbasic: Scalars) -> Scalars:
        """Every variable, given the nonbasic ones."""
        program, n = self.lp.program, self.lp.program.columns
        x = nonbasic[:n].copy()
        solved = self._system.solve((nonbasic[n:] - program.times(x))[self.rows])
        whole = over_common_denominator(x).plus(_spread(solved, self.columns, n))
        x[self.columns], activities, loose = solved.fractions(), nonbasic[n:].copy(), self._loose_rows
        activities[loose] = program.by_rows(whole).fractions(loose)
        return np.concatenate((x, activities))

    def _reduced_costs(self, cost: Scalars) -> SharedFractions:
        """Of every variable. Those of the row activities are the duals."""
        program, n = self.lp.program, self.lp.program.columns
        known = zeros(program.rows)
        known[self._loose_rows] = -cost[n + self._loose_rows]
        rest = self.lp.reduced(short_fractions(cost), over_common_denominator(known))
        y = self._system.solve_transposed(rest.fractions(self.columns))
        return self.lp.reduced(rest, _spread(y, self.rows, program.rows))

    def _unit(self, j: int, sign: int) -> Scalars:
        unit = zeros(len(self.codes))
        unit[j] = sign * ONE
        return unit


def _spread(vector: SharedFractions, positions: Indices, length: int) -> SharedFractions:
    numerators = np.zeros(length, dtype=object)
    numerators[positions] = vector.numerators
    return SharedFractions(numerators, vector.denominator)
