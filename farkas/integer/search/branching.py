"""Reliability branching (Achterberg, Koch and Martin, 2005).

A variable's pseudocosts are what rounding it down and up has added to the bound so far, per unit. Until it has been
measured a few times, strong branching measures it. The variable with the best product of the two gains is chosen.
"""

from typing import NamedTuple

import numpy as np

from farkas.arrays import Floats, Indices
from farkas.compiled.jit import inlined, kernel, signed
from farkas.integer.relaxation.node_lp import Snapshot, probe, save
from farkas.linear.simplex.state import ITERATIONS, Factors, Tableau

_RELIABLE = 6  # measurements
_LOOKAHEAD = 8  # probes in a row without a better candidate
_PROBES, _PROBE_ITERATIONS = 40, 60
_PROBING_WORK = 5e7  # pivots times entries, at one node
_FREE_PIVOTS, _PROBING_SHARE = 3000, 0.5  # of all other pivots; past that, one measurement is enough, and then none
_DEAD_END = 3.0  # what a child with no point counts as, in times the mean gain
_LEAST_GAIN = 1e-6
_TOTAL, _COUNT, _PROBING = range(3)


class Pseudocosts(NamedTuple):
    totals: Floats  # down and up, per column
    counts: Floats
    overall: Floats  # the total and the count of all, and the pivots that probes took
    scores: Floats  # per candidate: its score, and whether it should be probed

    @classmethod
    def unknown(cls, columns: int, is_hasty: bool) -> "Pseudocosts":
        totals, counts, scores = np.zeros((3, 2, columns))
        return cls(totals, counts, np.array([1e-3, 1, 0.9 * _FREE_PIVOTS * is_hasty]), scores)

    def of_columns(self, kept: Indices, times: float) -> "Pseudocosts":
        """For a search that goes on with these alone, and with the objective so many times as large."""
        totals, counts = times * self.totals.take(kept, axis=1), self.counts.take(kept, axis=1)
        return Pseudocosts(totals, counts, self.overall * (times, 1, 0), np.empty_like(counts))

    def gains(self, columns: Indices, x: Floats) -> Floats:
        """Down and up."""
        gains = np.empty((2, len(columns)))
        _write_gains(self, columns, x, gains)
        return gains


@kernel
def record_gain(p: Pseudocosts, j: int, upward: bool, distance: float, gain: float) -> None:
    if distance > 1e-6 and gain > -np.inf:
        per_unit = (_DEAD_END * _mean(p) if gain == np.inf else max(gain, 0.0)) / distance
        p.totals[int(upward), j] += per_unit
        p.counts[int(upward), j] += 1
        if gain < np.inf:
            p.overall[_TOTAL], p.overall[_COUNT] = p.overall[_TOTAL] + per_unit, p.overall[_COUNT] + 1


@kernel
def choose(
    t: Tableau, f: Factors, p: Pseudocosts, saved: Snapshot, candidates: Indices, bound: float, cutoff: float
) -> int:
    before, spent, count = t.counts[ITERATIONS], p.overall[_PROBING], len(candidates)
    allowed = _PROBING_SHARE * max(before - spent, 0.0)
    reliable = _RELIABLE if spent <= _FREE_PIVOTS + allowed else int(spent <= _FREE_PIVOTS + 2 * allowed)
    scores, is_doubtful, best, best_score = p.scores[0], p.scores[1], candidates[0], -1.0
    _write_gains(p, candidates, t.x, p.scores)
    for k in range(count):
        j = candidates[k]
        scores[k] = _score(p.scores[0, k], p.scores[1, k])
        is_doubtful[k] = min(p.counts[0, j], p.counts[1, j]) < reliable and f.position[j] >= 0 and count > 1
        if not is_doubtful[k] and scores[k] > best_score:
            best, best_score = j, scores[k]
    enough, since_best = min(cutoff - bound, 1e6 * (1 + abs(bound))), 0
    for probes in range(_PROBES):
        k = _most_promising(scores[:count], is_doubtful)
        if k < 0 or since_best == _LOOKAHEAD or (t.counts[ITERATIONS] - before) * len(t.rows.value) > _PROBING_WORK:
            break
        if probes == 0:
            save(t, f, saved)
        j, is_doubtful[k] = candidates[k], False
        down, up = probe(t, f, saved, j, cutoff, signed(_PROBE_ITERATIONS))
        p.overall[_PROBING] = spent + t.counts[ITERATIONS] - before
        for upward in (False, True):
            record_gain(p, j, upward, abs(upward - t.x[j] % 1), up if upward else down)
        if max(down, up) >= enough:
            return int(j)
        since_best += 1
        if _score(down, up) > best_score:
            best, best_score, since_best = j, _score(down, up), 0
    return int(best)


@kernel
def _write_gains(p: Pseudocosts, columns: Indices, x: Floats, gains: Floats) -> None:
    """The mean of all stands in for what was never measured."""
    for k in range(len(columns)):
        j = columns[k]
        for upward in range(2):
            per_unit = p.totals[upward, j] / p.counts[upward, j] if p.counts[upward, j] else _mean(p)
            gains[upward, k] = per_unit * abs(upward - x[j] % 1)


@inlined
def _most_promising(scores: Floats, is_doubtful: Floats) -> int:
    best = -1
    for k in range(len(scores)):
        if is_doubtful[k] and (best < 0 or scores[k] > scores[best]):
            best = k
    return best


@inlined
def _score(down: float, up: float) -> float:
    return max(down, _LEAST_GAIN) * max(up, _LEAST_GAIN)


@inlined
def _mean(p: Pseudocosts) -> float:
    return float(p.overall[_TOTAL] / p.overall[_COUNT])
