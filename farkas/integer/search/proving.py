"""Runs the search with a recorder, and turns what was recorded into an exact claim."""

import gc
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

from farkas.arrays import Floats
from farkas.claim import Claim
from farkas.integer.proof.document import document
from farkas.integer.proof.facts import Unfounded, is_absurd
from farkas.integer.proof.recorder import Recorder
from farkas.integer.search.lending import Diverged, Lender
from farkas.integer.search.node_solver import Manner
from farkas.integer.search.rational_nodes import Unbounded
from farkas.integer.search.search import Search
from farkas.monitor import Monitor, Stopped
from farkas.options import SearchOptions
from farkas.problems.linear import LinearProgram
from farkas.problems.rational import doubles
from farkas.result import StopReason

_OBJECTS_PER_COLLECTION = 200_000
_DEEPEST_CHAIN = 200_000  # calls, as a bound is derived from others that are derived first


def proved(record: Recorder, options: SearchOptions, monitor: Monitor, guess: Floats | None, is_best: bool) -> Claim:
    """Of the recorder's program, from a guess at its solution. Raises Stopped where there is no time for a proof."""
    program = record.proof.program
    try:
        return _searched(record, program, options, monitor, guess, is_best)
    except Unbounded as relaxation:
        # For rational data, a feasible integer program is unbounded exactly when its relaxation is (Meyer, 1974).
        record = Recorder(program.without_objective(), monitor)
        claim = _searched(record, program, options, monitor.aside(), guess, is_best=False)
        if claim.status == "infeasible":
            return claim
        if claim.x is None:
            raise Stopped(claim.stopped_by or "numerics") from None
        return Claim("unbounded", x=claim.x, ray=relaxation.claim.ray, exact=True, stats=claim.stats)


def _searched(
    record: Recorder,
    about: LinearProgram,
    options: SearchOptions,
    monitor: Monitor,
    guess: Floats | None,
    is_best: bool,
) -> Claim:
    """If a deduction in doubles should fail in rationals, the search begins again and makes none."""
    # Where a count or a gap ends the search, helpers would change its outcome.
    has_limit = options.has_gap or bool(
        options.model_dump(include={"node_limit", "iteration_limit"}, exclude_none=True)
    )
    deduces = not about.beyond_doubles
    lends = deduces and is_best and monitor.most_helpers > 0 and not has_limit
    for _ in range(3):
        try:
            with room_for_a_proof():
                return _claim(
                    Manner(record=record, deduces=deduces, dives=not is_best), about, options, monitor, guess, lends
                )
        except Diverged:
            pass
        except (Unfounded, RecursionError):
            if not (deduces or lends):
                break
            if not lends:
                deduces, guess = False, guess if record.goal.solution is None else doubles(record.goal.solution)
        record, lends = Recorder(record.proof.program, monitor), False
    raise Stopped("numerics")


def _claim(
    manner: Manner, about: LinearProgram, options: SearchOptions, monitor: Monitor, guess: Floats | None, lends: bool
) -> Claim:
    record, reason, exact = manner.record, None, about.exact
    assert record is not None
    stats: dict[str, int | float | str] = dict.fromkeys(("nodes", "iterations", "cuts", "exact_solves"), 0)
    if record.root.outcome is None:
        tree = Search(record.program, options, record.budget.for_search(monitor), manner)
        if guess is not None:
            tree.best.consider(guess)
        is_known = guess is None or record.goal.solution is not None
        reason, counts = _with_helpers(tree, record, guess) if lends and is_known else (tree.explore(), tree.stats)
        stats = dict(counts)
    fact, solution = record.conclusion(reason), record.goal.solution
    proof = document(about, fact, solution)
    claim = Claim("infeasible", exact=True, proof=proof, stats=stats | {"proof_bytes": proof.size})
    if is_absurd(fact):
        return claim
    claim = replace(claim, x=solution, bound=fact.side + exact.offset)
    if exact.sign * fact.side == record.goal.value:
        return replace(claim, status="optimal")
    status = "unknown" if solution is None else "feasible"
    return replace(claim, status=status, stopped_by=reason, warnings=record.warnings)  # type: ignore[arg-type]


def _with_helpers(tree: Search, record: Recorder, guess: Floats | None) -> tuple[StopReason | None, dict[str, int]]:
    """Raises Diverged."""
    crew = tree.monitor.crew
    assert crew is not None
    lender = Lender(tree, record, crew, guess)
    crew.convene(tree.monitor.most_helpers)
    try:
        reason = tree.explore(between_nodes=lender.between_nodes)
    finally:
        crew.adjourn()
    lender.raise_if_diverged()
    return reason, tree.stats | {"nodes": tree.stats["nodes"] + lender.nodes, "subtrees_by_helpers": lender.subtrees}


@contextmanager
def room_for_a_proof() -> Iterator[None]:
    """Calls from Python to Python take no room on the machine's stack. And a proof makes millions of objects that
    last, which the collector would go through again and again."""
    limit, thresholds = sys.getrecursionlimit(), gc.get_threshold()
    gc.set_threshold(_OBJECTS_PER_COLLECTION)
    sys.setrecursionlimit(max(limit, _DEEPEST_CHAIN))
    try:
        yield
    finally:
        sys.setrecursionlimit(limit)
        gc.set_threshold(*thresholds)
