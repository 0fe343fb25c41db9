"""Talks to its worker over the socket whose descriptor is given."""

import signal
import socket
import sys
from contextlib import suppress

from farkas.channel import Channel
from service.processes import starting_up
from workers.messages import Tag

# The worker decides when this process ends, also where a signal goes to every process of the service.
for ignored in (signal.SIGUSR1, signal.SIGTERM, signal.SIGINT):
    signal.signal(ignored, signal.SIG_IGN)
channel = Channel(socket.socket(fileno=int(sys.argv[1])), Tag)
with suppress(EOFError, ConnectionError):
    with starting_up():
        from farkas.compiled.cache import is_complete
        from farkas.engines.apart.hosts import keep_hosts_warm
        from farkas.solving.warmup import load_without_kernels, warm_up
        from service.logs import configure_logging
        from service.settings import Settings
        from workers.solver.serving import serve

        configure_logging()
        Settings().limit_reading()
        if is_warm := is_complete():
            warm_up(lambda name: None)
        else:
            load_without_kernels()
    keep_hosts_warm()
    channel.send(Tag.READY, bytes([is_warm]))
    serve(channel, is_warm)
