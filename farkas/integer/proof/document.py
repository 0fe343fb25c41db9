"""Writes a proof as a VIPR file."""

import re
from collections.abc import Iterator
from itertools import chain

import numpy as np

from farkas.arrays import Scalars
from farkas.checks.model import sides_of
from farkas.integer.proof.facts import Fact, Line, behind, is_absurd, listed, statement
from farkas.problems.linear import LinearProgram
from farkas.problems.rational import dot
from farkas.spooling import Spooled

_PIECE_BYTES = 1 << 20
_UNSAFE = re.compile(r"[^!-$&-~]")


def document(about: LinearProgram, conclusion: Fact, x: Scalars | None) -> Spooled:
    """In pieces that end with a line. A contradiction may have been derived under another objective."""
    exact, sides = about.exact, list(sides_of(about))
    integers = np.flatnonzero(about.integer).tolist()
    lines = [f"% Add the constant {exact.offset} to each objective value."] if exact.offset else []
    lines += ["VER 1.0", f"VAR {about.columns}", *(_UNSAFE.sub("_", name) for name in about.all_col_names())]
    lines += [f"INT {len(integers)}", " ".join(map(str, integers)), f"OBJ {about.sense}", _sparse(exact.c)]
    lines += [f"CON {len(sides)} {sum(k < about.columns for k, _ in sides)}"]
    lines += [
        f"{_UNSAFE.sub('_', about.variable_name(k))} {statement(listed(each.terms), each.sense, each.side)}"
        for k, each in sides
    ]
    if is_absurd(conclusion):
        lines += ["RTP infeas"]
    else:
        attained = ("inf" if exact.sign > 0 else "-inf") if x is None else dot(exact.c, x)
        lines += ["RTP range {} {}".format(*(conclusion.side, attained)[:: exact.sign])]
    lines += ["SOL 0"] if x is None else ["SOL 1", f"best {_sparse(x)}"]
    used = behind(conclusion.line)
    derived = [line for line in used if line.text]
    numbers = {line: line.order for line in used} | {line: number for number, line in enumerate(derived, len(sides))}
    return Spooled(chain(["\n".join([*lines, f"DER {len(derived)}", ""]).encode()], _pieces(derived, numbers)))


def _pieces(derived: list[Line], numbers: dict[Line, int]) -> Iterator[bytes]:
    """Each derivation ends with the number of the last one that uses it, after which a checker forgets it."""
    last_use: dict[Line, int] = {}
    for line in derived:
        last_use.update(dict.fromkeys(line.premises, numbers[line]))
    piece = bytearray()
    for line in derived:
        text = line.text % tuple(map(numbers.__getitem__, line.premises))
        piece += f"d{numbers[line]} {text} {last_use.get(line, -1)}\n".encode()
        if len(piece) >= _PIECE_BYTES or line is derived[-1]:
            yield bytes(piece)
            piece.clear()


def _sparse(values: Scalars) -> str:
    return listed({j: value for j, value in enumerate(values.tolist()) if value})
