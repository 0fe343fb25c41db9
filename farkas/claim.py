"""What an algorithm says of a linear or integer program, with its evidence. Only a checker makes it an answer."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Literal, NamedTuple, Self

import numpy as np

from farkas.arrays import Codes, Flags, Floats, Scalars
from farkas.framing import Packed, pack_arrays, unpack_arrays
from farkas.problems.logic import NO_LOGIC, Logic
from farkas.problems.numbers import LARGEST_EXACT_INTEGER, nearest_double
from farkas.problems.rational import doubles, over_common_denominator
from farkas.result import Status, StopReason

# Where a column, or a row's activity, stands in a basis. HiGHS uses the same codes.
AT_LOWER, BASIC, AT_UPPER, AT_ZERO = 0, 1, 2, 3
PROOF = "proof"  # in `confirmed_by`: a search whose every pruning was safe
UNPROVED = "the exact proof was not complete in time, so this answer is in floating point"
_VECTORS = ("x", "duals", "farkas", "ray", "basis")
_WORDS = ("status", "stopped_by", "confirmed_by", "found_by", "stats", "warnings")


class Ranges(NamedTuple):
    costs: Floats  # per column, the least and the greatest
    sides: Floats  # per row, the same
    of_upper_side: Flags


class Conflict(NamedTuple):
    members: Flags  # per column and then row: its lower bound, its upper, its integrality, its semi-continuous range
    irreducible: bool
    logic: Logic = NO_LOGIC  # the constructs that are part of it


class RankOutcome(NamedTuple):
    priority: int
    status: Status = "unknown"
    objective: Any = None  # the best that was found at its turn
    bound: Any = None


class Ranking(NamedTuple):
    outcomes: tuple[RankOutcome, ...]
    point: Scalars | None  # the solution; in rationals where those are known


class Alternatives(NamedTuple):
    solutions: tuple[tuple[Scalars, Any], ...]  # each with its objective, the best first
    complete: bool


class Change(NamedTuple):
    k: int  # a column or, counted on from the columns, a row
    side: Literal["lower", "upper"]
    by: Any


class Repair(NamedTuple):
    changes: tuple[Change, ...]
    total: Any
    x: Scalars
    least: bool
    best: bool
    exact: bool


@dataclass(frozen=True, eq=False)
class Claim:
    status: Status
    stopped_by: StopReason | None = None
    x: Scalars | None = None
    duals: Scalars | None = None  # in the model's own sense
    bound: Any = None  # the algorithm's word, where there are no duals to show it
    farkas: Scalars | None = None  # positive on rows whose lower bound it uses, negative for upper bounds
    ray: Scalars | None = None
    basis: Codes | None = None  # the columns, then the rows
    exact: bool = False  # whether the numbers above are rationals
    proof: Iterable[bytes] | None = None  # of a search's bound, in VIPR; each piece ends with a line
    confirmed_by: tuple[str, ...] = ()  # who established a search's bound, or its infeasibility
    found_by: str | None = None  # whose solution it is, where several are at work
    ranges: Ranges | None = None
    conflict: Conflict | None = None
    ranking: Ranking | None = None
    alternatives: Alternatives | None = None
    repair: Repair | None = None
    stats: dict[str, int | float | str] = field(default_factory=dict)
    warnings: tuple[str, ...] = ()
    # The checker's memory. It does not survive `replace`, so a changed claim is always checked again.
    verdicts: dict[Any, Any] = field(default_factory=dict, init=False, repr=False)

    @classmethod
    def stopped(
        cls, reason: StopReason | None, x: Scalars | None = None, bound: Any = None, warnings: Sequence[str] = ()
    ) -> Self:
        """An unfinished run, with whatever it had found."""
        return cls("unknown" if x is None else "feasible", reason, x=x, bound=bound, warnings=tuple(warnings))

    def annotated(self, **notes: Any) -> Self:
        """With other stats, warnings or analyses. No check reads those, so its verdicts stand."""
        if not notes.keys() <= {"stats", "warnings", "ranges", "conflict", "ranking", "alternatives", "repair"}:
            raise ValueError("only a new claim can change the evidence")
        claim = replace(self, **notes)
        claim.verdicts.update(self.verdicts)
        return claim

    def warning(self, message: str) -> Self:
        return self.annotated(warnings=(*self.warnings, message))

    def packed(self) -> list[memoryview]:
        """What an engine can say, for another process."""
        arrays = {name: vector for name in _VECTORS if (vector := getattr(self, name)) is not None}
        bound = None if self.bound is None else float(self.bound)
        return pack_arrays({name: getattr(self, name) for name in _WORDS} | {"bound": bound}, arrays)

    @classmethod
    def unpacked(cls, packed: Packed) -> Self:
        header, arrays = unpack_arrays(packed)
        header.update({name: tuple(header[name]) for name in ("confirmed_by", "warnings")}, **arrays)
        return cls(**header)

    def rounded(self) -> Self:
        """The same in floating point."""
        vectors: dict[str, Any] = {name: getattr(self, name) for name in ("x", "duals", "farkas", "ray")}
        for name in ("farkas", "ray"):
            vectors[name] = None if vectors[name] is None else _shortest_direction(vectors[name])
        vectors = {name: doubles(vector) for name, vector in vectors.items() if vector is not None}
        bound = None if self.bound is None else nearest_double(self.bound)
        return replace(self, **vectors, bound=bound, exact=False, proof=None)


def _shortest_direction(direction: Scalars) -> Scalars:
    """In whole numbers where doubles hold them, so that rounding changes nothing; else with a largest entry of 1."""
    if direction.dtype != object or not direction.any():
        return direction
    unit: Scalars = direction / np.abs(direction).max()
    whole, largest = over_common_denominator(unit)
    return whole if largest <= LARGEST_EXACT_INTEGER else unit


def with_basic_count(codes: Codes, rows: int) -> Flags:
    """Which variables are basic, after the last of too many have left, or the last of the others have joined."""
    basic: Flags = codes == BASIC
    if surplus := int(np.count_nonzero(basic)) - rows:
        basic[np.flatnonzero(basic if surplus > 0 else ~basic)[-abs(surplus) :]] = surplus < 0
    return basic


def resting_codes(codes: Codes, basic: Flags, has_lower: Flags, has_upper: Flags) -> Codes:
    """With these variables basic, and each other one on a bound that it has."""
    at_upper = has_upper & ((codes == AT_UPPER) | ~has_lower)
    return np.select((basic, at_upper, has_lower), (BASIC, AT_UPPER, AT_LOWER), AT_ZERO).astype(np.int8)
