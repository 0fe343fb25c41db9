"""Derives a clique cut by induction: the next literal is 0, or it is 1 and its conflicts make each earlier one 0.

A conflict that a probe found is a split of its own. Where the probed literal is 1, the propagation is done again, this
time with its reasons.
"""

from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

import numpy as np

from farkas.arrays import Floats
from farkas.integer.proof.bounds import Bounds, Deduction, OrGiven
from farkas.integer.proof.facts import Fact, Sum, Unfounded
from farkas.integer.proof.trail import Trail
from farkas.integer.relaxation.cliques import Clique
from farkas.integer.relaxation.conflicts import Conflicts
from farkas.integer.relaxation.propagation import FIRST


class _Probe(NamedTuple):
    is_zero: Fact  # an assumption, like the next
    is_one: Fact
    reasons: dict[int, int]  # of the bounds that follow where it is 1


class Cliques:
    def __init__(
        self,
        conflicts: Conflicts,
        bounds: Bounds,
        trail: Trail,
        reasons: list[int],
        units: Floats,
        row: Callable[[int, bool], Fact | None],
    ) -> None:
        """`reasons` are those of the root's bounds, and `row` gives the lower or upper side of one of the LP's rows."""
        self.conflicts, self.bounds, self.proof, self.trail = conflicts, bounds, bounds.proof, trail
        self.reasons, self.row, self.units = reasons, row, units
        self._probes: dict[int, _Probe] = {}
        self._shown: dict[frozenset[int], Fact] = {}  # that at most one of them is 1

    def fact(self, clique: Clique) -> Fact:
        """Raises Unfounded."""
        literals, so_far = clique.literals.tolist(), None
        for k in range(1, len(literals)):
            (terms, base), (normal, floor) = self._sum_of(literals[: k + 1]), self._sum_of([literals[k]])
            is_zero, is_one, parts = Sum(terms, -1), Sum(terms, -1), list(self._parts(literals, k))
            if so_far:
                is_zero.add(so_far, 1)
            for part in parts:
                is_one.add(part, 1)
            cases = [(is_zero, 1, 1)], [(is_one, len(parts) - 1, 1)]
            so_far = self.bounds.by_split(terms, -1, base + 1, normal, floor, cases, self.reasons)
        assert so_far is not None
        return so_far

    def _parts(self, literals: list[int], k: int) -> Iterator[Fact]:
        """Smaller cliques that each hold literal k, and together all those before it."""
        large, holders, members, left = self.conflicts.large, self.conflicts.holders, set(literals), set(literals[:k])
        shared = {
            side: frozenset(members.intersection(holders.members(side).tolist()))
            for side in large.members(literals[k]).tolist()
        }
        for side, part in sorted(shared.items(), key=lambda each: -len(each[1])):
            if not left.isdisjoint(part):
                left -= part
                if part not in self._shown:
                    self._shown[part] = self._by_row(side, part)
                yield self._shown[part]
        for other in left:
            if (pair := frozenset((literals[k], other))) not in self._shown:
                is_forward = other in self.conflicts.zeroed.get(literals[k], ())
                self._shown[pair] = self._by_probe(*(literals[k], other)[:: 1 if is_forward else -1])
            yield self._shown[pair]

    def _by_row(self, side: int, literals: Iterable[int]) -> Fact:
        is_lower, i = divmod(side, self.proof.program.rows)
        row, (terms, base) = self.row(i, not is_lower), self._sum_of(literals)
        if row is None:
            raise Unfounded
        (total := Sum(terms, -(least := min(abs(row.terms[j]) for j in terms)))).add(row, 1)
        is_complete = self.bounds.complete(total, self.reasons)
        if not (fact := is_complete and self.proof.conclude(total, terms, -1, base + 1, least, rounds=True)):
            raise Unfounded
        return fact

    def _by_probe(self, probed: int, zeroed: int) -> Fact:
        if probed not in self._probes:
            self._probes[probed] = self._probe(probed)
        (terms, base), (is_zero, is_one, found), n = self._sum_of((probed, zeroed)), self._probes[probed], self.bounds.n
        at_root = {key: self.reasons[key] for key in ((probed + n) % (2 * n), (zeroed + n) % (2 * n))}
        without, cases = Sum(terms, -1), []
        without.add(is_zero, 1)
        for half, total, reasons in (
            (is_zero, without, at_root),
            (is_one, Sum(terms, -1), {key: found.get(key, reason) for key, reason in at_root.items()}),
        ):
            is_complete = self.bounds.complete(total, OrGiven(reasons))
            if not (fact := is_complete and self.proof.conclude(total, terms, -1, base + 1)):
                raise Unfounded
            cases.append((fact, half))
        return self.proof.join(*sorted(cases, key=lambda case: case[1].sense))

    def _probe(self, literal: int) -> _Probe:
        """A literal's number is also the key of the bound that makes it 1."""
        j, sense, end = literal % self.bounds.n, 1 if literal < self.bounds.n else -1, int(self.conflicts.ends[literal])
        is_zero, is_one = self.proof.assume({j: 1}, -sense, end), self.proof.assume({j: 1}, sense, end + sense)
        log = self.trail.new_log()
        log.reasons[:] = self.reasons
        log.reasons[literal] = self.trail.note(Deduction(tuple, tuple, {}, facts={literal: is_one}))
        self.conflicts.probe(literal, log)
        self.trail.keep(log, self.row, self.units)
        keys = np.flatnonzero(log.reasons >= log.marks[FIRST])
        return _Probe(is_zero, is_one, dict(zip(keys.tolist(), log.reasons[keys].tolist(), strict=True)))

    def _sum_of(self, literals: Iterable[int]) -> tuple[dict[int, int], int]:
        """Their terms, and the value of those where all the literals are 0."""
        n, terms, base = self.bounds.n, {}, 0
        for literal in literals:
            terms[literal % n] = sign = 1 if literal < n else -1
            base += sign * int(self.conflicts.ends[literal])
        return terms, base
