"""What a checker found."""

from dataclasses import dataclass, field
from enum import IntEnum

from farkas.arrays import Scalars
from farkas.result import Checked


class Doubt(IntEnum):
    """What a test in doubles left open. Rationals can settle each, where they are affordable."""

    NONE = 0  # it holds with every rounding error charged against it
    NOISE = 1  # it holds if residuals as small as rounding errors are taken for 0
    RESIDUAL = 2  # the same for larger ones, within the model's allowance
    OPEN = 3  # its rounding errors could hide anything, so it counts as failed


@dataclass
class Verdict:
    checked: Checked = "none"
    failure: str | None = None  # the first test that the claim failed
    solution_holds: bool = False  # x can be feasible in a claim that fails
    refuted: bool = False  # whether the failure is beyond what rounding could explain
    point_doubt: Doubt = Doubt.NONE
    evidence_doubt: Doubt = Doubt.NONE  # of the duals, the Farkas vector or the ray
    objective: float = 0.0  # of x, where there is one
    objective_rounding: float = 0.0  # how far the rounding of x's continuous values may have moved it
    roughness: float = 0.0  # the largest share of a row's terms by which x misses it
    violations: dict[str, float] = field(default_factory=dict)
    duals: Scalars | None = None  # or Farkas multipliers, as they were checked: one on a missing bound counts as 0
    reduced_costs: Scalars | None = None

    @property
    def doubt(self) -> Doubt:
        return max(self.point_doubt, self.evidence_doubt)

    def worst_miss(self, kind: str, misses: Scalars, allowed: Scalars | float) -> int | None:
        """Record the largest miss, and return the position of the worst that is not allowed."""
        self.violations[kind] = max(self.violations.get(kind, 0.0), float(misses.max(initial=0.0)))
        return None if (misses <= allowed).all() else int((misses - allowed).argmax())

    def leave_open(self, failure: str) -> Doubt:
        self.failure = self.failure or failure
        return Doubt.OPEN
