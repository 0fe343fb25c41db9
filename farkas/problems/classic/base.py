"""What every classic problem is."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar

from farkas.arrays import Floats
from farkas.problems.classic.units import decimal_scale
from farkas.problems.fields import StrictModel
from farkas.problems.linear import Sense

Json = dict[str, Any]


@dataclass(frozen=True, eq=False, kw_only=True)
class ClassicProblem(ABC):
    """Its fields are stored under their names (see packing.py), so renaming one needs a migration."""

    type: ClassVar[str]
    sense: ClassVar[Sense] = "min"
    warnings: tuple[str, ...] = ()

    @property
    def sign(self) -> float:
        """Multiply the objective by this to minimize."""
        return 1.0 if self.sense == "min" else -1.0

    @cached_property
    def scale(self) -> float | None:
        """The optimum is a whole multiple of 1/scale."""
        return decimal_scale(self.terms)

    @property
    @abstractmethod
    def terms(self) -> Floats:
        """The numbers that an optimum is a sum of."""

    @property
    @abstractmethod
    def sizes(self) -> dict[str, int]:
        """By the names that size limits use."""

    @abstractmethod
    def describe(self, solution: Any) -> Json:
        """A checked solution, in the user's names."""

    @abstractmethod
    def as_json(self) -> Json:
        """The fields of its JSON form."""


class Form(StrictModel):
    def to_problem(self) -> ClassicProblem:
        """Raises BadEntry."""
        raise NotImplementedError
