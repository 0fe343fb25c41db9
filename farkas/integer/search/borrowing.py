"""A helper's part in a proof: it solves the root as the lead did, and then proves the subtrees that it is lent."""

import math
import secrets
import time
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

import numpy as np

from farkas.integer.proof.excerpts import EXCERPT_BYTES, Excerpt, Sender
from farkas.integer.proof.facts import Unfounded
from farkas.integer.proof.places import Place
from farkas.integer.proof.recorder import Recorder
from farkas.integer.proved_form import as_proved
from farkas.integer.restating import Inexpressible
from farkas.integer.search.node_solver import Manner
from farkas.integer.search.post import Mailroom, send
from farkas.integer.search.proving import room_for_a_proof
from farkas.integer.search.rational_nodes import Unbounded
from farkas.integer.search.search import Search
from farkas.integer.tree import Branch, Node
from farkas.monitor import Monitor, Stopped
from farkas.options import SearchOptions
from farkas.problems.linear import LinearProgram

_PAUSE, _REPEAT_EVERY = 0.01, 1.0  # seconds
_SUBTREE_SHARE = 0.15  # of the time that remains, after which it gives a subtree back


def help_prove(program: LinearProgram, options: SearchOptions, monitor: Monitor, crew: Mailroom) -> None:
    """Until it is cancelled, or its search no longer agrees with the lead's. Raises Stopped."""
    while not (letters := [each for each in crew.letters() if "loads" in each]):
        monitor.raise_if_stopped()
        time.sleep(_PAUSE)
    with suppress(Inexpressible, Unbounded, Unfounded, RecursionError), room_for_a_proof():
        record = Recorder(as_proved(program, monitor), monitor)
        tree = Search(record.program, options, monitor, Manner(record=record, dives=False))
        if (solution := letters[-1]["solution"]) is not None:
            tree.best.consider(np.array(solution, dtype=np.float64))
        if tree.explore(budget=1) == "node_limit":
            _Borrower(tree, record, crew).work(letters[-1]["value"])


class _Borrower:
    def __init__(self, tree: Search, record: Recorder, crew: Mailroom) -> None:
        self.tree, self.record, self.crew, self.monitor = tree, record, crew, tree.monitor
        self.name, self.sender = secrets.token_hex(6), Sender(record.goal)
        self._wanted: dict[int, list[Branch]] = {}
        self._done = set[int]()
        self._unsent: list[tuple[int, Excerpt | None, int, float]] = []
        self._letter: dict[str, Any] = {"helper": self.name, "number": 1, "subtrees": []}
        self._is_taken, self._next_letter = False, 0.0

    def work(self, value: str) -> None:
        """With another solution than the lead's, its cutoff would not be the lead's."""
        while str(self.record.goal.value) == value:
            self.monitor.raise_if_stopped()
            self._correspond()
            if (number := next((each for each in self._wanted if each not in self._done), None)) is None:
                time.sleep(_PAUSE)
                continue
            nodes, seconds = self.tree.solver.nodes, self.record.budget.seconds
            *parts, last = self._proved(number) or [None]
            self._unsent += [(number, part, 0, 0.0) for part in parts]
            self._unsent.append((number, last, self.tree.solver.nodes - nodes, self.record.budget.seconds - seconds))
            self._done.add(number)

    def _correspond(self) -> None:
        """A letter is repeated until the lead has taken it, as later lines rest on its own."""
        for letter in self.crew.letters():
            if load := letter.get("loads", {}).get(self.name):
                self._wanted, self._is_taken = dict(load["subtrees"]), load["taken"] == self._letter["number"]
        if self._is_taken and self._unsent:
            sizes = np.cumsum([excerpt["size"] if excerpt else 0 for _, excerpt, *_ in self._unsent])
            count = max(1, int(np.searchsorted(sizes, 3 * EXCERPT_BYTES)))
            self._letter |= {"number": self._letter["number"] + 1, "subtrees": self._unsent[:count]}
            self._unsent, self._is_taken, self._next_letter = self._unsent[count:], False, 0.0
        if self.monitor.elapsed >= self._next_letter:
            send(self.crew, self._letter | ({"subtrees": []} if self._is_taken else {}))
            self._next_letter = self.monitor.elapsed + _REPEAT_EVERY

    def _proved(self, number: int) -> Sequence[Excerpt | None]:
        """Nothing if it is too large, or no longer wanted."""
        tree, record, lp, path = self.tree, self.record, self.tree.solver.lp, self._wanted[number]
        place, assumed, value = Place(None, -math.inf, None), [], record.goal.value
        lp.lower[:], lp.upper[:], record.trail.reasons[:] = *tree.solver.root_box, record.trail.root
        for depth, (j, upward, end) in enumerate(path, start=1):
            if is_stronger := end > lp.lower[j] if upward else end < lp.upper[j]:
                lp.narrow(j, upward, end, None)
            assumed.append(record.assume(place, depth, (j, upward, end), bool(is_stronger)))
        deadline = self.monitor.elapsed + _SUBTREE_SHARE * self.monitor.remaining

        def between_nodes() -> None:
            self._correspond()
            if number not in self._wanted or self.monitor.elapsed > deadline:
                raise Stopped("cancelled")

        node = Node(0, -math.inf, Node(0, -math.inf), len(path), place=place)
        with suppress(Stopped):
            tree.explore_below(node, np.unique([j for j, *_ in path]), between_nodes)
        return self.sender.excerpts(place.outcome, assumed) if place.outcome and record.goal.value == value else []
