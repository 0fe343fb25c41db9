"""The quick reader of LP files as programs write them, with a space between any two words."""

import re
from itertools import pairwise

import numpy as np

from farkas.arrays import Indices
from farkas.formats.lp_tokens import ANY_KEYWORD
from farkas.formats.quick import require
from farkas.formats.quick.collected import Collected, scattered
from farkas.formats.quick.name_index import NameIndex
from farkas.formats.quick.words import Words, chunks
from farkas.problems.linear import LinearProgram
from farkas.problems.numbers import Numbers
from farkas.problems.texts import Texts

_HEADER = re.compile(rf"\n(?=[a-z])(?:{ANY_KEYWORD})[ \t]*(?=\n)", re.IGNORECASE)
_ORDER = re.compile(r"(min|max) rows (bounds )?((integer|binary|semi) )*end")
_COMMENT = re.compile(r"\\(?:\*[^\\\n]*\*\\[ \t]*|(?!\*).*)(?=\n)")
_ROW_END = re.compile(r"= [^\n]*\n")
_NAMES = re.compile(r"(?:[A-Za-z_](?:[\w.,#]++|\([\w.,]*\)|\[[\w.,]*\])*+\n)*+")
_RESERVED = re.compile(rf"\n(?=[a-z])(?:{ANY_KEYWORD}|inf|infinity|nan|free|subject|such|lazy|user)\n", re.IGNORECASE)
_AT_MOST, _AT_LEAST, _EQUAL = range(3)
_RELATIONS = NameIndex(("<=", ">=", "="))

_NAME, _NUMBER, _SIGNED, _SIGN, _RELATION, _LABEL, _SIDE = range(7)
_BY_FIRST_CHARACTER = np.zeros(128, dtype=np.int8)
for _characters, _kind in ((b"0123456789.", _NUMBER), (b"+-", _SIGNED), (b"<>=", _RELATION)):
    _BY_FIRST_CHARACTER[list(_characters)] = _kind
_IS_NUMBER = np.isin(range(7), (_NUMBER, _SIGNED))
_MAY_FOLLOW = np.zeros((7, 7), dtype=np.bool_)
for _kind, _followers in {
    _SIDE: (_LABEL, _SIGN, _SIGNED, _NUMBER, _NAME),
    _LABEL: (_SIGN, _SIGNED, _NUMBER, _NAME),
    _SIGN: (_NUMBER, _NAME),
    _NUMBER: (_NAME,),
    _SIGNED: (_NAME,),
    _NAME: (_SIGN, _SIGNED, _RELATION),
    _RELATION: (_SIDE,),
}.items():
    _MAY_FOLLOW[_kind, _followers] = True


def read_plain_lp(text: str) -> LinearProgram:
    """Raises NotPlain."""
    require(text.isascii())
    found, binary = _collect(_COMMENT.sub("", f"\n{text}\n"))
    require(len(set(found.row_names)) == len(found.row_names))
    program = found.program()
    names = "\n".join(("", *(program.col_names or ()), ""))
    require(not _RESERVED.search(names) and _NAMES.fullmatch(names[1:] + "\n".join((*found.row_names, ""))))
    require(not len(binary) or not program.written.keys() & {"col_lower", "col_upper"})
    program.col_lower[binary] = program.col_lower[binary].clip(min=0)
    program.col_upper[binary] = program.col_upper[binary].clip(max=1)
    return program


def _collect(text: str) -> tuple[Collected, Indices]:
    """With the binary columns."""
    headers = list(_HEADER.finditer(text))
    found = Collected()
    binaries = [np.empty(0, np.int64)]
    require(_ORDER.fullmatch(" ".join(str(header.lastgroup) for header in headers)))
    require(all(header[0].count("\n") == 1 for header in headers))
    require(not text[: headers[0].start()].strip() and not text[headers[-1].end() :].strip())
    found.sense = "max" if headers[0].lastgroup == "max" else "min"
    _take_objective(Words(text[headers[0].end() : headers[1].start()]), found)
    for header, following in pairwise(headers[1:]):
        kind, span = header.lastgroup, (header.end(), following.start())
        for words in chunks(text, *span, _ROW_END) if kind == "rows" else chunks(text, *span):
            if kind in ("rows", "bounds"):
                (_take_rows if kind == "rows" else _take_bounds)(words, found)
                continue
            require(kind != "semi" or not len(words))
            found.integer.add(columns := words.found_in(found.columns, slice(None)), 1.0)
            if kind == "binary":
                binaries.append(columns)
    return found, np.concatenate(binaries)


def _kinds(words: Words) -> Indices:
    """With one more before the first word, as if a row had just ended."""
    kinds = _BY_FIRST_CHARACTER[words.characters[words.begins]]
    kinds[(kinds == _SIGNED) & (words.ends - words.begins == 1)] = _SIGN
    kinds[words.characters[words.ends - 1] == ord(":")] = _LABEL
    kinds[1:][(kinds[:-1] == _RELATION) & _IS_NUMBER.take(kinds[1:])] = _SIDE
    padded = np.append(_SIDE, kinds)
    require(_MAY_FOLLOW[padded[:-1], padded[1:]].all())
    return padded


def _terms(words: Words, kinds: Indices, found: Collected) -> tuple[Indices, Indices, Numbers]:
    """Each one's place, column and coefficient."""
    places = np.flatnonzero(kinds == _NAME) - 1
    has_number = _IS_NUMBER.take(kinds[places])
    numbered, signs = np.flatnonzero(has_number), places - 1 - has_number
    is_negated = (kinds[signs + 1] == _SIGN) & (words.characters[words.begins[signs]] == ord("-"))
    numbers = scattered([words.numbers(places[numbered] - 1)], numbered, len(places), 1.0)
    if isinstance(texts := numbers.written, Texts) and is_negated.any():
        texts = Texts(np.where(is_negated & (texts.array != b""), np.strings.add(b"-", texts.array), texts.array))
    coefficients = Numbers(np.where(is_negated, 0.0 - numbers.values, numbers.values), texts)
    return places, words.entered_in(found.columns, places), coefficients


def _take_objective(words: Words, found: Collected) -> None:
    kinds = _kinds(words)
    require(kinds[-1] in (_NAME, _LABEL, _SIDE) and not (kinds == _RELATION).any())
    require(kinds[1:2].tolist() != [_LABEL] or _NAMES.fullmatch(f"{words.at(slice(1))[0].decode()[:-1]}\n"))
    found.c.add(*_terms(words, kinds, found)[1:])


def _take_rows(words: Words, found: Collected) -> None:
    kinds, first = _kinds(words), len(found.row_names)
    sides = np.flatnonzero(kinds[1:] == _SIDE)
    follows_break = np.zeros(len(words) + 1, dtype=np.bool_)
    follows_break[words.firsts] = follows_break[-1] = True
    require(kinds[-1] == _SIDE and follows_break[sides + 1].all())
    places, columns, coefficients = _terms(words, kinds, found)
    found.A.add(first + np.searchsorted(sides, places), columns, coefficients)
    heads, rows = np.append(0, sides + 1)[:-1], first + np.arange(len(sides))
    labels = enumerate(map(bytes.decode, words.at(heads).tolist()), first + 1)
    found.row_names += [word[:-1] if word[-1] == ":" else f"c{i}" for i, word in labels]
    relations = words.found_in(_RELATIONS, sides - 1)
    numbers = words.numbers(sides, are_bounds=True)
    require(np.isfinite(numbers.values).all())
    found.row_lower.add(rows, numbers, relations != _AT_MOST)
    found.row_upper.add(rows, numbers, relations != _AT_LEAST)


def _take_bounds(words: Words, found: Collected) -> None:
    """Each line is `x free`, `x ≤ 1`, `0 ≤ x` or `0 ≤ x ≤ 1`."""
    firsts, widths = words.firsts, words.widths
    leads_with_number = _BY_FIRST_CHARACTER[words.characters[words.begins[firsts]]] != _NAME
    free, mirrored = firsts[widths == 2], firsts[leads_with_number]
    require(np.where(leads_with_number, np.isin(widths, (3, 5)), np.isin(widths, (2, 3))).all())
    require({word.lower() for word in set(words.at(free + 1).tolist())} <= {b"free"})
    found.col_lower.add(columns := words.found_in(found.columns, free), -np.inf)
    found.col_upper.add(columns, np.inf)
    direct = np.append(firsts[~leads_with_number & (widths == 3)], firsts[widths == 5] + 2)
    for names, values, below, above in (
        (direct, direct + 2, _AT_LEAST, _AT_MOST),
        (mirrored + 2, mirrored, _AT_MOST, _AT_LEAST),
    ):
        columns = words.found_in(found.columns, names)
        numbers = words.numbers(values, are_bounds=True)
        relations = words.found_in(_RELATIONS, (names + values) // 2)
        found.col_lower.add(columns, numbers, relations != above)
        found.col_upper.add(columns, numbers, relations != below)
