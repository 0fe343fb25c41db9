"""What has been said of an integer program, and which of it stands. A checked solution overrules any verdict."""

from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

from farkas.checks.linear import meets
from farkas.claim import PROOF, Claim
from farkas.integer.settling import Found
from farkas.options import Options
from farkas.problems.linear import LinearProgram


class Testimony(NamedTuple):
    claim: Claim
    found: Found | None  # the checked solution that goes with it


class Record:
    def __init__(self, program: LinearProgram, options: Options) -> None:
        self.program, self.options = program, options
        self.best: Found | None = None
        self.latest: dict[str, Testimony] = {}  # by witness, in the order in which they first spoke
        self.has_overruled = False

    def add(self, witness: str, testimony: Testimony) -> None:
        self.latest[witness] = testimony
        self.take(testimony.found)

    def take(self, found: Found | None) -> None:
        if found and found.beats(self.best, self.program):
            self.best = found
        self.has_overruled |= any(
            _is_verdict(claim) and not self.stands(name) for name, (claim, _) in self.latest.items()
        )

    def standing(self) -> list[str]:
        return [witness for witness in self.latest if self.stands(witness)]

    def stands(self, witness: str) -> bool:
        return self.would_stand(self.latest[witness])

    def would_stand(self, testimony: Testimony) -> bool:
        claim, found = testimony
        if claim.status == "infeasible":
            return self.best is None
        if not _is_verdict(claim) or found is None or not self.allows(claim.bound):
            return False
        within_gap = self.options.is_within_gap(found.objective, claim.bound, rounding=1e-9)
        return within_gap or meets(self.program, found.objective, claim.bound)

    def allows(self, bound: float | None) -> bool:
        """Whether it is a bound that no known solution beats."""
        if bound is None or self.best is None:
            return bound is not None
        return self.program.sign * (self.best.objective - bound) >= 0 or meets(self.program, self.best.objective, bound)

    def proof(self) -> Claim | None:
        claims = (self.latest[witness].claim for witness in self.standing())
        return next((claim for claim in claims if PROOF in claim.confirmed_by), None)

    def conclusion(self, lead: str) -> Claim:
        """The lead's answer, with the weakest bound of those who agree."""
        found, program = self.latest[lead].found, self.program
        agreeing = [proof] if (proof := self.proof()) else [self.latest[name].claim for name in self.standing()]
        confirmed_by = tuple(name for each in agreeing for name in each.confirmed_by)
        if found is None:
            return replace(agreeing[0], confirmed_by=confirmed_by, warnings=())
        bound = min((each.bound for each in agreeing), key=lambda bound: program.sign * bound)
        if not self.options.has_gap or meets(program, found.objective, bound):
            return Claim("optimal", x=found.x, bound=found.objective, confirmed_by=confirmed_by)
        return Claim("feasible", "gap", x=found.x, bound=bound, confirmed_by=confirmed_by)

    def strongest_bound(self, witnesses: list[str], on_the_way: Iterable[Claim]) -> Claim | None:
        claims = (self.latest[name].claim for name in witnesses if name in self.latest)
        unfinished = [*(claim for claim in claims if not _is_verdict(claim)), *on_the_way]
        return max(
            (claim for claim in unfinished if self.allows(claim.bound)),
            key=lambda claim: self.program.sign * claim.bound,
            default=None,
        )


def _is_verdict(claim: Claim) -> bool:
    return claim.stopped_by in (None, "gap")
