"""What a container, and a proxy in front of it, do to the service."""

import psutil
import pytest

from service import machine
from service.settings import Settings
from tests.support.models import BREWERY

GROUPS = {
    "version 2": (
        "0::/pod/own",
        {"pod/cpu.max": "50000 100000", "pod/own/cpu.max": "max 100000", "pod/own/memory.max": "4096"},
    ),
    "version 2, in a namespace": ("0::/", {"cpu.max": "140000 100000", "memory.max": "4096"}),
    "version 1": (
        "4:memory:/docker/own\n2:cpu,cpuacct:/docker/own",
        {"cpu/cpu.cfs_quota_us": "100000", "cpu/cpu.cfs_period_us": "100000", "memory/memory.limit_in_bytes": "4096"},
    ),
    "no limit": ("0::/\n1:cpu:/", {"memory.max": "max", "cpu/cpu.cfs_quota_us": "-1", "cpu/cpu.cfs_period_us": "9"}),
}


@pytest.mark.parametrize("name", GROUPS)
def test_cores_and_memory_are_the_cgroups(tmp_path, name):
    whole = machine.cores(tmp_path), psutil.virtual_memory().total
    membership, limits = GROUPS[name]
    for path, text in {"proc/self/cgroup": membership, **{f"sys/fs/cgroup/{k}": v for k, v in limits.items()}}.items():
        (tmp_path / path).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / path).write_text(text + "\n")
    assert (machine.cores(tmp_path), machine.memory_bytes(tmp_path)) == (whole if name == "no limit" else (1, 4096))


def test_the_port_that_kubernetes_sets_for_a_service_is_not_ours(monkeypatch):
    monkeypatch.setenv("FARKAS_PORT", "tcp://10.0.0.7:80")
    assert (Settings().port, Settings(port=9).port) == (8000, 9)


def test_only_a_trusted_proxy_gives_a_prefix(serve, api):
    behind, prefix = serve("--workers", "0", "--trusted-proxies", "127.0.0.0/8").api, {"X-Forwarded-Prefix": "/a/b/"}
    for problem in (BREWERY, b'{"sense": "min", "c": [1]}'.ljust(10**6)):
        assert behind.send_problem(problem, prefix).headers["Location"].startswith("/a/b/v1/jobs/")
    assert behind.get("/openapi.yaml", headers=prefix).text.endswith("servers:\n- url: /a/b\n")
    assert api.send_problem(BREWERY, prefix).headers["Location"].startswith("/v1/")
    for odd in ("//elsewhere.example", "/a/../b", '/"><script>'):
        assert behind.send_problem(BREWERY, {"X-Forwarded-Prefix": odd}).headers["Location"].startswith("/v1/")
