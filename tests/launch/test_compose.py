"""Runs the commands, variables and health checks of docker-compose.yml as plain processes, on a system Redis."""

import re
import shutil
import subprocess
from contextlib import ExitStack

import pytest
import yaml

from tests.support.live import ROOT, Api, environment, free_port, metric, until
from tests.support.models import BREWERY, tangent_planes

pytestmark = pytest.mark.long
SECRETS = {"REDIS_PASSWORD": "sesame", "FARKAS_API_KEYS": "team:door"}


@pytest.mark.skipif(not shutil.which("redis-server"), reason="redis-server is not installed")
def test_the_compose_file_makes_a_working_service(tmp_path):
    redis_port, api_port = str(free_port()), str(free_port())
    text = re.sub(r"\$\{(\w+):\?[^}]*\}", lambda match: SECRETS[match[1]], (ROOT / "docker-compose.yml").read_text())
    text = re.sub(r"\$\{\w+:-([^}]*)\}", r"\1", text).replace("/home/farkas", str(tmp_path))
    # Only the addresses change: here the containers share one machine's loopback.
    addresses = {"@redis:": "@127.0.0.1:", "0.0.0.0": "127.0.0.1", "6379": redis_port, "8000": api_port}
    services = yaml.safe_load(re.sub("|".join(addresses), lambda match: addresses[match[0]], text))["services"]
    services["redis"]["command"] += ["--port", redis_port, "--bind", "127.0.0.1"]

    def healthy(name):
        kind, *command = services[name]["healthcheck"]["test"]
        variables = environment(**services[name]["environment"])
        return subprocess.run(command, shell=kind == "CMD-SHELL", env=variables, capture_output=True).returncode == 0

    with ExitStack() as running, (tmp_path / "log").open("w") as log:
        for name in ("redis", "api", "worker", "worker"):
            if name == "api":
                assert not healthy("api")
                assert not healthy("worker")
            variables = environment(**services[name]["environment"])
            process = subprocess.Popen(services[name]["command"], env=variables, cwd=tmp_path, stdout=log, stderr=log)
            running.enter_context(process)
            running.callback(process.terminate)
            until(lambda name=name: healthy(name))
        api = Api(f"http://127.0.0.1:{api_port}", "door")
        until(lambda: api.get("/readyz").json().get("workers") == 2)
        assert api.solve(BREWERY)["objective"] == 800
        assert api.solve(tangent_planes(100_000, 3))["status"] == "optimal"
        assert metric(api.get("/metrics").text, "farkas_store_max_bytes") == 2**30
    assert len(list((tmp_path / "blobs").rglob("*.zst"))) == 1
    assert '"warning"' not in (tmp_path / "log").read_text()


def test_the_image_does_not_run_as_root():
    assert re.findall(r"^USER (\w+)", (ROOT / "Dockerfile").read_text(), re.MULTILINE) == ["farkas"]
