"""Forges JSON certificates for false claims. What is false is decided by the oracle, with room for the tolerances.

Each model has combinations of rows, and of columns, that cancel or nearly so. A forgery hides a wrong vector under a
huge multiple of one, or borrows the true evidence of a model that looks the same.
"""

import random
from itertools import accumulate

from gmpy2 import mpq

from farkas.linear.exact.dense import solve_densely
from farkas.monitor import Monitor
from farkas.options import Options
from tests.awkward.judge import SIDES, gap, has_ray
from tests.support.models import request_for
from tests.support.oracle import lp_optimum

PADDING = {"small": 0, "midsize": 60, "large": 1001}  # rows, each with a variable of its own
TEN = mpq(10)


class Forger:
    def __init__(self, seed, digits=20):
        """Twins that differ at all do so within this many digits."""
        self.rng = rng = random.Random(seed)
        self.digits = digits
        n = rng.randint(2, 3)
        self.point = [mpq(rng.randint(-2, 3)) for _ in range(n)]
        boxes = [self._box(value) for value in self.point]
        self.problem = {
            "sense": rng.choice(["min", "max"]),
            "c": [mpq(rng.randint(-4, 4) or 1) for _ in range(n)],
            "offset": rng.choice([0, 0, 0, mpq(1, 10), TEN**9, -(TEN**15), TEN**30]),
            "A": [],
            "row_lower": [],
            "row_upper": [],
            "col_lower": [lower for lower, _ in boxes],
            "col_upper": [upper for _, upper in boxes],
        }
        self.idle_rows, self.idle_columns = [], []  # the combinations that cancel, as {index: weight}
        for _ in range(rng.randint(1, 2)):
            self._add_row(self._any_row(), *rng.choice([(0, None), (None, 0), (1, None), (None, 2), (1, 3)]))
        for _ in range(rng.randint(1, 2)):
            self._add_twin_rows()
        if rng.random() < 0.7:
            self._add_twin_columns()
        if rng.random() < 0.2:
            self._add_contradiction()
        self.status, self.optimum = lp_optimum(self.problem)
        self.sign = 1 if self.problem["sense"] == "min" else -1

    def _box(self, value):
        far = TEN ** self.rng.choice([6, 10, 15, 20])
        below, above = value - self.rng.randint(0, 2), value + self.rng.randint(0, 5)
        return self.rng.choice([below, below, below, None, -far]), self.rng.choice([above, above, None, far])

    def _any_row(self):
        return [mpq(self.rng.randint(-3, 3)) for _ in self.point]

    def _tilt(self):
        return self.rng.choice([0, 0, self.rng.choice([-1, 1]) / TEN ** self.rng.randint(3, self.digits)])

    def _add_row(self, row, below, above):
        """With these slacks at the point."""
        value = dot(row, self.point)
        self.problem["A"].append(row)
        self.problem["row_lower"].append(None if below is None else value - below)
        self.problem["row_upper"].append(None if above is None else value + above)

    def _add_twin_rows(self):
        row, factor, i = self._any_row(), self.rng.choice([1, 1, 3, mpq(1, 10)]), len(self.problem["A"])
        twin = [factor * a for a in row]
        twin[self.rng.randrange(len(twin))] += self._tilt()
        self._add_row(row, 0, self.rng.choice([0, None]))
        self._add_row(twin, self.rng.choice([0, None]), 0)
        self.idle_rows.append({i: factor, i + 1: -1})

    def _add_twin_columns(self):
        """Two variables that only count by their difference, or nearly so."""
        problem, j = self.problem, len(self.point)
        entries = [mpq(self.rng.choice([-2, -1, 1, 2])) for _ in problem["A"]]
        for weights in self.idle_rows:
            first, second = weights
            entries[second] = entries[first] * weights[first]
        for row, a in zip(problem["A"], entries, strict=True):
            row += [a, -a]
        self.rng.choice(problem["A"])[-1] += self._tilt()
        cost = mpq(self.rng.choice([0, 0, 1, -2]))
        problem["c"] += [cost, -cost]
        problem["col_lower"] += [self.rng.choice([0, None])] * 2
        problem["col_upper"] += [self.rng.choice([None, None, None, TEN**30])] * 2
        self.point += [mpq(0)] * 2
        self._add_row([mpq(0)] * j + [mpq(1), mpq(-1)], self.rng.choice([0, 1]), 0)
        self.idle_columns.append({j: 1, j + 1: 1})

    def _add_contradiction(self):
        """Or, with a tilt, two rows that meet far away."""
        row = self._any_row()
        self._add_row(row, None, 0)
        self._add_row([*row[:-1], row[-1] + self._tilt()], -1, None)

    def _hidden(self, vector, combinations):
        """The vector, plus a huge multiple of something that cancels."""
        weights = {k: weight for each in combinations if self.rng.random() < 0.8 for k, weight in each.items()}
        size = self.rng.choice([1, 1, 3, -1]) * TEN ** self.rng.randint(3, 30)
        return [value + size * weights.get(k, 0) for k, value in enumerate(vector)]

    def _lookalikes(self):
        """The exact evidence of models that differ from this one in a last digit, or by bounds, rows or costs."""
        for change in ("digit", "round", "bound", "row", "rows", "box", "costs", "side"):
            other = self.problem | {name: list(self.problem[name]) for name in SIDES}
            other["A"] = [list(row) for row in other["A"]]
            i, j = self.rng.randrange(len(other["A"])), self.rng.randrange(len(self.point))
            if change == "digit":
                other["A"][i][j] += self.rng.choice([-1, 1]) / TEN ** self.rng.randint(8, 18)
            elif change == "round":
                other["A"] = [[mpq(round(10 * a), 10) for a in row] for row in other["A"]]
            elif change == "bound":
                other["col_lower"][j] = other["col_upper"][j] = None
            elif change == "row":
                other["row_lower"][i] = other["row_upper"][i] = None
            elif change == "rows":
                other["row_lower"] = other["row_upper"] = [None] * len(other["A"])
            elif change == "box":
                for name, side in (("col_lower", -1), ("col_upper", 1)):
                    other[name] = [side * self.rng.randint(0, 1) if b is None else b for b in other[name]]
            elif change == "costs":
                other["c"] = self._any_row()
            elif other["row_upper"][i] is not None:
                other["row_lower"][i] = other["row_upper"][i] = other["row_upper"][i] + 1
            yield evidence_of(other)

    def _attempts(self):
        rng, m = self.rng, len(self.problem["A"])
        downhill = [-self.sign * cost for cost in self.problem["c"]]
        ahead = [self.problem["col_upper" if rate > 0 else "col_lower"][j] for j, rate in enumerate(downhill)]
        open_way = [rate * (bound is None) for rate, bound in zip(downhill, ahead, strict=True)]
        for _ in range(2):
            y = [mpq(rng.choice([0, 0, 1, -1])) for _ in range(m)]
            step = [rate * rng.choice([0, 1]) for rate in downhill]
            moved = [value + rate for value, rate in zip(self.point, step, strict=True)]
            yield "optimal", {"x": self.point, "duals": self._hidden([0] * m, self.idle_rows)}
            yield "optimal", {"x": self._hidden(self.point, self.idle_columns), "duals": y}
            yield "infeasible", {"farkas": self._hidden(y, self.idle_rows)}
            yield "unbounded", {"x": self.point, "ray": self._hidden(open_way, self.idle_columns)}
            yield "feasible", {"x": self._hidden(moved, self.idle_columns)}
        for status, evidence in self._lookalikes():
            yield status, evidence
            for name, vector in evidence.items():
                idle = self.idle_columns if name in ("x", "ray") else self.idle_rows
                yield status, evidence | {name: self._hidden(vector, idle)}

    def forgeries(self):
        """What is false about each, its status, its evidence, and the numbers that it states."""
        loosest = lp_optimum(loosened(self.problem) | {"offset": 0})
        can_be_unbounded = loosest[0] != "infeasible" and has_ray(self.problem)
        for status, evidence in self._attempts():
            value = dot(self.problem["c"], evidence["x"]) if status in ("optimal", "feasible") else None
            stated = self._stated(status, evidence)
            if status == "infeasible" != self.status:
                yield "infeasibility", status, evidence, stated
            elif status == "unbounded" and not can_be_unbounded:
                yield "unboundedness", status, evidence, stated
            elif value is not None and self._is_out_of_reach(value, *loosest):
                yield "point", status, evidence, stated
            elif status == "optimal" and self._can_be_beaten(value):
                yield "optimum", status, evidence, stated
        yield from self._misstatements()

    def _misstatements(self):
        status, evidence, stated = self.truth()
        if status != "optimal":
            yield "statement", status, evidence, stated | {self.rng.choice(list(stated)): mpq(1)}
            return
        error = self.rng.choice([-1, 1]) * self._room(self.optimum) * TEN ** self.rng.randint(0, 6)
        for names in (["objective"], ["bound"], ["objective", "bound"]):
            yield "statement", status, evidence, stated | dict.fromkeys(names, self.optimum + error)
        yield "statement", "feasible", {"x": evidence["x"]}, stated

    def _room(self, value):
        return 2 * gap(self.problem, value)

    def _can_be_beaten(self, value):
        if self.status != "optimal":
            return self.status == "unbounded"
        return self.sign * (value + self.problem["offset"] - self.optimum) > self._room_beside_offset(value)

    def _is_out_of_reach(self, value, status, optimum):
        if status != "optimal":
            return status == "infeasible"
        return self.sign * (optimum - value) > self._room_beside_offset(value)

    def _room_beside_offset(self, value):
        """An objective in doubles is no finer than the rounding of its constant."""
        return self._room(value) + abs(self.problem["offset"]) / TEN**14

    def _stated(self, status, evidence):
        has_value = status in ("optimal", "feasible")
        objective = dot(self.problem["c"], evidence["x"]) + self.problem["offset"] if has_value else None
        return {"objective": objective, "bound": objective if status == "optimal" else None}

    def truth(self):
        status, evidence = evidence_of(self.problem)
        return status, evidence, self._stated(status, evidence)


def dot(row, x):
    return sum((a * value for a, value in zip(row, x, strict=True)), mpq(0))


def loosened(problem):
    """It holds every point that meets the model within the tolerances."""

    def moved(name, side):
        return [None if b is None else b + side * (1 + abs(b)) / TEN**4 for b in problem[name]]

    return problem | {name: moved(name, -1 if name.endswith("lower") else 1) for name in SIDES}


def texts(value):
    if isinstance(value, dict):
        return {name: texts(each) for name, each in value.items()}
    return [texts(each) for each in value] if isinstance(value, list) else value if value is None else str(value)


def evidence_of(problem):
    claim = solve_densely(request_for(texts(problem)).problem.exact, None, Monitor(Options()))
    vectors = {name: getattr(claim, name) for name in ("x", "duals", "farkas", "ray")}
    return claim.status, {name: vector.tolist() for name, vector in vectors.items() if vector is not None}


def certificate(problem, status, evidence, stated, checked, padding=0):
    """The padding changes neither the status nor the optimum."""
    n, m = len(problem["c"]), len(problem["A"])
    rows = [{j: a for j, a in enumerate(row) if a} for row in problem["A"]] + [{n + k: 1} for k in range(padding)]
    more = {"c": "0", "col_lower": "0", "col_upper": "2", "row_lower": None, "row_upper": "1"}
    written = texts(problem)
    written |= {name: written[name] + [value] * padding for name, value in more.items()}
    written |= {
        "A": {
            "indptr": list(accumulate(map(len, rows), initial=0)),
            "indices": [j for row in rows for j in row],
            "data": [str(a) for row in rows for a in row.values()],
        },
        "integer": [False] * (n + padding),
        "col_names": [f"x{j}" for j in range(n + padding)],
        "row_names": [f"r{i}" for i in range(m + padding)],
    }
    head = {"format": "farkas-certificate", "version": 1, "checked": checked, "status": status}
    vectors = {name: texts(vector) + ["0"] * padding for name, vector in evidence.items()}
    return head | texts(stated) | {"problem": written} | vectors
