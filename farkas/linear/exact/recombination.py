"""Equations that are dependent to floating point, but not in rationals, as when thirds are written in decimals.

What is left when they cancel is one more equation, with tiny coefficients, which no magnification of the bounds or
costs brings into sight. So one of the equations is replaced by that remainder, scaled up. The solutions stay the same.
"""

from dataclasses import replace
from itertools import pairwise

import numpy as np
from gmpy2 import mpq

from farkas.arrays import Scalars
from farkas.claim import BASIC, Claim
from farkas.linear.exact.basis import ExactBasis
from farkas.problems.linear import VECTORS, LinearProgram
from farkas.problems.numbers import Numbers, from_rational
from farkas.problems.rational import ZERO, dot, power_of_two_above

_TINY = mpq(1, 10**7)  # in scaled units
_SPARE_BITS = 30  # of the weights, beyond those that cancel


class Recombination:
    def __init__(self, basis: ExactBasis, units: Scalars) -> None:
        """Finds the basic equations that a random move of the nonbasic variables changes, but hardly."""
        self.lp, n = basis.lp, basis.lp.program.columns
        noise = np.random.default_rng(0).integers(1 << 20, 2 << 20, len(units)).astype(object) / mpq(1 << 20)
        move = basis.completed(np.where(self.lp.movable & (basis.codes != BASIC), noise * units, ZERO))
        self.weights: dict[int, Scalars] = {}  # per replaced row, of every row
        for i in np.flatnonzero(~self.lp.movable[n:] & (move[n:] != 0)).tolist():
            if (size := abs(move[n + i])) < _TINY * units[n + i]:
                row, scale = basis.row(n + i, -1), power_of_two_above(size)
                # Short weights do as well, since what they miss is a small multiple of the other equations.
                steps = (1 << _SPARE_BITS) * np.array([*map(power_of_two_above, units[n:] / scale)], dtype=object)
                whole = row.numerators[n:] * steps // row.denominator
                self.weights[i] = np.where(self.lp.movable[n:], ZERO, whole / (steps * scale))

    def apply(self, program: LinearProgram) -> LinearProgram:
        """The fixed columns, which need not cancel, go to the right side."""
        lp, n, (indptr, indices) = self.lp, program.columns, program.pattern()
        entries = program.numbers("A").to_list()
        rows = [(indices[a:b], entries[a:b]) for a, b in pairwise(indptr)]
        lower, upper = program.numbers("row_lower").to_list(), program.numbers("row_upper").to_list()
        for i, weights in self.weights.items():
            row = lp.program.transposed_times(weights)
            constant = dot(np.where(lp.movable[:n], ZERO, lp.lower[:n]), row)
            lower[i] = upper[i] = from_rational(dot(weights, lp.lower[n:]) - constant, program.binary)
            columns = np.flatnonzero(lp.movable[:n] & (row != 0))
            rows[i] = columns, [from_rational(entry, program.binary) for entry in row[columns]]
        numbers = {name: program.numbers(name) for name in (*VECTORS, "offset")}
        numbers["row_lower"], numbers["row_upper"] = Numbers.of(lower), Numbers.of(upper)
        numbers["A"] = Numbers.of([entry for _, values in rows for entry in values])
        pattern = (
            np.cumsum([0, *(len(columns) for columns, _ in rows)]),
            np.concatenate([columns for columns, _ in rows]),
        )
        other = LinearProgram.assemble(program.sense, numbers, pattern, program.integer, program.semicontinuous)
        return replace(other, binary=program.binary)

    def undo(self, claim: Claim) -> Claim:
        duals, farkas = (None if y is None else self._multipliers(y) for y in (claim.duals, claim.farkas))
        return replace(claim, duals=duals, farkas=farkas)

    def _multipliers(self, y: Scalars) -> Scalars:
        original = y.copy()
        original[list(self.weights)] = ZERO
        for i, weights in self.weights.items():
            original += y[i] * weights
        return original
