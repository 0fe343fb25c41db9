"""Numbers names in bulk. A dict would do the same, at several times the cost for each of millions of mentions."""

from collections.abc import Iterable
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from farkas.arrays import Indices

Strings: TypeAlias = NDArray[np.bytes_]

LONGEST_NAME = 128
_MULTIPLIERS = np.random.default_rng(0).integers(2**63, size=LONGEST_NAME // 8, dtype=np.uint64) | np.uint64(1)


class NameIndex:
    """Names count from 0 in the order in which they are added. It finds them by their hashes, and
    then compares them."""

    def __init__(self, names: Iterable[str] = ()) -> None:
        self.names: Strings = np.empty(0, dtype="S8")
        self._hashes, self._numbers = np.empty(0, dtype=np.uint64), np.empty(0, dtype=np.int64)
        self.add(np.array(list(names), dtype=np.bytes_))

    def __len__(self) -> int:
        return len(self.names)

    def listed(self) -> list[str]:
        return [name.decode() for name in self.names.tolist()]

    def find(self, names: Strings) -> Indices:
        """−1 for one that is absent."""
        hashes, found = _hashed(names), np.full(len(names), -1)
        if len(self):
            order = np.argsort(hashes)
            found[order] = self._numbers[np.searchsorted(self._hashes, hashes[order]).clip(max=len(self) - 1)]
            found[self.names[found] != names] = -1
        return found

    def add(self, names: Strings) -> Indices:
        """The number of each. It is −1 in the rare case of a name that has another's hash."""
        found = self.find(names)
        if len(new := np.flatnonzero(found < 0)):
            hashes, firsts = np.unique(_hashed(names[new]), return_index=True)
            places = np.searchsorted(self._hashes, hashes, side="right")
            self._numbers = np.insert(self._numbers, places, len(self) + np.argsort(np.argsort(firsts)))
            self._hashes = np.insert(self._hashes, places, hashes)
            self.names = np.append(self.names, names[new[np.sort(firsts)]])
            found[new] = self.find(names[new])
        return found


def _hashed(names: Strings) -> NDArray[np.uint64]:
    """The same however far a name is padded."""
    words = -(-names.itemsize // 8)
    parts = names.astype(f"S{8 * words}", copy=False).view(np.uint64).reshape(-1, words) * _MULTIPLIERS[:words]
    return np.asarray((parts ^ (parts >> np.uint64(32))).sum(axis=1))
