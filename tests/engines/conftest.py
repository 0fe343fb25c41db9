import pytest

from farkas.engines import ENGINES, engine_named


@pytest.fixture(params=ENGINES)
def engine(request, capfd):
    """Each engine in turn. Whatever a test has it do, it must print nothing."""
    yield engine_named(request.param)
    assert capfd.readouterr() == ("", "")
