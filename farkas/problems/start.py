"""The `start` option: a solution or a basis, in the form in which a result gives them."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, TypeVar

import numpy as np

from farkas.errors import BadEntry, quoted, suggestion
from farkas.problems.basis import PLACES, Basis
from farkas.problems.fields import NumberList, StrictModel, Terms
from farkas.problems.linear import LinearProgram, Start

Entry = TypeVar("Entry")


class StartingPoint(StrictModel):
    """A result's `solution` can be sent as it is; its values and its basis are what counts."""

    values: Terms | None = None
    """A variable that is left out is as near to 0 as its bounds allow."""
    x: NumberList | None = None
    basis: Basis | None = None
    duals: Any = None
    reduced_costs: Any = None
    activities: Any = None
    slacks: Any = None

    def resolve(self, program: LinearProgram, of_another_model: bool) -> Start:
        """Raises BadEntry. What another model has, and this one does not, is passed over."""
        columns, rows = _Places(program.col_name, program.columns), _Places(program.row_name, program.rows)
        if (self.values is None and self.x is None and self.basis is None) or None not in (self.values, self.x):
            raise BadEntry("give a basis, or a solution as either values or x")
        x = basis = None
        given = self.values if self.x is None else self.x.values.tolist()
        if given is not None:
            x = np.clip(0.0, program.col_lower, program.col_upper) * ~program.semicontinuous
            for j, value in columns.match(given, of_another_model, "values" if self.x is None else "x"):
                x[j] = value
        if self.basis is not None:
            left_out = np.array([PLACES.index("lower"), PLACES.index("basic")], np.int8)
            basis = np.repeat(left_out, (program.columns, program.rows))
            for j, place in columns.match(self.basis.variables, of_another_model, "basis", "variables"):
                basis[j] = PLACES.index(place)
            for i, place in rows.match(self.basis.rows, of_another_model, "basis", "rows"):
                basis[program.columns + i] = PLACES.index(place)
        if of_another_model and program.columns and not columns.matched:
            raise BadEntry("that job's problem has no variable in common with this one")
        return Start(x, basis)


class _Places:
    def __init__(self, name: Callable[[int], str], count: int) -> None:
        self.name, self.count, self.matched = name, count, 0

    def match(self, given: Mapping[str, Entry] | Sequence[Entry], lenient: bool, *path: str) -> list[tuple[int, Entry]]:
        if isinstance(given, Sequence):
            if len(given) != self.count and not lenient:
                raise BadEntry(f"this has {len(given)} entries, but the problem has {self.count}", *path)
            found = list(enumerate(given[: self.count]))
        else:
            found = self._by_name(given, lenient, path)
        self.matched += len(found)
        return found

    def _by_name(self, given: Mapping[str, Entry], lenient: bool, path: Sequence[str]) -> list[tuple[int, Entry]]:
        # Sparse output keys the rows of a problem without names by position.
        positions = {key: int(key) for key in given if key.isascii() and key.isdigit() and len(key) < 12}
        index = {key: k for key, k in positions.items() if k < self.count and self.name(k)[1:] == key}
        if len(index) < len(given):
            index |= {self.name(k): k for k in range(self.count)}
        for key in () if lenient else given.keys() - index.keys():
            raise BadEntry(f"the problem has no {quoted(key)}{suggestion(key, index)}", *path, key)
        return [(index[key], entry) for key, entry in given.items() if key in index]
