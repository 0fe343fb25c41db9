"""Items by distinct size, and bins by configuration: how many items of each size one bin holds."""

from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from farkas.arrays import Indices

Packing = list[tuple[Indices, int]]  # each configuration, and how many bins have it


class Classes(NamedTuple):
    sizes: Indices  # distinct, positive and falling
    counts: Indices
    items: Indices  # by class

    @classmethod
    def of(cls, items: Indices, sizes: Indices) -> "Classes":
        """`sizes` are those that these items are to count as. Items of size 0 are left out."""
        order = np.argsort(-sizes, kind="stable")[: np.count_nonzero(sizes)]
        distinct, counts = np.unique(sizes[order], return_counts=True)
        return cls(distinct[::-1].copy(), counts[::-1].copy(), items[order])

    def place(self, packing: Packing, place: Indices, first_bin: int = 0) -> Indices:
        """Writes a bin for each item that the packing has a slot for."""
        if packing:
            configurations, times = zip(*packing, strict=True)
            slots = csr_array(np.array(configurations))[np.repeat(np.arange(len(times)), times)].tocsc()
            for c, items in enumerate(np.split(self.items, np.cumsum(self.counts)[:-1])):
                within = slice(slots.indptr[c], slots.indptr[c + 1])
                bins = np.repeat(slots.indices[within], slots.data[within])[: len(items)]
                place[items[: len(bins)]] = first_bin + bins
        return place


def bins_in(packing: Packing) -> int:
    return sum(times for _, times in packing)


def left_over(counts: Indices, packing: Packing) -> Indices:
    return np.asarray(counts - sum(configuration * times for configuration, times in packing)).clip(min=0)
