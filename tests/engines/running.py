"""Runs an engine through its interface alone, on models that take it a known kind of effort."""

from dataclasses import replace

import numpy as np
from scipy import sparse

from farkas.engines.interface import Settings
from farkas.monitor import Monitor, Observer
from farkas.options import Options
from farkas.problems.linear import Start
from tests.support.models import npz, request_for


def program_of(problem, **start):
    return replace(request_for(problem).problem, start=Start(**start))


class Watch(Observer):
    """A monitor that keeps what it is offered, and cancels once `until` holds."""

    def __init__(self, time_limit=300, until=lambda watch: False):
        self.offers, self.polls, self.until = [], 0, until
        self.monitor = Monitor(Options(time_limit=time_limit), self)
        self.monitor.offer = self.offers.append

    def cancelled(self):
        self.polls += 1
        return self.until(self)

    @property
    def points(self):
        return [claim.x for claim in self.offers if claim.x is not None]

    @property
    def bounds(self):
        return [claim.bound for claim in self.offers if claim.bound is not None]


def run(engine, program, watch=None, **settings):
    with engine(program, (watch or Watch()).monitor) as running:
        return (running.solve_lp if program.type == "lp" else running.search)(Settings(**settings))


def packing_lp(rows, sense="max"):
    """It takes more pivots than it has rows, and no presolve shrinks it."""
    generator = np.random.default_rng(rows)
    A = sparse.random_array((rows, 2 * rows), density=20 / rows, format="csr", rng=generator)
    c = generator.uniform(1, 2, 2 * rows) * (1 if sense == "max" else -1)
    return npz(sense=sense, c=c, A_indptr=A.indptr, A_indices=A.indices, A_data=A.data, row_upper=1.0, col_upper=9.0)


def knapsacks(sense="max", items=16):
    """No engine closes it at the root. Its offset would show in a bound that had left it out."""
    generator, sign = np.random.default_rng(1), 1 if sense == "max" else -1
    A = generator.integers(100, 1000, (5, items))
    c = sign * (A.sum(axis=0) // 5 + generator.integers(0, 50, items))
    rows = {"A": A.tolist(), "row_upper": (A.sum(axis=1) // 2).tolist()}
    return {"sense": sense, "c": c.tolist(), "offset": sign * 1000, "col_upper": 1, "integer": True} | rows


def misses(program, x):
    """By how much the point is outside the program."""
    values = np.concatenate((x, program.A @ x))
    lower, upper = limits(program)
    return max((lower - values).max(), (values - upper).max(), np.abs(x - x.round())[program.integer].max(initial=0))


def limits(program):
    """Of the columns, then the rows."""
    lower = np.concatenate((program.col_lower, program.row_lower))
    return lower, np.concatenate((program.col_upper, program.row_upper))
