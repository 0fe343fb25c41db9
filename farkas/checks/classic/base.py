"""What every checker of a classic problem offers, and the tests that they share."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Any, Generic, NamedTuple, TypeVar

import numpy as np

from farkas.arrays import Flags, Floats, Indices, Scalars
from farkas.checks.refuted import Refuted
from farkas.problems.classic.base import ClassicProblem, Json
from farkas.problems.classic.units import decimal_scale
from farkas.result import Culprit

Problem = TypeVar("Problem", bound=ClassicProblem)

# Relative, for amounts with too many digits to have a decimal unit. Others must fit exactly.
FIT_TOLERANCE = 1e-9


class Proof(NamedTuple):
    value: float
    evidence: Callable[[], Json]  # in the user's names


class Checker(ABC, Generic[Problem]):
    """Each further public method takes one kind of evidence, and gives a Proof, or None if that is too much work."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem

    @abstractmethod
    def cost(self, solution: Any) -> float:
        """Raises Refuted, unless the solution is feasible."""

    def obstacle(self) -> Culprit | None:
        """Why there can be no solution, where the input shows it."""
        return None

    def trivial(self) -> Proof:
        """No cost is below 0, and no gain above the sum of all gains."""
        return Proof(0.0 if self.problem.sense == "min" else total(self.problem.terms.clip(min=0)), dict)


def require(condition: object, failure: str) -> None:
    if not condition:
        raise Refuted(failure)


def flags(chosen: Any, count: int) -> Flags:
    require(isinstance(chosen, np.ndarray) and chosen.dtype == np.bool_ and chosen.shape == (count,), "it is malformed")
    return np.asarray(chosen)


def positions(values: Any, below: int, count: int | None = None) -> Indices:
    shaped = isinstance(values, np.ndarray) and values.dtype.kind == "i" and values.ndim == 1
    require(shaped and count in (None, len(values)) and ((values >= 0) & (values < below)).all(), "it is malformed")
    return np.asarray(values)


def multipliers(values: Floats, count: int, signed: bool = False) -> Floats:
    require(values.shape == (count,) and np.isfinite(values).all(), "its dual is malformed")
    return values if signed else values.clip(min=0)


def total(values: Floats) -> float:
    """Correctly rounded."""
    return math.fsum(values[values != 0].tolist())


def excess(loads: Scalars, limits: Scalars) -> float:
    return total((loads - limits)[loads > limits])


def fit(sizes: Floats, place: Indices, capacity: float) -> bool:
    """Whether the sizes in each place add up to at most the capacity."""
    if scale := decimal_scale(np.append(sizes, capacity)):
        return bool((np.bincount(place, np.rint(sizes * scale)) <= round(capacity * scale)).all())
    return bool((np.bincount(place, sizes) <= capacity * (1 + FIT_TOLERANCE)).all())
