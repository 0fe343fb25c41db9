"""Jobs stored in each released format still open. A fixture is a store's keys, with the replies that they gave."""

import base64
import json
from pathlib import Path

import pytest

from tests.support.live import contains

FIXTURES = sorted((Path(__file__).parent.parent / "data").glob("store_format_*.json"))


def restore(store, keys):
    for key, (kind, content) in keys.items():
        if kind == "hash":
            store.hset(key, mapping=content)
        elif kind == "list":
            store.rpush(key, *map(base64.b64decode, content))
        elif kind == "zset":
            store.zadd(key, content)
        else:
            store.set(key, content)


@pytest.mark.parametrize("fixture", FIXTURES, ids=lambda path: path.stem)
def test_ended_jobs_read_the_same_and_a_queued_one_runs(serve, fixture):
    stored, served = json.loads(fixture.read_text()), serve()
    with served.store.pipeline() as transaction:
        restore(transaction, stored["keys"])
        transaction.execute()
    for path, reply in stored["replies"].items():
        assert contains(served.api.get(path).json(), reply), path
    assert served.api.job(stored["queued"], wait=30)["result"]["exact"]["objective"] == stored["exact_objective"]
