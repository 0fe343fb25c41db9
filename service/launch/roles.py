"""What `farkas serve`, `farkas api` and `farkas worker` start."""

import logging
import os
import socket
from contextlib import ExitStack
from typing import NoReturn

from service.launch.embedded import embedded_store
from service.launch.resources import LaunchError, listen
from service.launch.supervisor import Part, Supervisor
from service.processes import child_environment, python_module
from service.settings import Settings
from service.store.blobs import Blobs
from service.store.connection import Connection
from service.store.errors import StoreError
from service.store.health import durability_warnings, warm_workers

log = logging.getLogger(__name__)

_SAMPLE = (
    '{"problem": {"sense": "max", "c": [13, 23], "A": [[5, 15], [4, 4], [35, 20]], "row_upper": [480, 160, 1190]}}'
)
_STORE_STARTS = 3  # before it is given up


def serve(settings: Settings) -> None:
    with ExitStack() as cleanup:
        listener = cleanup.enter_context(listen(settings))
        stores = []
        if settings.redis_url is None:
            store, settings = embedded_store(settings, cleanup)
            stores = [store]
        else:
            _inspect_outside_store(settings)
        environment = settings.environment()
        api = Part("the API", python_module("service.api", str(listener.fileno())), environment, [listener.fileno()])
        workers = [Part(f"worker {k + 1}", python_module("workers"), environment) for k in range(settings.workers)]
        print(f"Farkas is starting at {_address(listener)}", flush=True)
        Supervisor(stores, [api, *workers]).run(_Greeter(settings, _address(listener), stores))


def become_api(settings: Settings) -> NoReturn:
    _inspect_outside_store(settings)
    listener = listen(settings)
    listener.set_inheritable(True)
    print(f"The Farkas API is at {_address(listener)}", flush=True)
    _become(python_module("service.api", str(listener.fileno())), settings)


def become_worker(settings: Settings) -> NoReturn:
    _inspect_outside_store(settings)
    _become(python_module("workers"), settings)


def connect(settings: Settings) -> Connection:
    if settings.redis_url is None:
        raise LaunchError("This role needs the shared store; give --redis-url, or use farkas serve.")
    _prepare_blobs(location := settings.blob_location())
    try:
        return Connection(settings.store_url(), location)
    except ValueError:
        forms = "redis://:password@host:6379/0, or redis+sentinel://:password@host:26379,host:26379/name"
        raise LaunchError(f"The Redis URL cannot be read; write it as {forms}.") from None


def _prepare_blobs(location: str | None) -> None:
    try:
        if location and (folder := Blobs(location).folder):
            folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    except (ValueError, OSError) as error:
        raise LaunchError(f"The blob URL cannot be used: {error}.") from None


def _become(command: list[str], settings: Settings) -> NoReturn:
    os.execve(command[0], command, child_environment(settings.environment()))


def _inspect_outside_store(settings: Settings) -> None:
    try:
        for warning in durability_warnings(connect(settings)):
            log.warning(warning)
    except StoreError as error:
        log.warning("the store does not answer yet, and will be tried again: %s", error)


def _address(listener: socket.socket) -> str:
    host, port = listener.getsockname()[:2]
    return f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"


class _Greeter:
    """Says once that the service is ready, and how to try it."""

    def __init__(self, settings: Settings, address: str, stores: list[Part]) -> None:
        self.settings, self.address, self.stores = settings, address, stores
        self.connection: Connection | None = connect(settings)

    def __call__(self) -> None:
        if self.connection is None:
            return
        if any(store.deaths >= _STORE_STARTS for store in self.stores):
            raise LaunchError(f"The embedded store does not start; {self.settings.data_dir / 'store.log'} says why.")
        try:
            if not warm_workers(self.connection) and self.settings.workers:
                return
        except StoreError:
            return
        self.connection = None
        key = " -H 'Authorization: Bearer KEY'" if self.settings.api_keys else ""
        print(
            f"Farkas is ready at {self.address}, with a console there, and its reference at {self.address}/docs. Try:\n"
        )
        print(f"  curl{key} '{self.address}/v1/jobs?wait=10' -d '{_SAMPLE}'\n\nCtrl-C stops it.", flush=True)
