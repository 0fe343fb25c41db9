"""An LP that gains rows or columns between solves, for sifting and for the loops of the classic problems."""

import math

import numpy as np
from highspy import HighsModelStatus, HighsStatus

from farkas.arrays import Floats
from farkas.engines.highs.model import HighsModel
from farkas.linear.forms.scaling import Scaling
from farkas.monitor import Monitor
from farkas.problems.linear import LinearProgram, Sparse

_PRIMAL_SIMPLEX = 4


class GrowingLp(HighsModel):
    def __init__(self, program: LinearProgram, monitor: Monitor, seed: int = 0, by_columns: bool = False) -> None:
        """A new column leaves the basis feasible, so `by_columns` takes the primal method."""
        scaling = Scaling.of_cost(program)
        super().__init__(scaling.apply(program), monitor)
        self.cost_scale = scaling.cost
        self.set(random_seed=seed)
        if by_columns:
            self.set(presolve="off", simplex_strategy=_PRIMAL_SIMPLEX)

    def solve(self) -> tuple[Floats, Floats] | None:
        """The optimal point and duals, unchecked."""
        if self.run() != HighsModelStatus.kOptimal:
            return None
        solution = self.highs.getSolution()
        return np.array(solution.col_value), np.array(solution.row_dual) / self.cost_scale

    @property
    def pivots(self) -> int:
        """Of the last solve."""
        return max(0, int(self.highs.getInfo().simplex_iteration_count))

    def add_rows(self, A: Sparse, lower: Floats, upper: Floats) -> None:
        self._require(self.highs.addRows(len(lower), lower, upper, A.nnz, A.indptr[:-1], A.indices, A.data))

    def add_columns(self, transposed: Sparse, costs: Floats, limits: tuple[Floats, Floats] | None = None) -> None:
        """Each lies in [0, ∞), unless it has other limits."""
        A, n = transposed, len(costs)
        limits = limits or (np.zeros(n), np.full(n, math.inf))
        self._require(self.highs.addCols(n, costs * self.cost_scale, *limits, A.nnz, A.indptr[:-1], A.indices, A.data))

    def set_row_lower(self, lower: Floats) -> None:
        n = len(lower)
        self._require(self.highs.changeRowsBounds(n, np.arange(n, dtype=np.int32), lower, np.full(n, math.inf)))

    def _require(self, status: HighsStatus) -> None:
        self.loaded = self.loaded and status != HighsStatus.kError
