"""`simplex_tableau`: the slack form, with the whole dictionary at each pivot (Chvátal, Linear Programming, 2 and 3).

Each row of the standard form gets a slack variable. A dictionary writes the basic variables and the objective in
terms of the nonbasic ones.

Theorem. When no coefficient of the objective row is positive, the dictionary's solution is optimal. Under the
lexicographic rule or Bland's, no dictionary comes twice, so the method ends.
"""

from typing import Any

import numpy as np

from farkas.arrays import Indices, Scalars
from farkas.claim import Claim
from farkas.linear.forms.halfspaces import NO_HALFSPACE, Halfspaces
from farkas.linear.forms.standard_form import StandardForm
from farkas.linear.textbook.form import ARTIFICIAL, Form
from farkas.linear.textbook.method import solve_in_form
from farkas.monitor import Monitor
from farkas.options import TextbookOptions
from farkas.problems.linear import LinearProgram

_NOISE = 1e-12  # in a recomputed dictionary, of a scaled model


def solve(program: LinearProgram, options: TextbookOptions, monitor: Monitor) -> Claim:
    return solve_in_form(Dictionary, program, options, monitor)


class Dictionary(Form):
    """Row i of `table` reads  basicᵢ = table[i, 0] − Σₛ table[i, 1 + s]·nonbasicₛ.  The last row is the objective."""

    def __init__(self, halfspaces: Halfspaces, exact: bool) -> None:
        super().__init__(halfspaces, exact)
        standard = self.standard = StandardForm(halfspaces, self.A, self.b, self.c)
        names, rows, A, sides = standard.names, standard.rows, standard.A, standard.b
        self.names = [*names, *(halfspaces.label(k) for k in rows), "x0" if "x0" not in names else "artificial"]
        self.halfspace_of = np.concatenate((standard.anchors, rows, [NO_HALFSPACE]))
        self.tight = np.arange(len(names))
        self.loose = len(names) + np.arange(len(rows))
        offset = self.program.exact.offset if exact else self.program.offset
        self.constant = self.c @ standard.origin - int(self.program.sign) * offset
        self.costs = np.concatenate((standard.c, self.filled(len(rows) + 1)))
        self.table = np.vstack((np.column_stack((sides, A)), self.filled(1, len(names) + 1)))
        self._set_objective()
        if not exact:
            self.equations = np.hstack((A, np.eye(len(rows), len(rows) + 1)))
            self.sides = sides

    def slacks(self) -> Scalars:
        return self.table[:-1, 0]

    def gains(self) -> Scalars:
        return -self.table[-1, 1:]

    def rates(self, s: int) -> Scalars:
        return self.table[:-1, 1 + s]

    def rates_of(self, rows: Indices) -> Scalars:
        return self.table[rows, 1:]

    def exchange(self, r: int, s: int) -> None:
        """Solve row r for the entering variable, and substitute that into every other row."""
        table, column = self.table, self.table[:, 1 + s].copy()
        table[:, 1 + s], table[r, 1 + s] = self.zero, self.one
        table[r] /= column[r]
        column[r] = self.zero
        self.eliminate(table, column, table[r])
        self.loose[r], self.tight[s] = self.tight[s], self.loose[r]

    def add_artificial(self) -> None:
        if not self.exact:
            self.equations[:, ARTIFICIAL] = -self.equations[:, self.loose].sum(axis=1)
        self.table = np.hstack((self.table, self.filled(len(self.table), 1, value=-1)))
        self.tight = np.append(self.tight, ARTIFICIAL)
        self._set_objective()

    def drop_artificial(self, s: int) -> None:
        self.table, self.tight = np.delete(self.table, 1 + s, axis=1), np.delete(self.tight, s)
        self._set_objective()

    def recompute(self) -> None:
        given = np.column_stack((self.sides, self.equations[:, self.tight]))
        solved = np.linalg.solve(self.equations[:, self.loose], given)
        self.table[:-1] = np.where(np.abs(solved) > _NOISE, solved, 0.0)
        self._set_objective()

    def vertex(self) -> Scalars:
        x: Scalars = self.standard.origin + self._in_columns(self.loose, self.slacks())
        return x

    def edge(self, s: int) -> Scalars:
        return self._in_columns(np.append(self.loose, self.tight[s]), np.append(-self.rates(s), self.one))

    def settle_signs(self) -> None:
        column_of = self.standard.column_of
        for r in np.flatnonzero((self.halfspace_of[self.loose] == NO_HALFSPACE) & (self.slacks() < 0)).tolist():
            twins = np.flatnonzero(column_of == column_of[self.loose[r]])
            self.exchange(r, int(np.argmax(np.isin(self.tight, twins))))

    def held_at_zero(self) -> Indices:
        return np.flatnonzero(np.bincount(self.standard.column_of[self.tight[self.tight < len(self.standard.c)]]) == 2)

    def describe_pivot(self, r: int | None, s: int, in_full: bool) -> dict[str, Any]:
        return {"entering": self.names[self.tight[s]], "leaving": None if r is None else self.names[self.loose[r]]}

    def describe(self) -> dict[str, Any]:
        def equation(row: Scalars) -> dict[str, Any]:
            return {"constant": row[0] + 0, "terms": self.named(self.tight, -row[1:])}

        basic = [{"variable": self.names[label], **equation(self.table[i])} for i, label in enumerate(self.loose)]
        return {"dictionary": {"rows": basic, "maximize": equation(self.table[-1])}}

    def _set_objective(self) -> None:
        costs, constant = self.costs, self.constant
        if ARTIFICIAL in self.tight or ARTIFICIAL in self.loose:
            costs, constant = np.append(self.filled(len(costs) - 1), -self.one), self.zero
        priced = np.flatnonzero(costs[self.loose] != 0)
        own = np.append(-constant, costs[self.tight])
        self.table[-1] = self.difference(costs[self.loose[priced]] @ self.table[priced], own)

    def _in_columns(self, labels: Indices, values: Scalars) -> Scalars:
        by_label = self.filled(len(self.names))
        by_label[labels] = values
        return self.standard.direction(by_label[: len(self.standard.c)])
