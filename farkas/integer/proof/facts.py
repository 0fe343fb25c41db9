"""The lines of a proof, and the rules that make one from others.

A line holds its premises, and nothing else holds it for long. So what no conclusion uses is never written.
"""

from collections.abc import Iterable, Mapping, Set
from itertools import count
from typing import Any, NamedTuple, TypeAlias

from gmpy2 import mpq

from farkas.checks.model import sides_of
from farkas.problems.linear import LinearProgram

Number: TypeAlias = Any  # an int where it can be, as ints add up three times as fast, and else an mpq
Terms: TypeAlias = Mapping[int, Number]

_LETTERS = "EGL"  # by sense
_SHORT_SUM = 8
_WORD = 2**63


class Unfounded(Exception):
    """A step that floating point took does not hold in rationals."""


class Line:
    """Its text has a %d for the number of each premise. A constraint of the model has no text."""

    __slots__ = ("is_equation", "order", "premises", "text")

    def __init__(
        self, order: int, text: str = "", premises: tuple["Line", ...] = (), is_equation: bool = False
    ) -> None:
        self.order, self.text, self.premises, self.is_equation = order, text, premises, is_equation


class Fact(NamedTuple):
    """terms·x ≥ side if `sense` is 1, and ≤ if it is −1. An equation is two facts."""

    line: Line
    terms: Terms
    sense: int
    side: Number
    assumptions: int = 0  # a bit for each that it rests on


class Sum:
    """Facts, each turned to ≥ and multiplied by a positive number. `excess` is their terms less those of the target."""

    def __init__(self, target: Terms | None = None, times: Number = 1) -> None:
        self.excess: dict[int, Number] = {}
        self.multipliers: dict[Line, Number] = {}
        self.side: Number = 0
        self.assumptions = 0
        self.aim_at(target or {}, times)

    def aim_at(self, target: Terms, times: Number) -> None:
        excess = self.excess
        for j, a in target.items():
            excess[j] = excess.get(j, 0) - times * a

    def add(self, fact: Fact, times: Number) -> None:
        excess, times = self.excess, times * fact.sense
        for j, a in fact.terms.items():
            excess[j] = excess.get(j, 0) + times * a
        self.multipliers[fact.line] = self.multipliers.get(fact.line, 0) + times
        self.side += times * fact.side
        self.assumptions |= fact.assumptions


class Proof:
    """`sides[0]` has the lower bound of each column and then each row, or None, and `sides[1]` the upper."""

    def __init__(self, program: LinearProgram) -> None:
        self.program, self.sign = program, int(program.sign)
        self.objective = {j: plain(cost) for j, cost in enumerate(program.exact.c.tolist()) if cost}
        self.sides: list[list[Fact | None]] = [[None] * (program.columns + program.rows) for _ in range(2)]
        self.size, self._orders = 0, count()
        self.constraints: list[Line] = []
        for k, each in sides_of(program):
            self.constraints.append(line := Line(next(self._orders), is_equation=each.sense == 0))
            terms = {j: plain(a) for j, a in each.terms.items()}
            for sense in (each.sense,) if each.sense else (1, -1):
                self.sides[sense < 0][k] = Fact(line, terms, sense, plain(each.side))

    def reserve(self) -> Line:
        """A place for a line that later ones rest on, and whose text is known only at the end."""
        return Line(next(self._orders))

    def state(
        self, terms: Terms, sense: int, side: Number, reason: str, premises: Iterable[Line] = (), at: Line | None = None
    ) -> Line:
        claim = statement("OBJ" if terms is self.objective else listed(terms), sense, side)
        return self.write(f"{claim} {{ {reason} }}", premises, at)

    def write(self, text: str, premises: Iterable[Line], at: Line | None = None) -> Line:
        line = at or self.reserve()
        line.text, line.premises = text, tuple(premises)
        self.size += len(line.text) + 4 * len(line.premises)
        return line

    def assume(self, terms: Terms, sense: int, side: Number, bit: int = 0) -> Fact:
        return Fact(self.state(terms, sense, side, "asm"), terms, sense, side, bit)

    def conclude(
        self, total: Sum, terms: Terms, sense: int, side: Number, times: Number = 1, rounds: bool = False
    ) -> Fact | None:
        """The sum is `times` the left side of this constraint, turned to ≥. None if its right side is too weak."""
        if not (total.side > times * (sense * side - 1) if rounds else total.side >= times * sense * side):
            return None
        multipliers = total.multipliers
        is_equation = rounds and all(line.is_equation for line in multipliers)
        # Only an inequality is rounded. And a long sum is quicker to check in whole numbers, and divided afterwards.
        if is_equation or (times != 1 and len(multipliers) > _SHORT_SUM):
            multiple = {j: times * sense * a for j, a in terms.items()}
            multipliers = {self.state(multiple, 1, total.side, rule("lin", multipliers.values()), multipliers): 1}
        scale = sense if times == 1 else sense / mpq(times)
        scaled = multipliers.values() if scale == 1 else [scale * each for each in multipliers.values()]
        line = self.state(terms, sense, side, rule("rnd" if rounds else "lin", scaled), multipliers)
        return Fact(line, terms, sense, side, total.assumptions)

    def contradiction(self, total: Sum) -> Fact | None:
        """Of a sum whose terms cancel."""
        if total.side <= 0:
            return None
        side = min(total.side, 1)
        line = self.state({}, 1, side, rule("lin", total.multipliers.values()), total.multipliers)
        return Fact(line, {}, 1, side, total.assumptions)

    def join(self, *cases: tuple[Fact, Fact]) -> Fact:
        """The weaker of two facts about the same terms, each with the half of a split that it assumes."""
        (first, _), (second, _) = cases
        weaker = min((each for each in (first, second) if not is_absurd(each)), key=_strength, default=first)
        premises = [each.line for case in cases for each in case]
        line = self.state(weaker.terms, weaker.sense, weaker.side, "uns %d %d %d %d", premises)
        left = [fact.assumptions & ~assumed.assumptions for fact, assumed in cases]
        return weaker._replace(line=line, assumptions=left[0] | left[1])


def behind(conclusion: Line, known: Set[Line] = frozenset()) -> list[Line]:
    """In order, it and the lines that it rests on, short of those that are known."""
    used, pending = {conclusion}, [conclusion]
    while pending:
        new = set(pending.pop().premises) - used - known
        used |= new
        pending += new
    return sorted(used, key=lambda line: line.order)


def is_absurd(fact: Fact) -> bool:
    return not fact.terms and fact.sense * fact.side > 0


def plain(number: mpq) -> Number:
    return int(number) if number.denominator == 1 and abs(number) < _WORD else number


def statement(terms: str, sense: int, side: Number) -> str:
    return f"{_LETTERS[sense]} {side} {terms}"


def listed(terms: Terms) -> str:
    return " ".join([str(len(terms)), *[f"{j} {a}" for j, a in terms.items()]])


def _strength(fact: Fact) -> Number:
    return fact.sense * fact.side


def rule(name: str, multipliers: Iterable[Number]) -> str:
    words = list(map(str, multipliers))
    return " %d ".join([f"{name} {len(words)}", *words])
