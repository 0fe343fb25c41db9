"""Derives the bounds that a search has found, but only those that a sum comes to need.

A bound is named by a key: j for the lower bound of column j, and n + j for its upper. Its reason is the number of a
deduction, or 0 where the model itself gives it.

Theorem. If Σ aⱼtⱼ ≤ r with every t ≥ 0, then the whole tⱼ whose aⱼ > r add up to at most 0. So one rounding fixes them
all, where one for each would take time and room quadratic in their number.
"""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TypeAlias

from gmpy2 import mpq

from farkas.integer.proof.facts import Fact, Number, Proof, Sum, Terms, Unfounded, plain

Reasons: TypeAlias = Mapping[int, int] | Sequence[int]

_FEW = 2  # members of a group that are derived one by one, which later sums can then cite at no cost


@dataclass(eq=False, slots=True)
class Deduction:
    """An inequality, the bounds that held when it was used, and the bounds that followed."""

    inequalities: Callable[[], Iterable[Sum]]  # with ever more digits
    premises: Callable[[], Reasons]
    values: dict[int, float]
    grouped: Collection[int] = ()  # keys that one constraint on their sum bounds together
    group_side: Number | None = None  # of that constraint, turned to ≥, unless they are all fixed
    facts: dict[int, Fact] = field(default_factory=dict)
    group: Fact | None = None
    anchors: dict[int, int] = field(default_factory=dict)  # the reasons of the members' other bounds


class Bounds:
    def __init__(self, proof: Proof, deduction: Callable[[int], Deduction]) -> None:
        self.proof, self.deduction, self.n = proof, deduction, proof.program.columns
        self.given = proof.sides[0][: self.n] + proof.sides[1][: self.n]
        self._is_whole = proof.program.integer.tolist()

    def fact(self, key: int, reason: int) -> Fact | None:
        """Raises Unfounded."""
        if not reason:
            return self.given[key]
        deduction = self.deduction(reason)
        if key not in deduction.facts:
            deduction.facts[key] = self._derive(deduction, key)
        return deduction.facts[key]

    def complete(self, total: Sum, reasons: Reasons) -> bool:
        """Cancel the sum's excess with bounds. False if one is missing. Raises Unfounded."""
        n, excess, anchors = self.n, total.excess, {}
        needs: dict[int, list[int]] = {}
        for j, a in excess.items():
            if a and (reason := reasons[key := j + n if a > 0 else j]):
                needs.setdefault(reason, []).append(key)
        groups = []
        for reason, keys in needs.items():
            if len(keys) > _FEW:
                deduction = self.deduction(reason)
                members = [key for key in keys if key in deduction.grouped]
                if sum(key not in deduction.facts for key in members) > _FEW:
                    groups.append((deduction, max(abs(excess[key % n]) for key in members)))
        for deduction, times in groups:
            total.add(self.group(deduction), times)
            anchors.update(deduction.anchors)
        given, multipliers, side, assumptions = self.given, total.multipliers, total.side, total.assumptions
        for j, a in excess.items():
            if a:
                key = j + n if a > 0 else j
                reason = reasons[key] or anchors.get(key, 0)
                if (fact := self.fact(key, reason) if reason else given[key]) is None:
                    return False
                line, _, _, bound, assumed = fact
                multipliers[line] = multipliers.get(line, 0) - a
                side, assumptions = side - a * bound if bound else side, assumptions | assumed
        total.side, total.assumptions = side, assumptions
        return True

    def by_split(
        self,
        terms: Terms,
        sense: int,
        side: Number,
        normal: Terms,
        floor: int,
        cases: Sequence[Iterable[tuple[Sum, Number, Number]]],
        reasons: Reasons,
    ) -> Fact:
        """Each case gives sums to try, with the weight of its half of the split, and their multiple of the terms."""
        halves, shown = (self.proof.assume(normal, -1, floor), self.proof.assume(normal, 1, floor + 1)), []
        for half, attempts in zip(halves, cases, strict=True):
            for total, weight, times in attempts:
                if weight:
                    total.add(half, weight)
                if self.complete(total, reasons) and (fact := self.proof.conclude(total, terms, sense, side, times)):
                    shown.append((fact, half))
                    break
            else:
                raise Unfounded
        return self.proof.join(*shown)

    def _derive(self, deduction: Deduction, key: int) -> Fact:
        j, sense, value = key % self.n, self._sense(key), plain(mpq(deduction.values[key]))
        if key in deduction.grouped and (len(deduction.grouped) > 1 or deduction.group):
            total = Sum({j: sense})
            total.add(self.group(deduction), 1)
            self.complete(total, OrGiven(deduction.anchors))
            fact = self.proof.conclude(total, {j: 1}, sense, value, rounds=self._is_whole[j])
        else:
            fact = self._imply(deduction, {j: 1}, sense, value, self._is_whole[j])
        if fact is None:
            raise Unfounded
        return fact

    def group(self, deduction: Deduction) -> Fact:
        """Raises Unfounded."""
        if deduction.group is None:
            n, premises, side = self.n, deduction.premises(), deduction.group_side
            terms = {key % n: self._sense(key) for key in deduction.grouped}
            if are_fixed := side is None:
                side = sum(self._sense(key) * int(deduction.values[key]) for key in deduction.grouped)
            others = ((key + n) % (2 * n) for key in deduction.grouped)
            deduction.anchors = {key: reason for key in others if (reason := premises[key])}
            deduction.group = self._imply(deduction, terms, 1, side, are_fixed)
        if deduction.group is None:
            raise Unfounded
        return deduction.group

    def _imply(
        self, deduction: Deduction, terms: dict[int, int], sense: int, side: Number, rounds: bool
    ) -> Fact | None:
        premises = deduction.premises()
        for total in deduction.inequalities():
            excess = total.excess
            if (times := min(sense * a * excess.get(j, 0) for j, a in terms.items())) > 0:
                total.aim_at(terms, times * sense)
                if self.complete(total, premises) and (
                    fact := self.proof.conclude(total, terms, sense, side, times, rounds)
                ):
                    return fact
        return None

    def _sense(self, key: int) -> int:
        return 1 if key < self.n else -1


class OrGiven(dict[int, int]):
    """Reasons, of which those that are not listed are 0."""

    def __missing__(self, key: int) -> int:
        return 0
