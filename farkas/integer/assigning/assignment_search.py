"""The cheapest assignment, by branch and bound under a rising cutoff (Posta, Ferland and Michelon, 2012).

Theorem. A choice may be closed once the bound and its losses together pass the cutoff. So a round that ends has seen
every assignment that is cheaper than its best and within its cutoff, and the first round to find one proves it optimal.
"""

from typing import NamedTuple

import numpy as np

from farkas.arrays import Flags, Floats, Indices
from farkas.claim import Claim
from farkas.compiled.jit import kernel, subroutine
from farkas.integer.assigning.capacities import Assignment
from farkas.integer.assigning.prices import GRAIN, NEVER, Market, ascend, market_for
from farkas.integer.exhaustive import outcome_of
from farkas.monitor import Monitor
from farkas.problems.linear import LinearProgram

_WORK_PER_PAUSE = 5_000_000
_GROWTH = 1.3  # of the cutoff's distance from the first bound
_DEPTH, _CUTOFF, _NODES = range(3)


class _Tree(NamedTuple):
    is_open: Flags  # by depth and choice
    prices: Indices  # by depth and item
    best: Flags
    counts: Indices
    drops: Indices  # of each item: the losses if no agent may take it
    cheapest: Indices  # of each item: the choice with the least loss
    least: Indices  # that loss
    second: Indices  # and the next


def assignment_search(program: LinearProgram, assignment: Assignment, monitor: Monitor, budget: float) -> Claim:
    """The budget is in cells of the knapsacks' tables."""
    market = market_for(assignment)
    n, choices = len(market.options), len(market.items)
    tree = _Tree(
        np.ones((n + 1, choices), dtype=np.bool_),
        np.full((n + 1, n), NEVER),
        np.zeros(choices, dtype=np.bool_),
        np.array([-1, 0, 0]),
        *np.zeros((4, n), dtype=np.int64),
    )
    dearest = np.full(n, -NEVER)
    np.minimum.at(tree.prices[0], market.items, market.costs)
    np.maximum.at(dearest, market.items, market.costs)

    def goes_on() -> bool:
        return bool(market.work[0] < budget and not monitor.stop_reason())

    bound, most = int(tree.prices[0].sum()), int(dearest.sum())
    stride = (most - bound) // 16
    while stride > GRAIN // 16 and bound <= most and goes_on():
        reached = ascend(market, tree.is_open[0], tree.prices[0], bound + stride)
        stride, bound = stride // 2 if reached < bound + stride // 4 else stride, max(bound, reached)
    prices, distance, cutoff = tree.prices[0].copy(), 0, -NEVER
    x: Floats | None = None
    while (is_searching := tree.counts[_DEPTH] >= 0 or (x is None and cutoff < most)) and goes_on():
        if tree.counts[_DEPTH] < 0:
            cutoff, distance = min(most, (-(-bound // GRAIN) + distance) * GRAIN), int(_GROWTH * distance) + 1
            tree.is_open[0], tree.prices[0], tree.counts[_DEPTH], tree.counts[_CUTOFF] = True, prices, 0, cutoff
        before = tree.counts[_CUTOFF]
        _grow(tree, market, market.work[0] + _WORK_PER_PAUSE)
        if tree.counts[_CUTOFF] < before:
            x = np.zeros(program.columns)
            x[assignment.columns[tree.best]] = 1
            monitor.offer(Claim("feasible", x=x))
    return outcome_of(program, x, not is_searching, tree.counts[_NODES], monitor)


@kernel
def _grow(tree: _Tree, market: Market, budget: int) -> None:
    counts = tree.counts
    while counts[_DEPTH] >= 0 and market.work[0] < budget:
        depth, counts[_NODES] = counts[_DEPTH], counts[_NODES] + 1
        is_open, prices = tree.is_open[depth], tree.prices[depth]
        bound = ascend(market, is_open, prices, counts[_CUTOFF] + GRAIN)
        if bound > counts[_CUTOFF]:
            counts[_DEPTH] -= 1
        elif _is_assignment(market):
            for k in range(len(is_open)):
                tree.best[k] = market.is_taken[k]
            counts[_CUTOFF], counts[_DEPTH] = bound - GRAIN, depth - 1
        else:
            choice = _close_and_choose(tree, market, is_open, counts[_CUTOFF] - bound)
            if choice >= 0:
                _branch(tree, market, choice)


@subroutine
def _branch(tree: _Tree, market: Market, choice: int) -> None:
    """The child has this choice, and its parent goes on without it."""
    depth, items = tree.counts[_DEPTH], market.items
    for k in range(len(items)):
        tree.is_open[depth + 1, k] = tree.is_open[depth, k] & (items[k] != items[choice])
    for item in range(len(market.options)):
        tree.prices[depth + 1, item] = tree.prices[depth, item]
    tree.is_open[depth, choice], tree.is_open[depth + 1, choice], tree.counts[_DEPTH] = False, True, depth + 1


@subroutine
def _is_assignment(market: Market) -> bool:
    misses = 0
    for takers in market.takers:
        misses += takers != 1
    return misses == 0


@subroutine
def _close_and_choose(tree: _Tree, market: Market, is_open: Flags, slack: int) -> int:
    """Returns the best choice of the item whose two best lose most, or −1 if the node is to be bounded again."""
    items, chosen, most = market.items, -1, -1
    tree.drops[:], tree.least[:], tree.second[:] = 0, NEVER, NEVER
    for k in range(len(items)):
        tree.drops[items[k]] += market.drop_losses[k]
    for k in range(len(items)):
        item = items[k]
        if is_open[k] and market.options[item] > 1:
            loss = market.take_losses[k] + tree.drops[item] - market.drop_losses[k]
            if loss > slack:
                is_open[k] = False
            elif loss < tree.least[item]:
                tree.cheapest[item], tree.least[item], tree.second[item] = k, loss, tree.least[item]
            else:
                tree.second[item] = min(tree.second[item], loss)
    for item in range(len(tree.least)):
        if market.options[item] > 1 and tree.least[item] == NEVER:
            return -1
        if tree.second[item] < NEVER and market.takers[item] != 1 and tree.least[item] + tree.second[item] > most:
            chosen, most = tree.cheapest[item], tree.least[item] + tree.second[item]
    return chosen
