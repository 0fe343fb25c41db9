"""Tells a caller that its job has ended, by a POST that is signed as the Standard Webhooks specification says."""

import base64
import hmac
import logging
import ssl
import threading
import time
from collections import Counter
from contextlib import suppress
from http.cookiejar import CookieJar, DefaultCookiePolicy

import httpx
import orjson

from service.api.context import Service
from service.api.replies import encode, job_content
from service.store import deliveries
from service.store.errors import StoreError
from service.store.record import Record

log = logging.getLogger(__name__)

_MOST_ATTEMPTS = 16  # 1, 2, 4, … seconds apart, and at most an hour: about four hours in all
_LONGEST_DELAY = 3600
_TIMEOUT_SECONDS, _LEASE_SECONDS, _POLL_SECONDS = 5, 25, 0.25
_AT_ONCE = 16


def signature(secret: bytes, message_id: str, timestamp: str, body: bytes) -> str:
    digest = hmac.digest(secret, f"{message_id}.{timestamp}.".encode() + body, "sha256")
    return f"v1,{base64.b64encode(digest).decode()}"


class Courier:
    def __init__(self, service: Service) -> None:
        self._connection, self._allowed = service.connection, service.webhook_hosts
        self._share = _AT_ONCE // 4 if service.budget.waits.is_contested else _AT_ONCE
        trusted: ssl.SSLContext = httpx.create_ssl_context(trust_env=False)
        if service.settings.webhook_ca_file:
            trusted.load_verify_locations(service.settings.webhook_ca_file)
        # A cookie that was set in reply to one tenant would go out with another's.
        no_cookies = CookieJar(DefaultCookiePolicy(allowed_domains=()))
        self._client = httpx.Client(
            timeout=_TIMEOUT_SECONDS, follow_redirects=False, trust_env=False, verify=trusted, cookies=no_cookies
        )

    def run(self) -> None:
        sending: dict[threading.Thread, str] = {}  # with its tenant
        while True:
            sending, due = {thread: tenant for thread, tenant in sending.items() if thread.is_alive()}, []
            with suppress(StoreError):
                if free := _AT_ONCE - len(sending):
                    in_flight = dict(Counter(sending.values()))
                    due = deliveries.claim_due(self._connection, free, self._share, in_flight, _LEASE_SECONDS)
            for record in due:
                sending[thread := threading.Thread(target=self._deliver, args=(record,), daemon=True)] = record.tenant
                thread.start()
            time.sleep(_POLL_SECONDS / (25 if due else 5 if sending else 1))

    def _deliver(self, record: Record) -> None:
        url = orjson.loads(record.options)["webhook"]
        attempts = record.webhook_attempts
        with suppress(StoreError):
            # The list may have changed since the job was accepted.
            failure = (refusal := self._allowed.refusal(url)) or self._send(url, record)
            if failure is None:
                deliveries.settle(self._connection, record, "delivered")
                return
            log.warning("a webhook was not delivered: %s", failure, extra={"job": record.id, "attempt": attempts})
            if refusal or attempts >= _MOST_ATTEMPTS:
                deliveries.settle(self._connection, record, "failed")
            else:
                deliveries.settle(self._connection, record, "pending", min(2 ** (attempts - 1), _LONGEST_DELAY))

    def _send(self, url: str, record: Record) -> str | None:
        """Gives why it failed, without the URL, which may hold a token."""
        job = {name: value for name, value in job_content(record, record.summary).items() if name != "webhook"}
        body = encode({"type": "job.ended", "timestamp": record.ended_at, "data": job})
        now = str(int(time.time()))
        signed = signature(deliveries.signing_secret(self._connection, record.tenant), record.id, now, body)
        headers = {"webhook-id": record.id, "webhook-timestamp": now, "webhook-signature": signed}
        headers["Content-Type"] = "application/json"
        try:
            with self._client.stream("POST", url, content=body, headers=headers) as reply:
                return None if reply.is_success else f"the receiver answered {reply.status_code}"
        except (httpx.HTTPError, httpx.InvalidURL, UnicodeError) as error:
            return type(error).__name__
