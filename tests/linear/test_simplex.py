"""The sparse method on models large enough to need updates, refactorizations and fill."""

import numpy as np
import pytest
from scipy.sparse import random_array

from tests.support.models import npz, solve


def sparse_lp(seed, m=150, n=220):
    generator = np.random.default_rng(seed)
    A = random_array((m, n), density=0.04, rng=generator, format="csr")
    A.data = np.rint(A.data * 8 - 4)
    activity = A @ generator.integers(0, 3, n)
    lower = np.where(generator.random(m) < 0.6, activity - generator.integers(0, 2, m), -np.inf)
    bounds = {"row_lower": lower, "row_upper": activity, "col_upper": np.where(generator.random(n) < 0.9, 3, np.inf)}
    return npz(
        sense="min", c=generator.integers(-5, 6, n), A_indptr=A.indptr, A_indices=A.indices, A_data=A.data, **bounds
    )


@pytest.mark.parametrize("seed", range(12))
def test_degenerate_sparse_models_agree_with_highs(seed):
    expected, result = (solve(sparse_lp(seed), algorithm=name) for name in ("highs", "simplex"))
    assert (result["status"], result["objective"]) == (expected["status"], pytest.approx(expected["objective"]))


def test_a_dense_model_whose_elimination_cancels_entries():
    """An entry that cancels outside the pivot's rows once corrupted the lists of the factorization."""
    generator = np.random.default_rng(0)
    A = generator.integers(-1, 2, (120, 160)) * 10.0 ** generator.choice([0, 0, 0, -8], (120, 160))
    side = A @ generator.random(160)
    problem = npz(sense="min", c=generator.random(160), A=A, row_lower=side, row_upper=side)
    assert solve(problem, algorithm="simplex")["objective"] == pytest.approx(
        solve(problem, algorithm="highs")["objective"]
    )
