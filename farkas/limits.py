"""Limits that the library and the service share."""

from dataclasses import dataclass

DEFAULT_MAX_BYTES = 512 * 1024 * 1024  # of a body, before and after inflating
DEFAULT_TRACE_BYTES = 16 * 1024 * 1024
GRACE_SECONDS = 1.0  # for a solve to stop by itself, after its time limit or a cancel
MAX_PROOF_BYTES = 256 * 1024 * 1024


@dataclass
class ReadingLimits:
    digits: int = 20_000  # characters in one number
    exponent: int = 10_000
    declared: int = 1_000_000  # vertices or variables that a header may declare, however short the file


# Of this process. A service sets them once, as it starts.
READING = ReadingLimits()
