"""The nodes of a search, and the splits between them."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple, Self, TypeAlias

import numpy as np

from farkas.arrays import Floats, Indices

Branch: TypeAlias = tuple[int, bool, int]  # an integer variable, whether it is bounded from below, and by what


class Split(NamedTuple):
    """The variable is at most `below`, or at least `above`. Or else one group of `zeros` is 0, or the other."""

    variable: int
    below: float
    above: float
    zeros: tuple[Indices, Indices] | None = None

    @classmethod
    def of_zeros(cls, first: Indices, second: Indices) -> Self:
        return cls(int(first[0]), 0.0, 1.0, (first, second))

    @classmethod
    def around(cls, variable: int, value: Any) -> Self:
        """Between the whole numbers on both sides of a double or a rational."""
        return cls(variable, floor := int(value // 1), floor + 1)

    def side(self, upward: bool) -> tuple[int, bool, float, Indices | None]:
        return self.variable, upward, self.above if upward else self.below, self.zeros and self.zeros[upward]

    def share(self, x: Floats) -> float:
        """How far x is on its way from the lower side to the upper."""
        if self.zeros is None:
            return float(min(max((x[self.variable] - self.below) / (self.above - self.below), 0.0), 1.0))
        down, up = (float(abs(x[columns]).sum()) for columns in self.zeros)
        return down / (down + up) if 0 < down + up < math.inf else 0.5


@dataclass(eq=False, slots=True)
class Node:
    number: int
    bound: float  # its parent's, until it is solved
    parent: "Node | None" = None
    depth: int = 0
    # Its branch: variable ≥ value if upward, and else ≤ value. That is `distance` from the parent's solution.
    variable: int = -1
    upward: bool = False
    value: float = 0
    distance: float = 0.0
    zeros: Indices | None = None  # in place of that, these columns are 0
    place: Any = None  # in the tree of a proof

    @property
    def changed(self) -> Indices | None:
        """The columns that its branch bounds. None at the root."""
        return None if self.parent is None else np.array([self.variable]) if self.zeros is None else self.zeros

    def path(self) -> Iterator["Node"]:
        """From here up to the root's child."""
        node = self
        while node.parent is not None:
            yield node
            node = node.parent
