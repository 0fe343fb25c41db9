"""What the covering algorithms need to know of their problem, beyond its costs, members and holders."""

from typing import TypeAlias

from farkas.arrays import Flags
from farkas.problems.classic.names import Label
from farkas.problems.classic.set_cover import SetCover
from farkas.problems.classic.vertex_sets import VertexCover

Cover: TypeAlias = SetCover | VertexCover


def frequency(problem: Cover) -> int:
    """f, the most sets that hold one element."""
    return int(problem.holders.sizes.max(initial=1)) if isinstance(problem, SetCover) else 2


def set_name(problem: Cover, j: int) -> Label:
    return (problem.sets if isinstance(problem, SetCover) else problem.vertices)[j]


def element_name(problem: Cover, e: int) -> Label | list[Label]:
    return problem.elements[e] if isinstance(problem, SetCover) else problem.edge_name(e)


def translated(problem: Cover, chosen: Flags) -> Flags:
    """From a cover to the problem's solution, or back."""
    return ~chosen if problem.sense == "max" else chosen
