"""How far one cost or one right-hand side can move, the others staying, before the optimal basis changes."""

from dataclasses import replace

import numpy as np

from farkas.arrays import Codes, Flags, Floats, Indices
from farkas.claim import AT_LOWER, AT_UPPER, BASIC, Ranges
from farkas.compiled.jit import kernel
from farkas.linear.simplex.driver import ScaledSimplex
from farkas.linear.simplex.engine import Simplex
from farkas.linear.simplex.state import DOWN, STILL, UP, Factors, Tableau
from farkas.linear.simplex.tableau import compute_column, compute_rho, compute_row
from farkas.monitor import Monitor
from farkas.problems.linear import LinearProgram, Start

_NOISE = 1e-11  # in the tableau of the scaled program
_VARIABLES_PER_PAUSE = 200


def ranges_of(program: LinearProgram, basis: Codes, monitor: Monitor) -> Ranges:
    """Raises Stopped."""
    run = ScaledSimplex(replace(program, start=Start(basis=basis)), monitor.aside())
    engine, n = run.engine, program.columns
    engine.settle_at_basis()
    t, codes = engine.t, engine.basis()
    changes = np.zeros((n + program.rows, 2))  # how far down and up
    wanted = np.flatnonzero((codes == BASIC) == (np.arange(len(codes)) < n))
    for start in range(0, len(wanted), _VARIABLES_PER_PAUSE):
        monitor.raise_if_stopped()
        _ratio_tests(t, engine.f, wanted[start : start + _VARIABLES_PER_PAUSE], changes)
    resting = np.flatnonzero(codes[:n] != BASIC)
    move, d = t.move[resting], t.d[resting]
    changes[resting, 0] = np.where((move == DOWN) | (move == STILL), -np.inf, np.minimum(-d, 0.0))
    changes[resting, 1] = np.where((move == UP) | (move == STILL), np.inf, np.maximum(-d, 0.0))
    costs = program.c[:, None] + program.sign * changes[:n] / (run.units[:n, None] * run.scaling.cost)
    sides, upper_side = _side_ranges(engine, codes[n:], changes[n:])
    return Ranges(np.sort(costs), sides * run.units[n:, None], upper_side)


def _side_ranges(engine: Simplex, codes: Codes, changes: Floats) -> tuple[Floats, Flags]:
    """A row that is not tight is ranged on its nearer bound, and an equality on both at once."""
    activity, lower, upper = (values[engine.n :] for values in (engine.t.x, engine.lower, engine.upper))
    loose, equality = (codes != AT_LOWER) & (codes != AT_UPPER), lower == upper
    upper_side = np.where(loose, upper - activity < activity - lower, codes == AT_UPPER)
    sides = activity[:, None] + changes
    sides[loose] = activity[loose, None]
    sides[loose & upper_side & ~equality, 1] = np.inf
    sides[loose & ~upper_side & ~equality, 0] = -np.inf
    sides[np.isinf(lower) & np.isinf(upper)] = -np.inf, np.inf
    sides[:, 0] = np.where(upper_side & ~equality, np.maximum(sides[:, 0], lower), sides[:, 0])
    sides[:, 1] = np.where(~upper_side & ~equality, np.minimum(sides[:, 1], upper), sides[:, 1])
    return sides, upper_side


@kernel
def _ratio_tests(t: Tableau, f: Factors, variables: Indices, changes: Floats) -> None:
    """A basic variable's cost moves the reduced costs along its row, and a tight row's bound moves the basic variables
    along its column."""
    for j in variables:
        down, up = -np.inf, np.inf
        if f.position[j] >= 0:
            compute_rho(t, f, int(f.position[j]))
            compute_row(t, f)
            for k in t.row.support[: t.row.size[0]]:
                rate = t.row.value[k]
                if abs(rate) > _NOISE:
                    either = t.move[k] != UP and t.move[k] != DOWN
                    up = min(up, t.d[k] / rate) if either or rate * t.move[k] > 0 else up
                    down = max(down, t.d[k] / rate) if either or rate * t.move[k] < 0 else down
        else:
            compute_column(t, f, j)
            for p in t.column.support[: t.column.size[0]]:
                rate, k = -t.column.value[p], f.basic[p]
                if abs(rate) > _NOISE:
                    to_lower, to_upper = (t.lower[k] - t.x[k]) / rate, (t.upper[k] - t.x[k]) / rate
                    down, up = max(down, min(to_lower, to_upper)), min(up, max(to_lower, to_upper))
        changes[j, 0], changes[j, 1] = min(down, 0.0), max(up, 0.0)
