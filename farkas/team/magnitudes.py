"""How far an engine's tolerances could mislead it about an integer program."""

from enum import IntEnum

import numpy as np

from farkas.problems.linear import LinearProgram

LOOSE = 1e6  # a bound from here on is where people write "no limit"
_ALIKE = (1e-14, 1e-6)  # relative differences between two entries of a column that are real, but within a tolerance


class Risk(IntEnum):
    """Engines take a row that is missed by 1e-6 for met, and a value within 1e-6 of a whole number for whole."""

    PLAIN = 0
    AWKWARD = 1  # one engine may well be wrong
    EXTREME = 2  # they may all be wrong in the same way


# From which spread of magnitudes in one row, or which distance from 1 of a single entry, each risk begins.
_SPREAD = {Risk.AWKWARD: 1e4, Risk.EXTREME: 1e7}
_SIZE = {Risk.AWKWARD: 1e6, Risk.EXTREME: 1e9}
_COST_SPREAD = 1e9


def risk_of(program: LinearProgram) -> Risk:
    A = program.csr
    used = A.data != 0
    sizes, columns = np.abs(A.data[used]), A.indices[used]
    rows = np.repeat(np.arange(program.rows), np.diff(A.indptr))[used]
    smallest = np.full(program.rows, np.inf)
    np.minimum.at(smallest, rows, sizes)
    with np.errstate(over="ignore"):
        spread, size = (sizes / smallest[rows]).max(initial=1.0), np.maximum(sizes, 1 / sizes).max(initial=1.0)
    order = np.lexsort((sizes, columns))
    differences = (np.diff(sizes[order]) / sizes[order][1:])[np.diff(columns[order]) == 0]
    alike = ((differences > _ALIKE[0]) & (differences < _ALIKE[1])).any()
    if alike or spread >= _SPREAD[Risk.EXTREME] or size >= _SIZE[Risk.EXTREME]:
        return Risk.EXTREME
    if spread >= _SPREAD[Risk.AWKWARD] or size >= _SIZE[Risk.AWKWARD] or _has_large_numbers(program):
        return Risk.AWKWARD
    return Risk.PLAIN


def _has_large_numbers(program: LinearProgram) -> bool:
    """In the bounds of its integer or semi-continuous variables, in its rows' bounds, or among its costs."""
    chosen, costs = program.integer | program.semicontinuous, np.abs(program.c[program.c != 0])
    bounds = np.abs([*(program.col_lower[chosen], program.col_upper[chosen])]).ravel()
    bounds = np.concatenate((bounds, np.abs(program.row_lower) / 10, np.abs(program.row_upper) / 10))
    spread_out = len(costs) and costs.max() / _COST_SPREAD >= costs.min()
    return bool(spread_out or ((bounds >= LOOSE) & np.isfinite(bounds)).any())
