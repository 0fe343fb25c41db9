"""Bin packing as an integer program."""

from collections import defaultdict
from collections.abc import Callable

import numpy as np
from scipy import sparse

from farkas.arrays import Floats, Indices
from farkas.classic.bin_packing.fits import completed, packed
from farkas.classic.bin_packing.patterns import Classes, Packing
from farkas.classic.common import bridge
from farkas.classic.common.formulation import Formulation, as_numbers, entries, incidence, program_of, rows
from farkas.classic.run import Run
from farkas.finding import Finding
from farkas.options import IlpOptions
from farkas.problems.classic.bin_packing import BinPacking

_MOST_ARCS = 200_000


def ilp(problem: BinPacking, options: IlpOptions, run: Run) -> Finding:
    start = completed(problem, np.full(problem.items.count, -1), run.aside())
    return bridge.solve_formulation(formulate(problem, int(start.max(initial=0)) + 1, run), options, run, lambda: start)


def formulate(problem: BinPacking, bins: int, run: Run) -> Formulation:
    """`bins` is a number that is known to be enough."""
    classes = Classes.of(np.arange(problem.items.count), problem.units.amounts)
    arcs = _arcs(classes, problem.units.capacity)

    def placed(packing: Packing) -> Indices:
        return packed(problem, classes, packing, run.aside())

    if arcs is None:
        return _by_assignment(problem, classes, bins, placed)
    loads, kinds = arcs
    scale = problem.units.scale
    nodes, ends = np.unique(np.column_stack((loads, loads + classes.sizes[kinds])), return_inverse=True)
    ends = ends.reshape(-1, 2)
    # Valério de Carvalho's model: a bin is a path from load 0 that may end anywhere, and each arc adds an item.
    conservation = rows(incidence(ends, len(nodes), at_tail=-1)[1:], lower=0)
    demand = rows(entries(kinds, np.arange(len(kinds)), 1.0, (len(classes.sizes), len(kinds))), lower=classes.counts)
    program = program_of("min", as_numbers(loads == 0), conservation, demand, upper=classes.counts[kinds])
    return Formulation(
        program,
        lambda j: f"size {classes.sizes[kinds[j]] / scale:.15g} on load {loads[j] / scale:.15g}",
        lambda x: placed(_paths(x, ends, kinds, len(classes.sizes))),
    )


def _arcs(classes: Classes, capacity: int) -> tuple[Indices, Indices] | None:
    """The load at which each starts, and its class. Larger items come first in a bin, which leaves fewer arcs."""
    reached, starts = np.zeros(1, dtype=np.int64), list[Indices]()
    for size, count in zip(classes.sizes.tolist(), classes.counts.tolist(), strict=True):
        newest, found = reached, reached[:0]
        for _ in range(min(count, capacity // size)):
            newest = np.setdiff1d(newest[newest + size <= capacity], found, assume_unique=True)
            found, newest = np.append(found, newest), newest + size
            if sum(map(len, starts)) + len(found) > _MOST_ARCS:
                return None
        starts.append(found)
        reached = np.union1d(reached, found + size)
    return np.concatenate([reached[:0], *starts]), np.repeat(np.arange(len(starts)), list(map(len, starts)))


def _paths(x: Floats, ends: Indices, kinds: Indices, classes: int) -> Packing:
    leaving: dict[int, list[int]] = defaultdict(list)
    for arc in np.repeat(np.arange(len(x)), np.rint(x).astype(np.int64)).tolist():
        leaving[ends[arc, 0]].append(arc)
    packing: Packing = []
    while leaving[0]:
        node, configuration = 0, np.zeros(classes, dtype=np.int64)
        while leaving[node]:
            arc = leaving[node].pop()
            configuration[kinds[arc]] += 1
            node = ends[arc, 1]
        packing.append((configuration, 1))
    return packing


def assignment_rows(classes: Classes, bins: int, scale: float) -> tuple[sparse.csr_array, sparse.csr_array]:
    """Over a variable per bin and class: each class's number of items, and each bin's load."""
    every = sparse.kron(np.ones((1, bins)), sparse.eye_array(len(classes.sizes)), format="csr")
    return every, sparse.kron(sparse.eye_array(bins), classes.sizes[None] / scale, format="csr")


def configurations_in(x: Floats, classes: Classes, bins: int) -> Packing:
    counts = np.rint(x[: bins * len(classes.sizes)]).astype(np.int64)
    return [(each, 1) for each in counts.reshape(bins, len(classes.sizes))]


def _by_assignment(
    problem: BinPacking, classes: Classes, bins: int, placed: Callable[[Packing], Indices]
) -> Formulation:
    every, loads = assignment_rows(classes, bins, problem.units.scale)
    d = len(classes.sizes)
    scale = problem.units.scale
    demand = rows(sparse.hstack((every, sparse.csr_array((d, bins)))), classes.counts, classes.counts)
    room = rows(sparse.hstack((loads, -problem.capacity * sparse.eye_array(bins))), upper=0)
    opened = np.arange(bins * (d + 1)) >= bins * d
    upper = np.append(np.tile(classes.counts, bins), np.ones(bins))
    return Formulation(
        program_of("min", as_numbers(opened), demand, room, upper=upper),
        lambda j: f"bin {j - bins * d}" if opened[j] else f"size {classes.sizes[j % d] / scale:.15g} in bin {j // d}",
        lambda x: placed(configurations_in(x, classes, bins)),
    )
