"""A fair share of something scarce."""

import random
import threading

import pytest
from werkzeug.exceptions import TooManyRequests

from service.api.memory.shares import Share
from tests.support.live import until


def all_it_can_get(share, tenant):
    holds = []
    with pytest.raises(TooManyRequests):
        while True:
            holds.append(share.hold(tenant, 1))
    return holds


def test_a_lone_tenant_has_all_and_one_of_several_leaves_room():
    assert len(all_it_can_get(Share(64, False, ""), "ann")) == 64
    share = Share(64, True, "")
    assert [len(all_it_can_get(share, tenant)) for tenant in ("ann", "bob", "cy", "di")] == [48, 12, 3, 1]


def test_it_never_gives_more_than_it_has():
    share, dice, holds = Share(100, True, ""), random.Random(0), []
    for _ in range(3000):
        try:
            holds.append(share.hold(dice.choice("abc"), dice.randint(1, 30)))
            dice.choice(holds).grow_to(dice.randint(1, 40))
        except TooManyRequests:
            holds.pop(dice.randrange(len(holds))).release()
        assert sum(hold.amount for hold in holds) <= 100
    for hold in holds:
        hold.release()
    assert share.hold("d", 100).amount == 100


def test_tenants_in_line_take_turns():
    share, served = Share(1, True, "", patience=600, is_in_order=True), []

    def wait(tenant):
        with share.hold(tenant, 1):
            served.append(tenant)

    threads = [threading.Thread(target=wait, args=(tenant,)) for tenant in "aaabb"]
    with share.hold("a", 1):
        for count, thread in enumerate(threads, start=1):
            thread.start()
            until(lambda count=count: len(share._line) == count)
    for thread in threads:
        thread.join()
    assert "".join(served) == "babaa"
