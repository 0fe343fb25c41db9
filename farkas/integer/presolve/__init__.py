"""Presolve: a smaller program with the same optimum (Savelsbergh, 1994; Achterberg and others, 2020).

No step loses a solution to rounding: a result is either exact in doubles, or moved outwards. Some steps keep just one
of several optima, which VIPR cannot state, so a search that records a proof does without presolve.
"""

from farkas.integer.presolve import columns, rows
from farkas.integer.presolve.draft import Draft, NoPoint
from farkas.integer.presolve.merging import merge_cliques
from farkas.integer.presolve.probing import probe, propagate_bounds
from farkas.integer.presolve.reduction import Reduction
from farkas.monitor import Monitor

__all__ = ["Reduction", "presolved"]

_MOST_ROUNDS = 20
_WORTH_A_ROUND = 0.005  # of the draft's size, that the last one took away
_QUICK_STEPS = (
    rows.turn_singletons_into_bounds,
    propagate_bounds,
    rows.obey_forcing_rows,
    rows.drop_redundant_rows,
    columns.fix_unopposed_columns,
    columns.remove_fixed_columns,
    columns.remove_twin_columns,
)
_SLOW_STEPS = (rows.merge_parallel_rows, columns.mark_implied_integers, merge_cliques, probe)


def presolved(given: Reduction, monitor: Monitor, is_hasty: bool = False) -> Reduction | None:
    """Of a program without logic or holes. None if it has no point. Raises Stopped."""
    draft = Draft(given)
    try:
        _settle(draft, monitor)
        for _ in range(0 if is_hasty else 3):
            before = draft.size
            for step in _SLOW_STEPS:
                size = draft.size
                step(draft)
                if draft.size != size:
                    _settle(draft, monitor)
            if draft.size > 0.9 * before:
                break
    except NoPoint:
        return None
    return draft.finished()


def _settle(draft: Draft, monitor: Monitor) -> None:
    for _ in range(_MOST_ROUNDS):
        monitor.raise_if_stopped()
        before = draft.size
        for step in _QUICK_STEPS:
            step(draft)
        if before - draft.size <= _WORTH_A_ROUND * before:
            break
