"""`farkas backup` and `farkas restore`."""

import os
import tempfile
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import click

from service.cli.roles import command
from service.launch.resources import LaunchError
from service.launch.visiting import visiting_store
from service.settings import Settings
from service.store import backup as backups
from service.store.errors import StoreError

_FLAGS = ("data_dir", "redis_url", "blob_url", "store_program", "max_store_bytes")


def _back_up(settings: Settings, file: Path) -> None:
    if settings.redis_url is None and not any(settings.data_dir.glob("appendonly*")):
        raise LaunchError(f"There is no store in {settings.data_dir}; give --data-dir or --redis-url.")
    with _explained(file), visiting_store(settings) as connection:
        # An earlier backup of that name stays until this one is whole.
        descriptor, draft = tempfile.mkstemp(dir=file.parent, prefix=f".{file.name}.")
        try:
            with open(descriptor, "wb") as stream:
                with zipfile.ZipFile(stream, "w") as archive:
                    jobs, damaged = backups.back_up(connection, archive)
                stream.flush()
                os.fsync(descriptor)
            os.replace(draft, file)
        finally:
            Path(draft).unlink(missing_ok=True)
    click.echo(f"Saved {jobs:,} jobs to {file}.")
    if damaged:
        raise LaunchError(f"These jobs were left out, as the store lacks a part of each: {', '.join(damaged)}.")


def _restore(settings: Settings, file: Path) -> None:
    with _explained(file), zipfile.ZipFile(file) as archive, visiting_store(settings) as connection:
        jobs, passed_over = backups.restore(connection, archive)
    click.echo(f"Restored {jobs:,} jobs; {len(passed_over):,} had expired, or were there already.")


@contextmanager
def _explained(file: Path) -> Iterator[None]:
    try:
        yield
    except StoreError as error:
        raise LaunchError(f"The store failed: {error}. It is safe to run this again.") from None
    except (backups.NotABackupError, zipfile.BadZipFile) as error:
        raise LaunchError(f"{file} cannot be restored: {error}.") from None
    except OSError as error:
        raise LaunchError(f"Cannot use {file}: {error.strerror}.") from None


_FILE = click.Argument(["file"], type=click.Path(dir_okay=False, path_type=Path))
backup = command(
    "backup", "Save every job, with its blobs, to FILE. The service may be running.", _FLAGS, _back_up, _FILE
)
restore = command(
    "restore", "Add the jobs of a backup to a store. The service may be running.", _FLAGS, _restore, _FILE
)
