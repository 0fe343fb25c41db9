"""How the store fails. Each of these may pass, so the caller can try again."""

import redis

StoreError = redis.RedisError


class IncompleteError(redis.RedisError):
    """Part of a value is missing: the store lost it in a restart or a failover, or its job has just gone."""


class NotReplicatedError(redis.RedisError):
    """Too few replicas confirmed a write in time."""


class StoreFullError(redis.RedisError):
    pass


class BlobStoreError(redis.RedisError):
    """The blob store cannot be reached, or refuses."""
