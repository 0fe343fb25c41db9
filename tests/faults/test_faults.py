"""The short form of `make faults`."""

import pytest

from tests.faults.deployments import DEPLOYMENTS
from tests.faults.trial import Trial


@pytest.mark.long
@pytest.mark.parametrize(
    ("name", "harms"), [("one_machine", 8), ("many_machines", 5), ("sentinel", 1), ("bad_network", 2)]
)
def test_no_accepted_job_is_lost(tmp_path, name, harms):
    with DEPLOYMENTS[name](tmp_path) as deployment:
        assert Trial(deployment, jobs=60, harms=harms, seed=0).run()["jobs"] == 60
