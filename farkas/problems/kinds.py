"""A problem of any kind."""

from typing import TypeAlias

from farkas.problems.classic.base import ClassicProblem
from farkas.problems.linear import LinearProgram

Problem: TypeAlias = LinearProgram | ClassicProblem
