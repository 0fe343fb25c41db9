"""Public models through HTTP.

Farkas: from sending the MPS file to having parsed the answer, with `auto` on two workers, the check and the synced
store included. highspy: `readModel`, `run` and `getSolution` in the caller's process, with its defaults, one thread and
a gap of 0. Each time is the better of two runs for Netlib, and one run for MIPLIB. The allowance is 1.25 times highspy,
plus 20 ms a model.
"""

from benchmarks.common import as_file, corpus, is_right, quiet_highs, service, shifted_mean, solved_job, table, timed


def by_highspy(path):
    highs = quiet_highs(mip_rel_gap=0)
    highs.readModel(path)
    highs.run()
    return highs.getSolution().col_value


def run():
    rows = []
    with service(workers=2) as served:
        for folder, repeats in (("netlib", 2), ("miplib", 1)):
            ours, theirs = [], []
            for name, text, optimum in corpus(folder):
                runs = [timed(lambda text=text: solved_job(served.api, text)) for _ in range(repeats)]
                assert is_right(runs[0][1]["result"]["objective"], optimum), name
                ours.append(min(seconds for seconds, _ in runs))
                with as_file(text) as path:
                    theirs.append(min(timed(lambda: by_highspy(path))[0] for _ in range(repeats)))
            allowance = 1.25 * sum(theirs) + 0.02 * len(theirs)
            means = shifted_mean(ours) / shifted_mean(theirs)
            rows.append([folder, len(ours), sum(ours), sum(theirs), sum(ours) / sum(theirs), allowance, means])
    yield table(
        ["Folder", "Models", "Farkas, s", "highspy, s", "Ratio", "Allowance, s", "Ratio of shifted means"], rows
    )
