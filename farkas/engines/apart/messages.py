"""What the solver and one engine's process say to each other."""

from enum import IntEnum


class Tag(IntEnum):
    PROCESS = 1  # its id, as text
    PROGRAM = 2  # the engine's name, and on the next line the packed program
    SEARCH = 3  # the settings, as JSON
    SOLVE_LP = 4  # the same
    SUGGEST = 5  # a claim with a solution
    STOP = 6
    OFFER = 7  # a claim, on the way
    CLAIM = 8  # at the end
    ERROR = 9  # a traceback
