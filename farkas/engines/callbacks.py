"""Carries an exception out of a callback. An engine would swallow it, and a fault of ours would pass for `numerics`."""

from collections.abc import Callable
from typing import Any


class Callbacks:
    def __init__(self) -> None:
        self.error: BaseException | None = None  # once there is one, the engine is to stop

    def guard(self, callback: Callable[[Any], None]) -> Callable[[Any], None]:
        def guarded(event: Any) -> None:
            try:
                callback(event)
            except BaseException as error:
                self.error = self.error or error

        return guarded

    def raise_if_failed(self) -> None:
        if self.error:
            raise self.error
