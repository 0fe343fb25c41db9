"""Writes a proof in VIPR, one derivation at a time."""

import re
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from gmpy2 import mpq

from farkas.arrays import Scalars
from farkas.checks.model import model_of, sides_of
from farkas.checks.vipr import Constraint, Terms
from farkas.problems.linear import LinearProgram
from farkas.problems.rational import ONE, dot, zeros

_PIECE_BYTES = 1 << 20
_UNSAFE = re.compile(r"[^!-$&-~]")
_LETTERS = "EGL"  # by sense
MISSING = -1


class Box(NamedTuple):
    """Row 0 is the lower bounds of the columns and rows, and row 1 the upper."""

    values: Scalars
    reasons: np.ndarray  # the number of the constraint that says so, or MISSING


class Fact(NamedTuple):
    number: int
    bound: mpq | None  # on cᵀx as a minimization; None for a contradiction


class Sum(NamedTuple):
    """A sum of bounds that equals cᵀx or, for a contradiction, 0."""

    reasons: np.ndarray
    multipliers: Scalars
    least: mpq


class ProofWriter:
    def __init__(self, program: LinearProgram) -> None:
        self.program, self.exact = program, program.exact
        self.sides = list(sides_of(program))
        self.box = Box(np.stack((self.exact.lower, self.exact.upper)), np.full((2, len(self.exact.lower)), MISSING))
        for number, (k, constraint) in enumerate(self.sides):
            self.box.reasons[[0, 1] if constraint.sense == 0 else int(constraint.sense < 0), k] = number
        self.count, self.size = len(self.sides), 0
        self._pieces: list[bytes] = []
        self._pending = bytearray()

    def derive(self, constraint: Constraint, rule: str, multipliers: Terms | None = None) -> int:
        reason = rule if multipliers is None else f"{rule} {_terms(multipliers.items())}"
        return self._write(_statement(constraint), reason)

    def weigh(self, box: Box, y: Scalars, contradiction: bool) -> Sum | None:
        """What the multipliers y of the rows prove in the box; None if they need a bound that is missing."""
        c = zeros(self.program.columns) if contradiction else self.exact.sign * self.exact.c
        multipliers = np.concatenate((c - self.exact.transposed_times(y), y))
        used = np.flatnonzero(multipliers != 0)
        side = (multipliers[used] < 0).astype(np.int64)
        if (box.reasons[side, used] == MISSING).any():
            return None
        return Sum(box.reasons[side, used], multipliers[used], dot(box.values[side, used], multipliers[used]))

    def conclude(self, total: Sum, bound: mpq | None) -> Fact:
        """The bound, which is at most the sum's; or, for None, the contradiction."""
        multipliers = total.multipliers if bound is None or self.exact.sign > 0 else -total.multipliers
        terms = _terms(zip(total.reasons.tolist(), multipliers.tolist(), strict=True))
        return Fact(self._write(self._claim(bound), f"lin {terms}"), bound)

    def crossed(self, box: Box) -> Fact | None:
        for k in np.flatnonzero(box.values[0] > box.values[1]):
            return self.conclude(Sum(box.reasons[:, k], np.array([ONE, -ONE]), ONE), None)
        return None

    def join(self, first: Fact, first_assumption: int, second: Fact, second_assumption: int) -> Fact:
        bound = min((fact.bound for fact in (first, second) if fact.bound is not None), default=None)
        reason = f"uns {first.number} {first_assumption} {second.number} {second_assumption}"
        return Fact(self._write(self._claim(bound), reason), bound)

    def round_objective(self, fact: Fact, grain: mpq) -> Fact:
        """cᵀx is a whole multiple of the grain."""
        if fact.bound is None or not grain or (fact.bound / grain).denominator == 1:
            return fact
        steps, sign = mpq(-(-fact.bound // grain)), self.exact.sign
        whole = {j: sign * cost / grain for j, cost in enumerate(self.exact.c.tolist()) if cost}
        number = self.derive(Constraint(whole, 1, steps), "rnd", {fact.number: sign / grain})
        return Fact(self._write(self._claim(steps * grain), f"lin 1 {number} {sign * grain}"), steps * grain)

    def finish(self, about: LinearProgram, fact: Fact, x: Scalars | None) -> list[bytes]:
        """The whole file. A contradiction may have been derived under another objective than that of `about`."""
        model, exact = model_of(about), about.exact
        lines = [f"% Add the constant {exact.offset} to each objective value."] if exact.offset else []
        names = (_UNSAFE.sub("_", about.col_name(j)) for j in range(about.columns))
        lines += ["VER 1.0", f"VAR {about.columns}", *names, f"INT {len(model.integers)}"]
        lines += [" ".join(map(str, sorted(model.integers))), f"OBJ {about.sense}", _terms(model.objective.items())]
        lines += [f"CON {len(self.sides)} {sum(k < about.columns for k, _ in self.sides)}"]
        lines += [f"{_UNSAFE.sub('_', about.variable_name(k))} {_statement(each)}" for k, each in self.sides]
        if fact.bound is None:
            lines += ["RTP infeas"]
        else:
            attained = ("inf" if exact.sign > 0 else "-inf") if x is None else dot(exact.c, x)
            lines += ["RTP range {} {}".format(*(exact.sign * fact.bound, attained)[:: exact.sign])]
        lines += ["SOL 0"] if x is None else ["SOL 1", f"best {_terms((j, v) for j, v in enumerate(x.tolist()) if v)}"]
        lines += [f"DER {self.count - len(self.sides)}", ""]
        return ["\n".join(lines).encode(), *self._pieces, bytes(self._pending)]

    def _claim(self, bound: mpq | None) -> str:
        return "G 1 0" if bound is None else f"{_LETTERS[self.exact.sign]} {self.exact.sign * bound} OBJ"

    def _write(self, statement: str, reason: str) -> int:
        line = f"d{self.count} {statement} {{ {reason} }} -1\n".encode()
        self._pending += line
        if len(self._pending) >= _PIECE_BYTES:
            self._pieces.append(bytes(self._pending))
            self._pending.clear()
        self.count, self.size = self.count + 1, self.size + len(line)
        return self.count - 1


def proof_of_lp(program: LinearProgram, x: Scalars | None, multipliers: Scalars | None) -> list[bytes]:
    """Of the optimum x from its duals or, with no x, of infeasibility from its Farkas vector or crossed bounds."""
    writer = ProofWriter(program)
    fact = writer.crossed(writer.box)
    if fact is None and multipliers is not None:
        y = multipliers if x is None else program.exact.sign * multipliers
        if total := writer.weigh(writer.box, y, contradiction=x is None):
            fact = writer.conclude(total, None if x is None else total.least)
    if fact is None:
        raise ValueError("this evidence proves nothing")
    return writer.finish(program, fact, x)


def _statement(constraint: Constraint) -> str:
    return f"{_LETTERS[constraint.sense]} {constraint.side} {_terms(constraint.terms.items())}"


def _terms(pairs: Iterable[tuple[int, mpq]]) -> str:
    words = [f"{index} {value}" for index, value in pairs]
    return " ".join((str(len(words)), *words))
