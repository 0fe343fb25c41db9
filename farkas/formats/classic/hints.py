"""What a file cannot say of itself, and a query parameter says for it."""

from typing import Any

from pydantic import BaseModel, ConfigDict

from farkas.errors import Fault, InputError
from farkas.problems.classic.tsp import Metric


class Hints(BaseModel):
    model_config = ConfigDict(use_attribute_docstrings=True)
    source: str | None = None
    """For a graph file: where the path or the flow starts."""
    target: str | None = None
    """For a graph file: where the path ends."""
    sink: str | None = None
    """For a graph file: where the flow ends."""
    terminals: str | None = None
    """For a graph file: the vertices to connect, with commas between them."""
    directed: bool | None = None
    """For an edge list: whether an edge leads only from its first vertex to its second."""
    header: bool | None = None
    """For CSV: whether the first row names the columns. Left out, it follows from the content."""
    metric: Metric | None = None
    """For cities in CSV: how distances follow from the coordinates."""


class Given:
    """A reader takes the hints that it can use. One that is left over is refused."""

    def __init__(self, hints: Hints | None = None) -> None:
        self._left = hints.model_dump(exclude_none=True) if hints else {}

    def take(self, name: str) -> Any:
        return self._left.pop(name, None)

    def refuse_rest(self) -> None:
        for name in self._left:
            raise InputError(Fault("this kind of problem and file has no use for it; remove it", parameter=name))
