"""Clique merging. A row that says "at most one of these literals" takes in each further literal that conflicts with
all of its own, and the rows that it then contains are dropped. The relaxation gets both smaller and stronger."""

from typing import NamedTuple

import numpy as np

from farkas.arrays import Codes, Flags, Indices
from farkas.compiled.jit import kernel, subroutine
from farkas.integer.presolve.draft import Draft
from farkas.integer.relaxation.conflicts import large_literals
from farkas.problems.groups import Groups

_WORK, _WORK_PER_ENTRY = 5_000_000, 300
_MOST_ADDED = 100  # literals, to one row
# What a clique is: part of a row, or all of it; and what has become of such a row.
_PART, _ROW, _EQUATION, _GROWN, _DROPPED = range(5)


class _Growth(NamedTuple):
    chosen: Indices  # the literals of the clique so far
    candidates: Indices
    level: Indices  # of each literal, with how many of the first chosen it conflicts, counted from `base`
    gain: Indices  # how many rows it shares with them
    hits: Indices  # of each clique


def merge_cliques(d: Draft) -> None:
    large, room = large_literals(d.matrix, (d.row_lower, d.row_upper), (d.lower, d.upper), d.integer)
    holders = Groups(large.indptr.astype(np.int64), large.indices.astype(np.int64))
    cliques, largest = holders.transposed(2 * d.m), np.zeros(d.m)
    np.maximum.at(largest, d.i, np.abs(d.a))
    is_row = (cliques.sizes == np.tile(d.lengths(), 2)) & (cliques.sizes > 1) & (np.tile(largest, 2) <= room)
    is_row &= np.tile(d.whole_rows(), 2)
    is_one_sided = np.tile(np.isinf(d.row_lower) | np.isinf(d.row_upper), 2)
    is_equation = np.tile((d.row_lower == d.row_upper) & (largest == 1), 2) & (room == 1)
    kinds = np.select((is_row & is_one_sided, is_row & is_equation), (_ROW, _EQUATION), _PART).astype(np.int8)
    if not len(seeds := np.flatnonzero(kinds)):
        return
    seeds = seeds[np.argsort(-cliques.sizes[seeds], kind="stable")]
    growth = _Growth._make(np.zeros((5, 2 * max(d.n, d.m)), dtype=np.int64))
    found, is_zero = np.empty((2, 2 * len(d.a)), dtype=np.int64), np.zeros(2 * d.n, dtype=np.bool_)
    count = _merge(cliques, holders, kinds, seeds, growth, _WORK + _WORK_PER_ENTRY * len(d.a), found, is_zero)
    rows, (is_turned, columns) = found[0, :count] % d.m, np.divmod(found[1, :count], d.n)
    signs, ends = 1.0 - 2 * is_turned, np.where(is_turned, d.upper[columns], d.lower[columns])
    d.drop_rows(np.maximum(kinds[: d.m], kinds[d.m :]) >= _GROWN)
    d.add_entries(rows, columns, signs)
    d.row_upper[rows] = 1 + np.bincount(rows, signs * ends, d.m)[rows]
    d.lower, d.upper = np.where(is_zero[d.n :], d.upper, d.lower), np.where(is_zero[: d.n], d.lower, d.upper)


@kernel
def _merge(
    cliques: Groups,
    holders: Groups,
    kinds: Codes,
    seeds: Indices,
    g: _Growth,
    work: int,
    found: Indices,
    is_zero: Flags,
) -> int:
    """Lists the clique and the literal of each entry of the rows that have grown. Returns how many there are.

    An equation always has a literal that is 1, so one that would join it `is_zero`.
    """
    count, base = 0, 2
    for seed in seeds:
        if kinds[seed] == _DROPPED or work < 0:
            continue
        own = size = cliques.start[seed + 1] - cliques.start[seed]
        for k in range(own):
            g.chosen[k] = cliques.items[cliques.start[seed] + k]
        left, met = 0, 0
        while met < size and (left or not met):
            left, spent = _meet(cliques, holders, kinds, g, seed, base, met, left)
            work, met = work - spent, met + 1
            if met == size and left and kinds[seed] == _EQUATION:
                for k in range(left):
                    is_zero[g.candidates[k]] = True
            elif met == size and left and size < own + _MOST_ADDED and count + size < found.shape[1]:
                best = g.candidates[0]
                for k in range(left):
                    best = g.candidates[k] if g.gain[g.candidates[k]] > g.gain[best] else best
                g.chosen[size], size = best, size + 1
        base += size + 2
        work -= _drop_contained(cliques, holders, kinds, g, seed, size)
        if size > own:
            kinds[seed] = _GROWN
            for k in range(size):
                found[0, count], found[1, count], count = seed, g.chosen[k], count + 1
    return count


@subroutine
def _meet(
    cliques: Groups, holders: Groups, kinds: Codes, g: _Growth, seed: int, base: int, met: int, left: int
) -> tuple[int, int]:
    """Keeps the candidates that conflict with the next chosen literal too. Returns how many, and the work."""
    literal, work = g.chosen[met], left
    if met == 0:
        for e in range(cliques.start[seed], cliques.start[seed + 1]):
            g.level[cliques.items[e]] = base - 1
    for h in range(holders.start[literal], holders.start[literal + 1]):
        clique = holders.items[h]
        for e in range(cliques.start[clique], cliques.start[clique + 1] if clique != seed else 0):
            other, work = cliques.items[e], work + 1
            if met == 0 and g.level[other] < base - 1:
                g.candidates[left], left, g.level[other], g.gain[other] = other, left + 1, base, 0
            if other != literal and g.level[other] >= base + met:
                g.level[other] = base + met + 1
                g.gain[other] += kinds[clique] == _ROW
    kept = 0
    for k in range(left):
        if g.level[g.candidates[k]] == base + met + 1:
            g.candidates[kept], kept = g.candidates[k], kept + 1
    return kept, work


@subroutine
def _drop_contained(cliques: Groups, holders: Groups, kinds: Codes, g: _Growth, seed: int, size: int) -> int:
    work = 0
    for step in (1, -1):
        for literal in g.chosen[:size]:
            for h in range(holders.start[literal], holders.start[literal + 1]):
                clique, work = holders.items[h], work + 1
                g.hits[clique] += step
                is_contained = g.hits[clique] == cliques.start[clique + 1] - cliques.start[clique]
                if is_contained and clique != seed and kinds[clique] == _ROW:
                    kinds[clique] = _DROPPED
    return work
