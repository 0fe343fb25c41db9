"""Exact answers from any basis.

Each Netlib model is solved with five seeds, in floating point and then with `exact`, by `highs` and by `simplex`. The
times are `solve_seconds` from `farkas serve`, so an exact one includes its floating-point solve and its check. The
allowance for a run is 20 times the floating-point time of the same seed, or 2 s if that is more.
"""

from benchmarks.common import corpus, is_right, service, solved_job, table

SEEDS = 5


def run():
    models, rows = corpus("netlib"), []
    with service() as served:

        def solved(text, **parameters):
            job = solved_job(served.api, text, time_limit=600, **parameters)
            served.api.delete(f"/v1/jobs/{job['id']}")
            return job["result"]

        for algorithm in ("highs", "simplex"):
            proved, pivots, floating, exact, shares = 0, 0, 0.0, 0.0, []
            for name, text, optimum in models:
                for seed in range(SEEDS):
                    plain, proof = (solved(text, algorithm=algorithm, seed=seed, exact=each) for each in (False, True))
                    assert is_right(proof["objective"], optimum), name
                    seconds = [result["stats"]["solve_seconds"] for result in (plain, proof)]
                    proved, pivots = proved + (proof["checked"] == "exact"), pivots + proof["stats"]["exact_pivots"]
                    floating, exact = floating + seconds[0], exact + seconds[1]
                    shares.append((seconds[1] / max(20 * seconds[0], 2), name))
            share, name = max(shares)
            rows.append([f"`{algorithm}`", proved, floating, exact, pivots, f"{share:.2f} ({name})"])
    heading = ["Proved", "Floating point, s", "Exact, s", "Exact pivots", "Largest share of the allowance"]
    yield table([f"{SEEDS * len(models)} runs", *heading], rows)
