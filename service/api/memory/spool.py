"""A body or a reply on its way. A large one is a file in memory, whose pages all go back when it is closed."""

import io
import os
import tempfile
from collections.abc import Iterator
from typing import BinaryIO

from service.api.memory.budget import LIGHT_BYTES, TooHeavy, Visit, grow
from service.api.memory.shares import Share

PIECE_BYTES = 1 << 17
_GZIP = b"\x1f\x8b"


class Spool:
    def __init__(self, visit: Visit, share: Share) -> None:
        self.size, self._hold = 0, visit.hold(share)
        self._file: BinaryIO = io.BytesIO()
        visit.held.callback(self.close)

    def expect(self, size: int) -> None:
        grow(self._hold, size)

    def write(self, piece: bytes | bytearray) -> None:
        self.expect(self.size + len(piece))
        self.size += len(piece)
        if self.size > LIGHT_BYTES and isinstance(small := self._file, io.BytesIO):
            self._file = _memory_file()
            self._file.write(small.getvalue())
        self._file.write(piece)

    def light_content(self) -> bytes:
        """Raises TooHeavy."""
        if not isinstance(self._file, io.BytesIO):
            raise TooHeavy(self.size, self.size)
        return self._file.getvalue()

    def likely_size(self) -> int:
        """Once inflated. Gzip's last four bytes say so, but nothing depends on their truth."""
        self._file.seek(0)
        if self.size < 4 or self._file.read(2) != _GZIP:
            return self.size
        self._file.seek(self.size - 4)
        return max(self.size, int.from_bytes(self._file.read(4), "little"))

    def pieces(self) -> Iterator[bytes]:
        self._file.seek(0)
        return iter(lambda: self._file.read(PIECE_BYTES), b"")

    def close(self) -> None:
        self._file.close()
        self._hold.release()


def _memory_file() -> BinaryIO:
    if hasattr(os, "memfd_create"):
        return open(os.memfd_create("farkas-spool"), "w+b")
    return tempfile.TemporaryFile()
