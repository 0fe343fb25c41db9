"""Which literals cannot both be 1. Literal j is a binary variable's distance from its lower bound, and literal n + j
its distance from the upper.

Theorem. Two literals conflict if each uses more than half of a row's room, or if propagating that one is 1 makes the
other 0. The second is called a probe, and sees through chains of rows.
"""

import numpy as np
from scipy.sparse import csr_array, vstack

from farkas.arrays import Flags, Floats, Indices
from farkas.integer.relaxation.lp import Relaxation
from farkas.integer.relaxation.propagation import NO_LOG, Log, propagate
from farkas.linear.forms.decimals import row_of_entries
from farkas.problems.groups import Groups
from farkas.problems.linear import Sparse

_MARGIN = 1e-6
_WORK, _WORK_PER_ENTRY = 1e7, 300  # of all probes, in entries


def large_literals(
    A: Sparse, sides: tuple[Floats, Floats], box: tuple[Floats, Floats], integer: Flags
) -> tuple[Sparse, Floats]:
    """For each literal, the sides of rows in which it is large; and each side's room. The upper sides come first."""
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
        n, A, self.box = lp.n, lp.program.csr, np.stack((lp.lower, lp.upper))
        self.n, self.ends, self._lp = n, self.box[:, :n].ravel(), lp
        self.is_literal = np.tile(lp.program.integer & (lp.upper[:n] - lp.lower[:n] == 1), 2)
        large = large_literals(A, (lp.lower[n:], lp.upper[n:]), (lp.lower[:n], lp.upper[:n]), lp.program.integer)[0]
        self.large = Groups(large.indptr.astype(np.int64), large.indices.astype(np.int64))
        self.holders = self.large.transposed(large.shape[1])
        self.zeroed: dict[int, Indices] = {}  # by each literal that was probed, beyond what one row shows
        self._reach = np.tile(np.bincount(A.indices, np.diff(A.indptr)[row_of_entries(A)], n), 2)
        self._work_left = _WORK + _WORK_PER_ENTRY * A.nnz

    def probed_pairs(self, literals: Indices) -> Groups:
        """For each literal, those that any probe has set against it. These are probed first, while work is left."""
        for literal in literals.tolist():
            if literal not in self.zeroed and self._work_left > 0:
                zeroed = self.probe(literal)
                by_rows = self.holders.select(self.large.members(literal)).items
                self.zeroed[literal] = zeroed[~np.isin(zeroed, by_rows, kind="table")]
                woken = self._reach[literal] + self._reach[zeroed].sum()
                self._work_left -= self.box.size + min(woken, 2 * self._lp.program.csr.nnz)
        found = Groups.of(self.zeroed.values())
        probes = np.array(list(self.zeroed), dtype=np.int64)[found.owners]
        places = Groups.by_key(np.append(probes, found.items), 2 * self.n)
        return Groups(places.start, np.append(found.items, probes)[places.items])

    def probe(self, literal: int, log: Log = NO_LOG) -> Indices:
        """The other literals that are 0 where it is 1, as far as propagation goes."""
        lp, n, trial = self._lp, self.n, self.box.copy()
        side, j = divmod(literal, n)
        trial[side, j] = trial[1 - side, j]
        t = lp.engine.t
        propagate(t.columns, t.rows, lp.grain, trial[0], trial[1], np.array([j]), lp.arrays.due, log)
        is_zero = self.is_literal & (trial[::-1, :n].ravel() == self.ends)
        is_zero[[j, n + j]] = False
        return np.flatnonzero(is_zero)
