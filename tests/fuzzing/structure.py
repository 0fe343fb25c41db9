"""Damage that keeps a certificate's syntax, so that it reaches the checks behind the parser."""

import json
import re
from functools import reduce
from operator import getitem

HUGE = "1" + "0" * 400
NUMBERS = ["0", "-1", "1/3", "1/0", "0/0", "1e400", "1e999999999999", "nan", "inf", "-inf", "", "\u0663", "1_0"]
NUMBERS += [HUGE, f"-{HUGE}", f"1/{HUGE}", HUGE[:309], f"-{HUGE[:309]}", f"1/{HUGE[:320]}", str(2**63), "99999999999"]
WORDS = [*NUMBERS, "OBJ", "asm", "lin", "rnd", "uns", "sol", "infeas", "range", "max", "L", "E", "G", "}", "\x1b[2J"]
VALUES = [*NUMBERS, None, True, 0, -1, 1, 0.5, 1e308, 2**63, 10**30, [], {}, [[]], [None], ["1"], {"1": "1"}]
VALUES += ["optimal", "feasible", "infeasible", "unbounded", "unknown", "exact", "max", "\ud800"]
FIELDS = ["x", "duals", "farkas", "ray", "vipr", "offset", "problem", "semicontinuous", "type"]


def places(value, path=()):
    """The path of everything inside, as deep as a certificate goes."""
    inside = value.items() if isinstance(value, dict) else enumerate(value) if isinstance(value, list) else ()
    for key, each in inside if len(path) < 4 else ():
        yield (*path, key)
        yield from places(each, (*path, key))


def at(content, path):
    return reduce(getitem, path, content)


def replaced(content, path, value):
    if not path:
        return value
    content = content.copy()
    content[path[0]] = replaced(content[path[0]], path[1:], value) if path[1:] else value
    return content


def removed(content, path):
    holder = at(content, path[:-1]).copy()
    del holder[path[-1]]
    return replaced(content, path[:-1], holder)


def damage(data, rng):
    try:
        content = json.loads(data)
        paths = list(places(content))
    except (ValueError, RecursionError):
        paths = []
    if not paths:
        return _damage_words(data.decode("latin-1"), rng).encode(errors="replace")
    path = rng.choice(paths)
    value, other = at(content, path), at(content, rng.choice(paths))
    if path == ("vipr",) and isinstance(value, str):
        content = replaced(content, path, _damage_words(value, rng))
    elif (kind := rng.random()) < 0.1:
        content = removed(content, path)
    elif kind < 0.2 and isinstance(value, dict | list):
        more = value | {rng.choice(FIELDS): other} if isinstance(value, dict) else value + value[-1:]
        content = replaced(content, path, more)
    elif kind < 0.25:
        depth = rng.choice([1, 300, 1015, 1100])
        return json.dumps(replaced(content, path, "NEST")).replace('"NEST"', "[" * depth + "]" * depth).encode()
    else:
        content = replaced(content, path, rng.choice([other, rng.choice(NUMBERS), rng.choice(VALUES)]))
    return json.dumps(content, separators=(",", ":")).encode()


def _damage_words(text, rng):
    parts = re.findall(r"\S+\s*" if rng.random() < 0.8 else r".+\n?", text) or [""]
    k, other = rng.randrange(len(parts)), rng.choice(parts)
    if rng.random() < 0.05:
        return "".join(parts[:k])
    parts[k] = rng.choice(["", other, other, parts[k] + other, f"{rng.choice(WORDS)} ", f"{rng.randrange(12)} "])
    return "".join(parts)
