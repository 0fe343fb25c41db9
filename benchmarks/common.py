"""What the benchmarks share."""

import os
import platform
import re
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
        yield served


def quiet_highs(**options):
    highs = highspy.Highs()
    for name, value in ({"output_flag": False, "threads": 1} | options).items():
        highs.setOptionValue(name, value)
    return highs
