"""The `branch_and_bound` algorithm (Land and Doig, 1960; Dakin, 1965).

Theorem. A node's LP optimum bounds every integer point in it, and xⱼ ≤ k or xⱼ ≥ k + 1 leaves none of them out. So once
every node is infeasible or no better than the best solution found, that solution is optimal.
"""

import math
from collections.abc import Callable
from dataclasses import replace

from farkas.checks.linear import holds
from farkas.checks.magnitudes import Risk, is_midsize, risk_of
from farkas.claim import UNPROVED, Claim
from farkas.integer import semicontinuous
from farkas.integer.search.divisibility import grains
from farkas.integer.search.floating import FloatingSearch, UnboundedRelaxation
from farkas.integer.search.proving import ProvingSearch
from farkas.integer.search.root_facts import derive_root_facts
from farkas.integer.settling import first_incumbent, with_farkas_vector
from farkas.integer.vipr import ProofWriter
from farkas.linear.exact.answers import is_settled, solve_exactly
from farkas.linear.simplex.driver import solve_lp
from farkas.monitor import Monitor, Stopped
from farkas.options import SearchOptions
from farkas.problems.linear import LinearProgram, Start

_SCOUTING_SHARE = 0.3  # of the time, for finding a good solution before the proof begins


def solve(program: LinearProgram, options: SearchOptions, monitor: Monitor) -> Claim:
    if program.type == "lp":
        claim = solve_lp(program.within_doubles(), monitor, options.seed)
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
    program: LinearProgram, options: SearchOptions, monitor: Monitor, rigorous: bool, budget: float = math.inf
) -> Claim:
    """In floating point, for the work of at most `budget` nodes. A `rigorous` search never guesses. Raises Stopped."""
    tree = FloatingSearch(program, options, monitor, rigorous)
    start, warnings = first_incumbent(program, tree.solve_lp, monitor)
    tree.take(start)
    try:
        claim = tree.run(budget)
    except UnboundedRelaxation as relaxation:
        # For rational data, a feasible integer program is unbounded exactly when its relaxation is (Meyer, 1974).
        claim = search(program.without_objective(), options, monitor.aside(), rigorous, budget)
        unbounded = Claim("unbounded", x=claim.x, ray=relaxation.ray, stats=claim.stats)
        claim = replace(claim, bound=None) if claim.x is None else unbounded
    if claim.status == "infeasible":
        claim = with_farkas_vector(program, claim, tree.solve_lp, monitor)
    return claim.annotated(warnings=warnings)


def prove_optimum(
    program: LinearProgram, options: SearchOptions, monitor: Monitor, scout: Callable[..., Claim]
) -> Claim:
    """`scout` looks for a good solution in floating point. Its answer also stands where the proof is not finished."""
    guess, expanded = Claim.stopped("numerics"), semicontinuous.expand(program)
    try:
        # Where divisibility alone rules out every point, a scout would search until its time is up.
        if not program.beyond_doubles and not derive_root_facts(ProofWriter(expanded), grains(expanded), monitor):
            guess = _scouted(program, options, monitor, scout)
        if not guess.stopped_by and holds(program, guess):
            monitor.provisional(guess)
        proving = semicontinuous.watching(program, monitor)
        claim = _proved(expanded, options, proving, semicontinuous.expand(replace(program, start=Start(guess.x))).start)
        return semicontinuous.restrict_proved(
            program, expanded, claim.annotated(warnings=(*guess.warnings, *claim.warnings))
        )
    except Stopped as stop:
        claim = replace(guess, stopped_by=stop.reason) if guess.stopped_by else guess
        return claim.warning(UNPROVED)


def _scouted(program: LinearProgram, options: SearchOptions, monitor: Monitor, scout: Callable[..., Claim]) -> Claim:
    try:
        return scout(program, options, monitor.within(_SCOUTING_SHARE * monitor.remaining).without_steps())
    except Stopped as stop:
        return Claim.stopped(stop.reason)


def _proved(program: LinearProgram, options: SearchOptions, monitor: Monitor, guess: Start) -> Claim:
    root = solve_exactly(replace(program.relaxed(), start=Start()), Claim("unknown"), monitor.aside())
    unbounded = root.status == "unbounded"
    if unbounded:
        tree = ProvingSearch(program.without_objective(), options, monitor.aside())
    else:
        tree = ProvingSearch(program, options, monitor)
    if guess.x is not None and tree.conclusion is None:
        tree.adopt(guess.x)
    claim = tree.run(about=program)
    if unbounded and claim.status != "infeasible":
        if claim.x is None:
            raise Stopped(claim.stopped_by or "numerics")
        return Claim("unbounded", x=claim.x, ray=root.ray, exact=True, stats=claim.stats)
    return claim
