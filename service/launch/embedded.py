"""The embedded store: on a private socket, and synced to the data directory before it acknowledges a write."""

import logging
import tempfile
from contextlib import ExitStack
from pathlib import Path
from urllib.parse import quote

from pydantic import SecretStr

from service import machine
from service.launch import store_program
from service.launch.resources import lock_directory
from service.launch.supervisor import Part
from service.settings import BLOB_FOLDER, SOCKET_NAME, Settings

log = logging.getLogger(__name__)

_LONGEST_SOCKET_PATH = 100  # bytes


def embedded_store(settings: Settings, cleanup: ExitStack) -> tuple[Part, Settings]:
    """The part, and the settings that lead to it."""
    # The store inherits the lock, so that no second one can open these files while it lives.
    lock, directory = lock_directory(settings.data_dir), settings.data_dir.resolve()
    log.info("the store is %s", program := store_program.choose(directory, settings.store_program))
    socket = directory / SOCKET_NAME
    if len(bytes(socket)) > _LONGEST_SOCKET_PATH:
        short = Path(cleanup.enter_context(tempfile.TemporaryDirectory(prefix="farkas-")), SOCKET_NAME)
        socket.unlink(missing_ok=True)
        socket.symlink_to(short)
        cleanup.callback(socket.unlink, missing_ok=True)
        socket = short
    configuration = {
        "port": "0",
        "unixsocket": str(socket),
        "unixsocketperm": "600",
        "dir": str(directory),
        "appendonly": "yes",
        "appendfsync": "always",
        "auto-aof-rewrite-min-size": "256mb",
        "save": "",
        "maxmemory": str(settings.max_store_bytes or machine.memory_bytes() // 2),
        "maxmemory-policy": "noeviction",
        "logfile": "store.log",
        "loglevel": "warning",
    }
    arguments = [word for name, value in configuration.items() for word in (f"--{name}", value)]
    return Part("the store", [program.path, *arguments], descriptors=[lock]), leading_to(socket, settings)


def leading_to(socket: Path, settings: Settings) -> Settings:
    blobs = settings.blob_url or SecretStr(str(settings.data_dir.resolve() / BLOB_FOLDER))
    return settings.model_copy(update={"redis_url": SecretStr(f"unix://{quote(str(socket))}"), "blob_url": blobs})
