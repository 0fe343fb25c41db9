"""The store, for a command that needs no service: an outside one, a running service's, or one started for it."""

import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress

from service.launch.embedded import embedded_store, leading_to
from service.launch.resources import LaunchError
from service.launch.roles import connect
from service.launch.supervisor import stop
from service.settings import SOCKET_NAME, Settings
from service.store.connection import Connection
from service.store.errors import StoreError


@contextmanager
def visiting_store(settings: Settings) -> Iterator[Connection]:
    socket = (settings.data_dir / SOCKET_NAME).resolve()
    if settings.redis_url is not None:
        yield connect(settings)
    elif socket.is_socket() and _answers(running := connect(leading_to(socket, settings))):
        yield running
    else:
        with ExitStack() as cleanup:
            store, settings = embedded_store(settings, cleanup)
            cleanup.callback(stop, [store])
            connection = connect(settings)
            while not _answers(connection):
                store.keep_running()
                if store.deaths:
                    raise LaunchError(f"The embedded store does not start; {settings.data_dir / 'store.log'} says why.")
                time.sleep(0.05)
            yield connection


def _answers(connection: Connection) -> bool:
    with suppress(StoreError):
        connection.redis.dbsize()
        return True
    return False
