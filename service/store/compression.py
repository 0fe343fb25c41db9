"""Zstandard, a piece at a time, so that neither side of a large value is ever whole in memory."""

import io
from collections.abc import Iterable, Iterator
from typing import Any

import zstandard

_PIECE_BYTES = 1 << 20


class DamagedError(Exception):
    pass


def compressed(pieces: Iterable[bytes | memoryview]) -> Iterator[bytes]:
    chunker: Any = zstandard.ZstdCompressor(level=1, write_checksum=True).chunker(chunk_size=_PIECE_BYTES)
    for piece in pieces:
        yield from chunker.compress(piece)
    yield from chunker.finish()


def decompressed(pieces: Iterator[bytes]) -> Iterator[bytes]:
    """It may end early without an error, so the caller counts the bytes."""
    source: Any = _Pieces(pieces)
    try:
        with zstandard.ZstdDecompressor().stream_reader(source) as reader:
            yield from iter(lambda: reader.read(_PIECE_BYTES), b"")
    except zstandard.ZstdError as error:
        raise DamagedError(str(error)) from None


class _Pieces:
    def __init__(self, pieces: Iterator[bytes]) -> None:
        self._pieces, self._piece = filter(None, pieces), io.BytesIO()

    def read(self, size: int) -> bytes:
        if content := self._piece.read(size):
            return content
        self._piece = io.BytesIO(next(self._pieces, b""))
        return self._piece.read(size)
