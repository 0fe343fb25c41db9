"""Every algorithm, declared once. Validation, the API's description and the conformance tests all read this."""

from farkas.catalogue.classic import CLASSIC_ALGORITHMS, CLASSIC_TYPES
from farkas.catalogue.entry import Algorithm
from farkas.catalogue.linear import LINEAR_ALGORITHMS, LINEAR_TYPES

__all__ = ["ALGORITHMS", "PROBLEM_TYPES", "Algorithm", "algorithm_named", "algorithms_for"]

PROBLEM_TYPES = LINEAR_TYPES | CLASSIC_TYPES
ALGORITHMS = LINEAR_ALGORITHMS + CLASSIC_ALGORITHMS
_BY_TYPE = {type: {each.name: each for each in ALGORITHMS if type in each.problem_types} for type in PROBLEM_TYPES}


def algorithms_for(problem_type: str) -> dict[str, Algorithm]:
    return _BY_TYPE[problem_type]


def algorithm_named(name: str, problem_type: str = "lp") -> Algorithm:
    """Under `relax`, an integer program may have had an algorithm for LPs."""
    return _BY_TYPE[problem_type].get(name) or _BY_TYPE["lp"][name]
