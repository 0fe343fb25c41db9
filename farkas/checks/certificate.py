"""Verifies a JSON certificate in rationals. Like the VIPR checker, it shares no code with any solver.

For any multipliers y of the rows, cᵀx = yᵀAx + (c − Aᵀy)ᵀx, and each term on the right is at least its value at one of
its bounds. That least sum bounds the optimum. With c = 0 it must not be positive, or no x exists.
"""

from collections.abc import Iterator, Mapping
from functools import reduce
from itertools import accumulate, pairwise
from typing import Any, NamedTuple, TypeAlias

from gmpy2 import lcm, mpq, mpz

from farkas.checks.refuted import Refuted
from farkas.checks.vipr import Constraint, Model, Proved, Terms, parse_fraction, verify_vipr

FORMAT, VERSION = "farkas-certificate", 1
_PROBLEM_FIELDS = {"sense", "c", "offset", "A", "integer", "semicontinuous"}
_PROBLEM_FIELDS |= {f"{kind}_{field}" for kind in ("col", "row") for field in ("lower", "upper", "names")}

Ranges: TypeAlias = frozenset[tuple[int, mpq | None, mpq | None]]  # columns, each with its lower and upper bound


class Verified(NamedTuple):
    model: Model
    status: str
    objective: mpq | None = None  # of a solution; like the bound, without the constant
    bound: mpq | None = None
    offset: mpq | None = None  # None where the certificate does not say
    # The model widens these ranges to hold 0. Among its constraints, a row could pass for one of them.
    semicontinuous: Ranges = frozenset()


class _Line(NamedTuple):
    """A row, or a column seen as a row with one term."""

    name: str
    terms: Terms
    lower: mpq | None
    upper: mpq | None

    def with_zero(self) -> "_Line":
        return self._replace(lower=self.lower and min(self.lower, 0), upper=self.upper and max(self.upper, 0))


def verify_certificate(content: Mapping[str, Any]) -> Verified:
    """Its fields have the right types and lengths. Raises Refuted with the first step that fails."""
    if "vipr" in content:
        proved = verify_vipr([content["vipr"].encode()])
        verified = from_vipr(proved)._replace(offset=parse_fraction(content["offset"]))
    else:
        require_known_fields(content["problem"])
        verified = _verify(content)
    if verified.status != content["status"]:
        raise Refuted(f"the evidence shows {verified.status}, not {content['status']}")
    for name, shown in (("objective", verified.objective), ("bound", verified.bound)):
        if _optional(content.get(name)) != (None if shown is None else shown + verified.offset):
            raise Refuted(f"the stated {name} is not the one that the evidence shows")
    return verified


def require_known_fields(problem: Mapping[str, Any]) -> None:
    """A field that nothing checks could make it another problem."""
    for name in sorted(problem.keys() - _PROBLEM_FIELDS):
        raise Refuted(f"its problem has the unknown field {name[:40]!r}")


def from_vipr(proved: Proved) -> Verified:
    bound, objective = (proved.lower, proved.upper) if proved.model.sense == "min" else (proved.upper, proved.lower)
    status = "unknown" if objective is None else "optimal" if objective == bound else "feasible"
    return Verified(proved.model, "infeasible" if proved.infeasible else status, objective, bound)


def _verify(content: Mapping[str, Any]) -> Verified:
    problem = content["problem"]
    c = [parse_fraction(cost) for cost in problem["c"]]
    sign = {"min": 1, "max": -1}[problem["sense"]]
    n, lines = len(c), list(_lines(problem))
    integers = _marked(problem["integer"])
    optional = {j for j in _marked(problem.get("semicontinuous", [])) if lines[j].with_zero() != lines[j]}
    ranges, lines = lines, [line.with_zero() if j in optional else line for j, line in enumerate(lines)]
    sides = [Constraint(each.terms, 1, each.lower) for each in lines if each.lower is not None]
    sides += [Constraint(each.terms, -1, each.upper) for each in lines if each.upper is not None]
    model = Model(n, integers, problem["sense"], {j: cost for j, cost in enumerate(c) if cost}, sides)
    marked = frozenset((j, ranges[j].lower, ranges[j].upper) for j in optional)
    verified = Verified(model, "infeasible", offset=parse_fraction(problem["offset"]), semicontinuous=marked)
    if "x" not in content:
        crossed = any(None not in (each.lower, each.upper) and each.lower > each.upper for each in lines)  # type: ignore[operator]
        if not crossed and "farkas" not in content:
            raise Refuted("it has no Farkas vector, and no bounds cross")
        if not crossed and not _least_sum([0] * n, *_vector(content["farkas"], len(lines) - n), lines) > 0:
            raise Refuted("the Farkas sum is no contradiction")
        return verified
    x, scale = _vector(content["x"], n)
    in_force = [line for j, line in enumerate(ranges) if j not in optional or x[j]]
    _require_within(in_force, x, scale, "the solution violates")
    for j in integers:
        if x[j] % scale:
            raise Refuted(f"the value of {lines[j].name} is not whole")
    if "ray" in content:
        ray, _ = _vector(content["ray"], n)
        _require_within(lines, ray, 0, "the ray is stopped by")
        if not sign * _dot(model.objective, ray) < 0:
            raise Refuted("the objective does not improve along the ray")
        return verified._replace(status="unbounded")
    objective = _dot(model.objective, x) / scale
    if "duals" not in content:
        return verified._replace(status="feasible", objective=objective)
    y, scale = _vector(content["duals"], len(lines) - n)
    if _least_sum([sign * cost for cost in c], [sign * each for each in y], scale, lines) != sign * objective:
        raise Refuted("the bound that the duals give is not the objective")
    return verified._replace(status="optimal", objective=objective, bound=objective)


def _lines(problem: Mapping[str, Any]) -> Iterator[_Line]:
    n, A = len(problem["c"]), problem["A"]
    rows = [dict(zip(A["indices"][i:k], A["data"][i:k], strict=True)) for i, k in pairwise(A["indptr"])]
    if A["indptr"] != list(accumulate(map(len, rows), initial=0)) or A["indptr"][-1] != len(A["data"]):
        raise Refuted("/problem/A: the matrix has an entry twice, or in no row")
    for k, j in enumerate(A["indices"]):
        if not 0 <= j < n:
            raise Refuted(f"/problem/A/indices/{k}: there is no column {j}")
    for kind, what, all_terms in (("col", "variable", [{j: "1"} for j in range(n)]), ("row", "row", rows)):
        given = (problem[f"{kind}_names"], all_terms, problem[f"{kind}_lower"], problem[f"{kind}_upper"])
        for name, terms, lower, upper in zip(*given, strict=True):
            exact = {j: a for j, text in terms.items() if (a := parse_fraction(text))}
            yield _Line(f"{what} {name[:60]!r}", exact, _optional(lower), _optional(upper))


def _marked(marks: list[bool]) -> set[int]:
    return {j for j, mark in enumerate(marks) if mark}


def _require_within(lines: list[_Line], x: list[mpz], scale: mpz, failure: str) -> None:
    for line in lines:
        value = _dot(line.terms, x)
        below = line.lower is not None and value < line.lower * scale
        above = line.upper is not None and value > line.upper * scale
        if below or above:
            raise Refuted(f"{failure} a bound of {line.name}")


def _least_sum(c: list[mpq], y: list[mpz], scale: mpz, lines: list[_Line]) -> mpq:
    reduced, total = [cost * scale for cost in c], mpq(0)
    for multiplier, row in zip(y, lines[len(c) :], strict=True):
        for j, a in row.terms.items() if multiplier else ():
            reduced[j] -= multiplier * a
    for multiplier, line in zip(reduced + y, lines, strict=True):
        if multiplier:
            if (side := line.lower if multiplier > 0 else line.upper) is None:
                raise Refuted(f"the multiplier of {line.name} has the wrong sign")
            total += multiplier * side
    return total / scale


def _vector(texts: list[str], length: int) -> tuple[list[mpz], mpz]:
    """Numerators over one denominator, which makes the sums fast."""
    values = [parse_fraction(text) for _, text in zip(range(length), texts, strict=True)]
    scale = reduce(lcm, {value.denominator for value in values}, mpz(1))
    return [value.numerator * (scale // value.denominator) for value in values], scale


def _optional(text: str | None) -> mpq | None:
    return None if text is None else parse_fraction(text)


def _dot(terms: Terms, x: list[mpz]) -> mpq:
    return sum((a * x[j] for j, a in terms.items()), mpq(0))
