"""A long text that is passed on a piece at a time, and is never whole in memory."""

import os
import tempfile
import weakref
from collections.abc import Iterable, Iterator
from contextlib import suppress

_IN_MEMORY = 2 << 20  # bytes


class Spooled:
    """It can be read any number of times. Where no temporary file takes a piece, that stays in memory."""

    def __init__(self, pieces: Iterable[bytes] = ()) -> None:
        self.size, self._descriptor = 0, -1
        self._pieces: list[bytes | tuple[int, int]] = []  # each itself, or its length and its place in the file
        for piece in pieces:
            self.append(piece)

    def append(self, piece: bytes) -> None:
        is_written = False
        if self.size + len(piece) > _IN_MEMORY:
            with suppress(OSError):
                is_written = os.pwrite(self._file(), piece, self.size) == len(piece)
        self._pieces.append((len(piece), self.size) if is_written else piece)
        self.size += len(piece)

    def __iter__(self) -> Iterator[bytes]:
        return (each if isinstance(each, bytes) else os.pread(self._descriptor, *each) for each in self._pieces)

    def __bool__(self) -> bool:
        return self.size > 0

    def _file(self) -> int:
        if self._descriptor < 0:
            with tempfile.TemporaryFile(prefix="farkas-") as file:
                self._descriptor = os.dup(file.fileno())
            weakref.finalize(self, os.close, self._descriptor)
        return self._descriptor
