"""The rational tableau, which decides small LPs."""

import numpy as np

from farkas.checks.linear import holds
from farkas.linear.exact.dense import solve_densely
from farkas.monitor import Monitor
from farkas.options import Options
from tests.support.models import random_lp, request_for, rescaled
from tests.support.oracle import lp_optimum


def test_any_basis_or_none_leads_to_the_oracles_answer():
    for seed in range(300):
        problem = rescaled(random_lp(seed), seed, 30) if seed % 2 else random_lp(seed)
        program, expected = request_for(problem, exact=True).problem, lp_optimum(problem)
        codes = np.random.default_rng(seed).integers(0, 4, program.columns + program.rows).astype(np.int8)
        for basis in (None, codes):
            claim = solve_densely(program.exact, basis, Monitor(Options()))
            assert holds(program, claim), seed
            assert (claim.status, program.exact.value_of(claim.x) if claim.status == "optimal" else None) == expected
