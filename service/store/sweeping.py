"""Deletes the blobs whose jobs have gone, and those that never became a job's."""

from service.store import keys
from service.store.attachments import owner_of
from service.store.connection import Connection

ORPHAN_SECONDS = 3600  # a writer that takes a sixth of this to hand a blob over writes it again
_AT_ONCE = 100


def delete_garbage(connection: Connection) -> None:
    while connection.blobs and (
        due := connection.redis.zrangebyscore(keys.GARBAGE, "-inf", connection.now(), 0, _AT_ONCE)
    ):
        for name in due:
            connection.blobs.delete(name.decode())
        connection.redis.zrem(keys.GARBAGE, *due)


def delete_orphans(connection: Connection) -> None:
    """What a writer left that was killed, or whose job the store has lost."""
    if connection.blobs is None:
        return
    identity = connection.identity
    connection.blobs.drop_unfinished(ORPHAN_SECONDS, identity)
    for name in connection.blobs.older_than(ORPHAN_SECONDS, identity):
        reading = connection.redis.pipeline(transaction=False).get(keys.IDENTITY).hvals(keys.job(owner_of(name)))
        present, values = reading.execute()
        # A store that has come back empty knows nothing of these blobs, and its files may yet be put back.
        if present != identity.encode():
            del connection.identity
            return
        if name.encode() not in values:
            connection.blobs.delete(name)
