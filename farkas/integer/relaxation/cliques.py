"""Clique cuts. A literal is a binary variable's distance from one of its bounds.

Theorem. Two literals that each use more than half of a row's room cannot both be 1. So of literals that all conflict
pair by pair, at most one is.
"""

from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array, vstack

from farkas.arrays import Flags, Floats, Indices
from farkas.compiled.jit import kernel
from farkas.integer.relaxation.lp import Relaxation
from farkas.linear.forms.decimals import row_of_entries
from farkas.problems.linear import Sparse

_MARGIN = 1e-6
_MOST_LITERALS, _MOST_SEEDS, _MOST_PAIRS = 600, 200, 2e6
_LEAST_EXCESS = 0.02


@dataclass(frozen=True, eq=False, slots=True)
class Clique:
    """Σ values·x ≤ side, where a value is 1 for a distance from the lower bound, and −1 for one from the upper."""

    columns: Indices
    values: Floats
    ends: Floats  # those bounds
    witnesses: (
        Sparse  # a row per literal, with the sides of rows in which it is large: i for upper, and m + i for lower
    )

    @property
    def side(self) -> float:
        return 1 + float(self.values @ self.ends)


def large_literals(
    A: Sparse, sides: tuple[Floats, Floats], box: tuple[Floats, Floats], integer: Flags
) -> tuple[Sparse, Floats]:
    """For each literal, the sides of rows in which it is large, numbered as in a clique; and the room of each side."""
    n, A, (lower, upper) = A.shape[1], csr_array(vstack((A, -A), format="csr")), box
    rows, j, most = row_of_entries(A), A.indices, np.concatenate((sides[1], -sides[0]))
    with np.errstate(invalid="ignore"):
        least = np.where(A.data == 0, 0.0, A.data * np.where(A.data > 0, lower[j], upper[j]))
        room = most - np.bincount(rows, least, len(most))
        margin = _MARGIN * (1 + np.abs(most) + np.bincount(rows, np.abs(least), len(most)))
        is_large = integer[j] & (upper[j] - lower[j] == 1) & (2 * np.abs(A.data) > (room + margin)[rows])
    is_large &= (np.bincount(rows, is_large, len(most)) > 1)[rows]
    literals = j[is_large] + n * (A.data[is_large] < 0)
    return csr_array((np.ones(len(literals)), (literals, rows[is_large])), shape=(2 * n, len(most))), room


class Conflicts:
    def __init__(self, lp: Relaxation) -> None:
        """Of the relaxation's rows, at its present bounds."""
        n, program = lp.n, lp.program
        self.lower, self.upper = box = lp.lower[:n].copy(), lp.upper[:n].copy()
        self.large = large_literals(program.csr, (lp.lower[n:], lp.upper[n:]), box, program.integer)[0]

    def violated_by(self, x: Floats) -> list[Clique]:
        """Grown greedily from each fractional literal, by the greatest values first."""
        n, values = len(x), np.concatenate((x - self.lower, self.upper - x))
        known = np.flatnonzero(np.diff(self.large.indptr))
        known = known[values[known] < 1 - _MARGIN]
        known = known[np.argsort(-values[known], kind="stable")][:_MOST_LITERALS]
        if (seeds := min(int(np.count_nonzero(values[known] > _MARGIN)), _MOST_SEEDS)) < 3:
            return []
        while ((self.large[known].sum(axis=0)) ** 2).sum() > _MOST_PAIRS:
            known = known[: len(known) // 2]
        pairs = self.large[known] @ self.large[known].T
        conflicts = (pairs.toarray() > 0) & (known[:, None] % n != known % n)
        members = np.zeros((min(seeds, len(known)), len(known)), dtype=np.bool_)
        _grow(conflicts, members, np.empty(len(known), dtype=np.bool_))
        found = {each.tobytes(): np.sort(known[each]) for each in members[members @ values[known] > 1 + _LEAST_EXCESS]}
        return [
            Clique(each % n, np.where(each < n, 1.0, -1.0), np.append(self.lower, self.upper)[each], self.large[each])
            for each in found.values()
        ]


@kernel
def _grow(conflicts: Flags, members: Flags, fits: Flags) -> None:
    for seed in range(len(members)):
        members[seed, seed] = True
        for k in range(len(fits)):
            fits[k] = conflicts[seed, k]
        for k in range(len(fits)):
            if fits[k]:
                members[seed, k] = True
                for other in range(k, len(fits)):
                    fits[other] &= conflicts[k, other]
