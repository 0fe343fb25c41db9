"""Checks knapsacks, bin packings and schedules."""

import numpy as np

from farkas.arrays import Flags, Floats, Indices
from farkas.checks.classic.base import Checker, Proof, excess, fit, flags, multipliers, positions, require, total
from farkas.errors import quoted
from farkas.problems.classic.bin_packing import BinPacking
from farkas.problems.classic.knapsack import Knapsack
from farkas.problems.classic.makespan import Makespan
from farkas.result import Culprit

_MOST_TABLE_WORK = 2e8  # entries, over all passes


class KnapsackChecker(Checker[Knapsack]):
    def cost(self, solution: Flags) -> float:
        problem, chosen = self.problem, flags(solution, self.problem.items.count)
        require(fit(problem.weights[chosen], np.zeros(chosen.sum(), np.int64), problem.capacity), "it is too heavy")
        return total(problem.profits[chosen])

    def price(self, price: float) -> Proof:
        """At any price for weight, no solution beats the capacity's worth and the items' gains above their price."""
        problem, fits = self.problem, self.problem.weights <= self.problem.capacity
        require(0 <= price < np.inf, "its price is malformed")
        value = price * problem.capacity + excess(problem.profits[fits], price * problem.weights[fits])
        return Proof(value, lambda: {"price": price})


class BinPackingChecker(Checker[BinPacking]):
    def cost(self, solution: Indices) -> float:
        place = positions(solution, self.problem.items.count, self.problem.items.count)
        require(fit(self.problem.item_sizes, place, self.problem.capacity), "a bin is too full")
        return float(np.count_nonzero(np.bincount(place)))

    def obstacle(self) -> Culprit | None:
        problem = self.problem
        if not (large := problem.item_sizes > problem.capacity).any():
            return None
        names, size = problem.items.of(large), problem.item_sizes[large][0]
        detail = f"the item {quoted(names[0])} has size {size:.15g}, and a bin holds {problem.capacity:.15g}"
        return Culprit.among(names, detail)

    def volume(self, threshold: int) -> Proof:
        """Items below the threshold count as nothing, and those that leave less room than it as a whole bin."""
        sizes, capacity, scale = self.problem.units
        require(0 <= 2 * threshold <= capacity, "its threshold is malformed")
        counted = np.where(sizes > capacity - threshold, capacity, np.where(sizes < threshold, 0, sizes))
        bins = max(-(-sum(counted.tolist()) // capacity), min(1, len(sizes)))
        return Proof(float(bins), lambda: {"threshold": threshold / scale})

    def large_items(self) -> Proof:
        """No two items above half the capacity share a bin."""
        sizes, capacity, _ = self.problem.units
        return Proof(float(np.count_nonzero(2 * sizes > capacity)), dict)

    def prices(self, prices: Floats) -> Proof | None:
        """With a price per distinct size, the total over the most that one bin can be worth."""
        amounts, capacity, scale = self.problem.units
        sizes, counts = np.unique(amounts[amounts > 0], return_counts=True)
        prices = multipliers(prices, len(sizes))
        copies = np.minimum(counts, capacity // sizes)
        if float(copies.sum()) * capacity > _MOST_TABLE_WORK:
            return None
        worth = np.zeros(capacity + 1)
        for size, price in zip(np.repeat(sizes, copies).tolist(), np.repeat(prices, copies).tolist(), strict=True):
            worth[size:] = np.maximum(worth[size:], worth[:-size] + price)
        value = total(prices * counts) / worth[-1] if worth[-1] else 0.0
        return Proof(float(value), lambda: {"sizes": np.column_stack((sizes / scale, prices)).tolist()})


class MakespanChecker(Checker[Makespan]):
    def cost(self, solution: Indices) -> float:
        place = positions(solution, self.problem.machines.count, self.problem.jobs.count)
        loads = np.bincount(place, self.problem.times)
        return total(self.problem.times[place == loads.argmax()]) if len(place) else 0.0

    def loads(self) -> Proof:
        """Some machine has the mean load, and some machine has k + 1 of the k·m + 1 longest jobs."""
        m, times = self.problem.machines.count, np.sort(self.problem.times)[::-1]
        sums = np.append(0.0, np.cumsum(times))
        k = np.arange((len(times) + m - 1) // m)
        most = int((sums[k * m + 1] - sums[k * m - k]).argmax()) if len(times) else 0
        mean, crowded = total(times) / m, total(times[most * m - most : most * m + 1])
        return Proof(max(mean, crowded), lambda: {"mean_load": mean, "jobs_together": most + 1, "their_time": crowded})
