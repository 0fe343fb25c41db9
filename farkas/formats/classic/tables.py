"""Edge lists and lists of cities, with a header row or without."""

import re
from collections.abc import Collection

import numpy as np

from farkas.errors import BadEntry, quoted
from farkas.formats.classic.graph_file import GraphFile
from farkas.formats.classic.hints import Given
from farkas.formats.classic.spreadsheet import looks_numeric, read_sheet
from farkas.formats.classic.words import Words
from farkas.problems.classic.names import Names
from farkas.problems.classic.tsp import Metric, Tsp, misplaced

_TAILS = {"from", "source", "src", "tail", "start", "origin", "u", "node1", "vertex1", "nodea", "fromnode"}
_HEADS = {"to", "target", "dst", "dest", "destination", "head", "end", "v", "node2", "vertex2", "nodeb", "tonode"}
_WEIGHTS = {"weight", "cost", "length", "distance", "capacity", "w"}
_LATITUDES, _LONGITUDES = {"lat", "latitude"}, {"lon", "lng", "long", "longitude"}
_CITY_NAMES = {"name", "city", "id", "label", "place", "node"}
_TOTALS = {"total", "sum", "grand total", "average", "mean"}
_NOT_OF_A_TITLE = re.compile(r"\(.*\)|[\W_]")
_OVERRIDE = "add header={} if that is wrong"


def read_edge_list(text: str, given: Given) -> GraphFile:
    sheet = read_sheet(text)
    columns, line = sheet.columns, sheet.columns[0].line_of(0)
    if len(columns) < 2:
        raise columns[0].fault(0, "expected an edge: two vertices, and perhaps a number")
    header = given.take("header")
    warnings: tuple[str, ...] = ()
    if header is None:
        header, doubtful = _has_edge_header(columns)
        read_as = f"line {line} was read as {'a header' if header else 'an edge'}; "
        warnings = (read_as + _OVERRIDE.format(str(not header).lower()),) if doubtful else ()
    titles = _titles(sheet.first_row) if header else []
    ends = [_titled(titles, _TAILS), _titled(titles, _HEADS)]
    tail, head = (0, 1) if ends[0] is None or ends[1] is None else (ends[0], ends[1])
    others = [k for k in range(len(columns)) if k not in (tail, head) and (not header or titles[k])]
    weight = _titled(titles, _WEIGHTS) if len(others) > 1 else next(iter(others), None)
    if weight is None and others:
        raise columns[0].fault(0, f"of {len(columns)} columns, a header must name from, to and weight")
    body = _body(columns, header)
    mentions = [""] * (2 * len(body[0]))
    mentions[::2], mentions[1::2] = body[tail].words, body[head].words
    vertices, positions = Names.found_in(mentions)
    weights = None if weight is None else sheet.numbers(body[weight])
    return GraphFile(vertices, positions.reshape(-1, 2), weights, warnings=sheet.warnings + warnings)


def _has_edge_header(columns: list[Words]) -> tuple[bool, bool]:
    """And whether that is in doubt."""
    first = [column.words[0] for column in columns]
    titles = _titles(first)
    named = bool(_TAILS.intersection(titles) and _HEADS.intersection(titles))
    if len(columns) > 2:
        header = not any(map(looks_numeric, first)) and (named or not any(_recurs(word, columns) for word in first[:2]))
        return header, header and not named
    if any(looks_numeric(word) or _recurs(word, columns) for word in first):
        return False, named
    if len(columns[0]) > 1 and all(looks_numeric(word) for column in columns for word in column.words[1:100]):
        return True, not named
    return named, not named or len(titles[0]) == 1


def _recurs(word: str, columns: list[Words]) -> bool:
    return sum(column.words.count(word) for column in columns[:2]) > 1


def read_cities(text: str, given: Given) -> Tsp:
    sheet = read_sheet(text)
    header = given.take("header")
    if header is None:
        header = not any(map(looks_numeric, sheet.first_row))
    titles = _titles(sheet.first_row) if header else []
    body = _body(sheet.columns, header)
    if not len(body[0]):
        raise sheet.columns[0].fault(0, "there is no city here")
    globe = [_titled(titles, _LATITUDES), _titled(titles, _LONGITUDES)]
    axes = [k for k in (globe if None not in globe else [_titled(titles, {axis}) for axis in "xyz"]) if k is not None]
    if len(axes) < 2:
        axes = _untitled_axes(body, titles)
    others = [k for k in range(len(body)) if k not in axes]
    named = next((k for k in others if titles and titles[k] in _CITY_NAMES), next(iter(others), None))
    metric: Metric = given.take("metric") or ("great_circle" if None not in globe else "euclidean")
    points = np.column_stack([sheet.numbers(body[k]).amounts(signed=True) for k in axes])
    if fault := misplaced(points, metric):
        raise body[0].fault(*fault)
    try:
        cities = Names(len(points), first=1) if named is None else Names.listed(body[named].words)
    except BadEntry as error:
        raise body[0].fault(int(error.path[0]), str(error)) from None
    warnings = sheet.warnings
    if str(last := cities[cities.count - 1]).lower() in _TOTALS:
        warnings += (f"line {body[0].line_of(cities.count - 1)}: {quoted(last)} was read as a city",)
    return Tsp(cities=cities, metric=metric, table=points, warnings=warnings)


def _untitled_axes(body: list[Words], titles: list[str]) -> list[int]:
    width, leading = len(body), body[0].words
    if not 2 <= width <= 4:
        raise body[0].fault(0, f"expected a name and 2 or 3 coordinates, or a header with x and y; got {width} columns")
    if width == 2:
        return [0, 1]
    if not looks_numeric(body[-1].words[0]) and looks_numeric(leading[0]):
        return list(range(width - 1))
    counted = leading in ([str(k + first) for k in range(len(leading))] for first in (0, 1))
    if width == 4 or counted or not all(map(looks_numeric, leading)) or _CITY_NAMES.intersection(titles[:1]):
        return list(range(1, width))
    detail = f"{quoted(leading[0])} may be a city's number or a coordinate; add a header row: name,x,y or x,y,z"
    raise body[0].fault(0, detail)


def _body(columns: list[Words], header: bool) -> list[Words]:
    if not header and (empty := [column for column in columns if not column.words[0]]):
        raise empty[0].fault(0, "a cell of this row is empty")
    return [column.part(1) for column in columns] if header else columns


def _titles(row: list[str]) -> list[str]:
    return [_NOT_OF_A_TITLE.sub("", cell.lower()) for cell in row]


def _titled(titles: list[str], names: Collection[str]) -> int | None:
    return next((k for k, title in enumerate(titles) if title in names), None)
