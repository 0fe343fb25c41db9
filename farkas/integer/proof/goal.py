"""The best solution of a proof, and what has to be shown of every other point."""

from gmpy2 import mpq

from farkas.arrays import Scalars
from farkas.integer.divisibility import objective_lattice
from farkas.integer.proof.facts import Fact, Number, Proof, Sum, is_absurd, plain, rule

CUTOFF_BIT = 1


class Goal:
    """Values are those of cᵀx as a minimization.

    The `cutoff` says that only better points matter. Where the objective moves in steps it is an assumption, and else
    VIPR's rule `sol`, which the reference checker knows only for a minimum. A sum that rests on the cutoff of an
    earlier solution only gains by the last one, so a single line serves for all.
    """

    def __init__(self, proof: Proof) -> None:
        self.proof, self.lattice = proof, objective_lattice(proof.program)
        self.grain = self.lattice.grain
        self.solution: Scalars | None = None
        self.value: Number | None = None
        self.cutoff: Fact | None = None
        self._assumed, self.line = proof.reserve(), proof.reserve()

    def improve(self, solution: Scalars, value: mpq) -> None:
        proof, self.solution, self.value = self.proof, solution, plain(value)
        if self.grain or (proof.sign > 0 and proof.objective):
            side = proof.sign * plain(value - self.grain)
            self.cutoff = Fact(self.line, proof.objective, -proof.sign, side, CUTOFF_BIT if self.grain else 0)

    def is_reached_by(self, bound: Number) -> bool:
        """Whether nothing better than the solution has that bound."""
        return self.value is not None and bool(bound >= self.value or bound > self.value - self.grain)

    def bound_from(self, total: Sum, times: Number) -> Fact:
        """The sum is `times` the objective."""
        proof, bound = self.proof, total.side / mpq(times)
        bound = bound if self.value is None else min(bound, self.value)
        fact = proof.conclude(total, proof.objective, proof.sign, proof.sign * bound, times)
        assert fact is not None
        return fact

    def conclusion(self, fact: Fact) -> Fact:
        """From what the search has shown of its root."""
        proof, sign, (grain, shift, steps, _) = self.proof, self.proof.sign, self.lattice
        if self.cutoff is not None and not grain:
            proof.state(proof.objective, -1, self.cutoff.side, "sol", at=self.line)
        if self.cutoff is not None and fact.assumptions:
            last = (self.value - shift) / grain
            better = Fact(proof.state(steps, -1, last - 1, "asm", at=self._assumed), steps, -1, last - 1, CUTOFF_BIT)
            total = self._with_equations(better, grain, -1)
            multipliers = [-sign * each for each in total.multipliers.values()]
            proof.state(
                proof.objective, -sign, self.cutoff.side, rule("lin", multipliers), total.multipliers, self.line
            )
            no_better = proof.assume(steps, 1, last)
            fact = proof.join(
                (fact, better), (self.bound_from(self._with_equations(no_better, grain, 1), 1), no_better)
            )
        if is_absurd(fact) or not grain or (reached := (sign * fact.side - shift) / grain).denominator == 1:
            return fact
        in_steps = proof.conclude(self._with_equations(fact, 1, -1), steps, 1, reached // 1 + 1, grain, rounds=True)
        assert in_steps is not None
        return self.bound_from(self._with_equations(in_steps, grain, 1), 1)

    def _with_equations(self, fact: Fact, times: Number, sign: int) -> Sum:
        """They lead from the steps to the objective, or with the other sign back."""
        (total := Sum()).add(fact, times)
        for k, multiple in self.lattice.equations.items():
            equation = self.proof.sides[0][k]
            assert equation is not None
            total.add(equation, sign * multiple)
        return total
