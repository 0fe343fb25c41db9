import os
import subprocess

import pulp
import pytest

from farkas_client.pulp import FarkasSolver
from tests.clients import pulp_checks
from tests.clients.models import OPTIMAL
from tests.support.live import ROOT, environment

PULP_4_PYTHON = os.environ.get("FARKAS_PULP_4_PYTHON")


def test_pulp_agrees_with_its_own_solver(shared_service):
    pulp_checks.check(shared_service.url)


def test_a_refusal_is_pulps_own_error(shared_service):
    with pytest.raises(pulp.PulpSolverError, match="there is no algorithm"):
        pulp_checks.solved(OPTIMAL["max"], FarkasSolver(shared_service.url, algorithm="guess"))


@pytest.mark.skipif(
    not PULP_4_PYTHON, reason="FARKAS_PULP_4_PYTHON does not name a Python with PuLP 4, highspy and httpx"
)
def test_pulp_4_agrees_with_its_own_solver(shared_service):
    command = [PULP_4_PYTHON, "-m", "tests.clients.pulp_checks", shared_service.url]
    run = subprocess.run(command, cwd=ROOT, env=environment(PYTHONPATH="client"), capture_output=True, text=True)
    assert run.returncode == 0, run.stderr
