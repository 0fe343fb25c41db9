"""A simplex basis in rationals. Variables are numbered as in floating point: columns, then row activities."""

from functools import cached_property

import numpy as np

from farkas.arrays import Codes, Scalars
from farkas.claim import AT_LOWER, AT_UPPER, AT_ZERO, BASIC, with_basic_count
from farkas.linear.exact.lifting import RationalSystem, SingularError
from farkas.monitor import Monitor
from farkas.problems.rational import ZERO, RationalProgram, finite, zeros


class ExactBasis:
    """Only the basic columns and the tight rows need solving for; a basic row's activity follows from the columns."""

    def __init__(self, program: RationalProgram, codes: Codes, monitor: Monitor) -> None:
        """Dependent columns are dropped from the basis, and a nonbasic variable rests on a bound that it has."""
        self.program, self.monitor, n = program, monitor, program.columns
        basic = with_basic_count(codes, program.rows)
        while True:
            self.columns = np.flatnonzero(basic[:n])
            self.rows = np.flatnonzero(~basic[n:])
            kept = np.flatnonzero(basic[program.column_of] & ~basic[n + program.row_of])
            self._rows = np.searchsorted(self.rows, program.row_of[kept])
            self._columns = np.searchsorted(self.columns, program.column_of[kept])
            self._entries = program.entries[kept]
            try:
                self._system = RationalSystem(len(self.rows), self._rows, self._columns, self._entries, monitor)
                break
            except SingularError as singular:
                basic[self.columns[singular.columns]], basic[n + self.rows[singular.rows]] = False, True
        self.has_lower, self.has_upper = finite(program.lower), finite(program.upper)
        at_upper = self.has_upper & ((codes == AT_UPPER) | ~self.has_lower)
        self.codes = np.select((basic, at_upper, self.has_lower), (BASIC, AT_UPPER, AT_LOWER), AT_ZERO).astype(np.int8)

    @cached_property
    def values(self) -> Scalars:
        resting = np.where(self.codes == AT_UPPER, self.program.upper, self.program.lower)
        return self.completed(np.where((self.codes == AT_LOWER) | (self.codes == AT_UPPER), resting, ZERO))

    def completed(self, nonbasic: Scalars) -> Scalars:
        """Every variable, given the nonbasic ones."""
        program, n = self.program, self.program.columns
        x = nonbasic[:n].copy()
        x[self.columns] = self._system.solve((nonbasic[n:] - program.times(x))[self.rows])
        return np.concatenate((x, program.times(x)))

    def reduced_costs(self, cost: Scalars) -> Scalars:
        """Of every variable. Those of the row activities are the duals."""
        program, n = self.program, self.program.columns
        y = np.where(self.codes[n:] == BASIC, -cost[n:], zeros(program.rows))
        y[self.rows] = self._transposed.solve((cost[:n] - program.transposed_times(y))[self.columns])
        return np.concatenate((cost[:n] - program.transposed_times(y), cost[n:] + y))

    @cached_property
    def _transposed(self) -> RationalSystem:
        while True:
            # The matrix is regular, so only an unlucky prime can say otherwise.
            try:
                return RationalSystem(len(self.rows), self._columns, self._rows, self._entries, self.monitor)
            except SingularError:
                continue
