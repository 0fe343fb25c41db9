"""Lists of lists of numbers, flat: the sets of a cover, the clauses of a formula, a graph's adjacency."""

from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import Any, NamedTuple, Self

import numpy as np
from scipy.sparse import csr_array

from farkas.arrays import Floats, Indices, Scalars


class Groups(NamedTuple):
    """Group g is items[start[g] : start[g + 1]]."""

    start: Indices
    items: Indices

    @classmethod
    def sized(cls, sizes: Sequence[int] | Indices, items: Indices) -> Self:
        start = np.zeros(len(sizes) + 1, dtype=np.int64)
        np.cumsum(sizes, out=start[1:])
        return cls(start, np.ascontiguousarray(items, dtype=np.int64))

    @classmethod
    def of(cls, lists: Iterable[Sequence[int] | Indices]) -> Self:
        arrays = [np.asarray(each, dtype=np.int64) for each in lists]
        return cls.sized([len(each) for each in arrays], np.concatenate([np.empty(0, np.int64), *arrays]))

    @classmethod
    def by_key(cls, keys: Indices, count: int) -> "Groups":
        """For each key below `count`, the positions that hold it, in order."""
        return cls(np.arange(len(keys) + 1), keys).transposed(count)

    @property
    def size(self) -> int:
        return len(self.start) - 1

    @property
    def sizes(self) -> Indices:
        return np.diff(self.start)

    @property
    def owners(self) -> Indices:
        """The group of each entry of `items`."""
        return np.repeat(np.arange(self.size), self.sizes)

    def members(self, group: int) -> Indices:
        return self.items[self.start[group] : self.start[group + 1]]

    def sums(self, values: Scalars) -> Floats:
        """Per group, of one value per entry."""
        return np.bincount(self.owners, values, self.size).astype(np.float64, copy=False)

    def split(self, values: list[Any]) -> list[list[Any]]:
        return [values[begin:end] for begin, end in pairwise(self.start.tolist())]

    def select(self, groups: Indices) -> "Groups":
        sizes = self.sizes[groups]
        shift = np.repeat(self.start[groups] - (np.cumsum(sizes) - sizes), sizes)
        return Groups.sized(sizes, self.items[np.arange(len(shift)) + shift])

    def matrix(self, width: int) -> csr_array:
        """A row per group, which counts its items."""
        return csr_array((np.ones(len(self.items)), self.items.copy(), self.start.copy()), shape=(self.size, width))

    def transposed(self, width: int) -> "Groups":
        """For each item below `width`, the groups that hold it."""
        columns = self.matrix(width).tocsc()
        return Groups(columns.indptr.astype(np.int64), columns.indices.astype(np.int64))

    def without_repeats(self, width: int) -> "Groups":
        """Each group sorted, with each item once."""
        rows = self.matrix(width)
        rows.sum_duplicates()
        return Groups(rows.indptr.astype(np.int64), rows.indices.astype(np.int64))
