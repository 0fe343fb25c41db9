"""Solves a square rational system by p-adic lifting (Dixon, 1982).

One factorization modulo p gives the solution's digits in base p, one solve each, in machine integers. Once p^t exceeds
twice the product of a numerator and a denominator, the fraction is the only one with those digits. We try to recover
it as the digits grow, and accept it when it must satisfy the system, so the work follows the size of the answer.
"""

import math
import random

import numpy as np
from gmpy2 import isqrt, mpz, next_prime
from scipy.sparse import csc_array

from farkas.arrays import Indices, Scalars
from farkas.compiled.bitset import empty_bitset
from farkas.linear.exact import modular
from farkas.linear.simplex.factorization import sparse_pivot_order
from farkas.monitor import Monitor
from farkas.problems.rational import SharedFractions, over_common_denominator, whole_rows

_GROWTH = 1.25  # of the digits, between two tries
_SPARE_BITS = 24  # that a fraction must leave unused before it is believed enough to be tested
_WORK_PER_PAUSE = 20_000_000
_TERMS_AT_ONCE, _UNKNOWNS_AT_ONCE = 512, 256


class SingularError(Exception):
    def __init__(self, rows: Indices, columns: Indices) -> None:
        """Without these rows and columns, as many of each, the matrix is regular."""
        self.rows, self.columns = rows, columns


class RationalSystem:
    def __init__(self, n: int, rows: Indices, columns: Indices, entries: Scalars, monitor: Monitor) -> None:
        """Raises SingularError."""
        self.n, self.monitor = n, monitor
        self.row_order, self.column_order = sparse_pivot_order(n, rows, columns)
        self.rows, self.columns = np.argsort(self.row_order)[rows], np.argsort(self.column_order)[columns]
        self.entries, self.row_factors = whole_rows(n, self.rows, entries)
        lengths = np.array([entry.bit_length() for entry in self.entries.tolist()], dtype=np.int64)
        self.sum_bits = int(lengths.max(initial=0)) + n.bit_length()  # of any row's or column's entries, in size
        # Every product that one row or column gathers must fit a machine integer together.
        terms = max(np.bincount(lines, lengths // 16 + 1, 1).max() for lines in (self.rows, self.columns)) + 2
        bits = min(30, (62 - int(terms).bit_length()) // 2)
        self.p = int(next_prime(random.randrange(1 << (bits - 1), 7 << (bits - 3))))
        positions, places, values = _digits(self.entries, self.p)
        self.digits = modular.Digits(self.rows[positions], self.columns[positions], places, values)
        self.factors = self._factorize()

    def solve(self, side: Scalars) -> SharedFractions:
        """Raises Stopped."""
        numerators, denominator = self._lifted(side[self.row_order] * self.row_factors, transposed=False)
        return SharedFractions(numerators[np.argsort(self.column_order)], denominator)

    def solve_transposed(self, side: Scalars) -> SharedFractions:
        """With the same factors. Raises Stopped."""
        numerators, denominator = self._lifted(side[self.column_order], transposed=True)
        return SharedFractions((numerators * self.row_factors)[np.argsort(self.row_order)], denominator)

    def _lifted(self, side: Scalars, transposed: bool) -> SharedFractions:
        A = self.digits._replace(row=self.digits.column, column=self.digits.row) if transposed else self.digits
        b, side_denominator = over_common_denominator(side)
        positions, places, values = _digits(b, self.p)
        b_digits = np.zeros((places.max(initial=0) + 1, self.n), dtype=np.int64)
        b_digits[places, positions] = values
        ahead = np.zeros((self.digits.place.max(initial=0) + 2, self.n), dtype=np.int64)
        work = int(self.factors.lower.start[-1] + self.factors.upper.start[-1]) + len(self.digits.row) + 10 * self.n + 1
        blocks: list[Indices] = []
        probe, weights = mpz(0), np.random.default_rng(0).integers(1, 1 << 10, self.n)
        count, wanted = 0, 8
        while True:
            while count < wanted:
                self.monitor.raise_if_stopped()
                block = np.empty((min(wanted - count, _WORK_PER_PAUSE // work + 1), self.n), dtype=np.int64)
                scratch = np.empty(self.n, np.int64)
                modular.lift(A, self.factors, transposed, self.p, b_digits, ahead, scratch, count, block)
                probe += _joined((block @ weights).astype(object), self.p) * mpz(self.p) ** count
                blocks.append(block)
                count += len(block)
            # A random sum of the unknowns has their common denominator, or nearly.
            modulus = mpz(self.p) ** count
            denominator = _denominator(probe, modulus, isqrt(modulus >> _SPARE_BITS))
            if denominator and (found := self._recover(blocks, denominator, b)):
                return SharedFractions(found.numerators, found.denominator * side_denominator)
            wanted = math.ceil(_GROWTH * count) + 2

    def _recover(self, blocks: list[Indices], denominator: mpz, b: Scalars) -> SharedFractions | None:
        """With the denominator known, little over half of the digits tell the numerators."""
        digits = np.vstack(blocks)
        digits = digits[: int(0.55 * len(digits)) + 8]
        modulus = mpz(self.p) ** len(digits)
        small, half = modulus >> (64 + modulus.bit_length() // 25), modulus // 2
        numerators: list[mpz] = []
        extra = mpz(1)
        for residue in self._residues(digits, denominator, modulus):
            numerator = (residue * extra + half) % modulus - half
            if abs(numerator) > small:
                self.monitor.raise_if_stopped()
                if not (missing := _denominator(numerator, modulus, small)):
                    return None
                numerators = [each * missing for each in numerators]
                numerator, extra = (numerator * missing + half) % modulus - half, extra * missing
            numerators.append(numerator)
        denominator *= extra
        # Ax − b·denominator is a multiple of the modulus, so it is 0 if it is smaller than that.
        most = (max(map(abs, numerators), default=0) << self.sum_bits) + np.abs(b).max(initial=0) * denominator
        return SharedFractions(np.array(numerators, dtype=object), denominator) if most < modulus else None

    def _residues(self, digits: Indices, factor: mpz, modulus: mpz) -> list[mpz]:
        """Per unknown, a number congruent to factor·Σ digits[t]·p^t.

        With each factor·p^t cut into 16-bit limbs this is a matrix product, which is exact in doubles below 2⁵³.
        """
        size, terms = 8 * (modulus.bit_length() // 64 + 2), min(_TERMS_AT_ONCE, (1 << 37) // self.p)
        sums, power = np.zeros((self.n, size // 2), dtype="<u2"), factor % modulus
        for first in range(0, len(digits), terms):
            self.monitor.raise_if_stopped()
            block, powers = digits[first : first + terms].T.astype(np.float64), bytearray()
            for _ in range(block.shape[1]):
                powers += power.to_bytes(size, "little")
                power = power * self.p % modulus
            limbs = np.frombuffer(powers, dtype="<u2").reshape(block.shape[1], -1).astype(np.float64)
            for i in range(0, self.n, _UNKNOWNS_AT_ONCE):
                modular.add_limbs(block[i : i + _UNKNOWNS_AT_ONCE] @ limbs, sums[i : i + _UNKNOWNS_AT_ONCE])
        return [mpz.from_bytes(each, "little") for each in sums.view(f"V{size}").ravel().tolist()]

    def _factorize(self) -> modular.Factors:
        n, residues = self.n, (self.entries % self.p).astype(np.int64)
        A = csc_array((residues, (self.rows, self.columns)), shape=(n, n))
        columns = modular.Columns(A.indptr.astype(np.int64), A.indices.astype(np.uint32), A.data.astype(np.uint32))
        room = 2 * A.nnz + 2 * n
        while True:
            self.monitor.raise_if_stopped()
            lower, upper = (modular.Columns(np.zeros(n + 1, np.int64), *np.empty((2, room), np.uint32)) for _ in "LU")
            factors = modular.Factors(lower, upper, *np.empty((2, n), np.int64))
            pivot_of = np.full(n, -1)
            scratch = np.zeros(n, np.int64), empty_bitset(n), empty_bitset(n)
            if modular.factorize(columns, self.p, factors, pivot_of, *scratch):
                break
            room *= 3
        if (pivot_of < 0).any():
            raise SingularError(self.row_order[pivot_of < 0], self.column_order[factors.pivot_row < 0])
        return factors


def _digits(integers: Scalars, p: int) -> tuple[Indices, Indices, Indices]:
    """The position, place and signed value of each digit that is not 0."""
    signs = np.where(integers < 0, -1, 1)
    rest = np.abs(integers)
    positions = np.arange(len(integers))
    found = [np.empty((3, 0), dtype=np.int64)]
    while len(positions):
        digit, rest = (rest % p).astype(np.int64), rest // p
        place = np.full(len(digit), len(found) - 1)
        found.append(np.stack((positions, place, signs[positions] * digit))[:, digit != 0])
        positions, rest = positions[rest != 0], rest[rest != 0]
    positions, places, values = np.ascontiguousarray(np.hstack(found))
    return positions, places, values


def _joined(digits: Scalars, base: int) -> Scalars:
    """Σ digits[t]·base^t, by halves, so that the long products are few."""
    power = mpz(base)
    while len(digits) > 1:
        pairs = len(digits) // 2
        digits = np.concatenate((digits[: 2 * pairs : 2] + digits[1::2] * power, digits[2 * pairs :]))
        power *= power
    joined: Scalars = digits[0]
    return joined


def _denominator(residue: mpz, modulus: mpz, small: mpz) -> mpz | None:
    """Of a fraction congruent to the residue whose numerator is at most `small`, by Euclid's algorithm (Wang, 1981)."""
    previous = modulus
    remainder = residue % modulus
    previous_factor = mpz(0)
    factor = mpz(1)
    while remainder > small:
        quotient, following = divmod(previous, remainder)
        previous, remainder, previous_factor, factor = remainder, following, factor, previous_factor - quotient * factor
    return abs(factor) if abs(factor) * small <= modulus >> _SPARE_BITS else None
