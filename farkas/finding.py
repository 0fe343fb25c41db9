"""What an algorithm says of a classic problem, with its evidence. Only a checker makes it an answer."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from farkas.result import Guarantee


class Bound(NamedTuple):
    """The checker has a method named `kind`, which works the bound out from the evidence.

    Without evidence, or where that is too much work to check, `value` is the algorithm's word.
    """

    kind: str
    evidence: tuple[Any, ...] = ()
    value: float | None = None


@dataclass(frozen=True, eq=False)
class Finding:
    solution: Any = None  # the problem's module says in what form
    bound: Bound | None = None
    guarantee: Guarantee | None = None
    exhaustive: bool = False  # whether a search has left no better solution unseen
    stats: dict[str, int | float | str] = field(default_factory=dict)


def within(ratio: float, additive: float = 0.0, holds: bool = True) -> Guarantee:
    return Guarantee(ratio=ratio, additive=additive, kind="worst_case", holds=holds)


def expected_within(ratio: float, holds: bool = True) -> Guarantee:
    return Guarantee(ratio=ratio, additive=0.0, kind="expected", holds=holds)
