"""A seeded slice of `make fuzz`."""

import importlib.util
import subprocess
import sys

import pytest

from tests.fuzzing.targets import TARGETS
from tests.support.live import ROOT, environment


@pytest.mark.skipif(not importlib.util.find_spec("atheris"), reason="atheris is not installed")
def test_no_parser_fails_on_mutated_input(tmp_path):
    command = [sys.executable, "-m", "tests.fuzzing", "--runs", "1000"]
    run = subprocess.run(
        command, cwd=tmp_path, env=environment(PYTHONPATH=str(ROOT)), capture_output=True, errors="replace"
    )
    assert run.stdout.count("runs passed") == len(TARGETS), run.stdout + run.stderr[-4000:]
