"""The proof of an LP, which is one sum."""

from collections.abc import Iterable

import numpy as np

from farkas.arrays import Scalars
from farkas.integer.proof.document import document
from farkas.integer.proof.facts import Fact, Number, Proof, Sum
from farkas.problems.linear import LinearProgram


def proof_of_lp(program: LinearProgram, x: Scalars | None, multipliers: Scalars | None) -> Iterable[bytes]:
    """Of the optimum x from its duals or, with no x, of infeasibility from its Farkas vector or crossed bounds."""
    proof = Proof(program)
    fact = crossed_sides(proof)
    if fact is None and multipliers is not None:
        fact = _by_multipliers(proof, multipliers if x is None else proof.sign * multipliers, x is None)
    if fact is None:
        raise ValueError("this evidence proves nothing")
    return document(program, fact, x)


def crossed_sides(proof: Proof) -> Fact | None:
    for lower, upper in zip(*proof.sides, strict=True):
        if lower and upper and lower.side > upper.side:
            return crossing(proof, lower, upper)
    return None


def crossing(proof: Proof, lower: Fact, upper: Fact) -> Fact | None:
    total = Sum()
    total.add(lower, 1)
    total.add(upper, 1)
    return proof.contradiction(total)


def _by_multipliers(proof: Proof, y: Scalars, is_contradiction: bool) -> Fact | None:
    total = Sum(None if is_contradiction else proof.objective, proof.sign)

    def weigh(k: int, multiplier: Number) -> bool:
        if fact := proof.sides[bool(multiplier < 0)][k]:
            total.add(fact, abs(multiplier))
        return fact is not None

    has_rows = all(weigh(proof.program.columns + i, y[i]) for i in np.flatnonzero(y != 0).tolist())
    if not (has_rows and all(weigh(j, -a) for j, a in list(total.excess.items()) if a)):
        return None
    if is_contradiction:
        return proof.contradiction(total)
    return proof.conclude(total, proof.objective, proof.sign, proof.sign * total.side)
