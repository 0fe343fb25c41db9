"""Compiles hot loops with numba, and keeps the machine code on disk."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
import numpy as np

from farkas.compiled.cache import folder_of
from farkas.compiled.waiting import take_turns_at

Function = TypeVar("Function", bound=Callable[..., Any])

_OPTIONS = {"error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}


def kernel(function: Function) -> Function:
    """Compiled at its first call. It releases the GIL, checks no index, and divides by zero as NumPy does.

    It cannot allocate: the caller owns every array. That spares each call the counting of references, which in
    small helpers costs more than their work.
    """
    numba.config.CACHE_DIR = str(folder := folder_of(function.__module__))
    compiled = numba.njit(cache=True, nogil=True, **_OPTIONS)(function)
    take_turns_at(compiled, folder / f"{function.__name__}.lock")
    return cast(Function, compiled)


def inlined(function: Function) -> Function:
    """A small helper that only kernels call. Its code becomes part of theirs."""
    return cast(Function, numba.njit(forceinline=True, no_cpython_wrapper=True, **_OPTIONS)(function))


def subroutine(function: Function) -> Function:
    """A larger step that only kernels call. Without an entry from Python, it compiles in a fraction of the time."""
    return cast(Function, numba.njit(no_cpython_wrapper=True, **_OPTIONS)(function))


def reordered(function: Function) -> Function:
    """Like `inlined`, for a sum whose terms may be added in any order, and so several at once."""
    return cast(Function, numba.njit(fastmath={"reassoc"}, no_cpython_wrapper=True, **_OPTIONS)(function))


@inlined
def signed(index: Any) -> int:
    """An unsigned index as a plain integer. In compiled code, int() would leave it unsigned."""
    return np.int64(index)  # type: ignore[return-value]


@inlined
def flag(constant: bool) -> bool:
    """A constant argument as a plain one. numba compiles a kernel again for each constant that it is given."""
    return np.bool_(constant)  # type: ignore[return-value]
