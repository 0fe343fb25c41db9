"""Requests generated from openapi.yaml get no 5xx, and no reply outside the schema."""

import os
import subprocess
import sys
from pathlib import Path

from tests.support.live import ROOT, environment, until
from tests.support.models import BREWERY

CHECKS = "not_a_server_error,status_code_conformance,content_type_conformance,response_schema_conformance"


def test_schemathesis_finds_nothing(serve, tmp_path):
    served = serve("--max-time-limit", "0.2")
    until(served.api.is_ready)
    real = served.api.finished(BREWERY, exact=True)["id"]
    # Once with ids that it makes up, and once with a job that exists.
    (tmp_path / "real.toml").write_text(f'[parameters]\n"path.id" = "{real}"\n')
    command = ["run", ROOT / "openapi.yaml", "--url", served.url, "--checks", CHECKS, "--seed", "1", "--no-color"]
    command += ["--phases", os.environ.get("FARKAS_TEST_PHASES", "examples,fuzzing"), "--suppress-health-check", "all"]
    command += ["--max-examples", os.environ.get("FARKAS_TEST_EXAMPLES", "15"), "--request-timeout", "70"]
    on_the_job = ["--config-file", "real.toml", *command, "--include-path-regex", "id", "--exclude-method", "DELETE"]
    for arguments in (command, on_the_job):
        program = Path(sys.executable).with_name("schemathesis")
        run = subprocess.run(
            [program, *arguments], cwd=tmp_path, env=environment(no_proxy="*"), capture_output=True, text=True
        )
        assert run.returncode == 0, run.stdout[-6000:] + run.stderr[-2000:]
