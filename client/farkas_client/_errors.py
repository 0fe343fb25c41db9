"""What the client raises. Each error carries the service's own explanation."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any


class FarkasError(Exception):
    pass


class RequestError(FarkasError):
    """The service refused the request. Each of `errors` has a `detail`, and a `pointer`, `line` or `parameter`."""

    def __init__(self, status: int, detail: str, errors: Sequence[dict[str, Any]] = ()) -> None:
        super().__init__(status, detail, errors)
        self.status, self.detail, self.errors = status, detail, list(errors)

    def __str__(self) -> str:
        return self.detail


class UnavailableError(FarkasError):
    """The service was unreachable or busy for longer than the client's patience."""
