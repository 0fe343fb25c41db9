"""Every algorithm, declared once. Validation, the API's description and the conformance tests all read this."""

import pkgutil
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from farkas.claim import Claim
from farkas.linear.vertex_bound import seidel_refusal
from farkas.monitor import Monitor
from farkas.options import (
    EllipsoidOptions,
    EngineOptions,
    IterativeOptions,
    KarmarkarOptions,
    LinearOptions,
    SearchOptions,
    SeidelOptions,
    TextbookOptions,
)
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
    refusal: Callable[[LinearProgram, Any], tuple[str, str] | None] | None = None  # gives an option, and why not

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
        options=SeidelOptions,
        function="farkas.linear.seidel.driver:solve",
        size_limit=SizeLimit(columns=10, instead="clarkson"),
        refusal=seidel_refusal,
    ),
    Algorithm(
        name="clarkson",
        summary="Clarkson's sampling around a small dense simplex method: the fast path for very many rows.",
        guarantee="Optimal, in an expected O(d) scans of the rows.",
        problem_types=_LP,
        options=LinearOptions,
        function="farkas.linear.clarkson.driver:solve",
        size_limit=SizeLimit(columns=100),
    ),
    Algorithm(
        name="ellipsoid",
        summary="The ellipsoid method with a sliding objective, ending with a snap to a vertex.",
        guarantee="Optimal, or unknown if it does not converge.",
        problem_types=_LP,
        options=EllipsoidOptions,
        function="farkas.linear.ellipsoid.driver:solve",
        size_limit=SizeLimit(columns=150, rows=2000),
        takes_start=False,
    ),
    Algorithm(
        name="karmarkar",
        summary="Karmarkar's projective algorithm on the primal and dual together, ending with a snap to a vertex.",
        guarantee="Optimal, or unknown if it does not converge.",
        problem_types=_LP,
        options=KarmarkarOptions,
        function="farkas.linear.karmarkar:solve",
        size_limit=SizeLimit(columns=700, rows=400),
        takes_start=False,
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
