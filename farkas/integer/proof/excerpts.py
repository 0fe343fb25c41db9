"""Lines of one proof, on their way into another of the same program. Each is sent once, under its first number.

Nothing here is trusted: the checker reads the whole proof in the end.
"""

from collections.abc import Sequence
from typing import Any, TypeAlias

from gmpy2 import mpq

from farkas.integer.proof.facts import Fact, behind, plain
from farkas.integer.proof.goal import Goal

Excerpt: TypeAlias = dict[str, Any]

EXCERPT_BYTES = 2 << 20  # of lines, after which the next excerpt begins


class Sender:
    def __init__(self, goal: Goal) -> None:
        self.goal, self._sent = goal, {*goal.proof.constraints, goal.line}

    def excerpts(self, outcome: Fact, assumed: Sequence[Fact]) -> list[Excerpt]:
        """Of a contradiction or a bound on the objective, under assumptions that the receiver has made too."""
        self._sent.update(each.line for each in assumed)
        lines = [line for line in behind(outcome.line, self._sent) if line not in self._sent]
        self._sent.update(lines)
        shared = [self.goal.line.order, *(each.line.order for each in assumed)]
        excerpts: list[Excerpt] = [{"shared": shared, "lines": [], "size": 0}]
        for line in lines:
            if excerpts[-1]["size"] > EXCERPT_BYTES:
                excerpts.append({"shared": shared, "lines": [], "size": 0})
            excerpts[-1]["lines"].append((line.order, line.text, [each.order for each in line.premises]))
            excerpts[-1]["size"] += len(line.text)
        claim = bool(outcome.terms), outcome.sense, str(outcome.side), hex(outcome.assumptions)
        excerpts[-1]["outcome"] = outcome.line.order, *claim
        return excerpts


class Receiver:
    def __init__(self, goal: Goal) -> None:
        self.goal, self._lines = goal, dict(enumerate(goal.proof.constraints))

    def take(self, excerpt: Excerpt, assumed: Sequence[Fact]) -> Fact | None:
        """It must get every excerpt of its sender, in order. The last of a subtree gives its outcome."""
        lines, proof = self._lines, self.goal.proof
        lines.update(zip(excerpt["shared"], [self.goal.line, *(each.line for each in assumed)], strict=True))
        for order, text, premises in excerpt["lines"]:
            lines[order] = proof.write(text, map(lines.__getitem__, premises))
        if "outcome" not in excerpt:
            return None
        order, is_bound, sense, side, assumptions = excerpt["outcome"]
        return Fact(lines[order], proof.objective if is_bound else {}, sense, plain(mpq(side)), int(assumptions, 16))
