"""A job's problem, result, proof and checkpoint: where each goes, and how it comes back, a piece at a time."""

import secrets
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import Any, TypeAlias

from farkas.spooling import Spooled
from service.store import keys
from service.store.connection import Connection, Placed
from service.store.errors import BlobStoreError, IncompleteError
from service.store.keys import Attachment
from service.store.record import Record

Pieces: TypeAlias = Sequence[bytes | memoryview] | Spooled

CHUNK_BYTES = 1 << 20  # a larger value would hold the store up while it is copied
_CHUNKS_PER_TRIP = 16
_STAGING_SECONDS = 900


def is_large(size: int) -> bool:
    return size > CHUNK_BYTES


def size_of(pieces: Pieces) -> int:
    return pieces.size if isinstance(pieces, Spooled) else sum(map(len, pieces))


def place(
    connection: Connection,
    job_id: str,
    name: Attachment,
    pieces: Iterable[bytes | memoryview],
    size: int,
    may_be_blob: bool,
    part: int | None = None,
) -> Placed:
    """A large one is written now, and belongs to its job once a transition has taken it."""
    description: dict[str, Any] = {"name": name, "size": size} | ({"part": part} if part else {})
    if not is_large(size):
        return Placed(description, b"".join(pieces))
    if not (may_be_blob and connection.blobs):
        return Placed(description | stage(connection, _rechunked(pieces), _CHUNKS_PER_TRIP))
    blob = f"{connection.identity}/{keys.member(job_id, part)}-{name}-{secrets.token_hex(4)}.zst"
    connection.blobs.put(blob, pieces)
    return Placed(description | {"blob": blob})


def owner_of(blob: str) -> str:
    """The id of the job or the part that it was written for."""
    return blob.rpartition("/")[2].partition("-")[0]


def stage(connection: Connection, entries: Iterator[bytes | memoryview], per_trip: int) -> dict[str, Any]:
    key, count = keys.staging(secrets.token_hex(12)), 0
    while batch := list(islice(entries, per_trip)):
        trip = connection.redis.pipeline()
        trip = trip.ltrim(key, 0, count - 1) if count else trip.unlink(key)  # in case this trip is a repeat
        trip.rpush(key, *batch).expire(key, _STAGING_SECONDS).execute()
        count += len(batch)
    return {"staged": key, "chunks": count}


def fetch(connection: Connection, record: Record, name: Attachment) -> Iterator[bytes]:
    """One that no longer changes, or nothing if the job has none. Raises IncompleteError if some of it is missing."""
    size = 0
    for piece in _pieces(connection, record, name):
        size += len(piece)
        yield piece
    if size != record.sizes.get(name, size):
        raise IncompleteError(f"its {name} was missing from the store")


def fetch_changing(connection: Connection, job_id: str, name: Attachment) -> list[bytes]:
    """Of a running job, whole, as it is now."""
    return list(connection.redis.lrange(keys.attachment(job_id, name), 0, -1))


def _pieces(connection: Connection, record: Record, name: Attachment) -> Iterator[bytes]:
    if name in record.blobs:
        if connection.blobs is None:
            raise BlobStoreError("the job has blobs, and FARKAS_BLOB_URL is not set here")
        yield from connection.blobs.get(record.blobs[name])
        return
    start = 0
    while batch := connection.redis.lrange(keys.attachment(record.id, name), start, start + 1):
        yield from batch
        start += len(batch)


def _rechunked(pieces: Iterable[bytes | memoryview]) -> Iterator[bytes | memoryview]:
    """Small pieces are joined, and large ones cut without a copy."""
    pending = bytearray()
    for piece in pieces:
        if len(pending) + len(piece) <= CHUNK_BYTES:
            pending += piece
            continue
        if pending:
            yield bytes(pending)
            pending.clear()
        view = memoryview(piece)
        yield from (view[start : start + CHUNK_BYTES] for start in range(0, len(view), CHUNK_BYTES))
    yield bytes(pending)
