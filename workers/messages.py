"""What a worker and its solver process say to each other: a tag and raw bytes, never a pickle."""

import select
import socket
import struct
from enum import IntEnum

_HEADER = struct.Struct("<BQ")
_JOINED_UP_TO = 1 << 16  # bytes; a larger payload is not copied to save one call


class Tag(IntEnum):
    JOB = 1  # JSON; the packed problem follows, with no header
    WARMING = 2  # an algorithm's name
    READY = 3
    STARTED = 4  # the clock of the time limit runs from here
    EVENTS = 5  # one per line
    TRACE_CUT = 6
    BEST = 7  # the summary and the result so far, on a line each
    SOLVED = 8  # and to here
    PROOF = 9  # one piece
    RESULT = 10  # as BEST
    ERROR = 11  # text
    ANSWERS = 12  # of a batch, one per line; none at its end


class Channel:
    def __init__(self, link: socket.socket) -> None:
        self.link = link
        self._poller = select.poll()
        self._poller.register(link, select.POLLIN)

    def send(self, tag: Tag, *parts: bytes) -> None:
        size = sum(map(len, parts))
        framed = (_HEADER.pack(tag, size), *parts)
        for part in [b"".join(framed)] if size <= _JOINED_UP_TO else framed:
            self.link.sendall(part)

    def poll(self, seconds: float) -> bool:
        return bool(self._poller.poll(max(0.0, seconds) * 1000))

    def receive(self) -> tuple[Tag, bytearray]:
        """Raises EOFError once the other side is gone."""
        tag, size = _HEADER.unpack(self.read(_HEADER.size))
        return Tag(tag), self.read(size)

    def read(self, size: int) -> bytearray:
        content = bytearray(size)
        rest = memoryview(content)
        while rest:
            count = self.link.recv_into(rest)
            if count == 0:
                raise EOFError
            rest = rest[count:]
        return content
