"""Arrays as bytes, behind a JSON header. Nothing that we store or send is a pickle."""

from typing import Any, TypeAlias

import numpy as np
import orjson
from numpy.typing import NDArray

from farkas.arrays import compact

Header: TypeAlias = dict[str, Any]
Arrays: TypeAlias = dict[str, NDArray[Any]]
Packed: TypeAlias = bytes | bytearray | memoryview

_WORD = 8


def pack_arrays(described: Header, arrays: Arrays) -> list[memoryview]:
    """An 8-byte little-endian length, a JSON header of that length, and the raw arrays that the header lists, each
    padded to 8 bytes."""
    pieces: list[memoryview] = []
    listing = []
    for name, array in arrays.items():
        stored = np.ascontiguousarray(compact(array))
        listing.append((name, stored.dtype.str, len(stored), len(array)))
        pieces += [stored.view(np.uint8).data, memoryview(bytes(-stored.nbytes % _WORD))]
    header = orjson.dumps({**described, "arrays": listing})
    header += b" " * (-len(header) % _WORD)
    return [memoryview(len(header).to_bytes(_WORD, "little") + header), *pieces]


def unpack_arrays(packed: Packed) -> tuple[Header, Arrays]:
    """It copies no array."""
    position = _WORD + int.from_bytes(packed[:_WORD], "little")
    header = orjson.loads(memoryview(packed)[_WORD:position])
    arrays: Arrays = {}
    for name, dtype, stored, length in header.pop("arrays"):
        array = np.frombuffer(packed, dtype, stored, position)
        position += array.nbytes + -array.nbytes % _WORD
        arrays[name] = array if stored == length else np.broadcast_to(array, length)
    return header, arrays
