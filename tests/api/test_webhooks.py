"""Webhooks go to a receiver on loopback. The guard is tested without any connection."""

import ssl
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest
import trustme
from standardwebhooks import Webhook, WebhookVerificationError

from service.allow_list import AllowList
from tests.support.live import Api, metric, until
from tests.support.models import BREWERY
from tests.test_docs import blocks


class Receiver(ThreadingHTTPServer):
    def __init__(self):
        super().__init__(("127.0.0.1", 0), Handler)
        self.host, self.statuses, self.calls = f"127.0.0.1:{self.server_port}", [], []


class Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        self.server.calls.append((self.path, dict(self.headers), self.rfile.read(int(self.headers["Content-Length"]))))
        self.send_response(self.server.statuses.pop(0) if self.server.statuses else 204)
        self.send_header("Location", "/elsewhere")
        self.send_header("Set-Cookie", "session=ann; Path=/")
        self.end_headers()

    def log_message(self, *_):
        pass


@pytest.fixture
def receiver():
    with Receiver() as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield server
        server.shutdown()


def test_a_webhook_is_signed_retried_and_never_redirected(serve, receiver):
    served = serve("--api-processes", "2", FARKAS_WEBHOOK_HOSTS=receiver.host, FARKAS_API_KEYS="ann:a,bob:b")
    ann, bob, url = Api(served.url, "a"), Api(served.url, "b"), f"http://{receiver.host}/hook?token=hush"
    receiver.statuses += [307, 500]
    job_id = ann.submit(BREWERY, webhook=url)
    until(lambda: ann.job(job_id)["webhook"] == {"state": "delivered", "attempts": 3})
    assert [path for path, *_ in receiver.calls] == ["/hook?token=hush"] * 3
    _, headers, body = receiver.calls[-1]
    event = Webhook(ann.get("/v1/webhook-secret").json()["secret"]).verify(body, headers)
    assert (event["type"], event["data"]["id"], event["data"]["result"]["objective"]) == ("job.ended", job_id, 800)
    with pytest.raises(WebhookVerificationError):
        Webhook(bob.get("/v1/webhook-secret").json()["secret"]).verify(body, headers)
    exec(blocks("python", "integrating.md")[-1], guide := {})
    secrets = [each.get("/v1/webhook-secret").json()["secret"] for each in (ann, bob)]
    assert [guide["is_from_farkas"](headers, body, secret) for secret in secrets] == [True, False]
    assert metric(ann.get("/metrics").text, "farkas_webhook_attempts_total", outcome="retried") == 2
    assert not [headers for _, headers, _ in receiver.calls if "cookie" in map(str.lower, headers)]
    assert "hush" not in served.log.read_text()

    batch = ann.post("/v1/batches?wait=30", json={"problems": [BREWERY] * 20, "options": {"webhook": url}}).json()
    until(lambda: ann.job(batch["id"])["webhook"]["state"] == "delivered")
    assert (len(receiver.calls), batch["results"][19]["objective"]) == (4, 800)


def test_a_webhook_that_is_owed_outlives_the_api(serve, receiver):
    served = serve("--workers", "0", FARKAS_WEBHOOK_HOSTS="127.0.0.1")
    receiver.statuses += [503] * 2
    job_id = served.api.submit(BREWERY, webhook=f"http://{receiver.host}/")
    served.api.post(f"/v1/jobs/{job_id}/cancel")
    until(lambda: metric(served.api.get("/metrics").text, "farkas_webhook_attempts_total") == 2)
    for process in served.parts("api"):
        process.kill()
    until(lambda: served.api.get(f"/v1/jobs/{job_id}").json()["webhook"]["state"] == "delivered")
    assert b'"state":"cancelled"' in receiver.calls[-1][2]


@pytest.mark.parametrize("is_trusted", [True, False])
def test_a_receiver_may_have_a_private_authority(serve, tmp_path, is_trusted):
    authority, context = trustme.CA(), ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
    authority.issue_cert("127.0.0.1").configure_cert(context)
    (authority if is_trusted else trustme.CA()).cert_pem.write_to_path(tmp_path / "ca.pem")
    with Receiver() as receiver:
        receiver.socket = context.wrap_socket(receiver.socket, server_side=True)
        threading.Thread(target=receiver.serve_forever, daemon=True).start()
        api = serve("--workers", "0", "--webhook-hosts", receiver.host, "--webhook-ca-file", "ca.pem").api
        api.post(f"/v1/jobs/{api.submit(BREWERY, webhook=f'https://{receiver.host}/')}/cancel")
        until(lambda: metric(api.get("/metrics").text, "farkas_webhook_attempts_total"))
        receiver.shutdown()
    assert bool(receiver.calls) == is_trusted


def test_by_default_no_webhook_is_accepted(api, receiver):
    reply = api.send_problem(BREWERY, webhook=f"http://{receiver.host}/")
    assert (reply.status_code, "FARKAS_WEBHOOK_HOSTS" in reply.text, receiver.calls) == (422, True, [])


@pytest.mark.parametrize(
    ("url", "allowed"),
    [
        ("https://hooks.example/a?b=c", True),
        ("HTTP://HOOKS.EXAMPLE:81", True),
        ("https://strict.example/", True),
        ("http://[::1]:9/", True),
        ("http://strict.example/", False),
        ("https://other.example/", False),
        ("https://hooks.example.other.example/", False),
        ("https://sub.hooks.example/", False),
        ("https://hooks.example@other.example/", False),
        ("https://hooks.example:x@other.example/", False),
        ("https://hooks.example\\@other.example/", False),
        ("https://other.example#@hooks.example/", False),
        ("https://hooks.example/\r\nHost: other.example", False),
        ("https://hooks.example/\n", False),
        ("https://hoo\N{KELVIN SIGN}s.example/", False),
        ("https://hooks.example:99999/", False),
        ("ftp://hooks.example/", False),
        ("", False),
    ],
)
def test_the_guard(url, allowed):
    assert (AllowList.parse("hooks.example, strict.example:443,[::1]").refusal(url) is None) == allowed
