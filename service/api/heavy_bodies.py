"""Lets one API process read only a few large bodies at a time, as reading takes several times a body's size."""

import threading
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager

from werkzeug.exceptions import TooManyRequests

HEAVY_BYTES = 8 << 20  # as sent or as inflated
_MOST_IN_LINE, _PATIENCE_SECONDS = 16, 120


class HeavyBodies:
    def __init__(self, at_once: int) -> None:
        self._turns = threading.Semaphore(at_once)
        self._line = threading.Semaphore(at_once + _MOST_IN_LINE)

    @contextmanager
    def turn(self) -> Iterator[Callable[[int], None]]:
        """Gives a function to tell the body's size to, as that becomes known. It waits for a turn if need be."""
        with ExitStack() as held:
            heavy = False

            def weigh(size: int) -> None:
                nonlocal heavy
                if size > HEAVY_BYTES and not heavy:
                    heavy = True
                    for semaphore, patience in ((self._line, 0), (self._turns, _PATIENCE_SECONDS)):
                        if not semaphore.acquire(timeout=patience):
                            raise TooManyRequests("too many large bodies are being read; try again", retry_after=5)
                        held.callback(semaphore.release)

            yield weigh
