"""Finds the graph that a program colours, whether it names its colours by numbers or by their first vertices.

Theorem. Let only the colours' variables have a cost, all the same, and let each choice of an item imply one colour.
Join two items if the rows keep them apart in every colour that both can take. Each solution then colours this graph
properly, with no more colours than it pays for. Other rows may make a colouring useless, but not the bound false.
"""

from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array, vstack
from scipy.sparse.csgraph import min_weight_full_bipartite_matching

from farkas.arrays import Flags, Floats, Indices
from farkas.integer.assigning.items import items_of
from farkas.linear.forms.decimals import row_of_entries
from farkas.problems.linear import LinearProgram, Sparse

_MOST_VERTICES, _MOST_COLOURS, _MOST_PAIRS = 1000, 1000, 20_000_000
_LARGEST_ENTRY = 1e6


class Colouring(NamedTuple):
    adjacent: Flags  # by two vertices
    choices: Indices  # by vertex and colour: the column, or −1
    colours: Indices  # their columns
    base: Floats  # a point in which the items that need no colour have chosen

    def point(self, classes: Indices) -> Floats | None:
        """Each class gets a colour that all its vertices can take, the earliest first, as models often demand."""
        members = classes == np.arange(classes.max() + 1)[:, None]
        founds = self.choices == self.colours  # the vertex whose choice is the colour itself
        fits = ~(members @ (self.choices < 0)) & ~(~members @ founds)
        try:
            _, given = min_weight_full_bipartite_matching(csr_array(fits * np.arange(1.0, len(self.colours) + 1)))
        except ValueError:
            return None
        x = self.base.copy()
        x[self.colours[given]] = x[self.choices[np.arange(len(classes)), given[classes]]] = 1
        return x


def colouring_of(program: LinearProgram) -> Colouring | None:
    costs, entries = program.sign * program.c, program.entries
    colours = np.flatnonzero(costs)
    if not 0 < len(colours) <= _MOST_COLOURS or (costs[colours] != abs(costs[colours[0]])).any():
        return None
    if (entries % 1).any() or (np.abs(entries) > _LARGEST_ENTRY).any():
        return None
    if (items := items_of(program, _MOST_VERTICES)) is None:
        return None
    sides = np.concatenate((program.row_upper, -program.row_lower))
    is_limit = np.isfinite(sides) & ~np.tile(items.rows, 2)
    A, sides = csr_array(vstack((program.csr, -program.csr), format="csr"))[is_limit], sides[is_limit]
    colour_of = _implied_colours(A, sides, colours)
    columns = np.flatnonzero((items.of_column >= 0) & (program.col_upper == 1))
    plain = columns[colour_of[columns] < 0]
    uncoloured, first = np.unique(items.of_column[plain], return_index=True)
    columns = columns[~np.isin(items.of_column[columns], uncoloured)]
    vertices, vertex_of = np.unique(items.of_column[columns], return_inverse=True)
    choices, base = np.full((len(vertices), len(colours)), -1), np.zeros(program.columns)
    choices[vertex_of, colour_of[columns]], base[plain[first]] = columns, 1
    exclusive = _exclusive_sets(A, sides)[:, columns]
    pairs = (np.diff(exclusive.indptr) ** 2.0).sum()
    if not 0 < pairs <= _MOST_PAIRS or np.count_nonzero(choices >= 0) < len(columns):
        return None
    one, other = (exclusive.T @ exclusive).nonzero()
    is_alike = colour_of[columns[one]] == colour_of[columns[other]]
    can_take, apart = (choices >= 0).astype(np.float64), np.zeros((len(vertices),) * 2)
    np.add.at(apart, (vertex_of[one[is_alike]], vertex_of[other[is_alike]]), 1.0)
    adjacent = (apart == can_take @ can_take.T) & ~np.eye(len(vertices), dtype=np.bool_)
    return Colouring(adjacent, choices, colours, base)


def _implied_colours(A: Sparse, sides: Floats, colours: Indices) -> Indices:
    """For each column, a colour that is paid for whenever the column is 1, or −1."""
    rows, number = row_of_entries(A), np.full(A.shape[1], -1)
    number[colours] = np.arange(len(colours))
    of_row, implied = np.full(len(sides), -1), np.full(A.shape[1], -1)
    of_row[rows[A.data < 0]] = number[A.indices[A.data < 0]]
    of_row[(np.bincount(rows, A.data < 0, len(sides)) != 1) | (sides != 0)] = -1
    implies = (A.data > 0) & (of_row[rows] >= 0)
    implied[A.indices[implies]] = of_row[rows[implies]]
    return np.where(number >= 0, number, implied)


def _exclusive_sets(A: Sparse, sides: Floats) -> Sparse:
    """For each row, its variables that each take more than half of its room."""
    rows = row_of_entries(A)
    room = np.ceil(sides) - np.bincount(rows, A.data.clip(max=0), len(sides))
    is_large = (A.data > 0) & (2 * A.data > room[rows])
    is_large &= np.bincount(rows, is_large, len(sides))[rows] > 1
    return csr_array((np.ones(np.count_nonzero(is_large)), (rows[is_large], A.indices[is_large])), shape=A.shape)
