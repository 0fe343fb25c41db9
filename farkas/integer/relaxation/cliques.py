"""Clique cuts.

Theorem. Of literals that all conflict pair by pair, at most one is 1.
"""

from dataclasses import dataclass

import numpy as np

from farkas.arrays import Floats, Indices
from farkas.compiled.jit import inlined, kernel
from farkas.integer.relaxation.columns import INTEGRALITY
from farkas.integer.relaxation.conflicts import Conflicts
from farkas.problems.groups import Groups

_MOST_SEEDS, _LARGEST = 600, 200
_WORK = 10_000_000  # conflicts that one round looks at
_LEAST_EXCESS = 0.02


@dataclass(frozen=True, eq=False, slots=True)
class Clique:
    """Σ values·x ≤ side."""

    literals: Indices
    conflicts: Conflicts

    @property
    def columns(self) -> Indices:
        return self.literals % self.conflicts.n

    @property
    def values(self) -> Floats:
        return np.where(self.literals < self.conflicts.n, 1.0, -1.0)

    @property
    def side(self) -> float:
        return 1 + float(self.values @ self.conflicts.ends[self.literals])


def violated_cliques(conflicts: Conflicts, x: Floats) -> list[Clique]:
    """Grown greedily from each fractional literal, by the greatest values first."""
    values = np.where(conflicts.is_literal, np.abs(np.tile(x, 2) - conflicts.ends), 0.0)
    seeds = np.flatnonzero((values > INTEGRALITY) & (values < 1 - INTEGRALITY))
    seeds = seeds[np.argsort(-values[seeds], kind="stable")]
    graph, seeds = (conflicts.large, conflicts.holders, conflicts.probed_pairs(seeds)), seeds[:_MOST_SEEDS]
    members = np.full((len(seeds), _LARGEST), -1)
    _grow(graph, values, seeds, members, *np.full((2, len(values)), -1))
    violated = members[np.append(values, 0.0)[members].sum(axis=1) > 1 + _LEAST_EXCESS]
    return [
        Clique(each[each >= 0], conflicts) for each in {each.tobytes(): each for each in np.sort(violated)}.values()
    ]


@kernel
def _grow(
    graph: tuple[Groups, Groups, Groups],
    values: Floats,
    seeds: Indices,
    members: Indices,
    marks: Indices,
    fits: Indices,
) -> None:
    step, work = 0, 0
    for k in range(len(seeds)):
        newest, total, count = seeds[k], 0.0, len(values)
        for size in range(_LARGEST * (work < _WORK)):
            members[k, size], total, step = newest, total + values[newest], step + 1
            work += _mark_conflicts(graph, newest, marks, step) + count
            marks[newest] = marks[(newest + len(values) // 2) % len(values)] = -1
            left, most = 0, total
            for place in range(count):
                other = fits[place] if size else place
                if marks[other] == step:
                    if left == 0 or values[other] > values[newest]:
                        newest = other
                    fits[left], left, most = other, left + 1, most + values[other]
            count = left
            if count == 0 or most <= 1 + _LEAST_EXCESS:
                break


@inlined
def _mark_conflicts(graph: tuple[Groups, Groups, Groups], literal: int, marks: Indices, step: int) -> int:
    """Returns the work."""
    large, holders, probed = graph
    work = _mark(probed, literal, marks, step)
    for e in range(large.start[literal], large.start[literal + 1]):
        work += _mark(holders, large.items[e], marks, step)
    return work


@inlined
def _mark(groups: Groups, k: int, marks: Indices, step: int) -> int:
    for e in range(groups.start[k], groups.start[k + 1]):
        marks[groups.items[e]] = step
    return int(groups.start[k + 1] - groups.start[k])
