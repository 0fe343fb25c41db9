"""Reads the CPLEX LP format. docs/formats.md gives our reading where solvers differ."""

import math

from farkas.errors import InputError, quoted
from farkas.formats.conventions import INFINITY_WORDS, lower_bound, unsupported, upper_bound
from farkas.formats.lp_tokens import END, Section, split_sections
from farkas.problems.builder import ProgramBuilder
from farkas.problems.linear import LinearProgram
from farkas.problems.numbers import add, negate, parse_number

_RELATIONS = {
    **dict.fromkeys(("<", "<=", "=<", "≤"), "<="),
    **dict.fromkeys((">", ">=", "=>", "≥"), ">="),
    **dict.fromkeys(("=", "=="), "="),
}
_MIRRORED = {"<=": ">=", ">=": "<=", "=": "="}
_SIGNS = {"+": False, "-": True, "−": True}  # whether it negates
_DIGITS = frozenset("0123456789.")
_PUNCTUATION = frozenset("-+*^<>=:[]≤≥−") | {END}
_NOT_A_NAME = _DIGITS | _PUNCTUATION
_NOT_NAME_WORDS = INFINITY_WORDS | {"nan"}

Terms = list[tuple[str, float]]


def read_lp(text: str) -> LinearProgram:
    sections = split_sections(text)
    reader = _LpReader(ProgramBuilder("max" if sections[0].kind == "max" else "min"))
    for section in sections:
        reader.read(section)
    if sections[-1].kind != "end":
        reader.builder.warn("no end", "the file has no End line; check that it is not cut short")
    return reader.finish()


class _LpReader:
    section: Section
    tokens: list[str]

    def __init__(self, builder: ProgramBuilder) -> None:
        self.builder = builder
        self.at = 0
        self.lower_given: set[int] = set()
        self.upper_given: set[int] = set()
        self.binary: set[int] = set()

    @property
    def line(self) -> int:
        return self.section.line_of(self.at)

    def read(self, section: Section) -> None:
        self.section, self.tokens, self.at = section, section.tokens, 0
        statement = {
            "min": self._objective,
            "max": self._objective,
            "rows": self._row,
            "bounds": self._bound,
            "sos": self._refuse_sos,
            "end": self._after_end,
        }.get(section.kind, self._declaration)
        try:
            while self.tokens[self.at] != END:
                statement()
        except ValueError as error:
            raise InputError.at_line(self.line, str(error)) from None

    def finish(self) -> LinearProgram:
        builder = self.builder
        for name, j in builder.column_index.items():
            if j in self.binary:
                builder.col_lower[j] = max(builder.col_lower[j], 0.0)
                builder.col_upper[j] = min(builder.col_upper[j], 1.0)
            elif builder.col_upper[j] < 0 and j not in self.lower_given:
                message = f"{quoted(name)} has a negative upper bound, and its lower bound stays 0"
                builder.warn("negative upper bound", f"{message}; write -inf <= before it to lift that")
        return builder.build()

    def _objective(self) -> None:
        if [token.lower() for token in self.tokens[:3]] == ["multi", "-", "objectives"]:
            raise ValueError(unsupported("multiple objectives are"))
        self._label()
        terms, self.builder.offset = self._expression()
        if self.tokens[self.at] != END:
            raise self._unexpected("+ or - and a term, or Subject To")
        if math.isinf(self.builder.offset):
            raise ValueError("the objective's constant cannot be infinite")
        for name, value in terms:
            self.builder.add_cost(name, value)

    def _row(self) -> None:
        """[name:] expression relation number, or number relation expression [relation number]."""
        start = self.at
        name = self._label()
        terms, constant = self._expression()
        relation = self._relation()
        if terms or self._number_closes_row():
            limits = [(relation, self._signed_number())]
        else:
            limits = [(_MIRRORED[relation], constant)]
            terms, constant = self._expression()
            if self.tokens[self.at] in _RELATIONS:
                limits.append((self._relation(), self._signed_number()))
        if math.isinf(constant):
            raise ValueError("a constant among the terms cannot be infinite")
        if not self._statement_ends():
            raise self._unexpected("the end of the row, whose right side is one number")
        end, self.at = self.at, start
        lower, upper = self._interval([(side, add(value, negate(constant))) for side, value in limits])
        builder = self.builder
        i = builder.add_row(name, -math.inf if lower is None else lower, math.inf if upper is None else upper)
        for column, value in terms:
            builder.add_entry(i, builder.column(column), value)
        self.at = end

    def _bound(self) -> None:
        """name free, or [number relation] name [relation number]."""
        start = self.at
        limits = []
        if not self._is_name(self.tokens[self.at]):
            value = self._signed_number()
            limits.append((_MIRRORED[self._relation()], value))
        name = self._name()
        if not limits and self.tokens[self.at].lower() == "free":
            self.at += 1
            limits = [(">=", -math.inf), ("<=", math.inf)]
        elif not limits or self.tokens[self.at] in _RELATIONS:
            limits.append((self._relation(), self._signed_number()))
        end, self.at = self.at, start
        j = self._known_column(name)
        lower, upper = self._interval(limits)
        if (lower is not None and j in self.lower_given) or (upper is not None and j in self.upper_given):
            message = f"{quoted(name)} already has that bound; the last one counts"
            self.builder.warn("repeated bound", f"line {self.line}: {message}")
        if lower is not None:
            self.builder.col_lower[j] = lower
            self.lower_given.add(j)
        if upper is not None:
            self.builder.col_upper[j] = upper
            self.upper_given.add(j)
        self.at = end

    def _declaration(self) -> None:
        j = self._known_column(self.tokens[self.at])
        self._name()
        (self.builder.semicontinuous if self.section.kind == "semi" else self.builder.integer).add(j)
        if self.section.kind == "binary":
            self.binary.add(j)

    def _refuse_sos(self) -> None:
        raise ValueError(unsupported("special ordered sets (SOS) are"))

    def _after_end(self) -> None:
        self.builder.warn("appendix", f"line {self.line}: text after End was left out")
        self.at = len(self.tokens) - 1

    def _known_column(self, name: str) -> int:
        if name not in self.builder.column_index:
            message = f"{quoted(name)} is in neither the objective nor a row; check its spelling"
            self.builder.warn("unused column", f"line {self.line}: {message}")
        return self.builder.column(name)

    def _interval(self, limits: list[tuple[str, float]]) -> tuple[float | None, float | None]:
        lowers = [lower_bound(value, self.builder, self.line) for side, value in limits if side != "<="]
        uppers = [upper_bound(value, self.builder, self.line) for side, value in limits if side != ">="]
        if len(lowers) > 1 or len(uppers) > 1:
            raise ValueError("two relations must point the same way, as in 1 <= x <= 5")
        return lowers[0] if lowers else None, uppers[0] if uppers else None

    def _expression(self) -> tuple[Terms, float]:
        """Terms joined by signs, and the sum of the constants among them."""
        terms: Terms = []
        tokens, constant, start = self.tokens, 0.0, self.at
        while True:
            token = tokens[self.at]
            if token not in _SIGNS and (self.at > start or token[:1] in _PUNCTUATION):
                return terms, constant
            negative = self._signs()
            if self._is_name(tokens[self.at]):
                terms.append((self._name(), -1.0 if negative else 1.0))
                continue
            value = self._number(negative)
            if tokens[self.at] == "*":
                self.at += 1
                terms.append((self._name(), value))
            elif self._is_name(tokens[self.at]) and tokens[self.at + 1] != ":":
                terms.append((self._name(), value))
            else:
                constant = add(constant, value)
                continue
            if math.isinf(value):
                raise ValueError("a coefficient cannot be infinite")

    def _label(self) -> str | None:
        """A row's name, which unlike a variable's may hold signs or begin with a digit."""
        colon = self._label_end()
        if colon is None:
            return None
        name, self.at = "".join(self.tokens[self.at : colon]), colon + 1
        return name or None

    def _label_end(self) -> int | None:
        if self.tokens[self.at + 1 : self.at + 2] == [":"] and self.tokens[self.at] not in _SIGNS:
            return self.at + 1
        line, previous = self.line, ":"
        for k in range(self.at, len(self.tokens)):
            token = self.tokens[k]
            if token == ":":
                return k
            two_words = self._is_name(token) and self._is_name(previous)
            if token in _RELATIONS or two_words or self.section.line_of(k) != line or self.tokens[self.at] in _SIGNS:
                break
            previous = token
        return None

    def _number_closes_row(self) -> bool:
        """After a left side with no variables: is the right side a bare number too?"""
        start = self.at
        self._signs()
        closes = not self._is_name(self.tokens[self.at]) and self.tokens[self.at] != END
        if closes:
            self.at += 1
            closes = self._statement_ends()
        self.at = start
        return closes

    def _statement_ends(self) -> bool:
        token = self.tokens[self.at]
        if token == END or self.line != self.section.line_of(self.at - 1):
            return True
        return self.tokens[self.at + 1] == ":"

    def _signs(self) -> bool:
        negative = False
        while self.tokens[self.at] in _SIGNS:
            negative ^= _SIGNS[self.tokens[self.at]]
            self.at += 1
        return negative

    def _signed_number(self) -> float:
        return self._number(self._signs())

    def _number(self, negative: bool) -> float:
        token = self.tokens[self.at]
        if token[:1] in _DIGITS:
            value = parse_number(token)
        elif token.lower() in INFINITY_WORDS:
            value = math.inf
        else:
            raise self._unexpected("a number")
        self.at += 1
        return negate(value) if negative else value

    @staticmethod
    def _is_name(token: str) -> bool:
        return token[:1] not in _NOT_A_NAME and token.lower() not in _NOT_NAME_WORDS

    def _name(self) -> str:
        token = self.tokens[self.at]
        if not self._is_name(token):
            raise self._unexpected("the name of a variable")
        self.at += 1
        return token

    def _relation(self) -> str:
        if self.tokens[self.at] not in _RELATIONS:
            raise self._unexpected("+, -, <=, >= or =")
        self.at += 1
        return _RELATIONS[self.tokens[self.at - 1]]

    def _unexpected(self, expected: str) -> ValueError:
        token = self.tokens[self.at]
        if token in ("[", "^", "*"):
            return ValueError(unsupported("quadratic terms are"))
        if token in ("->", "<->", "<-"):
            return ValueError(unsupported("indicator constraints are"))
        if token == "::":
            return ValueError(unsupported("special ordered sets (SOS) are"))
        return ValueError(f"expected {expected}, found {quoted(token) if token != END else 'the end of the section'}")
