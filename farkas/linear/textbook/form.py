"""What the two textbook forms have in common.

Both keep a set of *tight* quantities at 0, which fixes a vertex, and watch the *loose* ones stay nonnegative. Each
quantity is the slack of a halfspace, or a helper; its *label* is its place in the order that Bland's rule uses.
"""

from abc import ABC, abstractmethod
from typing import Any

import numpy as np

from farkas.arrays import Indices, Scalars
from farkas.linear.forms.halfspaces import Halfspaces
from farkas.problems.rational import ONE, ZERO

ARTIFICIAL = -1  # the label of the first phase's variable; it indexes the last entry of `names`
_CANCELLATION = 1e-11  # of the terms of a difference, below which it is 0


class Form(ABC):
    tight: Indices  # labels
    loose: Indices
    names: list[str]  # per label
    halfspace_of: Indices  # per label

    def __init__(self, halfspaces: Halfspaces, exact: bool) -> None:
        self.halfspaces, self.program, self.exact = halfspaces, halfspaces.program, exact
        self.zero: Any = ZERO if exact else 0.0
        self.one: Any = ONE if exact else 1.0
        self.A, self.b = halfspaces.dense(exact)
        self.c: Scalars = -int(self.program.sign) * (self.program.exact.c if exact else self.program.c)
        self.anchors = halfspaces.anchors()

    @abstractmethod
    def slacks(self) -> Scalars:
        """Per loose quantity, its value."""

    @abstractmethod
    def gains(self) -> Scalars:
        """Per tight quantity, how fast the objective rises with it."""

    @abstractmethod
    def rates(self, s: int) -> Scalars:
        """Per loose quantity, how fast it falls as tight quantity s rises."""

    @abstractmethod
    def rates_of(self, rows: Indices) -> Scalars:
        """The same for some loose quantities, against every tight one."""

    @abstractmethod
    def exchange(self, r: int, s: int) -> None:
        """Loose quantity r becomes tight, in place of s."""

    @abstractmethod
    def add_artificial(self) -> None:
        """Add a tight quantity, last, that lifts every loose one; and make the objective its negative."""

    @abstractmethod
    def drop_artificial(self, s: int) -> None:
        """It is tight at s. Return to the true objective."""

    @abstractmethod
    def recompute(self) -> None:
        """In floating point, clear the accumulated rounding errors by going back to the data."""

    @abstractmethod
    def vertex(self) -> Scalars: ...

    @abstractmethod
    def edge(self, s: int) -> Scalars:
        """The direction in which x moves as tight quantity s rises."""

    @abstractmethod
    def held_at_zero(self) -> Indices:
        """The columns without bounds that no pivot has moved."""

    @abstractmethod
    def describe_pivot(self, r: int | None, s: int, in_full: bool) -> dict[str, Any]:
        """For the trace, before the exchange."""

    @abstractmethod
    def describe(self) -> dict[str, Any]:
        """For the trace of a small model: the whole state."""

    def settle_signs(self) -> None:  # noqa: B027
        """After a given start, let the right half of each split variable be the loose one."""

    def filled(self, *shape: int, value: int = 0) -> Scalars:
        return np.full(shape, value * self.one, dtype=self.A.dtype)

    def named(self, labels: Indices, values: Scalars) -> dict[str, Any]:
        return {self.names[label]: value + 0 for label, value in zip(labels.tolist(), values.tolist(), strict=True)}

    def by_column(self, values: Scalars) -> dict[str, Any]:
        return {self.program.col_name(j): value + 0 for j, value in enumerate(values.tolist())}

    def difference(self, first: Scalars, second: Scalars) -> Scalars:
        rest: Scalars = first - second
        if not self.exact:
            rest[np.abs(rest) <= _CANCELLATION * np.abs(second)] = 0.0
        return rest

    def eliminate(self, matrix: Scalars, column: Scalars, row: Scalars) -> None:
        """matrix ← matrix − column·rowᵀ, skipping the zeros."""
        rows, columns = np.flatnonzero(column != 0), np.flatnonzero(row != 0)
        block = np.ix_(rows, columns)
        matrix[block] = self.difference(matrix[block], np.outer(column[rows], row[columns]))


def without_noise(values: Scalars, sizes: Scalars) -> Scalars:
    """`sizes` is the sum of the magnitudes of each value's terms."""
    return np.where(np.abs(values) > _CANCELLATION * sizes, values, 0.0)
