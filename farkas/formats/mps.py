"""Reads MPS, free and fixed. docs/formats.md gives our reading where solvers differ."""

import math
from collections.abc import Callable

from farkas.errors import InputError, quoted, suggestion
from farkas.formats.conventions import lower_bound, parse_bound, unsupported, upper_bound
from farkas.problems.builder import ProgramBuilder
from farkas.problems.linear import LinearProgram
from farkas.problems.numbers import add, negate, parse_number

_UNSUPPORTED = {
    **dict.fromkeys(("QUADOBJ", "QMATRIX", "QSECTION"), "a quadratic objective is"),
    "QCMATRIX": "quadratic constraints are",
    "CSECTION": "conic constraints are",
    **dict.fromkeys(("SOS", "SETS"), "special ordered sets (SOS) are"),
    "INDICATORS": "indicator constraints are",
    "GENCONS": "general constraints are",
    "PWLOBJ": "a piecewise-linear objective is",
}
_ROW_SECTIONS = ("ROWS", "LAZYCONS", "USERCUTS")
_ONE_VALUE_SECTIONS = ("OBJSENSE", "OBJSENS", "OBJNAME")
_SECTIONS = {"NAME", "COLUMNS", "RHS", "RANGES", "BOUNDS", "ENDATA", *_ROW_SECTIONS, *_ONE_VALUE_SECTIONS}
_KEYWORDS = _SECTIONS | _UNSUPPORTED.keys()
_BOUNDS_WITH_VALUE = ("UP", "LO", "FX", "LI", "UI")
_BOUNDS_WITHOUT_VALUE = ("FR", "MI", "PL", "BV", "SC", "SI")
_FIXED_FIELDS = (slice(1, 3), slice(4, 12), slice(14, 22), slice(24, 39), slice(39, 47), slice(49, None))
_FIXED_GAPS = (slice(0, 1), slice(3, 4), slice(12, 14), slice(22, 24), slice(47, 49))
_OBJECTIVE, _SPARE_OBJECTIVE = -1, -2


def read_mps(text: str) -> LinearProgram:
    """Free format is tried first; only names with spaces and blank fields need the fixed columns."""
    lines = text.split("\n")
    try:
        return _MpsReader(fixed=False).read(lines)
    except InputError as as_free:
        try:
            return _MpsReader(fixed=True).read(lines)
        except InputError as as_fixed:
            raise max(as_free, as_fixed, key=lambda error: error.faults[0].line or 0) from None


class _MpsReader:
    def __init__(self, fixed: bool) -> None:
        self.fixed = fixed
        self.builder = ProgramBuilder()
        self.line = 0
        self.section = ""
        self.objective_name: str | None = None
        self.rows: dict[str, int] = {}
        self.row_kinds: list[str] = []
        self.sides: dict[str, dict[int, tuple[float, int]]] = {"RHS": {}, "RANGES": {}}  # row: (value, line)
        self.first_sets: dict[str, str] = {}
        self.column_name = ""
        self.in_integer_block = False
        self.lower_given: set[int] = set()
        self.upper_given: set[int] = set()

    def read(self, lines: list[str]) -> LinearProgram:
        take: Callable[[list[str]], None] = self._outside_sections
        try:
            for self.line, text in enumerate(lines, 1):
                fields = text.split()
                if not fields:
                    continue
                if text[0] == "*" or (fields[0][0] == "*" and self._is_indented_comment(fields)):
                    self._comment(text)
                elif (text[0] != " " or len(fields) < 3) and self._is_header(text, fields):
                    if fields[0].upper() == "ENDATA":
                        return self._finish(lines)
                    take = self._open_section(fields)
                elif self.fixed and self.section not in _ONE_VALUE_SECTIONS:
                    take(self._fixed_fields(text))
                else:
                    take(self._without_remark(fields) if "$" in text else fields)
            raise ValueError("the file ends without ENDATA; it may be cut short")
        except ValueError as error:
            raise InputError.at_line(self.line, str(error)) from None

    def _is_indented_comment(self, fields: list[str]) -> bool:
        """Names may begin with an asterisk, so a line is data if it goes on with a row."""
        return len(fields) < 2 or not (fields[0] in self.rows or fields[1] in self.rows or "MARKER" in fields[1])

    def _comment(self, text: str) -> None:
        if text.upper().startswith("*SENSE:MAX"):
            cure = "add an OBJSENSE section with MAX to maximize"
            self.builder.warn("sense", f"line {self.line}: the comment *SENSE:Maximize has no effect; {cure}")

    def _is_header(self, text: str, fields: list[str]) -> bool:
        keyword = fields[0].upper().rstrip(":")
        if keyword not in _KEYWORDS:
            return False
        if len(fields) == 1 or not self.section or keyword in _ONE_VALUE_SECTIONS:
            return True
        # A column or a set may be named like a section, and free format need not indent it.
        return not text[0].isspace() and len(fields) == 2

    def _open_section(self, fields: list[str]) -> Callable[[list[str]], None]:
        self.section = fields[0].upper().rstrip(":")
        if self.section in _UNSUPPORTED:
            return self._refuse_content
        if self.section in _ONE_VALUE_SECTIONS:
            take = self._objective_name if self.section == "OBJNAME" else self._sense
            if len(fields) > 1:
                take(fields[1:])
            return take
        if self.section in _ROW_SECTIONS:
            return self._row
        handlers = {"COLUMNS": self._column, "RHS": self._side, "RANGES": self._side, "BOUNDS": self._bound}
        return handlers.get(self.section, self._outside_sections)

    def _fixed_fields(self, text: str) -> list[str]:
        text = text[:72]  # the rest of a punched card was its serial number
        for start in (14, 39):
            if text[start : start + 1] == "$":
                text = text[:start]
        if "'MARKER'" in text:
            return ["", *text[text.index("'MARKER'") :].split()]
        if any(text[gap].strip() for gap in _FIXED_GAPS):
            raise ValueError("this file has names with spaces, so it needs the fixed columns 2, 5, 15, 25, 40 and 50")
        fields = [text[span].strip() for span in _FIXED_FIELDS]
        while fields and not fields[-1]:
            fields.pop()
        return fields if self.section in (*_ROW_SECTIONS, "BOUNDS") else fields[1:]

    def _without_remark(self, fields: list[str]) -> list[str]:
        """A $ after the data starts a remark, unless it starts a name."""
        for k in range(2, len(fields)):
            if fields[k][0] == "$" and fields[k] not in self.rows and fields[k] not in self.builder.column_index:
                return fields[:k]
        return fields

    def _outside_sections(self, fields: list[str]) -> None:
        if self.section != "NAME" or len(fields) > 1:
            raise ValueError(f"expected a section such as ROWS, found {quoted(' '.join(fields))}")

    def _refuse_content(self, fields: list[str]) -> None:
        raise ValueError(f"{self.section}: {unsupported(_UNSUPPORTED[self.section])}")

    def _sense(self, fields: list[str]) -> None:
        word = fields[0].upper()
        if len(fields) > 1 or word not in ("MAX", "MAXIMIZE", "MAXIMISE", "MIN", "MINIMIZE", "MINIMISE"):
            raise ValueError(f"OBJSENSE takes MAX or MIN, not {quoted(' '.join(fields))}")
        self.builder.sense = "max" if word.startswith("MAX") else "min"

    def _objective_name(self, fields: list[str]) -> None:
        if self.rows:
            raise ValueError("OBJNAME must come before ROWS")
        self.objective_name = " ".join(fields)

    def _row(self, fields: list[str]) -> None:
        if len(fields) != 2 or fields[0].upper() not in ("N", "L", "G", "E"):
            raise self._unexpected(fields, "a row type (N, L, G or E) and a name")
        kind, name = fields[0].upper(), fields[1]
        if name in self.rows:
            raise ValueError(f"there is already a row named {quoted(name)}; give each row its own name")
        if kind != "N":
            self.rows[name] = self.builder.add_row(name)
            self.row_kinds.append(kind)
        elif self.objective_name in (None, name):
            self.objective_name = name
            self.rows[name] = _OBJECTIVE
        else:
            self.rows[name] = _SPARE_OBJECTIVE
            message = f"the objective is {quoted(self.objective_name)}; the N row {quoted(name)} was left out"
            self.builder.warn("spare objective", f"line {self.line}: {message}")

    def _column(self, fields: list[str]) -> None:
        builder, count = self.builder, len(fields)
        if count > 1 and fields[1] not in self.rows and self._marker(fields):
            return
        if count != 3 and count != 5:
            raise self._unexpected(fields, "a column name, then one or two pairs of row name and number")
        if fields[0]:
            self.column_name = fields[0]
        elif not self.column_name:
            raise ValueError("the first entry has no column name")
        j = builder.column(self.column_name)
        if self.in_integer_block:
            builder.integer.add(j)
        for k in range(1, count, 2):
            i, value = self._row_named(fields[k]), parse_number(fields[k + 1])
            if i >= 0:
                builder.add_entry(i, j, value)
            elif i == _OBJECTIVE:
                builder.add_cost(self.column_name, value)

    def _marker(self, fields: list[str]) -> bool:
        words = [field.strip("'\"").upper() for field in fields]
        if "MARKER" not in words[1:] and words[-1] not in ("INTORG", "INTEND"):
            return False
        if words[-1] in ("SOSORG", "SOSEND"):
            raise ValueError(unsupported(_UNSUPPORTED["SOS"]))
        if words[-1] not in ("INTORG", "INTEND"):
            raise ValueError(f"a MARKER takes 'INTORG' or 'INTEND', not {quoted(fields[-1])}")
        self.in_integer_block = words[-1] == "INTORG"
        return True

    def _side(self, fields: list[str]) -> None:
        if not 2 <= len(fields) <= 5:
            raise self._unexpected(fields, "a set name, then one or two pairs of row name and number")
        named = len(fields) % 2
        pairs = [(self._row_named(fields[k]), parse_bound(fields[k + 1])) for k in range(named, len(fields), 2)]
        if not self._in_first_set(fields[0] if named else ""):
            return
        values = self.sides[self.section]
        for i, value in pairs:
            if i in values and i != _SPARE_OBJECTIVE:
                message = f"a row has several {self.section} entries; the last one counts"
                self.builder.warn("repeated side", f"line {self.line}: {message}")
            values[i] = (value, self.line)

    def _bound(self, fields: list[str]) -> None:
        kind, rest, columns = fields[0].upper(), fields[1:], self.builder.column_index
        if kind not in (*_BOUNDS_WITH_VALUE, *_BOUNDS_WITHOUT_VALUE) or not 1 <= len(rest) <= 3:
            kinds = ", ".join((*_BOUNDS_WITH_VALUE, *_BOUNDS_WITHOUT_VALUE))
            raise self._unexpected(fields, f"a bound type ({kinds}), a set name, a column name and a number")
        begins_with_column = len(rest) == 2 and rest[0] in columns
        if len(rest) == 1 or (begins_with_column and (kind in _BOUNDS_WITH_VALUE or rest[1] not in columns)):
            rest = ["", *rest]
        if len(rest) == 2 and kind in _BOUNDS_WITH_VALUE:
            raise ValueError(f"a bound of type {kind} needs a column of COLUMNS and a number")
        if rest[1] not in columns:
            raise ValueError(f"column {quoted(rest[1])} is not in COLUMNS{suggestion(rest[1], columns)}")
        value = parse_bound(rest[2]) if len(rest) == 3 else math.inf
        if self._in_first_set(rest[0]):
            self._apply_bound(kind, columns[rest[1]], value)

    def _apply_bound(self, kind: str, j: int, value: float) -> None:
        builder = self.builder
        if kind in ("SC", "SI"):
            builder.semicontinuous.add(j)
            value = value or math.inf
        if kind in ("BV", "LI", "UI", "SI"):
            builder.integer.add(j)
        lower = {"LO": value, "LI": value, "FX": value, "FR": -math.inf, "MI": -math.inf, "BV": 0.0}.get(kind)
        upper = None if kind in ("LO", "LI", "MI") else {"FR": math.inf, "PL": math.inf, "BV": 1.0}.get(kind, value)
        if (lower is not None and j in self.lower_given) or (upper is not None and j in self.upper_given):
            builder.warn("repeated bound", f"line {self.line}: this column already has that bound; the last one counts")
        if lower is not None:
            builder.col_lower[j] = lower_bound(lower, builder, self.line)
            self.lower_given.add(j)
        if upper is not None:
            builder.col_upper[j] = upper_bound(upper, builder, self.line)
            self.upper_given.add(j)

    def _in_first_set(self, name: str) -> bool:
        if not name or name == self.first_sets.setdefault(self.section, name):
            return True
        first = quoted(self.first_sets[self.section])
        message = f"only the first {self.section} set, {first}, is used; this entry of {quoted(name)} was left out"
        self.builder.warn(f"spare {self.section}", f"line {self.line}: {message}")
        return False

    def _row_named(self, name: str) -> int:
        try:
            return self.rows[name]
        except KeyError:
            raise ValueError(f"row {quoted(name)} is not in ROWS{suggestion(name, self.rows)}") from None

    def _unexpected(self, fields: list[str], expected: str) -> ValueError:
        if len(fields) == 1:
            return ValueError(f"{quoted(fields[0])} is not a section of MPS{suggestion(fields[0].upper(), _SECTIONS)}")
        return ValueError(f"expected {expected}; found {quoted(' '.join(fields))}")

    def _finish(self, lines: list[str]) -> LinearProgram:
        self._refuse_appendix(lines)
        if self.objective_name is not None and self.rows.get(self.objective_name) != _OBJECTIVE:
            raise ValueError(f"OBJNAME names {quoted(self.objective_name)}, which is not an N row")
        if _OBJECTIVE in self.sides["RHS"]:
            constant, self.line = self.sides["RHS"][_OBJECTIVE]
            if math.isinf(constant):
                raise ValueError("the objective's constant cannot be infinite")
            self.builder.offset = negate(constant)
        for i, kind in enumerate(self.row_kinds):
            self._bound_row(i, kind)
        self._default_bounds()
        return self.builder.build()

    def _refuse_appendix(self, lines: list[str]) -> None:
        """Some writers put the quadratic part after ENDATA, as a second model."""
        for number, text in enumerate(lines[self.line :], self.line + 1):
            if (keyword := text.strip().upper()) in _UNSUPPORTED:
                raise InputError.at_line(number, f"{keyword}: {unsupported(_UNSUPPORTED[keyword])}")
            if keyword and not keyword.startswith("*"):
                self.builder.warn("appendix", f"line {number}: text after ENDATA was left out")

    def _bound_row(self, i: int, kind: str) -> None:
        side, self.line = self.sides["RHS"].get(i, (0.0, self.line))
        lower = -math.inf if kind == "L" else side
        upper = math.inf if kind == "G" else side
        if i in self.sides["RANGES"] and math.isfinite(side):
            width, self.line = self.sides["RANGES"][i]
            size = negate(width) if width < 0 else width
            if kind == "L" or (kind == "E" and width < 0):
                lower = add(side, negate(size))
            else:
                upper = add(side, size)
        self.builder.row_lower[i] = lower_bound(lower, self.builder, self.line)
        self.builder.row_upper[i] = upper_bound(upper, self.builder, self.line)

    def _default_bounds(self) -> None:
        builder, names = self.builder, list(self.builder.column_index)
        for j in sorted(builder.integer - self.lower_given - self.upper_given):
            builder.col_upper[j] = 1.0
            message = f"integer column {quoted(names[j])} has no bounds, and was read as binary"
            builder.warn("implicit binary", f"{message}; a PL bound lifts the limit")
        for j in sorted(self.upper_given - self.lower_given):
            if builder.col_upper[j] < 0:
                builder.col_lower[j] = -math.inf
                message = f"column {quoted(names[j])} has a negative upper bound and no lower bound"
                builder.warn("negative upper bound", f"{message}; the lower bound was read as -infinity, not 0")
