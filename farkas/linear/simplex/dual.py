"""The dual simplex method: keep the reduced costs optimal, and remove the infeasibilities one by one."""

from farkas.compiled.jit import flag, kernel, signed, subroutine
from farkas.linear.simplex.pricing import choose_leaving, rate_all_positions, rate_position, update_edge_weights
from farkas.linear.simplex.ratio_test import dual_ratio_test
from farkas.linear.simplex.solves import add_column, clear, ftran, is_stale
from farkas.linear.simplex.state import (
    CUT_OFF,
    DUAL_TOLERANCE,
    EITHER,
    FLIPS,
    INFEASIBLE,
    LEAVING,
    OBJECTIVE,
    OPTIMAL,
    PAUSED,
    PRIMAL_STEP,
    STALE,
    UP,
    UPDATES,
    Factors,
    Tableau,
    Vector,
)
from farkas.linear.simplex.tableau import (
    compute_column,
    compute_duals,
    compute_row,
    compute_values,
    dual_infeasibility,
    exchange,
    pivots_disagree,
    place_nonbasic,
    rest_at_bound,
)


@kernel
def prepare_dual(t: Tableau, f: Factors) -> None:
    """Make the basis dual feasible: by flipping a boxed variable, or else by shifting its cost."""
    compute_duals(t, f, signed(1))
    if place_nonbasic(t, f, flag(True)) > t.reals[DUAL_TOLERANCE]:
        for j in range(len(t.x)):
            if dual_infeasibility(t, j) > t.reals[DUAL_TOLERANCE]:
                wanted = 0.0 if t.move[j] == EITHER else t.move[j] * t.noise[j] * t.reals[DUAL_TOLERANCE]
                t.cost[j] += wanted - t.d[j]
                t.d[j] = wanted
    compute_values(t, f, signed(1))
    rate_all_positions(t, f)


@kernel
def iterate_dual(t: Tableau, f: Factors, iterations: int, cutoff: float) -> int:
    """On INFEASIBLE, ρ is the Farkas vector of variable counts[LEAVING]."""
    for _ in range(iterations):
        if t.reals[OBJECTIVE] > cutoff:
            return CUT_OFF
        if is_stale(f):
            return STALE
        p = choose_leaving(t, f)
        if p < 0:
            return OPTIMAL
        leaving = f.basic[p]
        above = t.x[leaving] > t.upper[leaving]
        bound = t.upper[leaving] if above else t.lower[leaving]
        compute_row(t, f)
        entering = dual_ratio_test(t, f, t.x[leaving] - bound)
        if entering < 0:
            t.counts[LEAVING] = leaving
            return INFEASIBLE
        compute_column(t, f, entering)
        if pivots_disagree(t, f, p, entering):
            if f.counts[UPDATES]:
                return STALE
            t.merit[p] = 0.0  # another row may offer a better pivot
            continue
        update_edge_weights(t, f, p, entering)
        _flip(t, f)
        step = (t.x[leaving] - bound) / t.column.value[p]
        _move_basics(t, f, t.column, step)
        t.x[entering] += step
        # Harris's test may take a reduced cost of the wrong sign. Shifting it to 0 keeps the step from going back.
        if t.d[entering] * t.row.value[entering] * (1 if above else -1) < 0:
            t.reals[OBJECTIVE] -= t.d[entering] * (t.x[entering] - step)
            t.cost[entering] -= t.d[entering]
            t.d[entering] = 0.0
        t.reals[OBJECTIVE] += step * t.d[entering]
        t.reals[PRIMAL_STEP] = step
        exchange(t, f, p, entering, above)
        t.merit[p] = 0.0
        rate_position(t, f.position[entering], entering)
    return PAUSED


@subroutine
def _flip(t: Tableau, f: Factors) -> None:
    if t.counts[FLIPS]:
        clear(t.scratch)
        for s in range(t.counts[FLIPS]):
            j = t.candidates[s]
            before = t.x[j]
            rest_at_bound(t, j, t.move[j] == UP)
            t.reals[OBJECTIVE] += (t.x[j] - before) * t.d[j]
            add_column(f, t.scratch, t.columns, j, t.x[j] - before)
        ftran(f, t.scratch, flag(False))
        _move_basics(t, f, t.scratch, 1.0)


@subroutine
def _move_basics(t: Tableau, f: Factors, change: Vector, step: float) -> None:
    for s in range(change.size[0]):
        k = change.support[s]
        j = f.basic[k]
        t.x[j] -= step * change.value[k]
        rate_position(t, k, j)
