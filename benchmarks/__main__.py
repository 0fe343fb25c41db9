"""Runs the benchmarks named, or all, and rewrites their sections of docs/benchmarks.md.

Each module has a `run` that yields tables, and a docstring that gives its title and its method.
"""

import importlib
import math
import os
import re
import sys
from pathlib import Path

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

from benchmarks.common import Unavailable, machine, timed

NAMES = (
    "awkward",
    "applications",
    "logic",
    "repair",
    "what_if",
    "large_lps",
    "small_jobs",
    "whole_path",
    "plug_ins",
    "readers",
    "starting",
    "capacity",
    "large_jobs",
    "simplex",
    "exact",
    "exact_bases",
    "branch_and_bound",
    "own_search",
    "few_variables",
    "batch",
    "approximations",
    "tours",
)
PAGE = Path(__file__).parent.parent / "docs" / "benchmarks.md"
HEAD = """# Benchmarks

`make benchmarks` writes this page; `make benchmarks ARGS=NAME` rewrites one section. Each peer runs in the same run
as Farkas, on one thread unless a section says otherwise. The machine is shared: times vary up to twofold between runs,
and ratios less. Sections on public models need `FARKAS_CORPUS`: a directory with the folders `netlib`, `miplib`,
`applications`, `large_lp`, `logic`, `infeasible` and `tsp`, each holding gzip files and an `expected.csv` with `file`,
`status` and `objective`.

The whole run takes about two and a half hours, and needs 25 GB of disk. The peers that are programs must be on the
path: `glpsol` and `esolver` (Debian's glpk-utils and qsopt-ex), and a `scip` with the exact mode.
"""


def section(name):
    module = importlib.import_module(f"benchmarks.{name}")
    title, _, method = module.__doc__.strip().partition("\n\n")
    seconds, tables = timed(lambda: list(module.run()))
    foot = f"`{name}` took {math.ceil(seconds / 60)} min on {machine()}."
    parts = [f"<!-- {name} -->\n## {title.rstrip('.')}", method, *tables, foot]
    return "\n\n".join(parts) + "\n"


def main(names):
    if unknown := set(names) - set(NAMES):
        sys.exit(f"There is no benchmark {', '.join(unknown)}; choose from {', '.join(NAMES)}.")
    for name in names or NAMES:
        try:
            print(text := section(name), flush=True)
        except Unavailable as reason:
            print(f"{name} was not run: {reason}")
            continue
        old = PAGE.read_text() if PAGE.exists() else ""
        sections = {match[1]: match[0] for match in re.finditer(r"<!-- (\w+) -->.*?\n(?=\n<!--|\Z)", old, re.DOTALL)}
        sections[name] = text
        PAGE.write_text("\n".join([HEAD, *(sections[each] for each in NAMES if each in sections)]))


if __name__ == "__main__":
    main(sys.argv[1:])
