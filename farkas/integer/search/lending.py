"""The lead of a proof lends subtrees to idle workers, and takes their derivations into its own.

It never waits. A node that is lent only moves to the end of its own queue, so a slow or dead helper costs nothing.
"""

from dataclasses import dataclass, field
from typing import Any

from farkas.arrays import Floats
from farkas.integer.proof.excerpts import Receiver
from farkas.integer.proof.recorder import Recorder
from farkas.integer.relaxation.propagation import LARGEST_BOUND
from farkas.integer.search.post import Mailroom, send
from farkas.integer.search.search import Search
from farkas.integer.tree import Node
from farkas.monitor import Crew

_LOOK_EVERY, _REPEAT_EVERY, _SILENCE = 0.03, 1.0, 5.0  # seconds
_FIRST_LOAD, _MOST_LOAD = 4, 256  # subtrees that one helper holds
_LEAST_DEPTH = 4  # at first; a larger subtree would still be at work when all the rest is done


class Diverged(Exception):
    """A better solution came up after the helpers had changed the order of the nodes, so it might not repeat."""


@dataclass
class _Helper:
    receiver: Receiver
    heard_at: float
    letters: int = 0  # that have been taken from it
    load: int = _FIRST_LOAD
    holds: dict[int, Node] = field(default_factory=dict)


class Lender:
    def __init__(self, tree: Search, record: Recorder, crew: Crew, solution: Floats | None) -> None:
        """The solution is the best there is, as far as floating point knows, or there is none."""
        self.tree, self.record, self.crew, self.solution = tree, record, Mailroom(crew), solution
        self.subtrees = self.nodes = 0  # that helpers have proved, and solved
        self._value, self._helpers, self._lent = record.goal.value, dict[str, _Helper](), dict[int, Node]()
        self._next_look = self._next_letter = 0.0
        self._least_depth = _LEAST_DEPTH

    def between_nodes(self) -> None:
        """Raises Diverged."""
        if (now := self.tree.monitor.elapsed) < self._next_look:
            return
        self.raise_if_diverged()
        letters = [letter for letter in self.crew.letters() if "helper" in letter]
        for letter in letters:
            self._take(letter, now)
        now = self.tree.monitor.elapsed
        if letters or now >= self._next_letter:
            self._lend(now)
        self._next_look = now + max(_LOOK_EVERY, 20 * (self.tree.monitor.elapsed - now))

    def raise_if_diverged(self) -> None:
        if self._lent and self.record.goal.value != self._value and self.tree.monitor.repeatable:
            raise Diverged

    def _take(self, letter: dict[str, Any], now: float) -> None:
        record = self.record
        helper = self._helpers.get(name := letter["helper"]) or _Helper(Receiver(record.goal), now)
        self._helpers[name], helper.heard_at = helper, now
        if letter["number"] != helper.letters + 1:
            return
        helper.letters, had = letter["number"], len(helper.holds)
        for number, excerpt, nodes, seconds in letter["subtrees"]:
            node, self.nodes = self._lent[number], self.nodes + nodes
            outcome = excerpt and helper.receiver.take(excerpt, [step.place.branch for step in node.path()][::-1])
            if excerpt is None and number in helper.holds:
                self._least_depth = max(self._least_depth, node.depth + 2)
            if outcome or excerpt is None:
                helper.holds.pop(number, None)
            if outcome and not node.place.is_settled:
                record.budget.charge(node.place, seconds)
                record.close(node.place, outcome)
                self.subtrees += 1
        if len(helper.holds) < had / 2:
            helper.load = min(2 * helper.load, _MOST_LOAD)

    def _lend(self, now: float) -> None:
        """The shallowest first, which are the largest, but every other one stays."""
        waiting = [node for node in self.tree.open.objects() if not node.place.is_settled] if self._helpers else []
        numbers = {node.number for node in waiting}
        free = [node for node in waiting if node.depth >= self._least_depth and node.number not in self._lent]
        free = sorted(free, key=lambda node: (node.depth, node.bound))[::2]
        for helper in self._helpers.values():
            is_there = now < helper.heard_at + _SILENCE
            helper.holds = {number: node for number, node in helper.holds.items() if number in numbers and is_there}
            while free and is_there and len(helper.holds) < helper.load:
                node = free.pop(0)
                if all(abs(step.value) < LARGEST_BOUND for step in node.path()):
                    helper.holds[node.number] = self._lent[node.number] = node
        if self._lent:
            self.tree.open.postpone(node for helper in self._helpers.values() for node in helper.holds.values())
        loads = {
            name: {
                "taken": helper.letters,
                "subtrees": [(number, _path(node)) for number, node in helper.holds.items()],
            }
            for name, helper in self._helpers.items()
        }
        send(self.crew, {"solution": self.solution, "value": str(self._value), "loads": loads})
        self._next_letter = now + (
            _REPEAT_EVERY if any(helper.holds for helper in self._helpers.values()) else 3 * _LOOK_EVERY
        )


def _path(node: Node) -> list[tuple[int, bool, int]]:
    return [(step.variable, step.upward, int(step.value)) for step in node.path()][::-1]
