"""The `branch_and_bound` algorithm (Land and Doig, 1960; Dakin, 1965).

Theorem. A node's LP optimum bounds every integer point in it, and xⱼ ≤ k or xⱼ ≥ k + 1 leaves none of them out. So once
every node is infeasible or no better than the best solution found, that solution is optimal.
"""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from farkas.arrays import Floats
from farkas.checks.linear import holds
from farkas.checks.magnitudes import Risk, is_midsize, risk_of
from farkas.claim import UNPROVED, Claim
from farkas.integer import restating
from farkas.integer.divisibility import is_indivisible
from farkas.integer.proof.recorder import Recorder
from farkas.integer.proved_form import as_proved
from farkas.integer.search.node_solver import Manner
from farkas.integer.search.proving import proved
from farkas.integer.search.rational_nodes import Unbounded
from farkas.integer.search.search import Search
from farkas.integer.settling import first_incumbent, settled, with_farkas_vector
from farkas.linear.exact.answers import is_settled, solve_exactly, stands
from farkas.linear.simplex.driver import solve_lp
from farkas.monitor import Monitor, Stopped
from farkas.options import EngineOptions, SearchOptions
from farkas.problems.cases import in_case_of, with_choices_of
from farkas.problems.linear import LinearProgram, Start
from farkas.result import StopReason

_NATIVES = ("semicontinuous", "sos", "indicator")
_PROVING_SHARE = 0.95  # of the time; the rest allows for a check that takes longer than was foreseen
_SCOUTING_SHARE = 0.3  # of the time, for finding a good solution before the proof begins


def solve(program: LinearProgram, options: EngineOptions, monitor: Monitor) -> Claim:
    if program.type == "lp":
        claim = solve_lp(program.within_doubles(), monitor, options.seed, options.iteration_limit)
        if not options.exact and not is_settled(program, claim, monitor):
            claim = solve_exactly(program, claim, monitor).rounded()
        return claim.annotated(stats={"nodes": 1, **claim.stats})
    if options.exact:
        return prove_optimum(program, options, monitor, scout=_in_doubles)
    return _in_doubles(program, options, monitor)


def _in_doubles(program: LinearProgram, options: SearchOptions, monitor: Monitor) -> Claim:
    return search(program, options, monitor, rigorous=options.confirm and must_not_guess(program))


def must_not_guess(program: LinearProgram) -> bool:
    """Where LPs in rationals cost little, or a guess would too often be wrong."""
    return program.is_small or (is_midsize(program) and risk_of(program) >= Risk.EXTREME)


def search(
    program: LinearProgram,
    options: SearchOptions,
    monitor: Monitor,
    rigorous: bool,
    budget: float = math.inf,
    presolves: bool = True,
) -> Claim:
    """In floating point, for the work of at most `budget` nodes. A `rigorous` search never guesses. Raises Stopped."""
    form = restating.restated(program, _NATIVES, strengthens=True)

    def find_any(part: LinearProgram) -> Claim:
        return search(part, options, monitor.aside(), rigorous, budget)

    explore = None if form.is_small and budget < math.inf else partial(_explored, monitor.aside(), options.seed)
    presolves &= _is_worth_presolving(form) and not (form.logic or form.semicontinuous.any() or form.beyond_doubles)
    manner = Manner(rigorous, find_any, explore=explore, presolves=presolves)
    tree = Search(form, options, restating.watching(program, monitor), manner)
    start, warnings = first_incumbent(form, tree.best.solve_lp, tree.monitor)
    tree.best.take(start)
    try:
        claim = restating.restrict(program, _verdict(tree, None if is_indivisible(form) else tree.explore(budget)))
    except Unbounded as unbounded:
        if presolves:  # a ray has to be of the program as it was given
            return search(program, options, monitor, rigorous, budget, presolves=False)
        return restating.restrict(program, unbounded.claim).annotated(warnings=warnings)
    if presolves and claim.stopped_by == "numerics":
        return search(program, options, monitor, rigorous, budget, presolves=False)
    if claim.status == "infeasible":
        claim = with_farkas_vector(program, claim, tree.best.solve_lp, monitor)
    elif program.logic.functions and claim.x is not None and not stands(program, claim, monitor.unhurried()):
        # On a steep piece, what the restated rows forgive can be too much for the function.
        found = settled(program, claim.x, tree.best.solve_lp, monitor.unhurried())
        claim = replace(claim, x=found.x) if found else claim
    return claim.annotated(warnings=warnings)


def _is_worth_presolving(form: LinearProgram) -> bool:
    """A small program is quick as it is, and its trace should show the model that was sent."""
    return not form.is_small


def _explored(
    monitor: Monitor, seed: int, part: LinearProgram, to_beat: float, pivots: int
) -> tuple[Floats | None, int, bool]:
    trees = list[Search]()
    limited = monitor.until(lambda: monitor.is_needless() or trees[0].solver.lp.engine.iterations > pivots)
    trees.append(tree := Search(part, SearchOptions(seed=seed), limited, Manner(rigorous=False, is_hasty=True)))
    if to_beat < math.inf:
        tree.best.beat(to_beat)
    try:
        reason = tree.explore(budget=pivots / 3)
    except Unbounded:
        return None, pivots, True
    return (
        tree.best.found and tree.best.found.x,
        tree.solver.lp.engine.iterations + 3 * tree.solver.nodes,
        reason is None,
    )


def _verdict(tree: Search, reason: StopReason | None) -> Claim:
    if reason:
        found = tree.best.found
        claim = Claim.stopped(reason, found and found.x, tree.bound())
    elif found := tree.best.polished():
        claim = Claim("optimal", x=found.x, bound=found.objective)
    else:
        claim = Claim("infeasible")
    return replace(claim, stats=dict(tree.stats), confirmed_by=tree.solver.confirmed_by)


def prove_optimum(
    program: LinearProgram, options: SearchOptions, monitor: Monitor, scout: Callable[..., Claim]
) -> Claim:
    """`scout` looks for a good solution in floating point. Its answer also stands where the proof is not finished."""
    guess = Claim.stopped("numerics")
    try:
        form = as_proved(program, monitor)
    except restating.Inexpressible as cause:
        return _without_proof(program, options, monitor, scout, str(cause))
    try:
        record = Recorder(form, monitor := monitor.within(_PROVING_SHARE * monitor.remaining))
        # Where divisibility alone rules out every point, a scout would search until its time is up.
        if not program.beyond_doubles and record.root.outcome is None:
            guess = _scouted(program, options, monitor, scout)
        if not guess.stopped_by and holds(program, guess):
            monitor.provisional(guess)
        start = as_proved(replace(program, start=Start(guess.x)), monitor).start
        claim = proved(
            record, options, restating.watching(program, monitor), start.x, guess.status in ("optimal", "infeasible")
        )
        return restating.restrict_proved(program, form, claim.annotated(warnings=(*guess.warnings, *claim.warnings)))
    except Stopped as stop:
        claim = replace(guess, stopped_by=stop.reason) if guess.stopped_by else guess
        return claim.warning(UNPROVED)


def _without_proof(
    program: LinearProgram, options: SearchOptions, monitor: Monitor, scout: Callable[..., Claim], cause: str
) -> Claim:
    """Of a program that VIPR cannot state. A ray, or a relaxation that has no point, needs no VIPR."""
    root = solve_exactly(
        replace(program.relaxed().without_objective(), start=Start()), Claim("unknown"), monitor.aside()
    )
    if root.status == "infeasible":
        return Claim("infeasible", farkas=root.farkas, exact=True)
    claim = scout(program, options, monitor)
    if claim.status == "unbounded" and claim.x is not None:
        case = in_case_of(program, claim.x, claim.ray)
        point = solve_exactly(with_choices_of(case, claim.x).without_objective(), Claim("unknown"), monitor.aside()).x
        ray = solve_exactly(case.relaxed().recession_cone(), Claim("unknown"), monitor.aside()).ray
        if holds(program, proved := Claim("unbounded", x=point, ray=ray, exact=True, stats=claim.stats)):
            return proved
    return claim.warning(f"this answer is in floating point, as a proof holds only rows and integers: {cause}")


def _scouted(program: LinearProgram, options: SearchOptions, monitor: Monitor, scout: Callable[..., Claim]) -> Claim:
    try:
        return scout(program, options, monitor.within(_SCOUTING_SHARE * monitor.remaining).without_steps())
    except Stopped as stop:
        return Claim.stopped(stop.reason)
