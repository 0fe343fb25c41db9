"""Splits CPLEX LP text into sections of tokens that remember their lines."""

import re
from bisect import bisect_right

from farkas.errors import InputError, quoted
from farkas.formats.conventions import unsupported

END = ""  # the token after a section's last

_KEYWORDS = {
    "min": r"minimi[sz]e|minimum|min",
    "max": r"maximi[sz]e|maximum|max",
    "rows": r"(?:subject\s*to|such\s+that|lazy\s+constraints|user\s+cuts)(?:\s*:)?|s\.t\.:?|st\.?",
    "bounds": r"bounds?",
    "refused": r"general\s+constraints|genconstrs?|pwlobj|pwl",
    "integer": r"generals?|gen|integers?|int",
    "binary": r"binary|binaries|bin",
    "semi": r"semi-continuous|semi\s+continuous|semis?",
    "sos": r"sos[12]?",
    "end": r"end",
}
ANY_KEYWORD = "|".join(f"(?P<{kind}>{words})" for kind, words in _KEYWORDS.items())
_HEADER = re.compile(rf"\s*(?:{ANY_KEYWORD})(?!\S)", re.IGNORECASE)
# What follows a keyword shows when it is really the name of a variable or a row.
_GOES_ON_AS_NAME = re.compile(r"\s*(?:[:<>=]|free\s*$)", re.IGNORECASE)
_GOES_ON_AS_TERM = re.compile(r"\s*[-+]")
_BLOCK_COMMENT = re.compile(r"^[^\\\n]*(\\\*(?:(?!\*\\|\\\*).)*\*\\)", re.DOTALL | re.MULTILINE)
_TOKEN = re.compile(
    r"""
    [^-+*^<>=:\[\]\s0-9.≤≥−] (?: [^-+*^<>=:\[\](\s≤≥−]+ | \[[^\]\s<>=]*\] | \([^)\s<>=]*\) | \( )*  # x, x[1,-2]
    | [0-9]+/[0-9]+
    | (?:[0-9]+(?:,[0-9]+)*\.?[0-9]*|\.[0-9]+) (?:[eE][-+]?[0-9]+)? [0-9.]*
    | <-> | <-(?![0-9.]|\s*(?i:inf)) | -> | <= | >= | =< | => | == | ::
    | \S
    """,
    re.VERBOSE,
)


class Section:
    def __init__(self, kind: str, line: int) -> None:
        self.kind = kind
        self.first_line = line
        self.tokens: list[str] = []
        self.line_starts: list[int] = []  # for each line from the first, the position of its first token

    def line_of(self, position: int) -> int:
        last = max(len(self.tokens) - 2, 0)
        return self.first_line + bisect_right(self.line_starts, min(position, last)) - 1


def split_sections(text: str) -> list[Section]:
    """The first section is the objective, of kind min or max. Each section's tokens close with END."""
    if "\\*" in text:
        text = _BLOCK_COMMENT.sub(_blank_comment, text)
    sections: list[Section] = []
    for number, line in enumerate(text.split("\n"), 1):
        if "\\" in line:
            line = line[: line.index("\\")]
        header = _HEADER.match(line)
        if header and _opens_section(header, line, sections):
            if header.lastgroup == "refused":
                raise InputError.at_line(number, unsupported(f"the section {quoted(header[0].strip())} is"))
            sections.append(Section(str(header.lastgroup), number))
            line = line[header.end() :]
        if sections:
            section = sections[-1]
            section.line_starts.append(len(section.tokens))
            section.tokens += _TOKEN.findall(line)
        elif line.strip() and line.split()[0].lower() != "problem":
            hint = "; lp_solve's format, with max: or min:, is a different one" if ":" in line else ""
            raise InputError.at_line(number, f"expected Minimize or Maximize, found {quoted(line.strip())}{hint}")
    if not sections:
        raise InputError.at_line(1, "expected Minimize or Maximize, but the file holds only comments")
    for section in sections:
        section.tokens.append(END)
    return sections


def _blank_comment(match: re.Match[str]) -> str:
    return match[0][: match.start(1) - match.start()] + " " + "\n" * match[1].count("\n")


def _opens_section(header: re.Match[str], line: str, sections: list[Section]) -> bool:
    kind = header.lastgroup
    if kind in ("min", "max") or not sections:
        return kind in ("min", "max") and not sections
    if _GOES_ON_AS_NAME.match(line, header.end()):
        return False
    if sections[-1].tokens[-1:] in (["+"], ["-"], [":"]) and line[0].isspace():
        return False
    if _GOES_ON_AS_TERM.match(line, header.end()):
        return kind == "rows" and len(sections) == 1
    return kind != "end" or not line[header.end() :].strip()
