"""Two kinds of message reach standard error whatever a model's settings say, and PySCIPOpt can stop neither."""

import ctypes
from contextlib import suppress

from pyscipopt import scip

_CERR, _WRITE_BUFFER = "_ZSt4cerr", "_ZNSolsEPSt15basic_streambufIcSt11char_traitsIcEE"  # as libstdc++ names them


def silence() -> None:
    """For the whole process. Python's own standard error, and C's, are untouched."""
    library = ctypes.CDLL(scip.__file__)  # the loader also looks in what this module links to
    # SCIP prints each error that it also returns as a code.
    with suppress(AttributeError):
        library.SCIPmessageSetErrorPrinting(None, None)
    # When SCIP retries an LP at a tolerance that SoPlex cannot meet, SoPlex says so on std::cerr. By the C++ standard,
    # a stream that is given a null buffer to write goes bad, and writes no more.
    with suppress(AttributeError, ValueError):
        library[_WRITE_BUFFER](ctypes.byref(ctypes.c_char.in_dll(library, _CERR)), None)
