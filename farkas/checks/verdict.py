"""What a checker found."""

from dataclasses import dataclass, field

from farkas.arrays import Scalars
from farkas.result import Checked


@dataclass
class Verdict:
    checked: Checked = "none"
    failure: str | None = None  # the first test that the claim failed
    solution_holds: bool = False  # x can be feasible in a claim that fails
    violations: dict[str, float] = field(default_factory=dict)
    duals: Scalars | None = None  # or Farkas multipliers, as they were checked: one on a missing bound counts as 0
    reduced_costs: Scalars | None = None
