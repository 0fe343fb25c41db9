"""Reading a file's words a megabyte at a time, for the quick readers of plain MPS and LP files.

A quick reader gives no error and no warning of its own. At anything that might need one it raises NotPlain, and the
careful reader, which defines the format, reads the file instead.
"""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np
import orjson
from numpy.lib.stride_tricks import sliding_window_view
from scipy.sparse import coo_array

from farkas.arrays import Flags, Floats, Indices
from farkas.formats.conventions import INFINITE_FROM
from farkas.formats.name_index import LONGEST_NAME, NameIndex, Strings
from farkas.problems.linear import LinearProgram, Sense
from farkas.problems.numbers import Numbers, Written, parse_number
from farkas.problems.texts import Texts, as_array

LEAST_SIZE = 3000  # characters, below which the careful reader is the quicker
LINE_END = re.compile("\n")
_CHUNK = 1 << 20
_SAFE_DIGITS, _LONGEST_NUMBER = 15, 30
_PADDING = " " * LONGEST_NAME
_MASKS = np.tri(LONGEST_NAME + 1, LONGEST_NAME, -1, dtype=np.uint8) * np.uint8(255)
_FEW_TEXTS = 200


class NotPlain(Exception):
    pass


def require(condition: object) -> None:
    if not condition:
        raise NotPlain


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
        table = sliding_window_view(self.characters, width)[begins] & _MASKS[:, :width][lengths]
        return np.asarray(table.view(f"S{width}").ravel())

    def found_in(self, index: NameIndex, places: Indices | slice) -> Indices:
        require(((found := index.find(self.at(places))) >= 0).all())
        return found

    def entered_in(self, index: NameIndex, places: Indices) -> Indices:
        require(((found := index.add(self.at(places))) >= 0).all())
        return found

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


def chunks(text: str, begin: int, end: int, boundary: re.Pattern[str] = LINE_END) -> Iterator[Words]:
    while begin < end:
        found = boundary.search(text, begin + _CHUNK, end)
        stop = found.end() if found else end
        yield Words(text[begin:stop])
        begin = stop


def joined(parts: Sequence[Numbers]) -> Numbers:
    values = np.concatenate([np.empty(0), *(part.values for part in parts)])
    if not any(part.written for part in parts):
        return Numbers(values)
    return Numbers(values, Texts(np.concatenate([as_array(part.written, len(part.values)) for part in parts])))


def scattered(numbers: Numbers, positions: Indices, length: int, default: float) -> Numbers:
    values = np.full(length, default)
    values[positions] = numbers.values
    if not numbers.written:
        return Numbers(values)
    given = as_array(numbers.written, len(positions))
    texts = np.zeros(length, dtype=given.dtype)
    texts[positions] = given
    return Numbers(values, Texts(texts))


def _thinned(numbers: Numbers) -> Numbers:
    """A few texts take less room by themselves."""
    if len(numbers.written) > _FEW_TEXTS:
        return numbers
    return Numbers(
        numbers.values, {k: text for k, text in numbers.written.items() if isinstance(parse_number(text), Written)}
    )


class Entries:
    """Numbers for a vector's positions, of which none may be given twice."""

    def __init__(self) -> None:
        self._positions, self._numbers = [np.empty(0, dtype=np.int64)], list[Numbers]()

    def add(self, positions: Indices, numbers: Numbers | float, only: Flags | None = None) -> None:
        numbers = numbers if isinstance(numbers, Numbers) else Numbers(np.full(len(positions), numbers))
        self._positions.append(positions if only is None else positions[only])
        self._numbers.append(numbers if only is None else numbers.take(np.flatnonzero(only)))

    def given(self, length: int) -> Flags:
        return np.bincount(np.concatenate(self._positions), minlength=length) > 0

    def vector(self, length: int, default: float) -> Numbers:
        positions = np.concatenate(self._positions)
        require(np.count_nonzero(self.given(length)) == len(positions))
        return scattered(joined(self._numbers), positions, length, default)


class Collected:
    """A program, as a quick reader gathers it."""

    def __init__(self) -> None:
        self.sense: Sense = "min"
        self.offset = Numbers(np.zeros(1))
        self.columns = NameIndex()
        self.row_names: list[str] = []
        self.c, self.col_lower, self.col_upper, self.row_lower, self.row_upper = (Entries() for _ in range(5))
        self.integer = Entries()
        self.triplets: list[tuple[Indices, Indices, Numbers]] = []

    def program(self) -> LinearProgram:
        m, n = len(self.row_names), len(self.columns)
        require(self.triplets and len(set(self.row_names)) == m)
        rows, columns, parts = zip(*self.triplets, strict=True)
        entries = joined(parts)
        places = np.arange(len(entries.values))
        A = coo_array((places, (np.concatenate(rows), np.concatenate(columns))), shape=(m, n)).tocsr()
        require(A.nnz == len(places))
        numbers = {
            "A": entries.take(A.data),
            "offset": self.offset,
            "c": self.c.vector(n, 0.0),
            "col_lower": (lower := self.col_lower.vector(n, 0.0)),
            "col_upper": (upper := self.col_upper.vector(n, np.inf)),
            "row_lower": self.row_lower.vector(m, -np.inf),
            "row_upper": self.row_upper.vector(m, np.inf),
        }
        require((lower.values < np.inf).all() and (upper.values > -np.inf).all())
        require(((upper.values >= 0) | self.col_lower.given(n)).all())
        numbers = {name: _thinned(each) for name, each in numbers.items()}
        pattern = (A.indptr.astype(np.int64), A.indices.astype(np.int64))
        program = LinearProgram.assemble(
            self.sense, numbers, pattern, self.integer.given(n), np.zeros(n, dtype=np.bool_)
        )
        return replace(program, col_names=self.columns.listed(), row_names=self.row_names)
