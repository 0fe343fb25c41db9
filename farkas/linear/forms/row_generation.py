"""An answer for some of a program's rows, as one for all."""

from dataclasses import replace

import numpy as np

from farkas.arrays import Indices, Scalars
from farkas.claim import BASIC, Claim
from farkas.problems.linear import LinearProgram
from farkas.problems.rational import zeros


def for_whole_program(program: LinearProgram, rows: Indices, claim: Claim) -> Claim:
    """The other rows are basic, and have no multiplier."""

    def spread(multipliers: Scalars | None) -> Scalars | None:
        if multipliers is None:
            return None
        whole = zeros(program.rows) if claim.exact else np.zeros(program.rows)
        used = np.flatnonzero(multipliers != 0)
        whole[rows[used]] = multipliers[used]
        return whole

    basis, n = None, program.columns
    if claim.basis is not None:
        basis = np.full(n + program.rows, BASIC, dtype=np.int8)
        basis[:n], basis[n + rows] = claim.basis[:n], claim.basis[n:]
    return replace(claim, duals=spread(claim.duals), farkas=spread(claim.farkas), basis=basis)
