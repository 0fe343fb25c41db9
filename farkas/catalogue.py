"""Every algorithm, declared once. Validation, the API's description and the conformance tests all read this."""

import pkgutil
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from farkas.claim import Claim
from farkas.monitor import Monitor
from farkas.options import EngineOptions, IterativeOptions, LinearOptions, SearchOptions, TextbookOptions
from farkas.problems.linear import LinearProgram, LinearType

PROBLEM_TYPES: dict[LinearType, str] = {
    "lp": "A linear program.",
    "ilp": "A linear program whose variables are all integer.",
    "milp": "A linear program with some integer or semi-continuous variables.",
}
_LP: tuple[LinearType, ...] = ("lp",)
_ANY = tuple(PROBLEM_TYPES)


@dataclass(frozen=True)
class SizeLimit:
    columns: int | None = None
    rows: int | None = None
    instead: str = "auto"  # the algorithm to which a refusal points


@dataclass(frozen=True)
class Algorithm:
    name: str
    summary: str
    guarantee: str
    problem_types: tuple[LinearType, ...]
    options: type[LinearOptions]
    function: str  # "module:name", so that the API can read the catalogue without loading a solver
    size_limit: SizeLimit | None = None
    traces_steps: bool = True
    proves_integers: bool = True
    takes_start: bool = True

    def load(self) -> Callable[[LinearProgram, Any, Monitor], Claim]:
        function: Callable[[LinearProgram, Any, Monitor], Claim] = pkgutil.resolve_name(self.function)
        return function

    def narrowed(self, options: LinearOptions) -> LinearOptions:
        """Another algorithm's options, as far as this one has them."""
        shared = options.model_fields_set & self.options.model_fields.keys()
        return self.options.model_construct(**{name: getattr(options, name) for name in shared})


ALGORITHMS = (
    Algorithm(
        name="auto",
        summary="Picks an algorithm by the problem's shape, and tries harder when the check fails.",
        guarantee="Optimal.",
        problem_types=_ANY,
        options=EngineOptions,
        function="farkas.auto:solve",
    ),
    Algorithm(
        name="highs",
        summary="The HiGHS engine: simplex for linear programs, branch and cut for integer ones.",
        guarantee="Optimal.",
        problem_types=_ANY,
        options=EngineOptions,
        function="farkas.integer.highs:solve",
        traces_steps=False,
        proves_integers=False,
    ),
    Algorithm(
        name="simplex",
        summary="Our sparse revised simplex method with bounded variables, dual and primal.",
        guarantee="Optimal.",
        problem_types=_LP,
        options=IterativeOptions,
        function="farkas.linear.simplex.driver:solve",
    ),
    Algorithm(
        name="simplex_tableau",
        summary="The textbook simplex method in slack form, with the whole dictionary at each pivot.",
        guarantee="Optimal, unless it cycles under dantzig.",
        problem_types=_LP,
        options=TextbookOptions,
        function="farkas.linear.textbook.tableau:solve",
        size_limit=SizeLimit(columns=1000, rows=1000, instead="simplex"),
    ),
    Algorithm(
        name="simplex_inequality",
        summary="The textbook simplex method on Ax ≤ b, where a basis is n tight rows.",
        guarantee="Optimal, unless it cycles under dantzig.",
        problem_types=_LP,
        options=TextbookOptions,
        function="farkas.linear.textbook.inequality:solve",
        size_limit=SizeLimit(columns=1000, rows=1000, instead="simplex"),
    ),
    Algorithm(
        name="seidel",
        summary="Seidel's randomized incremental algorithm, for few variables and many rows.",
        guarantee="Optimal, in expected O(d!·m) time for d variables and m rows.",
        problem_types=_LP,
        options=LinearOptions,
        function="farkas.linear.seidel.driver:solve",
        size_limit=SizeLimit(columns=10),
    ),
    Algorithm(
        name="branch_and_bound",
        summary="Our branch and bound, on our dual simplex method. With exact, it records a proof.",
        guarantee="Optimal.",
        problem_types=("ilp", "milp", "lp"),
        options=SearchOptions,
        function="farkas.integer.search.driver:solve",
    ),
)


def algorithms_for(problem_type: LinearType) -> dict[str, Algorithm]:
    return {algorithm.name: algorithm for algorithm in ALGORITHMS if problem_type in algorithm.problem_types}


def algorithm_named(name: str) -> Algorithm:
    return next(algorithm for algorithm in ALGORITHMS if algorithm.name == name)
