"""The API under gunicorn."""

import signal
import threading
from types import FrameType
from typing import Any

from flask import Flask
from gunicorn.app.base import BaseApplication

from service.api.app import create_app
from service.api.clerks.dispatch import prepare_clerks
from service.api.context import Service
from service.api.lingering import answering
from service.api.memory.budget import THREADS_BEYOND_WAITS
from service.api.webhooks import Courier
from service.settings import Settings


class Server(BaseApplication):  # type: ignore[misc]
    def __init__(self, settings: Settings, descriptor: str) -> None:
        self.settings, self.descriptor = settings, descriptor
        super().__init__()

    def load_config(self) -> None:
        threads = self.settings.max_waits + THREADS_BEYOND_WAITS
        configuration = {
            "bind": f"fd://{self.descriptor}",
            "workers": self.settings.api_processes,
            "worker_class": "gthread",
            "threads": threads,
            "worker_connections": threads + 1000,
            "keepalive": 75,
            "timeout": 300,  # of the heartbeat, which a busy machine can hold up
            "pre_request": lambda worker, request: setattr(answering, "request", request),
            "graceful_timeout": 5,
            "control_socket_disable": True,
            "loglevel": "warning",
            "post_worker_init": _end_waits_on_sigterm,
        }
        for name, value in configuration.items():
            self.cfg.set(name, value)

    def load(self) -> Flask:
        self.settings.limit_reading()
        service = Service(self.settings, self.settings.store_url())
        if service.webhook_hosts.entries:
            threading.Thread(target=Courier(service).run, daemon=True).start()
        if service.connection.blobs:
            threading.Thread(target=service.sweeper.run, daemon=True).start()
        prepare_clerks()
        return create_app(service)


def _end_waits_on_sigterm(worker: Any) -> None:
    def handle(number: int, frame: FrameType | None) -> None:
        worker.handle_exit(number, frame)
        threading.Thread(target=worker.wsgi.extensions["farkas"].close).start()

    signal.signal(signal.SIGTERM, handle)
