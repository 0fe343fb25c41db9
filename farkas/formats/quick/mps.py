"""The quick reader of free MPS with nothing unusual in it."""

import re
from collections.abc import Iterator

import numpy as np

from farkas.arrays import Indices
from farkas.formats.quick import require
from farkas.formats.quick.collected import Collected, Entries
from farkas.formats.quick.name_index import NameIndex
from farkas.formats.quick.words import Words, chunks
from farkas.problems.linear import LinearProgram
from farkas.problems.numbers import Numbers, add, negate

_FIRST_LINE, _LATER_LINE = re.compile(r"(\S.*)"), re.compile(r"\n(\S.*)")  # that are not indented
_ORDER = re.compile(r"(NAME )?(OBJSENSE )?ROWS COLUMNS (RHS )?(RANGES )?(BOUNDS )?ENDATA")
_MARKERS, _ROW_KINDS = NameIndex(("'INTEND'", "'INTORG'")), NameIndex("LGEN")
_L, _G, _E, _N = range(4)
_BOUND_KINDS = NameIndex(("UP", "LO", "FX", "UI", "LI", "FR", "MI", "PL", "BV"))
_UP, _LO, _FX, _UI, _LI, _FR, _MI, _PL, _BV = range(9)


def read_plain_mps(text: str) -> LinearProgram:
    """Raises NotPlain."""
    require(text.isascii() and "$" not in text)
    sections, reader = _sections(text), _Reader()
    for read, section in (
        (reader.take_rows, "ROWS"),
        (reader.take_columns, "COLUMNS"),
        (reader.take_sides, "RHS"),
        (reader.take_ranges, "RANGES"),
        (reader.take_bounds, "BOUNDS"),
    ):
        for words in sections.get(section, ()):
            read(words)
    said = {
        name: [word for words in sections.get(name, ()) for word in words.at(slice(None))]
        for name in ("NAME", "OBJSENSE", "ENDATA")
    }
    require(not said["NAME"] and not said["ENDATA"] and said["OBJSENSE"] in ([], [b"MIN"], [b"MAX"]))
    reader.found.sense = "max" if said["OBJSENSE"] == [b"MAX"] else "min"
    return reader.finish()


def _sections(text: str) -> dict[str, Iterator[Words]]:
    lines = [line for line in (_FIRST_LINE.match(text), *_LATER_LINE.finditer(text)) if line]
    order, spans = [""], {"": [(0, 0)]}
    require(lines and not text[: lines[0].start()].strip())
    for line, end in zip(lines, [*(each.start() for each in lines[1:]), len(text)], strict=True):
        keyword, *rest = line[1].split()
        if not keyword.startswith("*"):
            require(not rest or keyword in ("NAME", "OBJSENSE"))
            order.append(keyword)
        require(not line[1].upper().startswith("*SENSE:MAX"))
        begin = line.start(1) + len(keyword) if keyword == "OBJSENSE" else line.end()
        spans.setdefault(order[-1], []).append((begin, end))
    require(_ORDER.fullmatch(" ".join(order[1:])) and not any(text[begin:end].strip() for begin, end in spans[""]))
    return {name: (words for span in listed for words in chunks(text, *span)) for name, listed in spans.items()}


class _Reader:
    def __init__(self) -> None:
        self.found, self.sides, self.ranges = Collected(), Entries(), Entries()
        self.rows = NameIndex()
        self.kinds = np.empty(0, dtype=np.int8)
        self.objective = 0
        self.sets: dict[object, set[bytes]] = {self.sides: set(), self.ranges: set(), self: set()}
        self.in_integer_block = 0

    def take_rows(self, words: Words) -> None:
        require((words.widths == 2).all())
        words.entered_in(self.rows, words.firsts + 1)
        self.kinds = np.append(self.kinds, words.found_in(_ROW_KINDS, words.firsts).astype(np.int8))
        require(len(self.rows) == len(self.kinds))
        self.objective = int(np.argmax(np.append(self.kinds == _N, True)))

    def _rows_at(self, words: Words, places: Indices) -> Indices:
        """Counted without the objective, which comes after them all."""
        rows = words.found_in(self.rows, places)
        return np.where(rows == self.objective, len(self.rows) - 1, rows - (rows > self.objective))

    def take_columns(self, words: Words) -> None:
        require(((words.widths == 3) | (words.widths == 5)).all())
        is_marker = words.characters[words.begins[words.firsts + 1]] == ord("'")
        markers, lines = words.firsts[is_marker], words.firsts[~is_marker]
        require((words.at(markers + 1) == b"'MARKER'").all() and (words.widths[is_marker] == 3).all())
        states = np.append(self.in_integer_block, words.found_in(_MARKERS, markers + 2))
        # A column's lines come together, so only the first of each run is looked up.
        names, is_new = words.at(lines), np.ones(len(lines), dtype=np.bool_)
        is_new[1:] = names[1:] != names[:-1]
        columns = words.entered_in(self.found.columns, lines[is_new])[np.cumsum(is_new) - 1]
        self.found.integer.add(columns, 1.0, states[np.cumsum(is_marker)[~is_marker]] > 0)
        self.in_integer_block, twice = states[-1], words.widths[~is_marker] == 5
        places = np.append(lines + 1, lines[twice] + 3)
        columns = np.append(columns, columns[twice])
        rows, numbers = self._rows_at(words, places), words.numbers(places + 1)
        self.found.c.add(columns, numbers, rows == len(self.rows) - 1)
        kept = np.flatnonzero(rows != len(self.rows) - 1)
        self.found.A.add(rows[kept], columns[kept], numbers.take(kept))

    def take_sides(self, words: Words) -> None:
        self._take_pairs(words, self.sides)

    def take_ranges(self, words: Words) -> None:
        self._take_pairs(words, self.ranges)

    def _take_pairs(self, words: Words, entries: Entries) -> None:
        require(((words.widths >= 2) & (words.widths <= 5)).all())
        self._require_one_set(entries, words, words.firsts[words.widths % 2 == 1])
        firsts = words.firsts + words.widths % 2
        places = np.append(firsts, firsts[words.widths >= 4] + 2)
        entries.add(self._rows_at(words, places), words.numbers(places + 1))

    def _require_one_set(self, section: object, words: Words, places: Indices) -> None:
        self.sets[section].update(words.at(places).tolist())
        require(len(self.sets[section]) <= 1)

    def take_bounds(self, words: Words) -> None:
        found, kinds = self.found, words.found_in(_BOUND_KINDS, words.firsts)
        valued = kinds <= _LI
        require((words.widths == 3 + valued).all())
        self._require_one_set(self, words, words.firsts + 1)
        columns = words.found_in(found.columns, words.firsts + 2)
        numbers = words.numbers(words.firsts[valued] + 3, are_bounds=True)
        found.col_lower.add(columns[valued], numbers, np.isin(kinds[valued], (_LO, _LI, _FX)))
        found.col_upper.add(columns[valued], numbers, np.isin(kinds[valued], (_UP, _UI, _FX)))
        for entries, value, among in (
            (found.col_lower, -np.inf, (_FR, _MI)),
            (found.col_upper, np.inf, (_FR, _PL)),
            (found.col_lower, 0.0, (_BV,)),
            (found.col_upper, 1.0, (_BV,)),
            (found.integer, 1.0, (_BV, _LI, _UI)),
        ):
            entries.add(columns, value, np.isin(kinds, among))

    def finish(self) -> LinearProgram:
        found = self.found
        m = len(self.kinds) - 1
        n = len(found.columns)
        kinds = self.kinds[self.kinds != _N]
        found.row_names = self.rows.listed()
        require(len(kinds) == m and "'MARKER'" not in found.row_names)
        del found.row_names[self.objective]
        require(not (found.integer.given(n) & ~found.col_lower.given(n) & ~found.col_upper.given(n)).any())
        sides = self.sides.vector(m + 1, 0.0)
        widths = self.ranges.vector(m + 1, 0.0)
        rows = np.arange(m)
        require(np.abs(sides.values).max() + np.abs(widths.values).max() < 1e19)
        found.offset = Numbers.of([negate(sides.take(np.array([m])).to_list()[0])])
        sides, ranged = sides.take(rows), self.ranges.given(m + 1)[:m]
        downwards = ranged & ((kinds == _L) | ((kinds == _E) & (widths.values[:m] < 0)))
        for entries, open_kind, moved in (
            (found.row_lower, _L, downwards),
            (found.row_upper, _G, ranged & ~downwards),
        ):
            entries.add(rows, sides, (kinds != open_kind) & ~moved)
            pairs = zip(sides.take(rows[moved]).to_list(), widths.take(rows[moved]).to_list(), strict=True)
            ends = [add(side, width if (width < 0) == (open_kind == _L) else negate(width)) for side, width in pairs]
            entries.add(rows[moved], Numbers.of(ends))
        return found.program()
