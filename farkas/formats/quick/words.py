"""The words of a file, as arrays of places, names and numbers."""

import re
from collections.abc import Iterator
from contextlib import suppress

import numpy as np
import orjson

from farkas.arrays import Floats, Indices
from farkas.formats.conventions import INFINITE_FROM
from farkas.formats.quick import NotPlain, require
from farkas.formats.quick.name_index import LONGEST_NAME, NameIndex, Strings
from farkas.problems.numbers import Numbers
from farkas.problems.texts import Texts

_LINE_END = re.compile("\n")
_CHUNK = 1 << 20
_SAFE_DIGITS, _LONGEST_NUMBER = 15, 30
_PADDING = " " * LONGEST_NAME
_MASKS = np.array([256**count - 1 for count in range(9)], dtype=np.uint64)  # each keeps so many characters


class Words:
    """Of ASCII text. `begins` and `ends` are places in `characters`, and `firsts` has each line's first word."""

    def __init__(self, text: str) -> None:
        self.characters = characters = np.frombuffer(f"\n{text}\n{_PADDING}".encode(), dtype=np.uint8)
        controls = np.flatnonzero(characters < ord(" "))
        is_break, is_space = characters[controls] == ord("\n"), characters <= ord(" ")
        require((is_break | (characters[controls] == ord("\t"))).all())
        changes = np.flatnonzero(is_space[1:] != is_space[:-1]) + 1
        self.begins, self.ends = changes[::2].copy(), changes[1::2]
        before = np.searchsorted(self.begins, controls[is_break])
        widths = np.diff(before)
        self.firsts, self.widths = before[:-1][widths > 0], widths[widths > 0]

    def __len__(self) -> int:
        return len(self.begins)

    def at(self, places: Indices | slice) -> Strings:
        begins = self.begins[places]
        lengths = self.ends[places] - begins
        require((width := -(-int(lengths.max(initial=1)) // 8) * 8) <= LONGEST_NAME)
        # The 8 characters from each place on, as one number.
        octets = np.ndarray(len(self.characters) - 7, dtype="<u8", buffer=self.characters, strides=(1,))
        table = np.empty((len(begins), width // 8), dtype="<u8")
        for k in range(width // 8):
            table[:, k] = octets[begins + 8 * k] & _MASKS.take(lengths - 8 * k, mode="clip")
        return table.view(f"S{width}").ravel()

    def found_in(self, index: NameIndex, places: Indices | slice) -> Indices:
        require(((found := index.find(self.at(places))) >= 0).all())
        return found

    def entered_in(self, index: NameIndex, places: Indices) -> Indices:
        return index.add(self.at(places))

    def numbers(self, places: Indices, are_bounds: bool = False) -> Numbers:
        words, lengths = self.at(places), self.ends[places] - self.begins[places]
        require(lengths.max(initial=0) <= _LONGEST_NUMBER)
        values = _doubles(words)
        sizes = np.abs(values)
        odd = words[~((sizes > 1e-300) & (sizes < (INFINITE_FROM if are_bounds else 1e300)))]
        spellings = {word.strip(b"+-.0").lower() for word in set(odd.tolist())}
        require(spellings <= ({b"", b"inf", b"infinity"} if are_bounds else {b""}))
        # Up to 15 digits, a double remembers its decimal. A longer word is kept, whether or not it needs to be.
        if not (kept := (lengths > _SAFE_DIGITS) & (values != 0)).any():
            return Numbers(values + 0.0)
        words[~kept] = b""
        return Numbers(values + 0.0, Texts(words.astype(f"S{lengths.max()}")))


def _doubles(words: Strings) -> Floats:
    """As JSON where that is how they are written, but for a plus sign; orjson is ten times as quick as float()."""
    table = np.full((len(words), words.itemsize + 1), ord(","), dtype=np.uint8)
    table[:, :-1] = words.view(np.uint8).reshape(len(words), words.itemsize)
    table[(table[:, 0] == ord("+")) & (table[:, 1] != ord("-")), 0] = 0
    listing = table.tobytes().translate(None, b"\0")[:-1]
    if not listing.translate(None, b"0123456789.eE+-,"):
        with suppress(orjson.JSONDecodeError):
            if len(values := orjson.loads(b"[%s]" % listing)) == len(words):
                return np.array(values, dtype=np.float64)
    require(b"_" not in listing)
    try:
        return np.fromiter(map(float, words.tolist()), np.float64, len(words))
    except ValueError:
        raise NotPlain from None


def chunks(text: str, begin: int, end: int, boundary: re.Pattern[str] = _LINE_END) -> Iterator[Words]:
    while begin < end:
        found = boundary.search(text, begin + _CHUNK, end)
        stop = found.end() if found else end
        yield Words(text[begin:stop])
        begin = stop
