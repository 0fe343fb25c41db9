"""The webhooks that are owed. A job's end queues its webhook in the same transaction, so none is lost."""

import base64
import secrets

from service.store import keys
from service.store.connection import Connection
from service.store.record import Record


def claim_due(connection: Connection, most: int, share: int, in_flight: dict[str, int], lease: float) -> list[Record]:
    """No tenant gets more than its `share` in flight. Each is due again after the lease, unless it is settled."""
    reading = connection.redis.pipeline(transaction=False).time().zrange(keys.WEBHOOKS, 0, 0, withscores=True)
    (seconds, microseconds), first = reading.execute()
    if not first or first[0][1] > seconds * 1000 + microseconds / 1000:
        return []
    claimed = connection.transition(
        "claim_webhooks", {"most": most, "share": share, "in_flight": in_flight, "lease": lease * 1000}
    )
    return [Record.parse(job_id.decode(), fields) for job_id, fields in claimed]


def settle(connection: Connection, record: Record, outcome: str, retry_seconds: float | None = None) -> None:
    """`outcome` is delivered, failed or, with a time for the next try, pending."""
    retry = None if retry_seconds is None else retry_seconds * 1000
    connection.transition(
        "settle_webhook", {"id": record.id, "attempt": record.webhook_attempts, "outcome": outcome, "retry": retry}
    )


def signing_secret(connection: Connection, tenant: str) -> bytes:
    """Each tenant has its own, so that none can forge another's webhooks."""
    if (secret := connection.redis.hget(keys.WEBHOOK_SECRETS, tenant)) is None:
        connection.redis.hsetnx(keys.WEBHOOK_SECRETS, tenant, base64.b64encode(secrets.token_bytes(32)))
        secret = connection.redis.hget(keys.WEBHOOK_SECRETS, tenant)
    return base64.b64decode(secret)
