"""Recognises generalized assignment: each item takes exactly one choice, which uses some of one agent's capacity."""

from typing import NamedTuple

import numpy as np

from farkas.arrays import Indices
from farkas.integer.assigning.items import items_of
from farkas.linear.forms.decimals import row_of_entries, whole_multipliers
from farkas.problems.linear import LinearProgram

_MOST_ITEMS, _MOST_CHOICES, _MOST_CELLS = 1000, 20_000, 1_000_000  # the last in one agent's table
_LARGEST_COST = 2**28
_ROUNDING = 1e-9


class Assignment(NamedTuple):
    """In whole numbers. The choices are in the order of their agents; the first has those that use nothing."""

    columns: Indices
    items: Indices
    costs: Indices
    weights: Indices
    starts: Indices  # of each agent's choices
    capacities: Indices


def assignment_of(program: LinearProgram) -> Assignment | None:
    if program.columns > _MOST_CHOICES or (items := items_of(program, _MOST_ITEMS)) is None:
        return None
    if (items.of_column < 0).any() or (program.row_upper[items.rows] != 1).any():
        return None
    A, lower, upper = program.csr[~items.rows], program.row_lower[~items.rows], program.row_upper[~items.rows]
    rows, is_negated = row_of_entries(A), np.isinf(upper)
    uses, rooms = np.where(is_negated[rows], -A.data, A.data), np.where(is_negated, -lower, upper)
    has_floor = ~is_negated & (lower > 0)
    if not A.nnz or np.bincount(A.indices).max() > 1 or (uses < 0).any() or (rooms < 0).any() or has_floor.any():
        return None
    scales, cost_scale = whole_multipliers(uses, rows, len(rooms)), whole_multipliers(program.c, None, 1)[0]
    if np.isinf(scales).any() or np.isinf(cost_scale) or np.abs(program.c).max() * cost_scale > _LARGEST_COST:
        return None
    uses = np.round(uses * scales[rows])
    rooms = np.minimum(np.floor(rooms * scales * (1 + _ROUNDING)), np.bincount(rows, uses, len(rooms)))
    is_repeated = len(np.unique(rows * items.size + items.of_column[A.indices])) < A.nnz
    if is_repeated or ((np.diff(A.indptr) + 1) * (rooms + 1)).max() > _MOST_CELLS:
        return None
    agents, weights = np.zeros(program.columns, dtype=np.int64), np.zeros(program.columns, dtype=np.int64)
    agents[A.indices], weights[A.indices] = rows + 1, np.minimum(uses, rooms[rows] + 1)
    columns = np.argsort(agents, kind="stable")
    columns = columns[program.col_upper[columns] == 1]
    if len(np.unique(items.of_column[columns])) < items.size:
        return None
    return Assignment(
        columns=columns,
        items=items.of_column[columns],
        costs=np.round(program.sign * program.c[columns] * cost_scale).astype(np.int64),
        weights=weights[columns],
        starts=np.searchsorted(agents[columns], np.arange(len(rooms) + 2)),
        capacities=np.concatenate(([0], rooms)).astype(np.int64),
    )
