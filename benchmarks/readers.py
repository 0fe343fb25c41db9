"""Reading MPS and LP files.

Random sparse LPs with about 10 nonzeros a row and as many columns as rows, as HiGHS writes them: with 17 digits, which
we keep. Each read is from a file, in a new process; the time is the best of three (one run for the larger), and the
memory is the growth of the peak.
"""

import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from scipy import sparse

from benchmarks.common import quiet_highs, table

MEASURE = """
import sys, time
from pathlib import Path
import highspy
from farkas.formats.reading import read_document
def peak(): return int(Path("/proc/self/status").read_text().partition("VmHWM:")[2].split()[0]) / 1024
highs = highspy.Highs()
highs.setOptionValue("output_flag", False)
before, started = peak(), time.perf_counter()
read_document(Path(sys.argv[2]).read_bytes()) if sys.argv[1] == "farkas" else highs.readModel(sys.argv[2])
print(time.perf_counter() - started, peak() - before)
"""


def write_model(path, nonzeros):
    rng, n, highs = np.random.default_rng(0), nonzeros // 10, quiet_highs()
    A = sparse.random_array((n, n), density=9 / n, rng=rng, format="csr")
    A = sparse.csr_array(A + sparse.eye_array(n))
    A.data = np.round(10 * A.data + 0.01, 5)
    c, upper, sides = np.round(100 * rng.random((3, n)) + 1, 3)
    highs.passModel(n, n, A.nnz, 2, -1, 0, c, 0 * c, upper, -np.inf * c, sides, A.indptr, A.indices, A.data, 0 * c)
    highs.writeModel(str(path))


def measured(reader, path, repeats):
    command = [sys.executable, "-c", MEASURE, reader, path]
    return min(tuple(map(float, subprocess.check_output(command).split())) for _ in range(repeats))


def run():
    rows = []
    with tempfile.TemporaryDirectory() as directory:
        for suffix in ("mps", "lp"):
            for nonzeros in (1_000_000, 10_000_000):
                write_model(path := Path(directory, f"model.{suffix}"), nonzeros)
                repeats = 3 if nonzeros == 1_000_000 else 1
                (ours, memory), (theirs, _) = measured("farkas", path, repeats), measured("highs", path, repeats)
                rows.append([suffix, nonzeros, path.stat().st_size >> 20, ours, theirs, ours / theirs, round(memory)])
    yield table(["Format", "Nonzeros", "File, MB", "Farkas, s", "HiGHS, s", "Times HiGHS", "Our memory, MB"], rows)
