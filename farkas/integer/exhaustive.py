"""What a search in whole numbers may claim."""

from farkas.arrays import Floats
from farkas.claim import PROOF, Claim
from farkas.monitor import Monitor
from farkas.problems.linear import LinearProgram


def outcome_of(program: LinearProgram, best: Floats | None, has_ended: bool, nodes: int, monitor: Monitor) -> Claim:
    """One that has ended is a proof. Any other has no bound, and has spent its budget unless the monitor stopped it."""
    if not has_ended:
        claim = Claim.stopped(monitor.stop_reason() or "node_limit", best)
    elif best is None:
        claim = Claim("infeasible", confirmed_by=(PROOF,))
    else:
        claim = Claim("optimal", x=best, bound=program.value_of(best), confirmed_by=(PROOF,))
    return claim.annotated(stats={"nodes": int(nodes)})
