from functools import partial

import pytest

from farkas.engines import engine_named
from farkas.engines.apart.proxy import Apart

GENERAL = {"highs": None, "scip": None, "highs apart": partial(Apart, "highs")}
ALL = GENERAL | {"cp_sat apart": partial(Apart, "cp_sat")}


@pytest.fixture(autouse=True)
def patience(monkeypatch):
    """An engine's last word is awaited, however slow the machine."""
    monkeypatch.setattr("farkas.engines.apart.proxy._LAST_WORD_SECONDS", 60)


def silent(name, capfd):
    """Whatever a test has it do, it must print nothing."""
    yield ALL[name] or engine_named(name)
    assert capfd.readouterr() == ("", "")


@pytest.fixture(params=ALL)
def any_engine(request, capfd):
    yield from silent(request.param, capfd)


@pytest.fixture(params=GENERAL)
def engine(request, capfd):
    """Each that takes LPs and continuous variables, and counts nodes."""
    yield from silent(request.param, capfd)
