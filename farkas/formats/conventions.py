"""What MPS and LP files have in common."""

import math

from farkas.problems.builder import ProgramBuilder
from farkas.problems.numbers import parse_number

INFINITE_FROM = 1e20
INFINITY_WORDS = {"inf", "infinity"}


def parse_bound(token: str) -> float:
    if token.lstrip("+-").lower() in INFINITY_WORDS:
        return -math.inf if token.startswith("-") else math.inf
    return parse_number(token)


def lower_bound(value: float, builder: ProgramBuilder, line: int) -> float:
    if value == math.inf:
        raise ValueError("a lower bound cannot be +infinity")
    return _missing(-math.inf, value, builder, line) if value <= -INFINITE_FROM else value


def upper_bound(value: float, builder: ProgramBuilder, line: int) -> float:
    if value == -math.inf:
        raise ValueError("an upper bound cannot be -infinity")
    return _missing(math.inf, value, builder, line) if value >= INFINITE_FROM else value


def _missing(infinity: float, value: float, builder: ProgramBuilder, line: int) -> float:
    if value != infinity:
        builder.warn("huge bound", f"line {line}: the bound {value:g} was read as no bound, as is any from 1e20 on")
    return infinity


def unsupported(feature: str) -> str:
    return f"{feature} not supported; Farkas solves linear and integer programs"
