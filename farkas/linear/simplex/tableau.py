"""The values, reduced costs, rows and columns of the tableau that a basis defines."""

import numpy as np

from farkas.arrays import Codes, Floats, Indices
from farkas.claim import AT_LOWER, AT_UPPER, AT_ZERO, BASIC
from farkas.compiled.jit import flag, inlined, kernel, signed, subroutine
from farkas.linear.simplex.factorization import NO_ROOM, Workspace, factorize
from farkas.linear.simplex.solves import add, add_column, btran, clear, ftran, replace_column
from farkas.linear.simplex.state import (
    DOWN,
    DUAL_TOLERANCE,
    EITHER,
    ENTERING,
    ITERATIONS,
    LEAVING,
    OBJECTIVE,
    PIVOT_THRESHOLD,
    PRIMAL_TOLERANCE,
    STILL,
    TINY,
    UP,
    UPDATES,
    Factors,
    Tableau,
)


@kernel
def compute_values(t: Tableau, f: Factors, passes: int) -> float:
    """x_B = −B⁻¹N·x_N; each further pass corrects it by its residual. Returns the largest infeasibility."""
    for j in range(len(t.x)):
        if f.position[j] >= 0:
            t.x[j] = 0.0
    for _ in range(passes):
        clear(t.scratch)
        for j in range(len(t.x)):
            if t.x[j] != 0:
                add_column(f, t.scratch, t.columns, j, t.x[j])
        ftran(f, t.scratch, flag(False))
        for s in range(t.scratch.size[0]):
            k = t.scratch.support[s]
            t.x[f.basic[k]] -= t.scratch.value[k]
    worst, objective = 0.0, 0.0
    for j in range(len(t.x)):
        worst = max(worst, t.lower[j] - t.x[j], t.x[j] - t.upper[j])
        objective += t.cost[j] * t.x[j]
    t.reals[OBJECTIVE] = objective
    return worst if np.isfinite(objective) else np.inf


@kernel
def compute_duals(t: Tableau, f: Factors, passes: int) -> None:
    """d = cost − [A −I]ᵀB⁻ᵀcost_B; each further pass corrects it by its residual."""
    for j in range(len(t.x)):
        t.d[j] = t.cost[j]
    for _ in range(passes):
        clear(t.scratch)
        for j in range(len(t.x)):
            if f.position[j] >= 0 and t.d[j] != 0:
                add(f, t.scratch, f.position[j], t.d[j])
        btran(f, t.scratch, flag(False))
        for s in range(t.scratch.size[0]):
            i, y = f.row_at[t.scratch.support[s]], t.scratch.value[t.scratch.support[s]]
            for e in range(t.rows.start[i], t.rows.start[i + 1]):
                t.d[t.rows.other[e]] -= y * t.rows.value[e]
    for j in range(len(t.x)):
        if f.position[j] >= 0:
            t.d[j] = 0.0


@kernel
def place_nonbasic(t: Tableau, f: Factors, by_cost: bool) -> float:
    """Put each nonbasic variable on a bound: where it has two, the one that its reduced cost asks for, or the one that
    it was on. Returns the largest dual infeasibility that remains."""
    worst = 0.0
    for j in range(len(t.x)):
        if f.position[j] >= 0:
            t.move[j] = STILL
            continue
        upper = t.move[j] == DOWN
        if by_cost and abs(t.d[j]) > t.reals[DUAL_TOLERANCE]:
            upper = t.d[j] < 0
        rest_at_bound(t, j, t.upper[j] < np.inf and (upper or t.lower[j] == -np.inf))
        worst = max(worst, dual_infeasibility(t, j))
    return worst


@inlined
def rest_at_bound(t: Tableau, j: int, upper: bool) -> None:
    t.x[j], t.move[j] = (t.upper[j], DOWN) if upper else (t.lower[j], UP)
    if t.lower[j] == t.upper[j]:
        t.move[j] = STILL
    elif t.x[j] == -np.inf:
        t.x[j], t.move[j] = 0.0, EITHER


@inlined
def dual_infeasibility(t: Tableau, j: int) -> float:
    return float(abs(t.d[j]) if t.move[j] == EITHER else -t.move[j] * t.d[j])


@inlined
def primal_infeasibility(t: Tableau, j: int) -> float:
    excess: float = max(t.lower[j] - t.x[j], t.x[j] - t.upper[j])
    return excess if excess > t.reals[PRIMAL_TOLERANCE] else 0.0


@subroutine
def compute_column(t: Tableau, f: Factors, j: int) -> None:
    clear(t.column)
    add_column(f, t.column, t.columns, j, 1.0)
    ftran(f, t.column, flag(True))


@subroutine
def compute_rho(t: Tableau, f: Factors, p: int) -> None:
    clear(t.rho)
    add(f, t.rho, p, 1.0)
    btran(f, t.rho, flag(True))


@subroutine
def compute_row(t: Tableau, f: Factors) -> None:
    """ρᵀ[A −I], for the variables that can move."""
    rho, row, rows = t.rho, t.row, t.rows
    clear(row)
    work, size = 0, 0
    for s in range(rho.size[0]):
        i, amount = f.row_at[rho.support[s]], rho.value[rho.support[s]]
        for e in range(rows.start[i], rows.start[i + 1]):
            row.value[rows.other[e]] += amount * rows.value[e]
        work += signed(rows.start[i + 1]) - signed(rows.start[i])
    if 2 * work > len(t.x):
        for j in range(len(t.x)):
            kept = (t.move[j] != STILL) & (abs(row.value[j]) > TINY)
            row.value[j] *= kept
            row.support[size] = j
            size += kept
    else:
        # An entry is lifted out when first met, so that a later meeting finds 0 and passes it by.
        for s in range(rho.size[0]):
            i = f.row_at[rho.support[s]]
            for e in range(rows.start[i], rows.start[i + 1]):
                j = rows.other[e]
                if t.move[j] != STILL and abs(row.value[j]) > TINY:
                    row.support[size], t.rates[size] = j, row.value[j]
                    size += 1
                row.value[j] = 0.0
        for s in range(size):
            row.value[row.support[s]] = t.rates[s]
    row.size[0] = size


@inlined
def pivots_disagree(t: Tableau, f: Factors, p: int, entering: int) -> bool:
    """The pivot is computed twice, in its row and in its column. New factors are forgiven more than updated ones."""
    in_column, in_row = t.column.value[p], t.row.value[entering]
    allowed = 1e-7 if f.counts[UPDATES] else 1e-3
    return not abs(in_column - in_row) < allowed * min(abs(in_column), abs(in_row))


@subroutine
def exchange(t: Tableau, f: Factors, p: int, entering: int, to_upper: bool) -> None:
    """Update the reduced costs and the basis."""
    leaving, step = f.basic[p], t.d[entering] / t.row.value[entering]
    if step != 0:
        for s in range(t.row.size[0]):
            j = t.row.support[s]
            t.d[j] -= step * t.row.value[j]
    t.d[entering], t.d[leaving], t.move[entering] = 0.0, -step, STILL
    rest_at_bound(t, leaving, to_upper)
    replace_column(f, p, entering, t.column.value[p])
    t.counts[ENTERING], t.counts[LEAVING] = entering, leaving
    t.counts[ITERATIONS] += 1


@kernel
def write_codes(move: Codes, d: Floats, position: Indices, codes: Codes) -> None:
    for j in range(len(codes)):
        at_upper = move[j] == DOWN or (move[j] == STILL and d[j] < 0)
        codes[j] = BASIC if position[j] >= 0 else AT_ZERO if move[j] == EITHER else AT_UPPER if at_upper else AT_LOWER


@kernel
def read_codes(codes: Codes, move: Codes, position: Indices) -> int:
    """Returns how many are basic. The factors are then out of date."""
    count = 0
    for j in range(len(codes)):
        code = codes[j]
        move[j] = UP if code == AT_LOWER else DOWN if code == AT_UPPER else STILL if code == BASIC else EITHER
        position[j], count = 0 if code == BASIC else -1, count + (code == BASIC)
    return count


@kernel
def refactorize(t: Tableau, f: Factors, w: Workspace) -> bool:
    """False if the factors need more room."""
    replaced = factorize(t.columns, f, w, t.reals[PIVOT_THRESHOLD])
    if replaced > 0:
        t.weight[:] = 1.0
        t.reals[PIVOT_THRESHOLD] = min(2 * t.reals[PIVOT_THRESHOLD], 0.5)
    return replaced != NO_ROOM
