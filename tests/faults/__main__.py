"""The long fault test: `make faults`, or with ARGS='sentinel --jobs 200 --seed 3'."""

import argparse
import tempfile
from pathlib import Path

from tests.faults.deployments import DEPLOYMENTS
from tests.faults.trial import Trial

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("names", nargs="*", metavar="DEPLOYMENT", help=f"{', '.join(DEPLOYMENTS)}; by default all")
parser.add_argument("--jobs", type=int, default=1000)
parser.add_argument("--harms", type=int, default=18)
parser.add_argument("--seed", type=int, default=0)
arguments = parser.parse_args()
for name in arguments.names or DEPLOYMENTS:
    with tempfile.TemporaryDirectory() as directory, DEPLOYMENTS[name](Path(directory)) as deployment:
        figures = Trial(deployment, arguments.jobs, arguments.harms, arguments.seed).run()
    print(f"{name}: none lost, none with two results, all right;", figures, flush=True)
    assert figures["longest stall, s"] < 30
