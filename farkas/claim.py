"""What an algorithm says of a linear or integer program, with its evidence. Only a checker makes it an answer."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Self

from farkas.arrays import Codes, Floats
from farkas.result import Status, StopReason

# Where a column, or a row's activity, stands in a basis. HiGHS uses the same codes.
AT_LOWER, BASIC, AT_UPPER, AT_ZERO = 0, 1, 2, 3


@dataclass(frozen=True, eq=False)
class Claim:
    status: Status
    stopped_by: StopReason | None = None
    x: Floats | None = None
    duals: Floats | None = None  # in the model's own sense
    bound: float | None = None  # the algorithm's word, where there are no duals to show it
    farkas: Floats | None = None  # positive on rows whose lower bound it uses, negative for upper bounds
    ray: Floats | None = None
    basis: Codes | None = None  # the columns, then the rows
    stats: dict[str, int | float | str] = field(default_factory=dict)
    warnings: tuple[str, ...] = ()

    @classmethod
    def stopped(
        cls,
        reason: StopReason | None,
        x: Floats | None = None,
        bound: float | None = None,
        warnings: Sequence[str] = (),
    ) -> Self:
        """An unfinished run, with whatever it had found."""
        return cls("unknown" if x is None else "feasible", reason, x=x, bound=bound, warnings=tuple(warnings))
