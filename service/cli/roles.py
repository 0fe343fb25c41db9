"""The commands that run the service. Their flags are the settings."""

import socket
from collections.abc import Callable
from http.client import HTTPConnection, HTTPException
from typing import Any

import click
from pydantic import ValidationError

from service.launch import roles
from service.launch.resources import LaunchError
from service.logs import configure_logging
from service.settings import Settings
from service.store.errors import StoreError
from service.store.health import warm_workers

_OF_BOTH = ("redis_url", "blob_url", "max_digits", "max_exponent")  # a worker reads the problems of a batch
_OF_WORKERS = ("max_trace_bytes", "max_memory_bytes", "threads", "max_threads", "lease")
_OF_SERVE_ALONE = ("data_dir", "workers", "max_store_bytes", "store_program")
_OF_API = tuple(name for name in Settings.model_fields if name not in (*_OF_WORKERS, *_OF_SERVE_ALONE))


def _flag(name: str) -> click.Option:
    field = Settings.model_fields[name]
    shown = f" [default: {field.default}]" if isinstance(field.default, str | int | float) and field.default else ""
    switch = field.annotation is bool
    help = f"{field.description}{shown}"
    return click.Option([f"--{name.replace('_', '-')}"], is_flag=switch, default=None, help=help, metavar="VALUE")


def command(
    name: str, summary: str, flags: tuple[str, ...], run: Callable[..., None], *arguments: click.Argument
) -> click.Command:
    def callback(**given: Any) -> None:
        configure_logging()
        try:
            values = [given.pop(str(each.name)) for each in arguments]
            run(_settings(given), *values)
        except LaunchError as error:
            raise click.ClickException(str(error)) from None

    epilog = "Each flag is also an environment variable: --redis-url is FARKAS_REDIS_URL."
    return click.Command(name, callback=callback, params=[*arguments, *map(_flag, flags)], help=summary, epilog=epilog)


def _settings(flags: dict[str, Any]) -> Settings:
    given = {name: value for name, value in flags.items() if value is not None}
    try:
        return Settings(**given)
    except ValidationError as error:
        first = error.errors()[0]
        name = str(first["loc"][0])
        place = f"--{name.replace('_', '-')}" if name in given else f"FARKAS_{name.upper()}"
        raise click.UsageError(f"{place}: {first['msg'].removeprefix('Value error, ')}.") from None


serve = command("serve", "Run the API, the workers and the store.", tuple(Settings.model_fields), roles.serve)
api = command("api", "Run only the API, on an outside Redis.", _OF_API, roles.become_api)
worker = command("worker", "Run one worker, on an outside Redis.", (*_OF_BOTH, *_OF_WORKERS), roles.become_worker)


@click.command()
@click.argument("role", type=click.Choice(["api", "worker"]))
def health(role: str) -> None:
    """Exit with 0 if this machine's API is alive, or a worker on it is warm."""
    settings = _settings({})
    try:
        healthy = _api_is_alive(settings) if role == "api" else _worker_is_warm(settings)
    except (LaunchError, StoreError, OSError, HTTPException) as error:
        raise click.ClickException(str(error)) from None
    if not healthy:
        raise click.ClickException(f"The {role} is not ready.")


def _api_is_alive(settings: Settings) -> bool:
    host = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(settings.host, settings.host)
    connection = HTTPConnection(host, settings.port, timeout=5)
    connection.request("GET", "/healthz")
    return connection.getresponse().status == 200


def _worker_is_warm(settings: Settings) -> bool:
    return any(name.startswith(f"{socket.gethostname()}:") for name in warm_workers(roles.connect(settings)))
