"""Wong's bound for Steiner trees, which is usually within a few percent where the moats' can be off by half."""

import numpy as np

from farkas.arrays import Flags, Floats, Indices
from farkas.classic.common.heap import Heap, is_empty, pop, put
from farkas.classic.run import Run
from farkas.compiled.jit import kernel
from farkas.finding import Bound, Finding
from farkas.problems.classic.edge_sets import SteinerForest
from farkas.problems.classic.graph import Adjacency

_WORK = 5_000_000  # darts looked at in one call


def dual_ascent(problem: SteinerForest, terminals: Indices, root: int, run: Run) -> Floats:
    """With the edges directed away from the root, take the vertices that reach a terminal by tight darts, and
    raise the dual of the darts that enter them. The smallest such cut goes first. The run takes the bound; it
    gives the slacks."""
    n, slack, bound = problem.vertices.count, np.repeat(problem.weights, 2), 0.0
    active = np.isin(np.arange(n), terminals)
    waiting = Heap.of(np.where(active & (np.arange(n) != root), 0.0, np.inf))
    inside, queue = np.zeros(n, dtype=np.bool_), np.empty(n, dtype=np.int64)
    while waiting.items[0]:
        run.raise_if_stopped()
        bound += _ascend(problem.adjacency, slack, active, waiting, inside, queue)
        run.take(Finding(bound=Bound("dual_ascent", value=bound * (1 - 1e-12))))
    return slack


@kernel
def _ascend(graph: Adjacency, slack: Floats, active: Flags, waiting: Heap, inside: Flags, queue: Indices) -> float:
    raised, work = 0.0, 0
    while work < _WORK and not is_empty(waiting):
        terminal, _ = pop(waiting)
        inside[terminal], queue[0], done, found = True, terminal, 0, 1
        while done < found and active[terminal]:
            v, done = queue[done], done + 1
            work += 3 * (graph.start[v + 1] - graph.start[v])
            for k in range(graph.start[v], graph.start[v + 1]):
                u = graph.heads[k]
                if not inside[u] and slack[graph.darts[k] ^ 1] <= 0:
                    inside[u], queue[found], found = True, u, found + 1
                    active[terminal] &= not active[u]  # whatever reaches that one reaches this one too
        entering, rise = 0, np.inf
        for lowering in range(2 * active[terminal]):
            for v in queue[:found]:
                for k in range(graph.start[v], graph.start[v + 1]):
                    if inside[graph.heads[k]]:
                        continue
                    if lowering:
                        slack[graph.darts[k] ^ 1] -= rise
                    else:
                        entering, rise = entering + 1, min(rise, slack[graph.darts[k] ^ 1])
        for v in queue[:found]:
            inside[v] = False
        if active[terminal]:
            raised += rise
            put(waiting, terminal, float(entering))
    return raised
