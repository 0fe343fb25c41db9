"""Crews for a solve in this process."""

import threading
from collections import deque

from farkas.solving.helping import help_with
from farkas.team.notes import tell
from tests.support.models import Recorder, request_for, solve


class Member(Recorder):
    """An observer that is its own crew. Its notes go at once to the `others`."""

    most = 3

    def __init__(self, *claims):
        super().__init__()
        self.crew, self.others, self.heard, self.seats, self.is_over = self, [], deque(), None, False
        for claim in claims:
            self.others = [self]
            tell(self, "", claim)
        self.others = []

    def cancelled(self):
        return self.is_over

    def convene(self, helpers):
        self.seats = helpers

    def say(self, topic, note):
        for other in self.others:
            other.heard.append(note)

    def news(self):
        return [self.heard.popleft() for _ in range(len(self.heard))]

    def adjourn(self):
        pass


def with_helper(problem, seat=1, head_start=False, **parameters):
    """The result and the lead. With a `head_start`, the helper has said all it has to say before the lead begins."""
    lead, helper = Member(), Member()
    lead.others, helper.others = [helper], [lead]
    thread = threading.Thread(target=help_with, args=(request_for(problem, **parameters), helper, seat))
    thread.start()
    if head_start:
        thread.join()
    try:
        return solve(problem, lead, **parameters), lead
    finally:
        helper.is_over = True
        thread.join()
