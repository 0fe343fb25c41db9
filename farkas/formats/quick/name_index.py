"""Numbers names in bulk. A dict would do the same, at several times the cost for each of millions of mentions."""

from collections.abc import Iterable
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from farkas.arrays import Indices
from farkas.formats.quick import NotPlain, require

Strings: TypeAlias = NDArray[np.bytes_]
Hashes: TypeAlias = NDArray[np.uint64]

LONGEST_NAME = 128
_MULTIPLIERS = np.random.default_rng(0).integers(2**63, size=LONGEST_NAME // 8, dtype=np.uint64) | np.uint64(1)
_SLOTS_PER_NAME = 4  # at least
_MAX_PROBES = 40  # chance never needs so many; names made to collide must not take quadratic time


class NameIndex:
    """Names count from 0 in the order in which they are added.

    A hash table with linear probing, where each probe is one array operation over all names still unplaced.
    """

    def __init__(self, names: Iterable[str] = ()) -> None:
        self._count = 0
        self._names: Strings = np.zeros(1, dtype="S8")  # the last is always empty, and is what −1 finds
        self._slots = np.full(_SLOTS_PER_NAME, -1, dtype=np.int32)
        self.add(np.array(list(names), dtype=np.bytes_))

    def __len__(self) -> int:
        return self._count

    def listed(self) -> list[str]:
        return b"\n".join(self._names[: self._count].tolist()).decode().split("\n")[: self._count]

    def find(self, names: Strings) -> Indices:
        """−1 for one that is absent."""
        found = np.full(len(names), -1)
        pending = np.arange(len(names))
        slots = _hashed(names).view(np.int64)
        for probe in range(_MAX_PROBES):
            numbers = self._slots.take((slots + probe) & (len(self._slots) - 1))
            is_other = self._names.take(numbers) != names
            found[pending] = np.where(is_other, -1, numbers)
            if not len(further := np.flatnonzero(is_other & (numbers >= 0))):
                break
            pending, names, slots = pending[further], names[further], slots[further]
        return found

    def add(self, names: Strings) -> Indices:
        """The number of each. Raises NotPlain in the rare case of names whose hashes are too alike."""
        found = self.find(names)
        if len(new := np.flatnonzero(found < 0)):
            firsts = np.sort(np.unique(_hashed(names[new]), return_index=True)[1])
            self._append(names[new[firsts]])
            found[new] = self.find(names[new])
            require((found >= 0).all())
        return found

    def _append(self, names: Strings) -> None:
        first, self._count = self._count, self._count + len(names)
        if self._count >= len(self._names) or names.itemsize > self._names.itemsize:
            known, capacity = self._names[:first], 1 << self._count.bit_length()
            self._names = np.zeros(capacity, dtype=np.promote_types(known.dtype, names.dtype))
            self._names[:first] = known
            self._slots = np.full(_SLOTS_PER_NAME * capacity, -1, dtype=np.int32)
            self._place(known, 0)
        self._names[first : self._count] = names
        self._place(names, first)

    def _place(self, names: Strings, first: int) -> None:
        numbers = np.arange(first, first + len(names))
        homes = _hashed(names).view(np.int64)
        for probe in range(_MAX_PROBES):
            slots = (homes + probe) & (len(self._slots) - 1)
            is_free = self._slots[slots] < 0
            self._slots[slots[is_free]] = numbers[is_free]  # of several that want one slot, one gets it
            if not len(unplaced := np.flatnonzero(self._slots[slots] != numbers)):
                return
            numbers, homes = numbers[unplaced], homes[unplaced]
        raise NotPlain


def _hashed(names: Strings) -> Hashes:
    """The same however far a name is padded."""
    width = -(-names.itemsize // 8)
    words = names.astype(f"S{8 * width}", copy=False).view(np.uint64).reshape(-1, width)
    hashes = np.zeros(len(names), dtype=np.uint64)
    for k in range(width):
        hashes += _stirred(words[:, k], _MULTIPLIERS[k])
    return _stirred(hashes, _MULTIPLIERS[0])


def _stirred(words: Hashes, multiplier: np.uint64) -> Hashes:
    product: Hashes = words * multiplier
    return product ^ (product >> np.uint64(32))
