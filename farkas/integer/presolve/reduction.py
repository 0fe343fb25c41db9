"""A smaller program, and the way from its points to those of the program that it came from."""

from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np

from farkas.arrays import Floats, Indices
from farkas.problems.linear import LinearProgram


class Removal(NamedTuple):
    """Each of the columns is its constant, plus its sign times its source. The first program numbers them."""

    columns: Indices
    constants: Floats
    signs: Floats
    sources: Indices


@dataclass(frozen=True, eq=False)
class Reduction:
    program: LinearProgram
    kept: Indices  # the place of each of its columns in the first program
    width: int  # of the first program
    removals: tuple[Removal, ...] = ()

    @classmethod
    def none(cls, program: LinearProgram) -> Self:
        return cls(program, np.arange(program.columns), program.columns)

    def within(self, lower: Floats, upper: Floats) -> Self:
        program = self.program
        bounds = {
            name: program.numbers(name).replaced(new) for name, new in (("col_lower", lower), ("col_upper", upper))
        }
        return replace(self, program=program.with_numbers(**bounds))

    def expanded(self, x: Floats) -> Floats:
        if not self.removals:
            return x
        point = np.zeros(self.width)
        point[self.kept] = x
        for columns, constants, signs, sources in reversed(self.removals):
            point[columns] = constants + signs * point[sources]
        return point
