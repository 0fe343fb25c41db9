"""Derives the rows of the search's LP that are not the model's: tightened rows, and cuts.

Theorem (Nemhauser and Wolsey, 1990). A mixed-integer rounding cut holds on each side of a split πᵀx ≤ π₀ or
πᵀx ≥ π₀ + 1, as a sum of that side, rows and bounds. What is derived is the very row that floating point uses: the
margin that it left for its rounding errors pays for the rounding of the multipliers.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import reduce
from operator import or_
from typing import NamedTuple, TypeAlias
from weakref import WeakKeyDictionary

import numpy as np
from gmpy2 import mpq

from farkas.arrays import Floats, Indices
from farkas.integer.proof.bounds import Bounds, Reasons
from farkas.integer.proof.cliques import Cliques
from farkas.integer.proof.facts import Fact, Line, Number, Sum, Terms, Unfounded, plain
from farkas.integer.proof.folding import Fold
from farkas.integer.proof.splits import split_behind
from farkas.integer.proof.trail import Trail
from farkas.integer.relaxation.cliques import Clique
from farkas.integer.relaxation.conflicts import Conflicts
from farkas.integer.relaxation.cuts import Cut
from farkas.integer.relaxation.tightening import Tightening
from farkas.linear.forms.scaling import Scaling

Origin: TypeAlias = int | Cut | Clique  # of a row of the LP: the model's row of that number, or a cut

_MANTISSA = 53
_CUT_BITS = (44, None)
_LARGEST_DENOMINATOR = 10**20


class Weights(NamedTuple):
    """Multipliers of an LP's rows. A positive one weighs the lower side."""

    origins: Sequence[Origin]
    rows: Indices
    values: Floats

    @classmethod
    def of(cls, origins: Sequence[Origin], y: Floats) -> "Weights":
        return cls(origins, rows := np.flatnonzero(y), y[rows])


@dataclass(frozen=True, eq=False)
class Lesson:
    """Σ values·x ≤ side, which is the weighted rows and any cutoff over the divisor."""

    columns: Indices
    values: Floats
    side: float
    divisor: float
    weights: Weights
    cutoff: Fact | None
    fold: Fold | None
    reasons: Indices  # of the root's bounds


class Rows:
    def __init__(self, bounds: Bounds, trail: Trail, before_cut: Callable[[], None]) -> None:
        """`before_cut` may raise, to stop a long chain of derivations."""
        self.bounds, self.proof, self.before_cut = bounds, bounds.proof, before_cut
        self.scaling = Scaling(np.ones(self.proof.program.rows), np.ones(bounds.n), 1.0)
        self.tightening: Tightening | None = None
        self.tightening_reasons: Reasons = ()
        self.cut_reasons: list[int] = []
        self._trail, self._cliques = trail, dict[Conflicts, Cliques]()
        self._derived: dict[Origin, tuple[Fact, float]] = {}
        self._taught = WeakKeyDictionary[Lesson, Fact]()
        self._multiples: dict[tuple[Line, int], tuple[Fact, int]] = {}
        self._objective_denominator = _denominator(self.proof.objective)

    def given(self, i: int, upper: bool) -> Fact | None:
        return self.proof.sides[upper][self.bounds.n + i]

    def is_given(self, origin: Origin) -> bool:
        return isinstance(origin, int) and not (self.tightening and origin in self.tightening.rows)

    def fact(self, origin: Origin, upper: bool) -> tuple[Fact | None, float]:
        """With the power of two that makes it the LP's row. Raises Unfounded."""
        if not isinstance(origin, int):
            if upper and origin not in self._derived:
                self.before_cut()
                self._derived[origin] = self._cut(origin) if isinstance(origin, Cut) else (self._clique(origin), 1.0)
            return self._derived[origin] if upper else (None, 0.0)
        fact, unit = self.given(origin, upper), float(self.scaling.rows[origin])
        if fact is None or self.is_given(origin):
            return fact, unit
        if origin not in self._derived:
            self._derived[origin] = self._tightened(origin, fact), unit
        return self._derived[origin]

    def sums(
        self, weights: Weights, extra: Sequence[float], bits: Sequence[int | None], fold: Fold | None = None
    ) -> Iterator[tuple[Sum, list[int]]]:
        """The weighted rows in whole multipliers, rounded to so many bits in turn, and `extra` at the same scale."""
        largest = float(np.abs(weights.values).max(initial=0.0))
        for kept in bits:
            values = weights.values
            if kept and largest:
                step = 2.0 ** (np.frexp(largest)[1] - kept)
                values = np.rint(values / step) * step if step else values
            facts, multipliers = [], list(extra)
            for i, value in zip(weights.rows.tolist(), values.tolist(), strict=True):
                if value:
                    fact, unit = self.fact(weights.origins[i], value < 0)
                    if fact is not None:
                        facts.append(self._whole_multiple(fold(fact) if fold else fact))
                        multipliers.append(abs(value) * unit)
            whole, total = whole_numbers(np.array(multipliers))[0], Sum()
            scale = math.lcm(self._objective_denominator, *{times for _, times in facts})
            for (fact, times), multiplier in zip(facts, whole[len(extra) :], strict=True):
                total.add(fact, multiplier * (scale // times))
            yield total, [scale * each for each in whole[: len(extra)]]

    def taught(self, lesson: Lesson) -> Fact:
        """Raises Unfounded."""
        if lesson not in self._taught:
            self._taught[lesson] = self._lesson(lesson)
        return self._taught[lesson]

    def _lesson(self, lesson: Lesson) -> Fact:
        whole, exponent = whole_numbers(lesson.values)
        terms, unit = {j: a for j, a in zip(lesson.columns.tolist(), whole, strict=True) if a}, 2.0**exponent
        side, fold, cutoff = math.floor(mpq(lesson.side) / mpq(unit)), lesson.fold, lesson.cutoff
        extra = (self.scaling.cost, unit * lesson.divisor)
        for total, (on_cutoff, times) in self.sums(lesson.weights, extra, _CUT_BITS, fold):
            if cutoff:
                total.add(fold(cutoff) if fold else cutoff, on_cutoff)
            total.aim_at(terms, -times)
            if self.bounds.complete(total, lesson.reasons.tolist()) and (
                fact := self.proof.conclude(total, terms, -1, int(side), times, rounds=True)
            ):
                return fact
        raise Unfounded

    def _whole_multiple(self, row: Fact) -> tuple[Fact, int]:
        """With its factor."""
        if (key := (row.line, row.sense)) not in self._multiples:
            if (times := _denominator(row.terms)) > 1:
                terms, side = {j: int(times * a) for j, a in row.terms.items()}, plain(mpq(times * row.side))
                line = self.proof.state(terms, row.sense, side, f"lin 1 %d {times}", [row.line])
                row = row._replace(line=line, terms=terms, side=side)
            self._multiples[key] = row, times
        return self._multiples[key]

    def _tightened(self, i: int, row: Fact) -> Fact:
        """Its changed binaries are all at the ends that make it tight, or one of them is not."""
        assert self.tightening is not None
        changes, side = self.tightening.rows[i]
        terms = {**row.terms, **{j: plain(mpq(a)) for j, (a, _) in changes.items()}}
        normal = {j: -row.sense * (1 if a > 0 else -1) for j, (a, _) in changes.items()}
        top = sum(normal[j] * int(end) for j, (_, end) in changes.items())
        one_is_not, all_are = Sum(terms, row.sense), Sum(terms, row.sense)
        all_are.add(row, 1)
        cases = (
            [(one_is_not, min(abs(terms[j]) for j in changes), 1)],
            [(all_are, max(abs(row.terms[j]) for j in changes), 1)],
        )
        return self.bounds.by_split(terms, row.sense, plain(mpq(side)), normal, top - 1, cases, self.tightening_reasons)

    def _cut(self, cut: Cut) -> tuple[Fact, float]:
        whole, exponent = whole_numbers(cut.values / self.scaling.columns[cut.columns])
        terms, unit = dict(zip(cut.columns.tolist(), whole, strict=True)), 2.0**exponent
        normal, floor, halves = split_behind(cut)

        def case(on_split: float, y: Floats) -> Iterator[tuple[Sum, Number, Number]]:
            for total, (times, weight) in self.sums(Weights.of(cut.round.origins, y), (unit, on_split), _CUT_BITS):
                total.aim_at(terms, -times)
                yield total, weight, times

        side, cases = plain(mpq(cut.side) / mpq(unit)), [case(*half) for half in halves]
        return self.bounds.by_split(terms, -1, side, normal, floor, cases, self.cut_reasons), unit

    def _clique(self, clique: Clique) -> Fact:
        if (conflicts := clique.conflicts) not in self._cliques:
            known = self.bounds, self._trail, self.cut_reasons, self.scaling.columns
            self._cliques[conflicts] = Cliques(conflicts, *known, row=lambda i, upper: self.fact(i, upper)[0])
        return self._cliques[conflicts].fact(clique)


def whole_numbers(values: Floats) -> tuple[list[int], int]:
    """The least whole numbers that are these doubles when multiplied by a power of two, and its exponent."""
    if not np.isfinite(values).all():
        raise Unfounded
    fractions, exponents = np.frexp(values)
    least = int(exponents[values != 0].min(initial=1 << 20))
    mantissas, shifts = (
        (fractions * 2.0**_MANTISSA).astype(np.int64).tolist(),
        np.maximum(exponents - least, 0).tolist(),
    )
    whole = [mantissa << shift for mantissa, shift in zip(mantissas, shifts, strict=True)]
    bits = reduce(or_, whole, 0)
    zeros = max((bits & -bits).bit_length() - 1, 0)
    return [each >> zeros for each in whole], least - _MANTISSA + zeros


def _denominator(terms: Terms) -> int:
    """The common one, or 1 if that is too large to be of use."""
    common = 1
    for each in {int(a.denominator) for a in terms.values()}:
        if (common := math.lcm(common, each)) > _LARGEST_DENOMINATOR:
            return 1
    return common
