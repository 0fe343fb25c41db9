"""Right answers on awkward models.

`tests/awkward` makes small LPs and integer programs from a seed: magnitudes from 1e-13 to 1e15, loose bounds, big-M,
nearly parallel rows, ties, computed fractions, and free and semi-continuous variables. The truth comes from enumeration
in rationals, and each answer is held to [what an answer means](checking.md#what-an-answer-means). The bare engines are
called through their own Python packages, with their defaults, one thread and gaps of 0; their integer values are
rounded, and their objective is their bound. Each solve has 10 s, and a bare engine that overruns that is killed. In
the second table each model stands beside 35 plain ones, so that the whole is not small. `make awkward` runs Farkas
alone.
"""

import os
from collections import Counter
from functools import partial

from benchmarks.bare_engines import bare, by_highs, by_scip
from benchmarks.common import table
from tests.awkward.models import among_plain_ones, awkward_model
from tests.awkward.trial import ours, trial

SOLVERS = ours("auto", "branch_and_bound") | {
    "Bare HiGHS": partial(bare, by_highs),
    "Bare SCIP": partial(bare, by_scip),
}


def run():
    for make, count in ((awkward_model, 100_000), (among_plain_ones, 5000)):
        tally = trial(SOLVERS, range(count), os.cpu_count(), make)
        missing = Counter(name for name, *_, verdict in tally.misses if verdict.startswith("the solution"))
        rows = [
            [
                name if name.startswith("Bare") else f"`{name}`",
                counts["right"],
                counts["wrong"] - missing[name],
                missing[name],
                counts["undecided"],
                1000 * tally.seconds[name] / count,
            ]
            for name, counts in tally.counts.items()
        ]
        heading = ["Right", "Wrong status or bound", "Solution misses the model", "Undecided", "Time a model, ms"]
        yield table([f"{count:,} models", *heading], rows)
