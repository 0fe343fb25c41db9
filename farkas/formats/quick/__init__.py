"""The quick readers of plain MPS and LP files, which work on arrays of words, a megabyte at a time.

A quick reader gives no error and no warning of its own. At anything that might need one it raises NotPlain, and the
careful reader, which defines the format, reads the file instead.
"""

LEAST_SIZE = 3000  # characters, below which the careful reader is the quicker


class NotPlain(Exception):
    pass


def require(condition: object) -> None:
    if not condition:
        raise NotPlain
