"""Compiles hot loops with numba, and keeps the machine code on disk."""

import hashlib
import os
import re
import tempfile
from collections.abc import Callable
from functools import cache
from pathlib import Path
from types import FunctionType
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core import event

from farkas.clock import clock

Function = TypeVar("Function", bound=Callable[..., Any])

_OPTIONS = {"error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}
_ROOT = Path(__file__).parents[2]
_IMPORT = re.compile(rb"^from (farkas[\w.]*) import", re.MULTILINE)


class _StopsTheClock(event.Listener):  # type: ignore[misc]
    def on_start(self, _: object) -> None:
        clock.stop()

    def on_end(self, _: object) -> None:
        clock.resume()


event.register("numba:compiler_lock", _StopsTheClock())


def kernel(function: Function) -> Function:
    """Compiled at its first call. It releases the GIL, checks no index, and divides by zero as NumPy does.

    It cannot allocate: the caller owns every array. That spares each call the counting of references, which in
    small helpers costs more than their work.
    """
    numba.config.CACHE_DIR = str(cache_directory() / _fingerprint(function.__module__))
    return cast(Function, numba.njit(cache=True, nogil=True, **_OPTIONS)(function))


def inlined(function: Function) -> Function:
    """A small helper that only kernels call. Its code becomes part of theirs."""
    return cast(Function, numba.njit(forceinline=True, no_cpython_wrapper=True, **_OPTIONS)(function))


def subroutine(function: Function) -> Function:
    """A larger step that only kernels call. Without an entry from Python, it compiles in a fraction of the time."""
    return cast(Function, numba.njit(no_cpython_wrapper=True, **_OPTIONS)(function))


def reordered(function: Function) -> Function:
    """Like `inlined`, for a sum whose terms may be added in any order, and so several at once."""
    return cast(Function, numba.njit(fastmath={"reassoc"}, no_cpython_wrapper=True, **_OPTIONS)(function))


@cache
def interpreted(compiled: Function) -> Function:
    """The same code as plain Python, with the kernels that it calls; it then takes any kind of number."""
    module = dict(compiled.py_func.__globals__)  # type: ignore[attr-defined]
    for name, value in module.items():
        if hasattr(value, "py_func"):
            module[name] = FunctionType(value.py_func.__code__, module)
    return cast(Function, module[compiled.__name__])


@cache
def cache_directory() -> Path:
    """FARKAS_CACHE_DIR, or the user's cache; where neither can be written, a directory that lasts for this process."""
    home = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    directory = Path(os.environ.get("FARKAS_CACHE_DIR") or Path(home, "farkas"))
    try:
        directory.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=directory).close()
    except OSError:
        return Path(tempfile.mkdtemp(prefix="farkas-kernels-"))
    return directory


@cache
def _fingerprint(module: str) -> str:
    """numba notices a change only in a kernel's own file, so the cache is keyed by all that the file imports."""
    digest, seen, pending = hashlib.sha256(), set(), [module]
    while pending:
        name = pending.pop()
        path = _ROOT.joinpath(*name.split(".")).with_suffix(".py")
        if name not in seen and path.exists():
            seen.add(name)
            source = path.read_bytes()
            digest.update(source)
            if b"farkas.compiled.jit" in source:
                pending += [imported.decode() for imported in _IMPORT.findall(source)]
    return digest.hexdigest()[:16]


@inlined
def signed(index: Any) -> int:
    """An unsigned index as a plain integer. In compiled code, int() would leave it unsigned."""
    return np.int64(index)  # type: ignore[return-value]


@inlined
def flag(constant: bool) -> bool:
    """A constant argument as a plain one. numba compiles a kernel again for each constant that it is given."""
    return np.bool_(constant)  # type: ignore[return-value]
