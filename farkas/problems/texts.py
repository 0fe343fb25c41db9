"""The texts of very many long numbers, as a file written with 17 digits has them."""

from collections.abc import Iterator, Mapping

import numpy as np
from numpy.typing import NDArray


class Texts(Mapping[int, str]):
    """From positions to texts, in one array with an entry per position. An empty entry is no text."""

    def __init__(self, array: NDArray[np.bytes_]) -> None:
        self.array = np.ascontiguousarray(array)
        self._given = self.array.view(np.uint8)[:: array.itemsize] != 0

    def __getitem__(self, position: int) -> str:
        if not self._given[position]:
            raise KeyError(position)
        return str(self.array[position].decode())

    def __iter__(self) -> Iterator[int]:
        return iter(np.flatnonzero(self._given).tolist())

    def __len__(self) -> int:
        return int(np.count_nonzero(self._given))


def as_array(texts: Mapping[int, str], length: int) -> NDArray[np.bytes_]:
    if isinstance(texts, Texts):
        return texts.array
    array = np.zeros(length, dtype=f"S{max(map(len, texts.values()), default=1)}")
    array[list(texts)] = list(texts.values())
    return array
