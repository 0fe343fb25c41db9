"""The arrays that the kernels work on.

The problem is  min costᵀx  subject to  [A −I]x = 0,  lower ≤ x ≤ upper:  variable n + i is the activity of row i, and
its reduced cost is that row's dual.

A *position* is a place in the pivot order of the basis's factors. Each update retires one position and appends a new
one, so U stays triangular and no solve needs a permutation.
"""

from typing import NamedTuple

import numpy as np
from scipy.sparse import csc_array

from farkas.arrays import Codes, Floats, Indices, Positions
from farkas.compiled.bitset import empty_bitset

MAX_UPDATES = 250
TINY = 1e-14  # an entry of a solve below this is dropped

# Which way a nonbasic variable can go. A basic or a fixed one is STILL.
STILL, UP, DOWN, EITHER = 0, 1, -1, 2
# Why a kernel returned.
PAUSED, STALE, OPTIMAL, INFEASIBLE, UNBOUNDED, CUT_OFF = range(6)
# Factors.counts
UPDATES, FACTOR_WORK, UPDATE_WORK = range(3)
# Tableau.counts
ITERATIONS, ENTERING, LEAVING, FLIPS, STALLED = range(5)
# Tableau.reals
PRIMAL_TOLERANCE, DUAL_TOLERANCE, PIVOT_THRESHOLD, OBJECTIVE, PRIMAL_STEP = range(5)


class Lines(NamedTuple):
    """A sparse matrix by rows or by columns: line k holds the entries from start[k] up to start[k + 1]."""

    start: Positions
    other: Positions
    value: Floats


class Vector(NamedTuple):
    value: Floats  # dense, and 0 outside the support
    support: Positions
    size: Indices  # of the support; one element


class Factors(NamedTuple):
    """B = L·R₁⁻¹⋯R_k⁻¹·U, with one row transformation R per update."""

    basic: Indices  # per position, its variable; −1 once retired
    position: Indices  # per variable; −1 if nonbasic
    row_at: Positions
    position_of_row: Positions
    l_columns: Lines
    l_rows: Lines
    u_columns: Lines  # with the updates' columns after the first m
    u_rows: Lines
    transformations: Lines
    retired: Indices  # per update
    inverse_diagonal: Floats  # 0 at a retired position
    ones: Floats
    marks: Indices  # a bitset: during a solve, where the vector may be nonzero
    counts: Indices


class Tableau(NamedTuple):
    columns: Lines
    rows: Lines
    lower: Floats
    upper: Floats
    cost: Floats
    x: Floats
    d: Floats  # reduced costs; a fixed variable's is current only after compute_duals
    move: Codes
    weight: Floats  # per basic variable, the squared norm of its row of B⁻¹
    devex: Floats
    merit: Floats  # per position, infeasibility² / weight
    infeasible: Indices  # a bitset of positions
    noise: Floats  # per variable, a number in [1, 2) for perturbations
    rho: Vector  # the pivot's row of B⁻¹
    column: Vector  # B⁻¹ times the entering column
    scratch: Vector
    row: Vector  # the pivot's row of B⁻¹[A −I], by variable
    candidates: Positions  # the ratio test's; the flipped variables come first
    rates: Floats
    slacks: Floats
    counts: Indices
    reals: Floats


def empty_lines(lines: int, entries: int) -> Lines:
    return Lines(np.zeros(lines + 2, dtype=np.uint32), np.empty(entries, dtype=np.uint32), np.empty(entries))


def lines_of(matrix: csc_array) -> Lines:
    return Lines(matrix.indptr.astype(np.uint32), matrix.indices.astype(np.uint32), matrix.data.astype(np.float64))


def new_vector(length: int) -> Vector:
    return Vector(np.zeros(length), np.empty(length + 1, dtype=np.uint32), np.zeros(1, dtype=np.int64))


def new_factors(position: Indices, m: int, room: int) -> Factors:
    """For the basis of the variables whose `position` is not −1, with room for so many entries in each factor."""
    positions = m + MAX_UPDATES
    return Factors(
        basic=np.full(positions, -1),
        position=position,
        row_at=np.empty(m, dtype=np.uint32),
        position_of_row=np.empty(m, dtype=np.uint32),
        l_columns=empty_lines(m, room),
        l_rows=empty_lines(m, room),
        u_columns=empty_lines(positions, 2 * room + 2 * positions),
        u_rows=empty_lines(m, room),
        transformations=empty_lines(MAX_UPDATES, room + 2 * positions),
        retired=np.empty(MAX_UPDATES, dtype=np.int64),
        inverse_diagonal=np.zeros(positions),
        ones=np.ones(positions),
        marks=empty_bitset(positions),
        counts=np.zeros(3, dtype=np.int64),
    )


def new_tableau(columns: Lines, rows: Lines, seed: int) -> Tableau:
    variables = len(columns.start) - 1
    positions = len(rows.start) - 1 + MAX_UPDATES
    lower, upper, cost, x, d, rates, slacks = np.zeros((7, variables))
    return Tableau(
        columns=columns,
        rows=rows,
        lower=lower,
        upper=upper,
        cost=cost,
        x=x,
        d=d,
        move=np.zeros(variables, dtype=np.int8),
        weight=np.ones(variables),
        devex=np.ones(variables),
        merit=np.zeros(positions),
        infeasible=empty_bitset(positions),
        noise=1 + np.random.default_rng(seed).random(variables),
        rho=new_vector(positions),
        column=new_vector(positions),
        scratch=new_vector(positions),
        row=new_vector(variables),
        candidates=np.empty(variables + 1, dtype=np.uint32),
        rates=rates,
        slacks=slacks,
        counts=np.zeros(5, dtype=np.int64),
        reals=np.array([1e-7, 1e-7, 0.1, 0.0, 0.0]),
    )
