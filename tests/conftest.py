import os

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import pytest

from farkas.solving.warmup import warm_up
from tests.support.live import Served


@pytest.fixture(scope="session", autouse=True)
def kernels():
    """Compiled once, so that no test's patience goes to the compiler."""
    warm_up(lambda name: None)


@pytest.fixture(scope="session")
def shared_service(tmp_path_factory):
    with Served(tmp_path_factory.mktemp("service"), "--workers", "2") as served:
        yield served


@pytest.fixture
def api(shared_service):
    return shared_service.api


@pytest.fixture
def serve(tmp_path):
    """Starts a service of the test's own."""
    started = []

    def start(*flags, **environment):
        started.append(Served(tmp_path, "--workers", "1", "--api-processes", "1", *flags, **environment))
        return started[-1].__enter__()

    yield start
    for served in started:
        served.stop()
