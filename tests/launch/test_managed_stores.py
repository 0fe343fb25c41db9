"""A Redis with a least-privilege user, and with TLS under a private authority."""

import re
from contextlib import ExitStack

import pytest
import trustme

from tests.support.live import ROOT, farkas, free_port, until
from tests.support.models import BREWERY, market_split, tangent_planes
from tests.support.parts import REDIS, Server, Store, each_server, needs_redis

pytestmark = pytest.mark.long


@each_server
def test_the_manuals_user_may_do_all_that_the_service_does(serve, tmp_path, program):
    [rules] = re.findall(
        r"^ACL SETUSER.*?(?=\n```)", (ROOT / "docs/operations.md").read_text(), re.DOTALL | re.MULTILINE
    )
    with Store(tmp_path / "store", program=program) as store:
        store.client.execute_command(*rules.replace("PASSWORD", "sesame").split())
        url = store.url.replace("//", "//farkas:sesame@")
        flags = ("--workers", "2", "--max-tenant-bytes", "99999999", "--webhook-hosts", "127.0.0.1", "--redis-url", url)
        api = (served := serve(*flags)).api
        assert api.solve(
            tangent_planes(100_000, 3), row_output="full", webhook=f"http://127.0.0.1:{api.base_url.port}/"
        )
        assert api.post("/v1/batches?wait=60", json={"problems": [BREWERY] * 9}).json()["state"] == "done"
        job = f"/v1/jobs/{api.with_incumbent(api.submit(market_split(), time_limit=3600))['id']}"
        until(lambda: store.client.keys("*:board:*"))
        assert farkas("backup", tmp_path / "backup", "--redis-url", url).returncode == 0
        assert api.post(f"{job}/cancel?wait=60").json()["state"] == "cancelled"
        paths = (f"{job}/events", f"{job}/problem", "/v1/jobs", "/v1/usage", "/metrics", "/v1/webhook-secret")
        assert {api.get(path).status_code for path in paths} == {200}
        assert api.delete(job).status_code == 204
        assert farkas("restore", tmp_path / "backup", "--redis-url", url).stdout.startswith("Restored 1 ")
        served.stop()
        # The client library offers its name and version, and goes on without.
        assert [each["object"] for each in store.client.acl_log(100) if not each["object"].startswith("client")] == []


@needs_redis
@pytest.mark.parametrize("through", ["itself", "sentinel"])
def test_tls_under_a_private_authority_with_client_certificates(serve, tmp_path, through):
    authority, ca, own = trustme.CA(), tmp_path / "ca.pem", tmp_path / "own.pem"
    authority.cert_pem.write_to_path(ca)
    authority.issue_cert("127.0.0.1").private_key_and_cert_chain_pem.write_to_path(own)
    trustme.CA().cert_pem.write_to_path(tmp_path / "other.pem")

    def server(name, lines, *flags):
        port, tls = free_port(), f"tls-cert-file {own}\ntls-key-file {own}\ntls-ca-cert-file {ca}\ntls-replication yes"
        (tmp_path / f"{name}.conf").write_text(f"port 0\ntls-port {port}\nbind 127.0.0.1\n{tls}\n{lines}\n")
        return running.enter_context(Server(tmp_path / name, port, REDIS, tmp_path / f"{name}.conf", *flags)).port

    with ExitStack() as running:
        url = f"rediss://127.0.0.1:{(port := server('store', ''))}"
        if through == "sentinel":
            port = server("sentinel", f"sentinel monitor jobs 127.0.0.1 {port} 1", "--sentinel")
            url = f"rediss+sentinel://127.0.0.1:{port}/jobs"
        url += f"?ssl_certfile={own}&ssl_ca_certs="
        assert serve("--redis-url", url + str(ca)).api.solve(tangent_planes(100_000, 3))["status"] == "optimal"
        assert farkas("backup", tmp_path / "backup", "--redis-url", url + str(tmp_path / "other.pem")).returncode == 1
