"""What an API process and its clerk say to each other."""

from enum import IntEnum


class Tag(IntEnum):
    TASK = 1  # JSON; the body follows, with no header
    HEAD = 2  # the reply's status and headers, as JSON
    PIECE = 3  # of its content
    END = 4
    OUT_OF_MEMORY = 5
