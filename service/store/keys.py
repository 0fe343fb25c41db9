"""Key names. transitions.lua spells the same ones."""

from typing import Literal, TypeAlias

Attachment: TypeAlias = Literal["problem", "result", "trace", "proof"]

PREFIX = "farkas:"
QUEUE = "farkas"
CHANGES = f"{PREFIX}changes"
WORKERS = f"{PREFIX}workers"
LEASES = f"{PREFIX}leases"
TURNS = f"{PREFIX}turns"
METRICS = f"{PREFIX}metrics"
WEBHOOKS = f"{PREFIX}webhooks"
WEBHOOK_SECRETS = f"{PREFIX}webhook_secrets"


def job(job_id: str) -> str:
    return f"{PREFIX}job:{job_id}"


def suffix(name: Attachment, part: int | None = None) -> str:
    """A batch's parts count from 1. A part keeps its answers where a job keeps its trace."""
    return f":{name}" if part is None else f".{part}:{name}"


def attachment(job_id: str, name: Attachment, part: int | None = None) -> str:
    return job(job_id) + suffix(name, part)


def ready(tenant: str) -> str:
    return f"{PREFIX}ready:{tenant}"


def index(tenant: str, state: str | None) -> str:
    return f"{PREFIX}index:{tenant}:{state or 'all'}"


def idempotency(tenant: str, digest: str) -> str:
    return f"{PREFIX}idempotency:{tenant}:{digest}"


def staging(token: str) -> str:
    return f"{PREFIX}staging:{token}"
