"""Large values, compressed, in a folder or in S3-compatible storage. A blob is written once and never changed."""

import os
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from datetime import timedelta
from pathlib import Path
from typing import Any
from urllib.parse import parse_qsl, unquote, urlsplit

import obstore
from obstore.exceptions import BaseError
from obstore.store import LocalStore, S3Store

from service.store.compression import DamagedError, compressed, decompressed
from service.store.errors import BlobStoreError, IncompleteError

_PIECE_BYTES = 1 << 20
_S3_PARAMETERS = ("endpoint", "region", "ca_file")
_RETRIES: Any = {"max_retries": 2, "retry_timeout": timedelta(seconds=30)}


class Blobs:
    def __init__(self, url: str) -> None:
        """A path, file:///path or s3://bucket/prefix?endpoint=…. It connects to nothing yet. Raises ValueError."""
        parts = urlsplit(url)
        if parts.scheme not in ("", "file", "s3") or (parts.scheme == "file" and parts.netloc):
            raise ValueError("write it as a folder's path, or as s3://bucket/prefix?endpoint=https://host&region=name")
        self.folder = None if parts.scheme == "s3" else Path(unquote(parts.path) if parts.scheme else url).resolve()
        self._bucket = None if self.folder else _bucket(url)

    def put(self, name: str, pieces: Iterable[bytes | memoryview]) -> None:
        """It is durable once this returns."""
        with self._store() as store:
            if not _exists(store, marker := _marker_of(name)):
                obstore.put(store, marker, b"")
            obstore.put(store, name, compressed(pieces), max_concurrency=2)
            if self.folder:
                for path in (self.folder / name, (self.folder / name).parent, self.folder, self.folder.parent):
                    _sync(path)

    def get(self, name: str) -> Iterator[bytes]:
        with self._store() as store:
            try:
                yield from decompressed(map(bytes, obstore.get(store, name).stream(_PIECE_BYTES)))
            except (FileNotFoundError, DamagedError):
                if not _exists(store, _marker_of(name)):
                    raise BlobStoreError("it holds none of this service's blobs; check FARKAS_BLOB_URL") from None
                raise IncompleteError(f"the blob {name} is missing or damaged") from None

    def delete(self, name: str) -> None:
        with self._store() as store, suppress(FileNotFoundError):
            obstore.delete(store, name)

    def older_than(self, seconds: float, prefix: str) -> Iterator[str]:
        cutoff = time.time() - seconds
        with self._store() as store:
            for page in obstore.list(store, prefix):
                yield from (each["path"] for each in page if each["last_modified"].timestamp() < cutoff)

    def drop_unfinished(self, seconds: float, prefix: str) -> None:
        """What a killed writer left in the folder. No listing shows it."""
        with self._store():
            for path in (self.folder / prefix).glob("*#*") if self.folder else ():
                if path.stat().st_mtime < time.time() - seconds:
                    path.unlink()

    @contextmanager
    def _store(self) -> Iterator[LocalStore | S3Store]:
        # A folder that is gone may be a mount that is away, so it is never made anew here.
        if self.folder and not self.folder.is_dir():
            raise BlobStoreError(f"the folder {self.folder} is not there")
        try:
            yield self._bucket or LocalStore(self.folder)
        except (BaseError, OSError) as error:
            raise BlobStoreError(str(error).partition("\n")[0]) from None


def _bucket(url: str) -> S3Store:
    """Without keys in the URL, they come from where AWS's own tools look for them."""
    parts = urlsplit(url)
    given = dict(parse_qsl(parts.query))
    if not parts.hostname or given.keys() - set(_S3_PARAMETERS):
        raise ValueError(f"an S3 URL has a bucket, and at most the parameters {', '.join(_S3_PARAMETERS)}")
    client: Any = {"allow_http": True, "connect_timeout": "5s", "read_timeout": "30s", "timeout": "1h"}
    if parts.username:
        given |= {"access_key_id": unquote(parts.username), "secret_access_key": unquote(parts.password or "")}
    try:
        if ca_file := given.pop("ca_file", None):
            client["root_certificate"] = Path(ca_file).read_bytes()
        config: Any = given
        prefix = unquote(parts.path).strip("/") or None
        return S3Store(parts.hostname, prefix=prefix, config=config, client_options=client, retry_config=_RETRIES)
    except (BaseError, OSError) as error:
        raise ValueError(str(error).partition("\n")[0]) from None


def _marker_of(name: str) -> str:
    """An empty object that tells a lost blob, which fails its job, from a wrong or unmounted store, which must not."""
    return f"{name.partition('/')[0]}.marker"


def _exists(store: LocalStore | S3Store, name: str) -> bool:
    with suppress(FileNotFoundError):
        return bool(obstore.head(store, name))
    return False


def _sync(path: Path) -> None:
    descriptor = os.open(path, os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)
