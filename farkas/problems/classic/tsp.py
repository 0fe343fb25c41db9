"""The symmetric travelling salesman problem. A solution is the cities in the order of the tour."""

from dataclasses import dataclass
from typing import Annotated, Any, Literal, TypeAlias

import numpy as np
from pydantic import WithJsonSchema

from farkas.arrays import Floats, Indices
from farkas.errors import BadEntry, quoted
from farkas.problems.classic import fields
from farkas.problems.classic.base import ClassicProblem, Form, Json
from farkas.problems.classic.fields import NAME_SCHEMA, Collection
from farkas.problems.classic.names import Names
from farkas.problems.fields import NUMBER_SCHEMA, read_by, read_table

# After the first four come TSPLIB's, which give whole numbers.
Metric: TypeAlias = Literal[
    "euclidean", "manhattan", "chebyshev", "great_circle", "euc", "man", "max", "ceil", "att", "geo"
]
ON_SPHERE = ("great_circle", "geo")
EARTH_RADIUS = 6371.0088  # km, the mean
_REAL_VALUED = ("euclidean", "manhattan", "chebyshev", "great_circle")


@dataclass(frozen=True, eq=False, kw_only=True)
class Tsp(ClassicProblem):
    type = "tsp"
    cities: Names
    metric: Metric | Literal["matrix"]
    table: Floats  # a row per city: its 2 or 3 coordinates, or its distances

    @property
    def terms(self) -> Floats:
        if self.metric == "matrix" or self.metric in ("manhattan", "chebyshev"):
            return self.table.ravel()
        return np.full(1, np.pi if self.metric in _REAL_VALUED else 1.0)

    @property
    def sizes(self) -> dict[str, int]:
        return {"cities": self.cities.count}

    def describe(self, solution: Indices) -> Json:
        return {"tour": self.cities.of(np.roll(solution, -int(solution.argmin())))}

    def as_json(self) -> Json:
        if self.metric == "matrix":
            return {"cities": list(self.cities.all()), "distances": self.table.tolist()}
        return {"cities": self.cities.keyed(self.table.tolist()), "metric": self.metric}


def asymmetry(distances: Floats, cities: Names) -> tuple[int, int, str] | None:
    """A row and a column at which the matrix is not symmetric, and the reason to give."""
    if not (differing := distances != distances.T).any():
        return None
    j, i = divmod(int(differing.argmax()), len(distances))
    there = f"from {quoted(cities[i])} to {quoted(cities[j])} is {distances[i, j]:.15g}"
    return i, j, f"{there}, but back is {distances[j, i]:.15g}; only symmetric distances are supported"


def misplaced(points: Floats, metric: str) -> tuple[int, str] | None:
    """A city whose coordinates the metric cannot take, and why."""
    if points.shape[1] not in ((2,) if metric in ON_SPHERE else (2, 3)):
        wanted = "a latitude and a longitude" if metric in ON_SPHERE else "2 or 3 coordinates"
        return 0, f"expected {wanted}, got {points.shape[1]} numbers"
    if metric == "great_circle" and (off := (np.abs(points) > (90, 360)).any(axis=1)).any():
        return int(off.argmax()), "expected degrees: first a latitude within ±90, then a longitude"
    return None


_ROW = fields.list_of(NUMBER_SCHEMA)
_CITIES = fields.one_of(fields.object_of(_ROW), fields.list_of(_ROW), fields.list_of(NAME_SCHEMA))


class TspForm(Form):
    """Visit every city once and return, by the shortest tour."""

    type: Literal["tsp"]
    cities: Annotated[Collection, read_by(Collection.read), WithJsonSchema(_CITIES)] | None = None
    """Each one's 2 or 3 coordinates. Beside `distances`, a list of their names."""
    metric: Metric | None = None
    """For coordinates; `euclidean` if left out. `great_circle` takes latitude and longitude, and gives kilometres."""
    distances: Annotated[Any, WithJsonSchema(fields.list_of(_ROW))] = None
    """A symmetric matrix."""

    def to_problem(self) -> Tsp:
        if self.distances is not None:
            return self._from_matrix()
        if self.cities is None or not self.cities.members:
            raise BadEntry("give the coordinates of one city or more, or give distances", "cities")
        names, metric = self.cities.names, self.metric or "euclidean"
        try:
            points = _read_rows(self.cities.members, signed=True)
        except BadEntry as error:
            raise BadEntry(str(error), "cities", names[int(error.path[0])], *error.path[1:]) from None
        if fault := misplaced(points, metric):
            raise BadEntry(fault[1], "cities", names[fault[0]])
        return Tsp(cities=names, metric=metric, table=points)

    def _from_matrix(self) -> Tsp:
        if self.metric is not None:
            raise BadEntry("a metric is for coordinates; remove it, or remove distances", "metric")
        with fields.below("distances"):
            table = _read_rows(self.distances, signed=False)
            if not 0 < len(table) == table.shape[1]:
                raise BadEntry(f"expected a square matrix, got {len(table)} rows of {table.shape[1]}")
        with fields.below("cities"):
            names = Names(len(table)) if self.cities is None else Names.listed(self.cities.members)
            if names.count != len(table) or (self.cities and self.cities.names.labels):
                raise BadEntry(f"expected a list of {len(table)} names, one for each row of distances")
        if fault := asymmetry(table, names):
            raise BadEntry(fault[2], "distances", *fault[:2])
        np.fill_diagonal(table, 0)
        return Tsp(cities=names, metric="matrix", table=table)


def _read_rows(rows: object, signed: bool) -> Floats:
    if not isinstance(rows, list):
        raise BadEntry("expected a list of rows")
    table = read_table(rows).values
    if fault := fields.amount_fault(table.ravel(), signed):
        raise BadEntry(fault[1], *divmod(fault[0], table.shape[1]))
    return table
