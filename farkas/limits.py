"""Limits that the library and the service share."""

DEFAULT_MAX_BYTES = 512 * 1024 * 1024  # of a body, before and after inflating
DEFAULT_TRACE_BYTES = 16 * 1024 * 1024
GRACE_SECONDS = 1.0  # for a solve to stop by itself, after its time limit or a cancel
MAX_PROOF_BYTES = 256 * 1024 * 1024
