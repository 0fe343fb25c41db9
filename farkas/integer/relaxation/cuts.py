"""Strengthens the root relaxation with rounds of cuts, and keeps those that bind."""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array, vstack

from farkas.arrays import Floats, Indices
from farkas.claim import BASIC
from farkas.integer.relaxation.cliques import Clique, violated_cliques
from farkas.integer.relaxation.conflicts import Conflicts
from farkas.integer.relaxation.lp import Relaxation
from farkas.integer.relaxation.mixed_integer_rounding import Separator, cut_model_rows, cut_tableau_rows
from farkas.linear.simplex.state import Lines, empty_lines, new_vector
from farkas.problems.groups import Groups
from farkas.problems.linear import Sparse

_LEAST_ROUNDS, _MOST_ROUNDS = 2, 40
_LEAST_PIVOTS, _PIVOTS_GROWTH = 5000, 2  # for all rounds; the second is of those before the first
_CANDIDATES, _PER_ROUND, _TABLEAU_ROWS = 2000, 200, 200
_GUESSED_EXTENT = 1e4  # times a variable's value at the root
_LEAST_FRACTION, _LEAST_PLAIN_FRACTION = 0.02, 2e-4  # of a side that is rounded: in the tableau, and in a few rows
_PARALLEL = 0.9  # the cosine from which two cuts count as one
_STALL_ROUNDS, _STALL_SHARE = 3, 0.01  # of all that the cuts have gained


class Round(NamedTuple):
    """An LP and its optimum. The vectors run over the columns and then the rows."""

    transposed: Sparse
    z: Floats
    lower: Floats
    upper: Floats
    grain: Floats
    origins: "list[int | Cut | Clique]"


@dataclass(frozen=True, eq=False, slots=True)
class Cut:
    """Σ values·x ≤ side, with the sum of rows that was rounded."""

    columns: Indices
    values: Floats
    side: float
    round: Round
    rows: Indices
    multipliers: Floats
    turned: Indices  # the columns that were measured from their farther bound
    divisor: float
    largest: float


def strengthened(lp: Relaxation, bound: float, cutoff: float, guessing: bool) -> tuple[Relaxation, float]:
    """From a solved relaxation and its bound. Raises Stopped.

    A cut's error grows with the values of its variables. When `guessing`, none is taken to go beyond a limit.
    """
    original, entries, bounds, given = lp.program.rows, lp.program.csr.nnz, [bound], lp
    extent = np.maximum(
        -np.maximum(lp.lower[: lp.n], lp.weighing.lower), np.minimum(lp.upper[: lp.n], lp.weighing.upper)
    )
    if guessed := guessing and bool((extent > (limit := _GUESSED_EXTENT * (1 + np.abs(lp.x)))).any()):
        extent = np.minimum(extent, limit)
    conflicts = Conflicts(lp)
    # A round costs as much as several nodes, and with few variables the whole tree is small.
    rounds = min(max(lp.n**2 // 50, _LEAST_ROUNDS), _MOST_ROUNDS)
    most_pivots = _LEAST_PIVOTS + _PIVOTS_GROWTH * lp.engine.iterations
    while len(bounds) <= rounds and bounds[-1] < cutoff and len(lp.fractional()) and lp.engine.iterations < most_pivots:
        found, sides, origins = _separate(
            lp, conflicts, extent, original, room=2 * entries + 5000 - (lp.program.csr.nnz - entries)
        )
        if not len(sides):
            break
        tighter = _with_cuts(lp, original, found, sides, origins)
        if (bound := tighter.solve(cutoff)) == -math.inf:
            break
        lp, tighter.has_guessed_cuts = tighter, guessed
        bounds.append(bound)
        lp.monitor.step("cuts", added=len(sides), kept=lp.program.rows - original)
        gained = bounds[-1] - bounds[0]
        if len(bounds) > _STALL_ROUNDS and bounds[-1] - bounds[-1 - _STALL_ROUNDS] <= _STALL_SHARE * gained + 1e-9:
            break
    # Cuts that gain nothing would only slow every node.
    if bounds[-1] - bounds[0] <= 1e-6 * (1 + abs(bounds[0])) and bounds[-1] < cutoff:
        return given, bounds[0]
    if bounds[-1] >= cutoff:
        return lp, bounds[-1]
    lp = _with_cuts(lp, original, csr_array((0, lp.n)), np.zeros(0), [])
    return lp, lp.solve(cutoff)


def _separate(
    lp: Relaxation, conflicts: Conflicts, extent: Floats, original: int, room: int
) -> tuple[Sparse, Floats, list[Cut | Clique]]:
    t, n, variables = lp.engine.t, lp.n, len(lp.lower)
    most = min(n, 100 + n // 4)
    separator = Separator(
        lower=lp.lower,
        upper=lp.upper,
        grain=lp.grain,
        extent=np.concatenate((extent, abs(lp.program.csr) @ extent)),
        total=new_vector(variables),
        cut=new_vector(variables),
        shifted=np.empty(variables),
        distance=np.empty(variables),
        above=np.empty(variables, dtype=np.bool_),
        cuts=empty_lines(_CANDIDATES, min(_CANDIDATES * most, 2_000_000) + variables),
        sums=empty_lines(_CANDIDATES, min(_CANDIDATES * lp.program.rows, 2_000_000) + variables),
        divisors=np.empty(_CANDIDATES),
        largest=np.empty(_CANDIDATES),
        sides=np.empty(_CANDIDATES),
        efficacies=np.empty(_CANDIDATES),
        stored=np.zeros(1, dtype=np.int64),
        most_entries=most + 2,
        least_fraction=_LEAST_FRACTION,
    )
    fractional = lp.fractional()
    fractional = fractional[np.argsort(np.abs(lp.x[fractional] % 1 - 0.5))[:_TABLEAU_ROWS]]
    cut_tableau_rows(t, lp.engine.f, separator, fractional[lp.engine.f.position[fractional] >= 0])
    slack = np.minimum(t.x - lp.lower, lp.upper - t.x)[n : n + original]
    cut_model_rows(
        t, separator._replace(least_fraction=_LEAST_PLAIN_FRACTION), np.argsort(slack, kind="stable")[: 5 * _CANDIDATES]
    )
    count, cuts = int(separator.stored[0]), separator.cuts
    starts = cuts.start[: count + 1].astype(np.int64)
    found = csr_array(
        (cuts.value[: starts[-1]].copy(), cuts.other[: starts[-1]].astype(np.int64), starts), shape=(count, n)
    )
    sides, efficacies, cliques = (
        separator.sides[:count],
        separator.efficacies[:count],
        violated_cliques(conflicts, lp.x),
    )
    if cliques:
        rows = Groups.of(each.columns for each in cliques).matrix(n)
        rows.data[:], more = np.concatenate([each.values for each in cliques]), [each.side for each in cliques]
        found, sides = csr_array(vstack((found, rows), format="csr")), np.append(sides, more)
        efficacies = np.append(efficacies, (rows @ lp.x - more) / np.sqrt(np.diff(rows.indptr)))
    found.sort_indices()
    chosen = _diverse(found, efficacies, room)
    present = Round(lp.program.csr.T, t.x.copy(), lp.lower.copy(), lp.upper.copy(), lp.grain, lp.origins)
    origins = [_cut(separator, k, present) if k < count else cliques[k - count] for k in chosen.tolist()]
    return found[chosen], sides[chosen], origins


def _cut(s: Separator, k: int, present: Round) -> Cut:
    def line(lines: Lines) -> tuple[Indices, Floats]:
        span = slice(lines.start[k], lines.start[k + 1])
        return lines.other[span].astype(np.int64), lines.value[span].copy()

    (rows, multipliers), m = line(s.sums), len(present.origins)
    used = rows < m
    return Cut(
        *line(s.cuts), s.sides[k], present, rows[used], multipliers[used], rows[~used] - m, s.divisors[k], s.largest[k]
    )


def _diverse(cuts: Sparse, efficacies: Floats, room: int) -> Indices:
    """The deepest and sparsest first, and none that is nearly parallel to one already taken."""
    lengths = np.diff(cuts.indptr)
    order = np.argsort(-efficacies / np.sqrt(lengths + 10), kind="stable")[: 3 * _PER_ROUND]
    products = (cuts[order] @ cuts[order].T).toarray()
    norms = np.sqrt(products.diagonal())
    free, chosen = np.ones(len(order), dtype=np.bool_), []
    for k in range(len(order)):
        if free[k] and lengths[order[k]] <= room:
            chosen.append(order[k])
            room -= lengths[order[k]]
            free &= products[k] < _PARALLEL * norms[k] * norms
    return np.array(chosen[:_PER_ROUND], dtype=np.int64)


def _with_cuts(lp: Relaxation, original: int, cuts: Sparse, sides: Floats, origins: list[Cut | Clique]) -> Relaxation:
    """Without the earlier cuts that have gone slack."""
    program, n, basis = lp.program, lp.n, lp.engine.basis()
    rows = np.flatnonzero((basis[n:] != BASIC) | (np.arange(program.rows) < original))
    kept = np.concatenate((np.arange(n), n + rows))
    wider = replace(
        program,
        A=csr_array(vstack((program.csr[rows], cuts), format="csr")),
        row_lower=np.concatenate((program.row_lower[rows], np.full(len(sides), -np.inf))),
        row_upper=np.concatenate((program.row_upper[rows], sides)),
    )
    tighter = lp.with_program(wider, np.append(lp.grain[kept], [isinstance(each, Clique) for each in origins]))
    tighter.origins = [lp.origins[i] for i in rows.tolist()] + origins
    tighter.engine.load_basis(np.concatenate((basis[kept], np.full(len(sides), BASIC, dtype=np.int8))))
    tighter.engine.t.weight[: len(kept)] = lp.engine.t.weight[kept]
    return tighter
