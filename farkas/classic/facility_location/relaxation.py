"""The facility location program, whole and relaxed."""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from farkas.arrays import Flags, Floats, Indices
from farkas.classic.common import bridge
from farkas.classic.common.formulation import Formulation, Rows, arrow, as_numbers, entries, program_of, rows
from farkas.classic.run import Run
from farkas.finding import Bound, Finding
from farkas.options import IlpOptions
from farkas.problems.classic.facility_location import FacilityLocation


class Fractional(NamedTuple):
    served: Floats  # x, per customer and facility
    duals: Floats  # v, per customer


def ceilings(problem: FacilityLocation) -> Floats:
    """Per customer, more than it costs with a facility of its own. No optimum serves it at such a cost."""
    alone = (problem.serving + problem.opening).min(axis=1, initial=np.inf)
    return np.asarray(1.01 * alone + 0.01 * (alone.max(initial=0) or 1.0))


def own_facilities(problem: FacilityLocation) -> Flags:
    """Each customer opens the facility that it would choose if it were alone."""
    opened = np.zeros(problem.facilities.count, dtype=np.bool_)
    opened[[int(costs.argmin()) for costs in problem.serving + problem.opening]] = True
    return opened


class _Benders:
    """The LP with no variable per connection. Given y, a customer fills up from its cheapest facilities. If
    that reaches to the cost r, it pays r − Σ (r − c)⁺·y, and for any other y at least that. Each such row is
    added when violated."""

    def __init__(self, problem: FacilityLocation) -> None:
        self.problem, self.top = problem, ceilings(problem)
        self.costs = np.column_stack((np.minimum(problem.serving, self.top[:, None]), self.top))
        self.order = np.argsort(self.costs, axis=1, kind="stable")
        self.added: dict[tuple[int, float], None] = {}  # each row's customer and r, in order

    def formulation(self) -> Formulation:
        """After y comes what each customer pays, as a share of its ceiling."""
        program = program_of("min", np.append(self.problem.opening, self.top), upper=np.inf, integer=False)
        return Formulation(program, str, separate=self._separate)

    def filled(self, point: Floats) -> Floats:
        """How much of each customer its cheapest so many facilities serve."""
        return np.cumsum(np.append(point[: len(self.problem.opening)], 1.0)[self.order], axis=1).clip(max=1)

    def _separate(self, point: Floats) -> Rows | None:
        y, paid = np.split(point, [len(self.problem.opening)])
        everyone = np.arange(len(self.top))
        radius = self.costs[everyone, self.order[everyone, (self.filled(point) >= 1 - 1e-9).argmax(axis=1)]]
        savings = (radius[:, None] - self.costs[:, :-1]).clip(min=0) / self.top[:, None]
        violated = np.flatnonzero(radius / self.top - savings @ y - paid > 1e-10).tolist()
        short = np.array([j for j in violated if (j, radius[j]) not in self.added], dtype=np.int64)
        if not len(short):
            return None
        self.added |= dict.fromkeys(zip(short.tolist(), radius[short].tolist(), strict=True))
        own = entries(np.arange(len(short)), short, 1.0, (len(short), len(everyone)))
        return rows(sparse.hstack((sparse.csr_array(savings[short]), own)), lower=(radius / self.top)[short])


def fractional_optimum(problem: FacilityLocation, run: Run) -> Fractional:
    """The run takes the dual."""
    benders = _Benders(problem)
    relaxed = bridge.relaxation(benders.formulation(), run.without_steps())
    owners, radii = np.array(list(benders.added)).reshape(-1, 2).T
    duals = np.bincount(owners.astype(np.int64), relaxed.duals * radii, len(benders.top)) / benders.top
    served = np.empty_like(benders.costs)
    np.put_along_axis(served, benders.order, np.diff(benders.filled(relaxed.x), axis=1, prepend=0), axis=1)
    run.take(Finding(bound=Bound("dual", (duals,))))
    run.step("relaxation", value=relaxed.value)
    return Fractional(np.where(served > 1e-7, served, 0)[:, :-1], duals)


def formulate(problem: FacilityLocation, usable: Flags) -> Formulation:
    """The textbook's: Σx = 1 for each customer, and x ≤ y for each usable connection."""
    customers, facilities = usable.shape
    who, where = np.nonzero(usable)
    links, width = np.arange(len(who)), facilities + len(who)
    assigned = rows(entries(who, facilities + links, 1.0, (customers, width)), 1, 1)
    shape = (len(who), width)
    only_open = entries(links, facilities + links, 1.0, shape) - entries(links, where, 1.0, shape)
    costs = np.append(problem.opening, problem.serving[usable])
    integer = np.arange(width) < facilities

    def name(j: int) -> object:
        k = j - facilities
        if k < 0:
            return problem.facilities[j]
        return arrow((problem.customers[who[k]], problem.facilities[where[k]]), directed=True)

    def encode(opened: Flags) -> Floats:
        chosen: Indices = np.where(opened, problem.serving, np.inf).argmin(axis=1) if customers else who
        return as_numbers(np.append(opened, chosen[who] == where))

    program = program_of("min", costs, assigned, rows(only_open, upper=0), integer=integer)
    return Formulation(program, name, lambda x: x[:facilities] > 0.5, encode)


def ilp(problem: FacilityLocation, options: IlpOptions, run: Run) -> Finding:
    formulation = formulate(problem, problem.serving < ceilings(problem)[:, None])
    return bridge.solve_formulation(formulation, options, run, lambda: own_facilities(problem))
