"""What a worker and its solver process say to each other."""

from collections.abc import Mapping
from enum import IntEnum

import numpy as np

from farkas.framing import Packed, pack_arrays, unpack_arrays


class Tag(IntEnum):
    JOB = 1  # JSON; the packed problem and any checkpoint follow, with no header
    PAUSED = 2  # with 1 while the clock of the time limit stands still, and 0 when it goes again
    READY = 3  # with 1 if the kernels are compiled
    STARTED = 4  # the clock of the time limit runs from here
    EVENTS = 5  # one per line
    TRACE_CUT = 6
    BEST = 7  # the summary and the result so far, on a line each
    SOLVED = 8  # and to here
    PROOF = 9  # one piece
    RESULT = 10  # as BEST
    ERROR = 11  # text
    ANSWERS = 12  # of a batch, one per line; none at its end
    NOTES = 13  # for the crew, with the seats on offer; the worker replies with the others' notes
    HELPED = 14  # in place of a result
    CHECKPOINT = 15


def packed_notes(notes: Mapping[str, bytes], seats: int = 0) -> list[memoryview]:
    return pack_arrays({"seats": seats}, {topic: np.frombuffer(note, np.uint8) for topic, note in notes.items()})


def unpacked_notes(packed: Packed) -> tuple[dict[str, bytes], int]:
    header, arrays = unpack_arrays(packed)
    return {topic: array.tobytes() for topic, array in arrays.items()}, header["seats"]
