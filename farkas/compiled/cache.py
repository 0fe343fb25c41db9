"""The folder that keeps the kernels' machine code."""

import hashlib
import os
import re
import shutil
import sys
import tempfile
import time
from contextlib import suppress
from functools import cache
from pathlib import Path

import llvmlite.binding
import numba

_ROOT = Path(__file__).parents[2]
_IMPORT = re.compile(rb"^from (farkas[\w.]*) import", re.MULTILINE)
_UNUSED_SECONDS = 30 * 24 * 3600
_used: set[str] = set()  # the folders of this process's kernels


@cache
def cache_directory() -> Path:
    """FARKAS_CACHE_DIR, or the user's cache. One that cannot be written is linked into a temporary folder."""
    home = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    directory = Path(os.environ.get("FARKAS_CACHE_DIR") or Path(home, "farkas")).absolute()
    try:
        directory.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=directory).close()
    except OSError:
        linked = os.environ["FARKAS_CACHE_DIR"] = tempfile.mkdtemp(prefix="farkas-kernels-")
        for path in directory.rglob("*"):
            if path.is_file() and path.suffix != ".lock":
                link = linked / path.relative_to(directory)
                link.parent.mkdir(parents=True, exist_ok=True)
                link.symlink_to(path)
        return Path(linked)
    return directory


@cache
def folder_of(module: str) -> Path:
    """numba notices a change only in a kernel's own file, so the folder is named for all that the file imports."""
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
    _used.add(name := digest.hexdigest()[:16])
    return cache_directory() / name


def is_complete() -> bool:
    """Whether every kernel of this release has been compiled for this processor."""
    return _stamp().exists()


def mark_complete() -> None:
    """And remove what no release has used for a month."""
    with tempfile.NamedTemporaryFile("w", dir=cache_directory(), delete=False) as stamp:
        stamp.write("\n".join(_used))
    os.chmod(stamp.name, 0o644)
    os.replace(stamp.name, _stamp())
    cutoff, kept = time.time() - _UNUSED_SECONDS, set()
    with suppress(OSError):  # as when another process prunes too
        for path in cache_directory().glob("*.complete"):
            if path.stat().st_mtime < cutoff:
                path.unlink()
            else:
                kept |= set(path.read_text().split())
        for path in cache_directory().glob("[0-9a-f]" * 16):
            if path.name not in kept and path.stat().st_mtime < cutoff:
                shutil.rmtree(path)


@cache
def _stamp() -> Path:
    processor = numba.config.CPU_NAME or llvmlite.binding.get_host_cpu_features().flatten()
    digest = hashlib.sha256(f"{_ROOT} {sys.version} {numba.__version__} {processor}".encode())
    for path in sorted((_ROOT / "farkas").rglob("*.py")):
        digest.update(path.read_bytes())
    return cache_directory() / f"{digest.hexdigest()[:16]}.complete"
