"""Messages between two processes, each a tag and raw bytes."""

import select
import socket
import struct
from enum import IntEnum
from typing import Generic, TypeVar

Tag = TypeVar("Tag", bound=IntEnum)

_HEADER = struct.Struct("<BQ")
_JOINED_UP_TO = 1 << 16  # bytes; a larger payload is not copied to save one call


class Channel(Generic[Tag]):
    def __init__(self, link: socket.socket, tags: type[Tag]) -> None:
        self.link, self._tags, self._held = link, tags, b""
        self._poller = select.poll()
        self._poller.register(link, select.POLLIN)

    def send(self, tag: Tag, *parts: bytes | memoryview) -> None:
        size, held, self._held = sum(map(len, parts)), self._held, b""
        framed = (held + _HEADER.pack(tag, size), *parts)
        for part in [b"".join(framed)] if size <= _JOINED_UP_TO else framed:
            self.link.sendall(part)

    def send_with_next(self, tag: Tag, payload: bytes) -> None:
        """Each send wakes the other side, which on a small job costs more than the message."""
        self._held += _HEADER.pack(tag, len(payload)) + payload

    def poll(self, seconds: float) -> bool:
        return bool(self._poller.poll(max(0.0, seconds) * 1000))

    def receive(self) -> tuple[Tag, bytearray]:
        """Raises EOFError once the other side is gone."""
        tag, size = _HEADER.unpack(self.read(_HEADER.size))
        return self._tags(tag), self.read(size)

    def read(self, size: int) -> bytearray:
        content = bytearray(size)
        rest = memoryview(content)
        while rest:
            count = self.link.recv_into(rest)
            if count == 0:
                raise EOFError
            rest = rest[count:]
        return content
