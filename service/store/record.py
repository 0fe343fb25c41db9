"""What the store knows of a job. This record, not RQ's, is the truth."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Literal, Self, TypeAlias, cast

State: TypeAlias = Literal["queued", "running", "done", "cancelled", "failed"]

FORMAT_VERSION = 1


@dataclass(frozen=True)
class Record:
    id: str
    tenant: str
    state: State
    problem_type: str
    algorithm: str
    options: str  # JSON
    problem_bytes: int
    attempts: int
    error: str | None
    summary: bytes | None  # of the result, as JSON
    trace_cut: bool
    part_sizes: list[int]  # of a batch, in problems
    first: int | None  # of a batch's part: where its problems begin
    webhook: str | None  # pending, delivered or failed
    webhook_attempts: int
    created_at: datetime | None
    started_at: datetime | None
    ended_at: datetime | None
    expires_at: datetime | None

    @classmethod
    def parse(cls, job_id: str, stored: Mapping[bytes, bytes] | Sequence[bytes]) -> Self:
        """From the hash, or from the flat list that a script makes of it."""
        pairs = stored.items() if isinstance(stored, Mapping) else zip(stored[::2], stored[1::2], strict=True)
        fields = {name.decode(): value.decode() for name, value in pairs}
        if int(fields["format"]) > FORMAT_VERSION:
            raise ValueError(f"job {job_id} is stored in format {fields['format']}, by a later release of Farkas")

        def time(name: str) -> datetime | None:
            return datetime.fromtimestamp(int(fields[name]) / 1000, UTC) if name in fields else None

        return cls(
            id=job_id,
            tenant=fields["tenant"],
            state=cast(State, fields["state"]),
            problem_type=fields["type"],
            algorithm=fields["algorithm"],
            options=fields["options"],
            problem_bytes=int(fields["problem_bytes"]),
            attempts=int(fields["attempts"]),
            error=fields.get("error"),
            summary=fields["summary"].encode() if "summary" in fields else None,
            trace_cut="trace_cut" in fields,
            part_sizes=[int(size) for size in fields.get("part_sizes", "").split()],
            first=int(fields["first"]) if "first" in fields else None,
            webhook=fields.get("webhook"),
            webhook_attempts=int(fields.get("webhook_attempts", 0)),
            created_at=time("created"),
            started_at=time("started"),
            ended_at=time("ended"),
            expires_at=time("expires"),
        )

    @property
    def ended(self) -> bool:
        return self.state not in ("queued", "running")
