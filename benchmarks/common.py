"""What the benchmarks share."""

import csv
import gzip
import os
import platform
import re
import shutil
import statistics
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path

import highspy

from tests.support.live import Served, until


class Unavailable(Exception):
    """A benchmark's data or peer is not on this machine."""


def machine():
    info = Path("/proc/cpuinfo")
    named = re.search(r"model name\s*: (.*)", info.read_text()) if info.exists() else None
    processor = named[1] if named else platform.machine()
    return (
        f"{os.cpu_count()} cores of {processor}, Python {platform.python_version()}, HiGHS {highspy.Highs().version()}"
    )


def table(heading, rows):
    def cell(value):
        if isinstance(value, float):
            return f"{value:,.0f}" if abs(value) >= 100 else f"{value:.3g}"
        return f"{value:,}" if isinstance(value, int) else value

    lines = [heading, ["---"] + ["---:"] * (len(heading) - 1), *rows]
    return "\n".join("| " + " | ".join(map(cell, line)) + " |" for line in lines)


def timed(work):
    """Seconds, and the outcome."""
    started = time.perf_counter()
    outcome = work()
    return time.perf_counter() - started, outcome


@contextmanager
def service(workers=1, *flags):
    with (
        tempfile.TemporaryDirectory() as directory,
        Served(Path(directory), "--workers", str(workers), *flags) as served,
    ):
        until(lambda: served.api.get("/readyz").json().get("workers") == workers)
        until(lambda: len(served.parts("clerk")) >= len(served.parts("api")) - 1)  # the last part to start
        yield served


def quiet_highs(**options):
    highs = highspy.Highs()
    for name, value in ({"output_flag": False, "threads": 1} | options).items():
        highs.setOptionValue(name, value)
    return highs


def corpus(folder, statuses=("optimal",)):
    """Each model's name, its text, and its optimum."""
    if "FARKAS_CORPUS" not in os.environ:
        raise Unavailable("FARKAS_CORPUS is not set")
    directory = Path(os.environ["FARKAS_CORPUS"], folder)
    with open(directory / "expected.csv", newline="") as listing:
        cases = [case for case in csv.DictReader(listing) if case["status"] in statuses]
    return [
        (
            re.sub(r"(\.mps|\.tsp)?\.gz$", "", case["file"]),
            gzip.decompress((directory / case["file"]).read_bytes()),
            float(case["objective"]) if case["objective"] else None,
        )
        for case in cases
    ]


def program_path(name, package):
    if not (path := shutil.which(name)):
        raise Unavailable(f"{name} is not installed; Debian has it in {package}")
    return path


def is_right(objective, optimum):
    return objective is not None and abs(objective - optimum) <= 1e-6 * max(1, abs(optimum))


def shifted_mean(seconds, shift=0.01):
    return statistics.geometric_mean([each + shift for each in seconds]) - shift


def solved_job(api, body, **parameters):
    job = api.send_problem(body, wait=60, **parameters).json()
    while job["state"] in ("queued", "running"):
        job = api.job(job["id"], wait=60)
    return job


@contextmanager
def as_file(content, name="model.mps"):
    with tempfile.TemporaryDirectory() as directory:
        Path(directory, name).write_bytes(content)
        yield str(Path(directory, name))
