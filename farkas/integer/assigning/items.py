"""The rows that make each item take a choice."""

from typing import NamedTuple

import numpy as np

from farkas.arrays import Flags, Indices
from farkas.linear.forms.decimals import row_of_entries
from farkas.problems.linear import LinearProgram


class Items(NamedTuple):
    rows: Flags
    of_column: Indices  # −1 where it is no item's choice

    @property
    def size(self) -> int:
        return int(np.count_nonzero(self.rows))


def items_of(program: LinearProgram, most: int) -> Items | None:
    """Sums that must reach 1, if there are some, and no two share a variable."""
    if not (program.integer & (program.col_lower == 0) & np.isin(program.col_upper, (0, 1))).all():
        return None
    A, rows = program.csr, row_of_entries(program.csr)
    is_sum = (np.bincount(rows, A.data != 1, program.rows) == 0) & (np.diff(A.indptr) > 0)
    is_item = is_sum & (program.row_lower == 1) & (program.row_upper >= 1)
    choices = A.indices[is_item[rows]]
    if not 0 < np.count_nonzero(is_item) <= most or np.bincount(choices).max() > 1:
        return None
    of_column = np.full(program.columns, -1, dtype=np.int64)
    of_column[choices] = (np.cumsum(is_item) - 1)[rows[is_item[rows]]]
    return Items(is_item, of_column)
