"""Rows and columns as a spreadsheet saves them: any usual separator, quotes, and decimal commas."""

import csv
import re
from dataclasses import dataclass
from itertools import islice

from farkas.errors import InputError, quoted
from farkas.formats.classic.words import Records, Words, is_number

_DECLARED_SEPARATOR = re.compile(r'"?sep=(.)"?[^\S\n]*(?=\n)', re.IGNORECASE)
_COMMENT = re.compile(r"^[#%](?:[^\S\n].*|[#%].*)?$", re.MULTILINE)
_QUOTED = re.compile(r'"[^"]*"')
_CONTENT = re.compile(r"^.*\S.*$", re.MULTILINE)
_DECIMAL_COMMA = re.compile(r"[+-]?\d*,\d+(?:[eE][+-]?\d+)?", re.ASCII)
_MAYBE_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2}[,.]\d{3}")
_GROUPED = re.compile(r"[+-]?\d{1,3}([,.\xa0\u202f]\d{3})+([,.]\d+)?")
_GROUPING_SPACE = re.compile(r"(?<=\d)[\xa0\u202f](?=\d{3})")
_SPACED = re.compile(r"[^\s,]\s+[^\s,]")
_SAMPLE_LINES, _MOST_TITLES = 50, 5


@dataclass(frozen=True)
class Sheet:
    columns: list[Words]
    separator: str | None  # None is any white space
    warnings: tuple[str, ...]

    @property
    def first_row(self) -> list[str]:
        return [column.words[0] for column in self.columns]

    def numbers(self, column: Words) -> Words:
        """With decimal points. 1,234 is refused unless semicolons or its neighbours show which number it is."""
        if _GROUPING_SPACE.search("".join(column.words)):
            column = Words([_GROUPING_SPACE.sub("", word) for word in column.words], column.line_of)
        commas = [k for k, word in enumerate(column.words) if "," in word]
        points = [k for k, word in enumerate(column.words) if "." in word] if commas or self.separator == ";" else []
        if commas and points:
            return _without_grouping(column, max(commas[0], points[0]))
        unusual = points if self.separator == ";" else commas
        if unusual and all(_MAYBE_THOUSANDS.fullmatch(word) for word in self._marked(column.words[unusual[0]])):
            word = column.words[unusual[0]]
            mark = "point" if points else "comma"
            detail = f"the {mark} in {quoted(word)} may mark decimals or thousands; save it with plain commas between "
            raise column.fault(unusual[0], detail + "columns, and decimal points")
        words = column.words
        if commas:
            words = [word.replace(",", ".") if _DECIMAL_COMMA.fullmatch(word) else word for word in words]
        return Words(words, column.line_of)

    def _marked(self, like: str) -> list[str]:
        mark = "," if "," in like else "."
        return [word for column in self.columns for word in column.words if mark in word and looks_numeric(word)]


def _without_grouping(column: Words, mixed_from: int) -> Words:
    """A number with both marks, such as 1.200,5, shows which is which for its column."""
    for group, decimal in (",.", ".,"):
        shape = re.compile(rf"[+-]?(\d+|\d{{1,3}}([{group}]\d{{3}})+)([{decimal}]\d+)?", re.ASCII)
        if all(map(shape.fullmatch, column.words)) and any(group in word and decimal in word for word in column.words):
            return Words([word.replace(group, "").replace(decimal, ".") for word in column.words], column.line_of)
    raise column.fault(mixed_from, "this column has both commas and points; save it without thousands separators")


def looks_numeric(word: str) -> bool:
    return is_number(word.replace(",", ".")) or bool(_GROUPED.fullmatch(word))


def read_sheet(text: str) -> Sheet:
    declared = _DECLARED_SEPARATOR.match(text)
    text = _COMMENT.sub("", text[declared.end() if declared else 0 :])
    separator = declared[1] if declared else _separator(text)
    records = Records()
    if separator is None and '"' not in text:
        for number, line in enumerate(text.split("\n"), 1):
            if words := line.split():
                records.add(words, number)
    else:
        _read_delimited(text, separator or " ", records)
    if not records:
        raise InputError.at_line(1, "there are no rows here")
    # A title above the table has one cell, and no number.
    titles = next((k for k, width in enumerate(records.widths) if width > 1 or looks_numeric(records.words[k])), 0)
    warnings = tuple(f"line {line} was skipped, as a title" for line in records.lines[: min(titles, _MOST_TITLES)])
    del records.words[: len(warnings)], records.widths[: len(warnings)], records.lines[: len(warnings)]
    columns = [each for each in records.columns(f"{records.widths[0]} values", records.widths[0]) if any(each.words)]
    for column in columns:
        if "" in column.words[1:]:
            raise column.fault(column.words.index("", 1), "a cell of this row is empty")
    return Sheet(columns, separator, warnings)


def _read_delimited(text: str, separator: str, records: Records) -> None:
    try:
        rows = csv.reader(_lines(text), delimiter=separator, skipinitialspace=True, strict=True)
    except (TypeError, ValueError):
        raise InputError.at_line(1, f"{quoted(separator)} cannot separate columns") from None
    try:
        for row in rows:
            cells = list(map(str.strip, row))
            while cells and not cells[-1]:
                cells.pop()
            if cells:
                records.add(cells, rows.line_num)
    except csv.Error as error:
        raise InputError.at_line(rows.line_num, f"this row cannot be read as CSV: {error}") from None


def _lines(text: str) -> list[str]:
    return [f"{line.rstrip(' ')}\n" for line in text.split("\n")]


def _separator(text: str) -> str | None:
    """The first that most sampled rows have outside its quotes."""
    lines = [found[0].strip() for found in islice(_CONTENT.finditer(_QUOTED.sub("q", text[:100_000])), _SAMPLE_LINES)]
    for candidate in ";\t|":
        if _in_most(candidate, lines):
            return candidate
    if not _in_most(",", lines):
        return None
    # Rows such as `a b 1,5` have spaces between their columns, and decimal commas.
    spaced = all(
        _SPACED.search(line) and all("," not in word or _DECIMAL_COMMA.fullmatch(word) for word in line.split())
        for line in lines
    )
    return None if spaced else ","


def _in_most(character: str, lines: list[str]) -> bool:
    return 2 * sum(character in line for line in lines) >= max(1, len(lines))
