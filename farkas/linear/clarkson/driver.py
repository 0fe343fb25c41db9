"""Clarkson's algorithm (Las Vegas algorithms for linear and integer programming when the dimension is small, 1995).

Solve a random sample of the rows, scan all rows for those that its optimum violates, add them, and solve again.

Theorem. A sample of r of the m rows leaves about d·m/r violated, and any nonempty set of violated rows holds one more
of the d that fix the optimum. So with r = d√m the sets stay near d√m rows, and d + 1 scans are enough.

We also keep the sample, and add the rows that are nearly violated. The second scan then usually finds nothing.
"""

import math
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import partial

import numpy as np

from farkas.arrays import Floats, Indices, outside, sorted_distinct
from farkas.checks.linear import is_final
from farkas.claim import Claim
from farkas.linear.clarkson.dense_simplex import (
    INFEASIBLE,
    PIVOTS_PER_VARIABLE,
    TOLERANCE,
    UNFINISHED,
    corner_basis,
    optimize,
)
from farkas.linear.evidence.polishing import polished
from farkas.linear.forms.boxed import BoxedSystem
from farkas.linear.forms.halfspaces import Halfspaces
from farkas.linear.forms.row_generation import for_whole_program
from farkas.monitor import Monitor
from farkas.options import LinearOptions
from farkas.problems.linear import LinearProgram

_TOLERANCES = (
    TOLERANCE,
    1e-11,
    1e-15,
    1e-10,
)  # a run whose answer fails the check is repeated with the next
_ALL_AT_ONCE = 2000  # rows
_BLOCK_ENTRIES = 1 << 16  # so that a block's activities stay in cache
_NEAR = 3  # times d: the sample's rows that count as nearly violated
_MOST_ADDED = 6  # samples' worth
_ENTRIES_PER_PAUSE = 20_000_000


def solve(program: LinearProgram, options: LinearOptions, monitor: Monitor) -> Claim:
    program = program.within_doubles()
    for attempt, tolerance in enumerate(_TOLERANCES):
        with np.errstate(all="ignore"):
            claim = _Run(program, tolerance, options.seed + attempt, monitor).solve()
        if is_final(program, claim):
            break
        monitor.step("restart", reason="rounding errors spoiled the answer")
    return claim


class _Run:
    def __init__(self, program: LinearProgram, tolerance: float, seed: int, monitor: Monitor) -> None:
        self.program, self.tolerance, self.seed, self.monitor = program, tolerance, seed, monitor
        self.sample_size = program.columns * math.isqrt(program.rows)
        self.basis = corner_basis(-program.sign * program.c)
        self.scans = 0

    def solve(self) -> Claim:
        program, d = self.program, self.program.columns
        if program.rows <= max(_ALL_AT_ONCE, 2 * self.sample_size):
            return polished(program, self._optimize(BoxedSystem(Halfspaces.of(program), self.tolerance)))
        random = np.random.default_rng(self.seed)
        rows = _union(random.integers(program.rows, size=self.sample_size), self._tight_at_start())
        while True:
            part = program.with_rows(rows)
            self.basis = corner_basis(-program.sign * program.c)._replace(pivots=self.basis.pivots)
            claim = self._optimize(BoxedSystem(Halfspaces.of(part), self.tolerance))
            if claim.x is None:
                break
            violated, near = self._scan(claim, margin=0.0 if self.scans else _margin(part, claim.x, _NEAR * d))
            violated = np.setdiff1d(violated, rows, assume_unique=True)
            self.monitor.step("scan", rows=len(rows), point=claim.x, violated=len(violated))
            if not len(violated):
                break
            added = violated if len(near) > _MOST_ADDED * self.sample_size else np.concatenate((violated, near))
            if len(added) > _MOST_ADDED * self.sample_size:
                added = random.choice(added, _MOST_ADDED * self.sample_size)
            rows = _union(rows, added)
        return replace(
            for_whole_program(program, rows, polished(part, claim)),
            stats=claim.stats | {"scans": self.scans, "rows_solved": len(rows)},
        )

    def _tight_at_start(self) -> Indices:
        if self.program.start.x is None and self.program.start.basis is None:
            return np.empty(0, dtype=np.int64)
        halfspaces = Halfspaces.of(self.program)
        owners = (halfspaces.codes[halfspaces.tight_at_start()] >> 1) - self.program.columns
        return owners[owners >= 0][: self.sample_size]

    def _optimize(self, system: BoxedSystem) -> Claim:
        basis, d, monitor = self.basis, len(system.c), self.monitor
        limit, outcome = basis.pivots[0] + PIVOTS_PER_VARIABLE * d, UNFINISHED
        while outcome == UNFINISHED:
            if (reason := monitor.stop_reason()) or basis.pivots[0] > limit:
                return Claim.stopped(reason or "numerics")
            burst = 1 if monitor.wants_steps else min(_ENTRIES_PER_PAUSE // system.A.size + 1, PIVOTS_PER_VARIABLE * d)
            outcome = optimize(system.A, system.b, basis, self.tolerance, burst)
            if monitor.wants_steps and outcome == UNFINISHED:
                monitor.step("violation", point=basis.point[0], times_m=basis.point[1], **system.name(basis.rows[d]))
        if outcome == INFEASIBLE:
            claim = system.infeasible(basis.rows, np.arange(d))
        else:
            claim = system.feasible(basis.rows[:d], np.arange(d), basis.point[0], basis.point[1].copy())
        return claim.annotated(stats={"iterations": int(basis.pivots[0])})

    def _scan(self, claim: Claim, margin: float) -> tuple[Indices, Indices]:
        """The rows that the claim's point violates or that stop its ray, and those within the margin of that."""
        program, threads = self.program, self.monitor.threads
        self.scans += 1
        step = _BLOCK_ENTRIES // program.columns if isinstance(program.A, np.ndarray) else program.rows
        starts = np.array_split(np.arange(0, program.rows, step), threads)
        violated, near = [], []
        for vector, homogeneous in ((claim.x, False), (claim.ray, True)):
            if vector is not None:
                work = partial(_close_rows, program, vector, homogeneous, 0.0 if homogeneous else margin, step)
                with ThreadPoolExecutor(threads) as pool:
                    close = np.concatenate(list((pool.map if threads > 1 else map)(work, starts)))
                A, lower, upper = program.A[close], *_sides(program, close, homogeneous)
                activities = A @ vector
                noise = 100 * self.tolerance * (abs(A) @ np.abs(vector))
                violated.append(close[(activities - noise > upper) | (activities + noise < lower)])
                near.append(close)
        return _union(*violated), np.concatenate(near)


def _margin(sample: LinearProgram, x: Floats, rank: int) -> float:
    activities = sample.A @ x
    slacks = np.minimum(sample.row_upper - activities, activities - sample.row_lower)
    margin = float(np.partition(slacks, rank)[rank]) if rank < len(slacks) else 0.0
    return margin if 0 < margin < math.inf else 0.0


def _sides(program: LinearProgram, rows: Indices | slice, homogeneous: bool) -> tuple[Floats, Floats]:
    lower, upper = program.row_lower[rows], program.row_upper[rows]
    if homogeneous:
        return np.where(np.isinf(lower), lower, 0.0), np.where(np.isinf(upper), upper, 0.0)
    return lower, upper


def _close_rows(
    program: LinearProgram, vector: Floats, homogeneous: bool, margin: float, step: int, starts: Indices
) -> Indices:
    found = [np.empty(0, dtype=np.int64)]
    for start in starts.tolist():
        block = slice(start, start + step)
        activities = (program.A[block] if step < program.rows else program.A) @ vector
        found.append(start + np.flatnonzero(outside(activities, *_sides(program, block, homogeneous), margin)))
    return np.concatenate(found)


def _union(*sets: Indices) -> Indices:
    return sorted_distinct(np.concatenate(sets))
