"""The Lagrangian bound of generalized assignment (Fisher, Jaikumar and Van Wassenhove, 1986).

Theorem. Put any price on each item, and let each agent fill its knapsack with the choices that gain most: the price
less the cost. No assignment costs less than the prices together, less these gains. All is in whole numbers, with each
cost times GRAIN, so the bound is exact.
"""

from typing import NamedTuple

import numpy as np

from farkas.arrays import Flags, Indices
from farkas.compiled.jit import flag, inlined, kernel, subroutine
from farkas.integer.assigning.capacities import Assignment

GRAIN, NEVER = 4096, 2**62
_HIGHEST_PRICE = 2**44  # so that no sum overflows
_STEPS, _PATIENCE = 30, 3


class Market(NamedTuple):
    items: Indices
    costs: Indices
    weights: Indices
    starts: Indices
    capacities: Indices
    options: Indices  # of each item: its open choices. With one left, the item is placed, and has no price.
    takers: Indices  # of each item
    is_taken: Flags
    take_losses: Indices  # of each choice: how the bound rises if its agent must take it
    drop_losses: Indices  # and if it must not
    offers: Indices  # the choices with a gain, of one agent
    table: Indices  # the most gain from the first offers, for each room
    later: Indices  # and from the others
    trial: Indices  # prices
    work: Indices


def market_for(assignment: Assignment) -> Market:
    _, items, costs, weights, starts, capacities = assignment
    n, choices, cells = items.max() + 1, len(items), ((np.diff(starts) + 1) * (capacities + 1)).max()

    def zeros(*sizes: int) -> list[Indices]:
        return [np.zeros(size, dtype=np.int64) for size in sizes]

    options, takers = zeros(n, n)
    scratch = zeros(choices, choices, choices, cells, capacities.max() + 1, n, 1)
    is_taken = np.zeros(choices, dtype=np.bool_)
    return Market(items, costs * GRAIN, weights, starts, capacities, options, takers, is_taken, *scratch)


@kernel
def ascend(market: Market, is_open: Flags, prices: Indices, aim: int) -> int:
    """Moves the prices by subgradient steps, until the bound reaches `aim`. Returns the bound; below `aim`, the market
    is left as it is at the best prices, with its losses."""
    trial, best, boldness, stalls = market.trial, -NEVER, 1.5, 0
    market.options[:] = 0
    for k in range(len(is_open)):
        market.options[market.items[k]] += is_open[k]
    for item in range(len(prices)):
        trial[item] = prices[item]
        if market.options[item] == 0:
            return NEVER
    for _ in range(_STEPS):
        bound, misses = _bound(market, is_open, trial, flag(False)), 0
        for item in range(len(prices)):
            misses += (1 - market.takers[item]) ** 2
        if bound > best or misses == 0:
            best, stalls = bound, 0
            for item in range(len(prices)):
                prices[item] = trial[item]
        elif (stalls := stalls + 1) == _PATIENCE:
            boldness, stalls = boldness / 2, 0
        if best >= aim or misses == 0:
            return best
        step = 1 + int(min(boldness * (aim - bound) / misses, _HIGHEST_PRICE))
        for item in range(len(prices)):
            trial[item] = max(-_HIGHEST_PRICE, min(trial[item] + step * (1 - market.takers[item]), _HIGHEST_PRICE))
    return _bound(market, is_open, prices, flag(True))


@subroutine
def _bound(market: Market, is_open: Flags, prices: Indices, with_losses: bool) -> int:
    items, weights, table, bound = market.items, market.weights, market.table, 0
    for item in range(len(prices)):
        market.takers[item] = market.options[item] == 1
        bound += prices[item] * (market.options[item] > 1)
    for agent in range(len(market.capacities)):
        room, count = market.capacities[agent], 0
        for k in range(market.starts[agent], market.starts[agent + 1]):
            market.is_taken[k] = is_open[k] and market.options[items[k]] == 1
            if market.is_taken[k]:
                room, bound = room - weights[k], bound + market.costs[k]
            elif is_open[k] and prices[items[k]] > market.costs[k]:
                market.offers[count], count = k, count + 1
        if room < 0:
            return NEVER
        width = room + 1
        table[:width] = 0
        for r in range(count):
            k, row = market.offers[r], r * width
            gain = prices[items[k]] - market.costs[k]
            _offer(table[row : row + width], table[row + width : row + 2 * width], weights[k], gain)
        bound, left = bound - table[count * width + room], room
        for r in range(count - 1, -1, -1):
            if table[(r + 1) * width + left] > table[r * width + left]:
                k = market.offers[r]
                market.is_taken[k], left = True, left - weights[k]
                market.takers[items[k]] += 1
        market.work[0] += (count + 1) * (width + 20)
        if with_losses:
            _find_losses(market, prices, agent, count, room)
    market.work[0] += 4 * len(items)
    return bound


@inlined
def _offer(before: Indices, after: Indices, weight: int, gain: int) -> None:
    for room in range(min(weight, len(before))):
        after[np.uint32(room)] = before[np.uint32(room)]
    for left in range(len(before) - weight):
        room = np.uint64(left + weight)  # type: ignore[assignment]
        after[room] = max(before[room], before[np.uint64(left)] + gain)


@subroutine
def _find_losses(market: Market, prices: Indices, agent: int, count: int, room: int) -> None:
    """An offer's come from the best of those before it and those after it (Karabakal, Bean and Lohmann, 1992)."""
    table, later, width = market.table, market.later, room + 1
    best = table[count * width + room]
    for k in range(market.starts[agent], market.starts[agent + 1]):
        gain, left = prices[market.items[k]] - market.costs[k], room - market.weights[k]
        market.take_losses[k] = best - gain - table[count * width + left] if left >= 0 else NEVER // 2
        market.drop_losses[k] = 0
    later[:width] = 0
    for r in range(count - 1, -1, -1):
        k = market.offers[r]
        gain, weight = prices[market.items[k]] - market.costs[k], market.weights[k]
        market.drop_losses[k] = best - _best_split(table[r * width :], later, room)
        if weight <= room:
            market.take_losses[k] = best - gain - _best_split(table[r * width :], later, room - weight)
        for each in range(room, weight - 1, -1):
            later[each] = max(later[each], later[each - weight] + gain)


@inlined
def _best_split(earlier: Indices, later: Indices, room: int) -> int:
    best = 0
    for share in range(room + 1):
        best = max(best, earlier[share] + later[room - share])
    return best
