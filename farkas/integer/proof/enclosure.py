"""Bounds for the columns that have only one.

Rounded duals leave a tiny reduced cost of either sign on each basic column, and only a bound can pay for it. Cuts need
bounds for their errors too. One LP, which maximizes the sum of the distances from their single bounds, gives them all.
"""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from scipy.sparse import csr_array, vstack

from farkas.integer.proof.bounds import Deduction, Reasons
from farkas.integer.proof.facts import Fact, Sum
from farkas.integer.proof.rows import Rows, Weights
from farkas.integer.relaxation.lp import Relaxation
from farkas.integer.relaxation.propagation import LARGEST_BOUND


def enclosure(lp: Relaxation, rows: Rows, reasons: Reasons, cutoff: Fact | None, most: float) -> Deduction | None:
    """Of the points whose objective is at `most`, if there is a `cutoff` that says so. Raises Stopped."""
    program, (lower, upper, *_), units = lp.program, lp.weighing, rows.scaling.columns
    ways = np.isinf(upper).astype(np.int64) - np.isinf(lower)
    if not ways.any():
        return None
    widest = replace(
        program,
        sense="min",
        c=-ways * units,
        A=csr_array(vstack((program.csr, csr_array(lp.engine.cost[None, : lp.n])), format="csr")),
        row_lower=np.append(program.row_lower, -math.inf),
        row_upper=np.append(program.row_upper, most if cutoff else math.inf),
        col_lower=lower.copy(),
        col_upper=upper.copy(),
    )
    search = Relaxation(widest, np.zeros(len(lp.grain) + 1), lp.monitor, lp.seed)
    columns = np.flatnonzero(ways)
    ways, ends = ways[columns], np.where(ways > 0, lower, upper)[columns] * units[columns]
    reach = 1.01 * (-search.solve(math.inf, tried=-math.inf) - float(ways @ ends)) + 1
    if not 0 < reach < LARGEST_BOUND:
        return None
    y = search.d[lp.n :]

    def inequalities() -> Iterator[Sum]:
        for total, (times,) in rows.sums(Weights.of(lp.origins, y[:-1]), (max(-y[-1], 0) * rows.scaling.cost,), (40,)):
            if cutoff and times:
                total.add(cutoff, times)
            yield total

    keys = (columns + lp.n * (ways > 0)).tolist()
    values = dict(zip(keys, (ways * np.ceil(ways * ends + reach + 2)).tolist(), strict=True))
    return Deduction(inequalities, lambda: reasons, values, set(keys), -math.ceil(reach + float(ways @ ends)))
