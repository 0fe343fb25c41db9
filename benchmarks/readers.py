"""Reading MPS and LP files.

Random sparse LPs with about 10 nonzeros a row and as many columns as rows, as HiGHS writes them: with 17 digits, which
we keep. Each read is from a file, in a new process, and the memory is the growth of its peak. The readers and the sizes
take turns, in three rounds that read the larger file once and the smaller three times; each figure is the median.
"""

import subprocess
import sys
import tempfile
from collections import defaultdict
from itertools import product
from pathlib import Path

import numpy as np
from scipy import sparse

from benchmarks.common import quiet_highs, table

SIZES = (1_000_000, 10_000_000)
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


def measured(reader, path):
    """Seconds, and megabytes."""
    return tuple(map(float, subprocess.check_output([sys.executable, "-c", MEASURE, reader, path]).split()))


def compared(suffix, directory):
    small, large = paths = [Path(directory, f"{nonzeros}.{suffix}") for nonzeros in SIZES]
    for path, nonzeros in zip(paths, SIZES, strict=True):
        write_model(path, nonzeros)
    runs = defaultdict(list)
    for path, reader in product((small, large, small, small) * 3, ("farkas", "highs")):
        runs[path, reader].append(measured(reader, path))
    figures = []
    for path in paths:
        (ours, our_memory), (theirs, their_memory) = (np.median(runs[path, each], 0) for each in ("farkas", "highs"))
        figures.append(np.array([path.stat().st_size / 2**20, ours, theirs, our_memory, their_memory]))
    rows = [[suffix, nonzeros, *each, each[1] / each[2]] for nonzeros, each in zip(SIZES, figures, strict=True)]
    return [*rows, [suffix, "Growth, times", *(figures[1] / figures[0]), ""]]


def run():
    with tempfile.TemporaryDirectory() as directory:
        rows = [*compared("mps", directory), *compared("lp", directory)]
    heading = ["Format", "Nonzeros", "File, MB", "Farkas, s", "HiGHS, s", "Farkas, MB", "HiGHS, MB", "Time over HiGHS'"]
    yield table(heading, rows)
