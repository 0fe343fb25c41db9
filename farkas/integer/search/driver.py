"""The `branch_and_bound` algorithm (Land and Doig, 1960; Dakin, 1965).

Theorem. A node's LP optimum bounds every integer point in it, and xⱼ ≤ k or xⱼ ≥ k + 1 leaves none of them out. So once
every node is infeasible or no better than the best solution found, that solution is optimal.
"""

from collections.abc import Callable
from dataclasses import replace

from farkas.checks.exact import exactly_crossed
from farkas.checks.linear import holds, whole_box
from farkas.claim import UNPROVED, Claim
from farkas.integer.search.divisibility import grains
from farkas.integer.search.floating import FloatingSearch
from farkas.integer.search.proving import ProvingSearch
from farkas.integer.search.root_facts import derive_root_facts
from farkas.integer.settling import first_incumbent
from farkas.integer.vipr import ProofWriter
from farkas.linear.exact.prove import prove
from farkas.linear.simplex.driver import solve_lp
from farkas.monitor import Monitor, Stopped
from farkas.options import SearchOptions
from farkas.problems.linear import LinearProgram, Start

_SCOUTING_SHARE = 0.3  # of the time, for finding a good solution before the proof begins


def solve(program: LinearProgram, options: SearchOptions, monitor: Monitor) -> Claim:
    if program.type == "lp":
        claim = solve_lp(program.within_doubles(), monitor, options.seed)
        return claim.annotated(stats={"nodes": 1, **claim.stats})
    if options.exact:
        return solve_exactly(program, options, monitor, _floating)
    return _floating(program, options, monitor)


def _floating(program: LinearProgram, options: SearchOptions, monitor: Monitor) -> Claim:
    box = replace(whole_box(program), start=Start())
    root = solve_lp(box, monitor.aside(), options.seed)
    if root.status == "infeasible" and holds(program, root):
        return root.annotated(stats={"nodes": 1, **root.stats})
    if root.status == "unbounded":
        # For rational data, a feasible integer program is unbounded exactly when its relaxation is (Meyer, 1974).
        found = _floating(program.without_objective(), options, monitor.aside())
        if found.x is None:
            return replace(found, bound=None)
        return Claim("unbounded", x=found.x, ray=root.ray, stats=found.stats)
    search = FloatingSearch(program, options, monitor)
    if root.basis is not None:
        search.lp.engine.load_basis(root.basis)
    start, warnings = first_incumbent(program, search.solve_lp, monitor)
    if start is not None:
        search.improve(start)
    return search.run().annotated(warnings=warnings)


def solve_exactly(
    program: LinearProgram, options: SearchOptions, monitor: Monitor, scout: Callable[..., Claim]
) -> Claim:
    """`scout` looks for a good solution in floating point. Its answer also stands where the proof is not finished."""
    guess = Claim.stopped("numerics")
    try:
        # Where divisibility alone rules out every point, a scout would search until its time is up.
        if not program.beyond_doubles and not derive_root_facts(ProofWriter(program), grains(program), monitor):
            guess = scout(program, options, monitor.within(_SCOUTING_SHARE * monitor.remaining).without_steps())
        return _proved(program, options, monitor, guess)
    except Stopped as stop:
        claim = replace(guess, stopped_by=stop.reason) if guess.stopped_by else guess
        return claim.warning(UNPROVED)


def _proved(program: LinearProgram, options: SearchOptions, monitor: Monitor, guess: Claim) -> Claim:
    relaxed = replace(program.relaxed(), start=Start())
    if not guess.stopped_by and holds(program, guess):
        monitor.provisional(guess)
    root = Claim("infeasible") if exactly_crossed(relaxed) else prove(relaxed, Claim("unknown"), monitor.aside())
    unbounded = root.status == "unbounded"
    if unbounded:
        search = ProvingSearch(program.without_objective(), options, monitor.aside())
    else:
        search = ProvingSearch(program, options, monitor)
    if guess.x is not None and search.conclusion is None:
        search.adopt(guess.x)
    claim = search.run(about=program)
    if unbounded and claim.status != "infeasible":
        if claim.x is None:
            raise Stopped(claim.stopped_by or "numerics")
        return Claim("unbounded", x=claim.x, ray=root.ray, exact=True, stats=claim.stats)
    return claim.annotated(warnings=(*guess.warnings, *claim.warnings))
