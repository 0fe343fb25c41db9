"""Recognises such a program."""

from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array, vstack

from farkas.arrays import Flags, Floats, Indices
from farkas.checks.tolerances import PRIMAL
from farkas.linear.forms.decimals import row_of_entries, whole_multipliers
from farkas.problems.linear import LinearProgram, Sparse

_MOST_ITEMS = 10_000


class Packing(NamedTuple):
    """Choose items of the most weight, at most one from each group. A chosen item's variable leaves `base`."""

    base: Floats  # each variable at its worse bound
    items: Indices  # their columns
    weights: Indices
    groups: Sparse  # a row for each, over the items

    def point(self, chosen: Indices) -> Floats:
        x = self.base.copy()
        x[self.items[chosen]] = 1 - x[self.items[chosen]]
        return x


def packing_of(program: LinearProgram) -> Packing | None:
    is_binary = program.integer & (program.col_lower == 0) & (program.col_upper == 1)
    if program.columns > _MOST_ITEMS or not is_binary.all():
        return None
    costs = program.sign * program.c
    weights = np.abs(costs) * whole_multipliers(costs, None, 1)[0].clip(max=2.0**60)
    if weights.sum() > 2**52:
        return None
    base = (costs > 0).astype(np.float64)
    # Each side of each row, as Σ use·chosen ≤ room.
    A = csr_array(vstack((program.csr, -program.csr), format="csr"))
    room = np.concatenate((program.row_upper, -program.row_lower)) - A @ base
    rows, uses = row_of_entries(A), A.data * (1 - 2 * base)[A.indices]
    binding = np.bincount(rows, uses.clip(min=0), len(room)) > room
    kept = binding[rows] & (uses != 0)
    rows, columns, uses = rows[kept], A.indices[kept], uses[kept]
    is_barred = uses > room[rows] + PRIMAL
    if (room < 0).any() or (uses < 0).any() or (~is_barred & (uses > room[rows])).any():
        return None
    is_item = weights > 0
    is_item[columns[is_barred]] = False
    rows, columns, uses = (each[is_item[columns]] for each in (rows, columns, uses))
    if not _no_two_fit(rows, uses, room).all():
        return None
    items = np.flatnonzero(is_item)
    groups = csr_array((np.ones(len(rows)), (rows, np.searchsorted(items, columns))), shape=(len(room), len(items)))
    return Packing(base, items, np.round(weights[items]).astype(np.int64), groups[np.diff(groups.indptr) > 1])


def _no_two_fit(rows: Indices, uses: Floats, room: Floats) -> Flags:
    order = np.lexsort((uses, rows))
    rows, uses = rows[order], uses[order]
    fails: Flags = (rows[1:] != rows[:-1]) | (uses[1:] + uses[:-1] > room[rows[1:]] + PRIMAL)
    return fails
