"""`farkas verify` in this process, which saves the start of an interpreter for each certificate."""

import json
from pathlib import Path
from tempfile import TemporaryDirectory

from click.testing import CliRunner

from service.cli.verify import verify
from tests.support.models import body_of

SAMPLES = Path(__file__).parent.parent / "data" / "false_certificates"


def sample(name):
    return json.loads((SAMPLES / name).read_text())


def run_verify(certificate, *flags, problem=None):
    """The exit code, and all that it printed. What would be a traceback is raised."""
    body = json.dumps(certificate).encode() if isinstance(certificate, dict) else certificate
    with TemporaryDirectory() as folder:
        if problem is not None:
            (file := Path(folder, "model")).write_bytes(body_of(problem))
            flags = (str(file), *flags)
        run = CliRunner().invoke(verify, ["-", *flags], input=body, catch_exceptions=False)
    return run.exit_code, run.output
