"""Checks MAXSAT assignments and choices of facilities."""

import numpy as np

from farkas.arrays import Flags, Floats
from farkas.checks.classic.base import Checker, Proof, excess, flags, multipliers, require, total
from farkas.errors import quoted
from farkas.problems.classic.facility_location import FacilityLocation
from farkas.problems.classic.max_sat import MaxSat
from farkas.result import Culprit


class MaxSatChecker(Checker[MaxSat]):
    def cost(self, solution: Flags) -> float:
        satisfied = self.problem.satisfied(flags(solution, self.problem.variables.count))
        require(satisfied[self.problem.hard].all(), "a hard clause is not satisfied")
        return total(self.problem.weights[satisfied])

    def obstacle(self) -> Culprit | None:
        names = self.problem.clause_names.of(self.problem.hard & (self.problem.clauses.sizes == 0))
        return Culprit.among(names, f"the hard clause {quoted(names[0])} is empty") if names else None

    def dual(self, y: Floats) -> Proof:
        """Each true literal earns its clause's price, and a clause earns its weight less its price."""
        problem, y = self.problem, multipliers(y, len(self.problem.weights))
        earned = np.bincount(problem.literals, y[problem.clauses.owners], 2 * problem.variables.count)
        kept = np.where(problem.hard, -y, (problem.weights - y).clip(min=0))
        value = total(kept) + total(earned.reshape(-1, 2).max(axis=1).astype(np.float64))
        return Proof(value, lambda: {"clauses": problem.clause_names.nonzero(y)})


class FacilityLocationChecker(Checker[FacilityLocation]):
    def cost(self, solution: Flags) -> float:
        opened = flags(solution, self.problem.facilities.count)
        serving = self.problem.serving[:, opened].min(axis=1, initial=np.inf)
        require(np.isfinite(serving).all(), "a customer is not served")
        return total(np.append(self.problem.opening[opened], serving))

    def obstacle(self) -> Culprit | None:
        names = self.problem.customers.of(np.flatnonzero(np.isinf(self.problem.serving).all(axis=1)))
        return Culprit.among(names, f"no facility can serve {quoted(names[0])}") if names else None

    def dual(self, v: Floats) -> Proof:
        """What a customer pays above its cost of being served goes towards that facility."""
        problem, v = self.problem, multipliers(v, self.problem.customers.count)
        paid = (v[:, None] - problem.serving).clip(min=0).sum(axis=0)
        return Proof(total(v) - excess(paid, problem.opening), lambda: {"customers": problem.customers.nonzero(v)})
