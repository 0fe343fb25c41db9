"""The steps of a node, as kernels: propagate, solve, weigh the multipliers, and learn from them."""

from typing import NamedTuple

import numpy as np

from farkas.arrays import Floats, Indices
from farkas.compiled.jit import kernel, signed
from farkas.integer.relaxation.columns import adopt_whole_bounds
from farkas.integer.relaxation.lessons import Pool, choose_terms, draft, sweep
from farkas.integer.relaxation.node_lp import bound_behind, resolve
from farkas.integer.relaxation.propagation import Log, propagate
from farkas.integer.relaxation.safe_bound import Weighing, safe_bound
from farkas.linear.simplex.factorization import Workspace
from farkas.linear.simplex.state import OBJECTIVE, OPTIMAL, STALE, Factors, Lines, Tableau

_CLEARANCE = 1e-8
_NEAR_ESTIMATE = 1e-6
_SHRINK = 1 - 1e-11  # multipliers shrunk so leave each reduced cost a little of its cost, and so of that sign
_MOST_SWEEPS = 4  # of the lessons, at one node
# NodeArrays.weighed: the share of the multipliers that the last bound took, whether it was a guess, whether it was a
# contradiction, and the sum that it came to.
SHARE, IS_GUESS, IS_CONTRADICTION, SHOWN = range(4)


class NodeArrays(NamedTuple):
    """What the steps work on, beside the simplex method's own. Most run over the columns and then the rows."""

    costs: Floats  # the true ones, none at all, and room for others
    lower: Floats
    upper: Floats
    grain: Floats
    integers: Indices
    implied: Floats  # the bounds that propagation finds
    d: Floats  # the reduced costs, or the Farkas multipliers, behind the last estimate
    weighing: Weighing
    weighed: Floats
    pool: Pool
    due: Indices
    listed: Indices
    values: Floats


@kernel
def propagate_node(columns: Lines, rows: Lines, r: NodeArrays, changed: Indices, log: Log) -> bool:
    """By the rows and the lessons. Bounds found for continuous columns serve the reasoning, but would slow the LP."""
    lower, upper = r.implied[0], r.implied[1]
    for j in range(len(lower)):
        lower[j], upper[j] = r.lower[j], r.upper[j]
    due = changed
    for sweeps in range(_MOST_SWEEPS + 1):
        if not propagate(columns, rows, r.grain, lower, upper, due, r.due, log):
            return False
        if not adopt_whole_bounds(r.integers, r.implied, r.lower, r.upper):
            return False
        count = sweep(r.pool, r.grain, lower, upper, r.listed, log) if sweeps < _MOST_SWEEPS else 0
        if count <= 0:
            return count == 0
        due = r.listed[:count]
    return True


@kernel
def solve_warm(t: Tableau, f: Factors, w: Workspace, r: NodeArrays, cutoff: float) -> float:
    """An estimate of the bound: the optimum, infinity where there is no point, or any number from `cutoff` on.

    Minus infinity says that a few plain pivots did not do, and the factors are then of no use.
    """
    for j in range(len(r.lower)):
        t.lower[j], t.upper[j] = r.lower[j], r.upper[j]
    # Where the method stops just at the cutoff, its safe bound falls short, and so would each descendant's.
    code = resolve(t, f, w, r.costs[0], cutoff + _CLEARANCE * (1 + abs(cutoff)))
    if code == STALE:
        return -np.inf
    bound, objective = bound_behind(t, f, code, r.costs[0], r.d), t.reals[OBJECTIVE]
    is_solved = code == OPTIMAL and objective - bound <= 1e-7 * (1 + abs(objective))
    return bound if is_solved or bound >= cutoff else -np.inf


@kernel
def weigh(t: Tableau, r: NodeArrays, estimate: float, cutoff: float, tie: float, may_guess: bool) -> float:
    """What the multipliers behind the estimate prove, if that reaches `tie` or nearly the estimate; else nothing."""
    is_contradiction, y = estimate == np.inf, r.d[len(r.weighing.d) :]
    for attempt in range((2 + may_guess) * (estimate > -np.inf)):
        share, is_guess = _SHRINK if attempt == 1 else 1.0, attempt == 2
        shown = safe_bound(t, (r.lower, r.upper), r.weighing, r.costs[signed(is_contradiction)], y, share, is_guess)
        bound = shown if not is_contradiction else np.inf if shown > 0 else -np.inf
        if bound >= tie or (estimate < cutoff and is_near(bound, estimate)):
            r.weighed[SHARE], r.weighed[IS_GUESS] = share, is_guess
            r.weighed[IS_CONTRADICTION], r.weighed[SHOWN] = is_contradiction, shown
            return bound
    return -np.inf


@kernel
def is_near(bound: float, estimate: float) -> bool:
    return bound >= estimate - _NEAR_ESTIMATE * (1 + abs(estimate)) > -np.inf


@kernel
def draft_lesson(t: Tableau, r: NodeArrays, root: Floats, cutoff: float) -> float:
    """From the last bound, which closed a node. Returns what it was divided by, or 0 if there is none."""
    is_contradiction, box, n = r.weighed[IS_CONTRADICTION] != 0, (root[0], root[1]), len(r.weighing.d)
    cutoff, cost, rest = 0.0 if is_contradiction else cutoff, r.costs[signed(is_contradiction)], r.costs[2]
    room = r.weighed[SHOWN] - cutoff
    count = choose_terms(r.integers, r.weighing.d, (r.lower, r.upper), box, room, r.listed, r.values)
    if count == 0:
        return 0.0
    divisor: float = r.values[count]
    for j in range(n):
        rest[j] = cost[j]
    for k in range(count):
        rest[r.listed[k]] -= divisor * r.values[k]
    least = safe_bound(t, box, r.weighing, rest, r.d[n:], r.weighed[SHARE], r.weighed[IS_GUESS] != 0)
    side = (cutoff - least + _CLEARANCE * (abs(cutoff) + abs(least))) / divisor + _CLEARANCE
    draft(r.pool, r.listed[:count], r.values, side)
    return divisor if np.isfinite(side) else 0.0
