"""What a proof derives before it branches: rounded bounds and rows, and bounds for variables that have none."""

import numpy as np
from gmpy2 import mpq

from farkas.arrays import Scalars
from farkas.checks.vipr import Constraint, Terms
from farkas.integer.search.divisibility import impossible_sums
from farkas.integer.vipr import MISSING, Fact, ProofWriter, Sum
from farkas.monitor import Monitor
from farkas.problems.rational import ONE

_SWEEPS = 6
_LONGEST_ROW = 300  # each bound from a row names all its other variables


def derive_root_facts(writer: ProofWriter, grains: Scalars, monitor: Monitor) -> Fact | None:
    """Tightens the writer's box. Returns a contradiction, if there is one already."""
    for k, constraint in dict(writer.sides).items():
        if grains[k]:
            _round_sides(writer, k, constraint.terms, grains[k])
    if contradiction := writer.crossed(writer.box) or _indivisible(writer):
        return contradiction
    # Rounded duals leave a tiny reduced cost of either sign on each basic variable, and only a bound can pay for it.
    rows = {
        k: each.terms for k, each in writer.sides if k >= writer.program.columns and len(each.terms) <= _LONGEST_ROW
    }
    for _ in range(_SWEEPS):
        monitor.raise_if_stopped()
        if not sum(_fill_missing_bounds(writer, k, terms) for k, terms in rows.items()):
            break
    for j in np.flatnonzero(writer.program.integer).tolist():
        _round_sides(writer, j, {j: ONE}, ONE)
    return writer.crossed(writer.box)


def _round_sides(writer: ProofWriter, k: int, terms: Terms, grain: mpq) -> None:
    values, reasons = writer.box
    for side, sense in enumerate((1, -1)):
        if reasons[side, k] != MISSING and (values[side, k] / grain).denominator != 1:
            steps = mpq(-sense * (-sense * values[side, k] // grain))
            # An equation is first weakened to the inequality that is to be rounded.
            number = writer.derive(Constraint(terms, sense, values[side, k]), "lin", {int(reasons[side, k]): ONE})
            whole = {j: a / grain for j, a in terms.items()}
            number = writer.derive(Constraint(whole, sense, steps), "rnd", {number: 1 / grain})
            values[side, k] = steps * grain
            reasons[side, k] = writer.derive(Constraint(terms, sense, steps * grain), "lin", {number: grain})


def _indivisible(writer: ProofWriter) -> Fact | None:
    numbers = [number for number, (_, each) in enumerate(writer.sides) if each.sense == 0]
    equations = [(writer.sides[number][1].terms, writer.sides[number][1].side) for number in numbers]
    for multipliers, value in impossible_sums(equations, writer.program.integer):
        total: Terms = {}
        for k, multiplier in multipliers.items():
            for j, a in equations[k][0].items():
                total[j] = total.get(j, 0) + multiplier * a
        total, rounded = {j: a for j, a in total.items() if a}, []
        for sense, whole in ((1, value // 1 + 1), (-1, value // 1)):
            reasons = {numbers[k]: m for k, m in multipliers.items()}
            number = writer.derive(Constraint(total, sense, value), "lin", reasons)
            rounded.append(writer.derive(Constraint(total, sense, mpq(whole)), "rnd", {number: ONE}))
        return writer.conclude(Sum(np.array(rounded), np.array([ONE, -ONE]), ONE), None)
    return None


def _fill_missing_bounds(writer: ProofWriter, k: int, terms: Terms) -> int:
    """From row k and the bounds of its other variables. Returns how many it found."""
    values, reasons = writer.box
    found = 0
    for row_side in (0, 1):
        if reasons[row_side, k] == MISSING:
            continue
        # Under an upper side, each term is at its least; under a lower, at its greatest.
        sides = {j: int((a > 0) != bool(row_side)) for j, a in terms.items()}
        unbounded = [j for j, side in sides.items() if reasons[side, j] == MISSING]
        for j in unbounded or terms:
            if len(unbounded) <= 1 and reasons[1 - sides[j], j] == MISSING:
                others = [(other, a / terms[j]) for other, a in terms.items() if other != j]
                rest = sum(ratio * values[sides[other], other] for other, ratio in others)
                bound = values[row_side, k] / terms[j] - rest
                multipliers = {int(reasons[sides[other], other]): -ratio for other, ratio in others}
                multipliers[int(reasons[row_side, k])] = 1 / terms[j]
                derived = writer.derive(Constraint({j: ONE}, 1 if sides[j] else -1, bound), "lin", multipliers)
                values[1 - sides[j], j], reasons[1 - sides[j], j], found = bound, derived, found + 1
    return found
