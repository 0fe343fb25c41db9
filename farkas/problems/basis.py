"""A basis, as results give it and starts take it."""

from typing import Literal, TypeAlias, get_args

from farkas.problems.fields import StrictModel

Place: TypeAlias = Literal["lower", "basic", "upper", "free"]  # in the order of the basis codes
PLACES: tuple[Place, ...] = get_args(Place)


class Basis(StrictModel):
    """Where each variable and each row stands: basic, or held at a bound, or, if it has none, `free` and held at 0."""

    variables: dict[str, Place] | list[Place]
    """In a start, one that is left out is at its lower bound."""
    rows: dict[str, Place] | list[Place]
    """One that is left out is basic."""
