"""Follows the lead and its helpers on an integer program, until the answer meets a bound.

The answer is the earliest of the lead's best solutions. The lead takes nothing from the helpers and its budgets ignore
the clock, so it finds the same solutions in the same order however many help. They only make it stop sooner.
"""

from collections.abc import Iterator
from dataclasses import replace

from farkas.checks.tolerances import SEARCH_GAP_FLOOR, allowed_gap
from farkas.claim import Claim
from farkas.integer.settling import Found, as_solution
from farkas.monitor import Monitor, Stopped
from farkas.options import SearchOptions
from farkas.team.notes import news, tell, word_in
from farkas.team.record import Record, Testimony


class Race:
    def __init__(self, record: Record, options: SearchOptions, monitor: Monitor, start: Found | None) -> None:
        self.program, self.record, self.options, self.monitor = record.program, record, options, monitor
        self.leading = start  # the lead's
        self.words: dict[str, Claim] = {}  # by witness: its strongest bound, or that there is no solution
        self._is_leads: dict[str, bool] = {}  # of each word
        self._is_over = False
        self.crew = monitor.crew if monitor.most_helpers else None
        if self.crew:
            self.crew.convene(monitor.most_helpers)
            if start:
                tell(self.crew, "solution", Claim("feasible", x=start.x))

    def close(self) -> None:
        if self.crew:
            self.crew.adjourn()

    def watching(self, monitor: Monitor) -> Monitor:
        """For one of the lead's turns."""
        return monitor.offering(self.hear_lead).until(self.is_over)

    def hear_lead(self, claim: Claim) -> None:
        self.monitor.offer(claim)
        self._take_word(claim, is_leads=True)
        self.enter(self._checked(claim, than=self.leading))

    def enter(self, found: Found | None) -> None:
        """A solution of the lead's."""
        if found and self._is_clearly_better(found.objective, self.leading):
            self.leading = found
            self.record.take(found)
            if self.crew:
                tell(self.crew, "solution", Claim("feasible", x=found.x))
            self._judge()

    def earliest_as_good_as(self, last_word: Claim) -> Found | None:
        """Of the lead's solutions. None where its last one is better, but passes the check only once it is settled."""
        self.enter(self._checked(last_word, than=self.leading))
        is_passed = last_word.x is not None and self._is_clearly_better(
            self.program.value_of(last_word.x), self.leading
        )
        return None if is_passed else self.leading

    def is_over(self) -> bool:
        if self.crew and (claims := news(self.crew)):
            for claim in claims:
                self.monitor.offer(claim)
                self.record.take(self._checked(claim, than=self.record.best))
                self._take_word(claim)
            self._judge()
        return self._is_over

    def verdicts(self, of_anyone: bool = False) -> list[tuple[str, Testimony]]:
        """Those that would stand, and are not yet on record. After the clock's end, anyone's solution counts."""
        self._is_over = False
        return list(self._verdicts(of_anyone or not self.options.repeatable))

    def _judge(self) -> None:
        """A lead that meets its own bound is about to end, and then says what work it did."""
        verdicts = self._verdicts(not self.options.repeatable)
        self._is_over = any(
            not self._is_leads[witness] or found is not self.leading for witness, (_, found) in verdicts
        )

    def _verdicts(self, of_anyone: bool) -> Iterator[tuple[str, Testimony]]:
        found, standing = self.record.best if of_anyone else self.leading, self.record.standing()
        # Which solution is the first within a gap depends on when the bound comes, so the lead's engine decides that.
        counts_bounds = of_anyone or not self.options.has_gap
        for witness, word in self.words.items():
            is_infeasible = word.status == "infeasible"
            verdict = Testimony(word, None) if is_infeasible else Testimony(replace(word, status="optimal"), found)
            if witness not in standing and (is_infeasible or counts_bounds) and self.record.would_stand(verdict):
                yield witness, verdict

    def _take_word(self, claim: Claim, is_leads: bool = False) -> None:
        if claim.found_by is None or (word := word_in(claim)) is None:
            return
        old, sign = self.words.get(claim.found_by), self.program.sign
        if old is None or word.bound is None or (old.bound is not None and sign * word.bound > sign * old.bound):
            self.words[claim.found_by], self._is_leads[claim.found_by] = word, is_leads
            self._judge()

    def _checked(self, claim: Claim, than: Found | None) -> Found | None:
        if claim.x is None or not self._is_clearly_better(self.program.value_of(claim.x), than):
            return None
        try:
            found = as_solution(self.program, claim.x, self.monitor.unhurried())
        except Stopped:
            return None
        return found and found._replace(by=claim.found_by)

    def _is_clearly_better(self, objective: float, other: Found | None) -> bool:
        margin = allowed_gap(self.program, objective, SEARCH_GAP_FLOOR) / 2
        return other is None or self.program.sign * (other.objective - objective) > margin
