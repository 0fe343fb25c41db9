"""Looks for solutions away from the tree: by the local search and the pump, and then in neighbourhoods.

A neighbourhood fixes the integer variables that the relaxation has made whole (Berthold, 2014), or those on which it
agrees with the best solution (Danna, Rothberg and Le Pape, 2005), or a random part of that solution. Of equals, those
with great reduced costs are fixed first. Its work is counted in pivots, so that the search repeats.
"""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import TypeAlias

import numpy as np

from farkas.arrays import Floats
from farkas.integer.local_search import local_search
from farkas.integer.presolve import Reduction, presolved
from farkas.integer.relaxation.lp import Relaxation
from farkas.integer.search.best import Best
from farkas.integer.search.pump import pumped
from farkas.monitor import Monitor
from farkas.problems.linear import LinearProgram, Start

Explore: TypeAlias = Callable[[LinearProgram, float, int], tuple[Floats | None, int, bool]]

_FIRST_WORK, _WORK_PER_ENTRY = 100_000, 30  # entries that the first local search visits
_FIRST_PIVOTS = 4000  # of the search, before its first neighbourhood
_SETUP_PIVOTS = 1500  # that a neighbourhood costs beside its own
_SHARE = 0.4  # of the search's pivots, before any failure
_FIRST_FIXED = 0.75  # of the integer variables
_AS_RELAXED, _AGREED, _AGREED_AT_RANDOM, _AT_RANDOM, _KINDS = range(5)


class Improver:
    def __init__(
        self, program: LinearProgram, best: Best, units: Floats, explore: Explore, monitor: Monitor, seed: int
    ) -> None:
        """`explore` takes a program, an objective to beat and pivots to spend. It gives its best point, the pivots that
        it spent, and whether it finished."""
        self.program, self.best, self.units, self.explore, self.monitor = program, best, units, explore, monitor
        self._generator, self._fixed_shares = np.random.default_rng(seed), [_FIRST_FIXED] * _KINDS
        self._walks = self._searches = self._misses = 0
        self._next_walk, self._next_neighbourhood = _FIRST_PIVOTS * best.program.is_small, _FIRST_PIVOTS

    @property
    def due_at(self) -> float:
        """In pivots."""
        return min(self._next_neighbourhood, self._next_walk if self.best.found is None else math.inf)

    def improve(self, lp: Relaxation) -> None:
        """If it is time. The relaxation is solved. Raises Stopped."""
        pivots = lp.engine.iterations
        if self.best.found is None and pivots >= self._next_walk:
            self._walk(lp.x * self.units)
            if self.best.found is None:
                self._pump(lp)
            self._next_walk = 2 * pivots + 500
        if pivots >= self._next_neighbourhood and len(lp.integers):
            before, spent = self.best.found, self._search_near(lp, 1000 + pivots // 20)
            self._misses = 0 if self.best.found is not before else self._misses + 1
            # After a gain, the next one comes at once.
            pause = (spent + _SETUP_PIVOTS) * (1 + self._misses / _KINDS) / _SHARE if self._misses else 0
            self._next_neighbourhood = pivots + int(pause)

    def _walk(self, x: Floats) -> None:
        """From the relaxation's optimum and from nothing in turn, each time for longer."""
        work = (_FIRST_WORK + _WORK_PER_ENTRY * self.program.csr.nnz) * 2**self._walks
        start = Start(np.where(self.program.integer, np.rint(x), x) if self._walks % 2 else None)
        self._walks += 1
        found = local_search(replace(self.program, start=start), self.monitor.aside(), self._walks, work).x
        if found is not None:
            self.best.consider(found)

    def _pump(self, lp: Relaxation) -> None:
        """A copy of the relaxation finds the continuous values that go with each rounding."""
        pivots, integers = _FIRST_PIVOTS + 2 * len(lp.lower) + lp.engine.iterations // 2, lp.integers
        rest = lp.with_program(lp.program, lp.grain)
        rest.engine.load_basis(lp.engine.basis())
        rest.engine.iteration_limit = lp.engine.iterations + pivots
        for point in pumped(lp, pivots, self._generator):
            rest.lower[integers] = rest.upper[integers] = np.rint(point[integers])
            if math.isfinite(rest.solve(math.inf)):
                self.best.consider(rest.x * self.units)
            if self.best.found or rest.engine.iterations >= rest.engine.iteration_limit:
                break

    def _search_near(self, lp: Relaxation, pivots: int) -> int:
        program, found, x, integers = self.program, self.best.found, lp.x * self.units, lp.integers
        kind, self._searches, guide = self._searches % _KINDS, self._searches + 1, self.best.guide
        kind, share = (
            (_AS_RELAXED, self._fixed_shares[_AS_RELAXED]) if found is None else (kind, self._fixed_shares[kind])
        )
        guide = np.rint(x if guide is None or kind == _AS_RELAXED else guide).clip(program.col_lower, program.col_upper)
        noise, cheapness = self._generator.random(len(integers)), np.argsort(np.argsort(-np.abs(lp.d[integers])))
        ties = noise if kind == _AGREED_AT_RANDOM else 0.9 * cheapness / len(integers) + 0.1 * noise
        disagreement = noise if kind == _AT_RANDOM else np.abs(x - guide)[integers] + 1e-3 * ties
        count = int(share * len(integers))
        count = min(count, int(np.count_nonzero(disagreement < 2e-3))) if kind == _AS_RELAXED else count
        fixed = np.zeros(program.columns, dtype=np.bool_)
        fixed[integers[np.argsort(disagreement)[:count]]] = True
        box = np.where(fixed, guide, program.col_lower), np.where(fixed, guide, program.col_upper)
        part = presolved(Reduction.none(program).within(*box), self.monitor, is_hasty=True)
        to_beat = math.inf if found is None else program.sign * found.objective
        better, spent, is_finished = self.explore(part.program, to_beat, pivots) if part else (None, 0, True)
        self._fixed_shares[kind] = min(max(1 - (1 - share) * (1.4 if is_finished else 0.6), 0.1), 0.99)
        if part and better is not None:
            self.best.consider(part.expanded(better))
        return spent
