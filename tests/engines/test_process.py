"""An engine is a guest in a process that lives long: it leaves the signals, the other threads and the memory alone."""

import gc
import signal
import threading

import psutil
import pytest

from tests.engines.running import Watch, knapsacks, packing_lp, program_of, run
from tests.support.models import market_split

LONG = pytest.mark.parametrize("problem", [market_split(), packing_lp(3000)], ids=["search", "lp"])


@LONG
def test_ctrl_c_reaches_the_programs_own_handler(engine, problem):
    heard = []

    def interrupting(watch):
        if watch.polls == 2:
            signal.raise_signal(signal.SIGINT)
        return bool(heard)

    before = signal.signal(signal.SIGINT, lambda *_: heard.append(True))
    try:
        claim = run(engine, program_of(problem), Watch(until=interrupting))
    finally:
        signal.signal(signal.SIGINT, before)
    assert (heard, claim.stopped_by) == ([True], "cancelled")


@LONG
def test_another_thread_can_cancel_it(engine, problem):
    begun, cancelled = threading.Event(), threading.Event()
    threading.Thread(target=lambda: begun.wait() and cancelled.set(), daemon=True).start()
    watch = Watch(until=lambda watch: begun.set() or cancelled.is_set())
    assert run(engine, program_of(problem), watch).stopped_by == "cancelled"


@pytest.mark.parametrize("problem", [knapsacks(items=6), packing_lp(60)], ids=["search", "lp"])
def test_closing_frees_its_memory_without_the_collector(engine, problem):
    program = program_of(problem)

    def memory_after(runs):
        for _ in range(runs):
            run(engine, program)
        return psutil.Process().memory_info().rss

    gc.disable()
    try:
        before = memory_after(10)
        assert memory_after(100) - before < 8_000_000
    finally:
        gc.enable()
