"""Tells a caller that its job has ended, by a POST that is signed as the Standard Webhooks specification says."""

import base64
import hmac
import logging
import threading
import time
from contextlib import suppress

import httpx
import orjson

from service.allow_list import AllowList
from service.api.replies import encode, job_content
from service.store import deliveries
from service.store.connection import Connection, StoreError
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
    def __init__(self, connection: Connection, allowed: AllowList) -> None:
        self._connection, self._allowed = connection, allowed
        self._client = httpx.Client(timeout=_TIMEOUT_SECONDS, follow_redirects=False, trust_env=False)

    def run(self) -> None:
        sending: list[threading.Thread] = []
        while True:
            sending, due = [thread for thread in sending if thread.is_alive()], []
            with suppress(StoreError):
                if len(sending) < _AT_ONCE:
                    due = deliveries.claim_due(self._connection, _AT_ONCE - len(sending), _LEASE_SECONDS)
            for record in due:
                sending.append(threading.Thread(target=self._deliver, args=(record,), daemon=True))
                sending[-1].start()
            time.sleep(_POLL_SECONDS / (25 if sending else 1))

    def _deliver(self, record: Record) -> None:
        url = orjson.loads(record.options)["webhook"]
        attempts = record.webhook_attempts
        with suppress(StoreError):
            # The list may have changed since the job was accepted.
            failure = (refusal := self._allowed.refusal(url)) or self._send(url, record)
            if failure is None:
                deliveries.settle(self._connection, record.id, "delivered")
                return
            log.warning("a webhook was not delivered: %s", failure, extra={"job": record.id, "attempt": attempts})
            if refusal or attempts >= _MOST_ATTEMPTS:
                deliveries.settle(self._connection, record.id, "failed")
            else:
                deliveries.settle(self._connection, record.id, "pending", min(2 ** (attempts - 1), _LONGEST_DELAY))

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
