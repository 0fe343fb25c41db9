"""Seeded models in the array form. Each is built around a point, so that its rows are tight or nearly so."""

import random
from decimal import Context, Decimal, localcontext

from tests.support.oracle import exact, integer_optimum

LOOSE = [None, 10**6, 10**8, 2**31 - 1, 10**10, 10**12, 10**15]


def whole(rng, most=9):
    return Decimal(rng.randint(-most, most))


def any_magnitude(rng, least=-13, most=14):
    return rng.choice([-1, 1]) * Decimal(rng.randint(10, 99)).scaleb(rng.randint(least, most) - 1)


def around(rng, A, point, steps, equalities=0.2):
    """Row bounds that the point meets, or misses, by one of the steps."""
    lower, upper = [], []
    for row in A:
        value, kind = sum(a * x for a, x in zip(row, point, strict=True)), rng.random()
        below, above = (rng.choice(steps(row)) * rng.choice([0, 1, 1, 1, 1, -1]) for _ in "lu")
        if kind < equalities:
            sides = (value + below * (rng.random() < 0.2),) * 2
        else:
            sides = rng.choice(
                [(value - below, None), (None, value + above)] * 2 + [(value - below, value + abs(above))]
            )
        lower.append(sides[0])
        upper.append(sides[1])
    return {"A": A, "row_lower": lower, "row_upper": upper}


def own_steps(row):
    return [abs(a) * share for a in row if a for share in (Decimal("0.5"), 1, 3)] or [Decimal(1)]


def columns(rng, n, integers, far=LOOSE):
    """Up to `integers` of them in small boxes, the rest with every kind of bound; and a point within."""
    marks = [j < integers for j in range(n)]
    rng.shuffle(marks)
    lower, upper, point = [], [], []
    for is_whole in marks:
        least = rng.choice([0, 0, 0, -1, -2])
        width = rng.choice([1, 1, 2, 3] if integers < n else [1, 2, 3, 4])
        point.append(Decimal(least + rng.randint(0, width)))
        loose = None if (size := rng.choice(far)) is None else -size
        lower.append(least if is_whole else rng.choice([least, least, least, None, loose]))
        upper.append(least + width if is_whole else rng.choice([least + width, 10, 1000, rng.choice(far)]))
    return {"col_lower": lower, "col_upper": upper, "integer": marks}, point


def shape(rng, kind):
    """Rows, columns, and how many of those are integer."""
    if kind == "lp":
        return rng.randint(1, 5), rng.randint(2, 5), 0
    n = rng.randint(2, 4)
    return rng.randint(1, 3), n, n if kind == "ilp" else rng.randint(1, min(2, n - 1))


def sparse(rng, m, n, entry):
    return [[entry() if rng.random() < 0.75 else Decimal(0) for _ in range(n)] for _ in range(m)]


def mixed_magnitudes(rng, kind):
    m, n, integers = shape(rng, kind)
    least, most = rng.choice([(-3, 7), (-4, 9), (-8, 3), (-13, 0), (0, 14), (-13, 14)])
    box, point = columns(rng, n, integers)
    A = sparse(rng, m, n, lambda: any_magnitude(rng, least, most))
    wide = rng.random() < 0.3
    c = [any_magnitude(rng, least, most) if wide else whole(rng) for _ in range(n)]
    return {"c": c} | box | around(rng, A, point, own_steps)


def near_parallel(rng, kind):
    m, n, integers = shape(rng, kind)
    step, base = Decimal(1).scaleb(-rng.randint(6, 13)), [whole(rng) for _ in range(n)]
    box, point = columns(rng, n, integers, far=[None, None, 10**6, 10**10])
    A = [[a + step * whole(rng, 3) for a in base] for _ in range(max(m, 2))]
    c = [a + step * whole(rng, 3) for a in base] if rng.random() < 0.25 else [whole(rng) for _ in range(n)]
    return {"c": c} | box | around(rng, A, point, lambda row: [step, 5 * step, Decimal(1)], equalities=0.35)


def other_units(rng, kind):
    """A plain model, with each row and each continuous column in a unit of its own."""
    m, n, integers = shape(rng, kind)
    box, point = columns(rng, n, integers, far=[None, 100])
    model = {"c": [whole(rng) for _ in range(n)]} | around(rng, sparse(rng, m, n, lambda: whole(rng)), point, own_steps)
    rows = [Decimal(1).scaleb(rng.randint(-7, 8)) for _ in range(m)]
    units = [Decimal(1).scaleb(0 if is_whole else rng.randint(-6, 6)) for is_whole in box["integer"]]

    def times(values, factors):
        return [None if value is None else value * factor for value, factor in zip(values, factors, strict=True)]

    return box | {
        "c": times(model["c"], units),
        "A": [times(row, [size * unit for unit in units]) for row, size in zip(model["A"], rows, strict=True)],
        **{name: times(model[name], rows) for name in ("row_lower", "row_upper")},
        **{name: times(box[name], [1 / unit for unit in units]) for name in ("col_lower", "col_upper")},
    }


def ties(rng, kind):
    """Repeated rows, degenerate vertices, and costs that tie, or differ in their last digits."""
    m, n, integers = shape(rng, kind)
    box, point = columns(rng, n, integers)
    A = sparse(rng, m, n, lambda: whole(rng, 2))
    A += [[a * factor for a in rng.choice(A)] for factor in rng.sample([1, 3, Decimal("0.1")], rng.randint(0, 2))]
    size, step = Decimal(1).scaleb(rng.choice([0, 0, 4, 9])), Decimal(1).scaleb(-rng.choice([0, 3, 7, 10, 13]))
    c = [a * size + step * whole(rng, 1) for a in rng.choice(A)]
    return (
        {"c": c, "offset": rng.choice([0, 0, 10**6, Decimal("-0.1")])} | box | around(rng, A, point, lambda row: [0, 1])
    )


def computed(rng, kind):
    """As a program writes it: thirds and sevenths, and sums of them, each rounded to a double."""
    m, n, integers = shape(rng, kind)
    box, point = columns(rng, n, integers)
    A = [[rng.randint(-9, 9) / rng.choice([3, 7, 10]) for _ in range(n)] for _ in range(m)]
    A.append([sum(column) for column in zip(*A, strict=True)])
    c = list(rng.choice(A)) if rng.random() < 0.3 else [rng.randint(-9, 9) / 3 for _ in range(n)]
    return {"c": c} | box | around(rng, A, [float(x) for x in point], lambda row: [0.0, 0.1, 1.0], equalities=0.4)


def big_m(rng, kind):
    """Amounts that binary variables switch on, or jobs that they put in order."""
    k, big = rng.randint(1, 3), Decimal(rng.randint(1, 9)).scaleb(rng.randint(5, 14))
    amounts = k if rng.random() < 0.6 else 2
    A, lower, upper = [], [], []
    for i in range(k):
        switch = [-big * (j == i) for j in range(k)]
        if amounts == k:
            A, lower, upper = [*A, [int(j == i) for j in range(k)] + switch], [*lower, None], [*upper, 0]
        else:
            A += [[1, -1, *(-a for a in switch)], [-1, 1, *switch]]
            lower, upper = [*lower, rng.randint(1, 9), rng.randint(1, 9) - big], [*upper, None, None]
    need = Decimal(rng.randint(1, 99)).scaleb(rng.randint(-4, 2))
    return {
        "sense": "min",
        "c": [rng.randint(0, 9) for _ in range(amounts)] + [rng.randint(1, 10 ** rng.randint(1, 5)) for _ in range(k)],
        "A": [*A, [rng.randint(1, 5) for _ in range(amounts)] + [0] * k],
        "row_lower": [*lower, need],
        "row_upper": [*upper, rng.choice([None, None, need, need + 3])],
        "col_lower": [0] * (amounts + k),
        "col_upper": [rng.choice([*LOOSE, 20]) for _ in range(amounts)] + [1] * k,
        "integer": [False] * amounts + [True] * k,
    }


def semicontinuous(rng, kind):
    m, n, integers = shape(rng, "milp")
    box, point = columns(rng, n, integers - 1)
    box["semicontinuous"] = [rng.random() < 0.6 for _ in range(n)]
    for j in (j for j in range(n) if box["semicontinuous"][j]):
        near = rng.choice([1, 2, 0] if box["integer"][j] else [0, Decimal("1e-7"), Decimal("0.001"), 2, 5, 1000])
        far = near + 2 if box["integer"][j] else rng.choice([near, near + 3, *LOOSE])
        sign = rng.choice([1, 1, -1])
        box["col_lower"][j], box["col_upper"][j] = (near, far) if sign > 0 else (far and -far, -near)
        point[j] = sign * rng.choice([0, near, near + 1, Decimal(near) / 2])
    A = sparse(rng, m, n, lambda: whole(rng))
    return {"c": [whole(rng, 20) for _ in range(n)]} | box | around(rng, A, point, lambda row: [Decimal("0.002"), 1, 7])


def loose_bounds(rng, kind):
    """Integers that only their costs keep small. `enumerated` gives the box in which any optimum lies."""
    m, n = rng.randint(1, 3), rng.randint(2, 4)
    point, c = [rng.randint(0, 2) for _ in range(n)], [rng.randint(20, 60) for _ in range(n)]
    A = sparse(rng, m, n, lambda: Decimal(rng.randint(-30, 60)))
    rows = {"A": A, "row_lower": [], "row_upper": []}
    for row in A:
        value = sum(a * x for a, x in zip(row, point, strict=True))
        rows["row_lower"].append(value - (slack := rng.choice([0, 0, rng.randint(0, 30)])))
        rows["row_upper"].append(None if slack else value)
    limits, cost = [rng.choice(LOOSE[1:] if rng.random() < 0.9 else LOOSE)] * n, sum(map(int.__mul__, c, point))
    if limits[0] and rng.random() < 0.3:
        units = [[int(j == k) for k in range(n)] for j in range(n)]
        rows = {"A": A + units, "row_lower": rows["row_lower"] + [None] * n, "row_upper": rows["row_upper"] + limits}
        limits = [None] * n
    box = {"col_lower": [0] * n, "col_upper": limits, "integer": [True] * n}
    return {"sense": "min", "c": c, "enumerated": {"col_upper": [cost // each for each in c]}} | box | rows


def free_integers(rng, kind):
    """Free or loosely bounded integers, which rows hold in a skewed box."""
    n = rng.randint(2, 3)
    skew = [[int(j == i) if j >= i else rng.randint(-1, 1) for j in range(n)] for i in range(n)]
    point = [Decimal(0)] * n
    rows = around(rng, sparse(rng, rng.randint(1, 2), n, lambda: whole(rng, 30)), point, own_steps, equalities=0.4)
    rows = {
        "A": rows["A"] + skew,
        "row_lower": rows["row_lower"] + [-1.5] * n,
        "row_upper": rows["row_upper"] + [1.5] * n,
    }
    far, reach = rng.choice(LOOSE), [2**j for j in range(n)]
    box = {"col_lower": [far and -far] * n, "col_upper": [far] * n, "integer": [True] * n}
    enumerated = {"col_lower": [-each for each in reach], "col_upper": reach}
    return {"c": [whole(rng) for _ in range(n)], "enumerated": enumerated} | box | rows


FAMILIES = {
    f"{make.__name__} {kind}": (make, kind)
    for make, kinds in (
        (mixed_magnitudes, "lp ilp milp"),
        (near_parallel, "lp ilp milp"),
        (other_units, "lp milp"),
        (ties, "lp milp"),
        (computed, "lp milp"),
        (big_m, "milp"),
        (semicontinuous, "milp"),
        (loose_bounds, "ilp"),
        (free_integers, "ilp"),
    )
    for kind in kinds.split()
}


def as_json(value):
    """A decimal that no double spells stays a string."""
    if isinstance(value, dict):
        return {name: as_json(each) for name, each in value.items()}
    if isinstance(value, list):
        return [as_json(each) for each in value]
    if isinstance(value, Decimal):
        return float(value) if exact(float(value)) == exact(value) else str(value)
    return value


def awkward_model(seed):
    """Its family, the problem, and its true status and objective."""
    rng, family = random.Random(seed), list(FAMILIES)[seed % len(FAMILIES)]
    make, kind = FAMILIES[family]
    with localcontext(Context(prec=80)):
        problem = as_json({"sense": rng.choice(["min", "max"])} | make(rng, kind))
    enumerated = problem.pop("enumerated", {})
    return family, problem, integer_optimum(problem | enumerated)


def among_plain_ones(seed, blocks=35):
    """The same model beside many plain ones, so that the whole is too large to count as small."""
    family, problem, (status, optimum) = awkward_model(seed)
    rng, n, sign = random.Random(seed), len(problem["c"]), 1 if problem["sense"] == "max" else -1
    whole = any(problem["integer"]) or any(problem.get("semicontinuous", ()))
    problem["A"] = [row + [0] * (2 * blocks) for row in problem["A"]]
    problem["semicontinuous"] = problem.get("semicontinuous", [False] * n) + [False] * (2 * blocks)
    for k in range(blocks):
        weights, gains = ([rng.randint(1, 9), rng.randint(1, 9)] for _ in "wg")
        block = {"c": [sign * gain / 100 for gain in gains], "row_lower": [None], "row_upper": [rng.randint(5, 20)]}
        block |= {"col_lower": [0, 0], "col_upper": [2, None], "integer": [whole, False]}
        optimum = (
            optimum
            if optimum is None
            else optimum + integer_optimum(block | {"sense": problem["sense"], "A": [weights]})[1]
        )
        block["A"] = [[0] * (n + 2 * k) + weights + [0] * (2 * (blocks - k - 1))]
        problem |= {name: problem[name] + more for name, more in block.items()}
    return family, problem, (status, optimum)
