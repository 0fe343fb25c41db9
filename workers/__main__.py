"""One worker, configured by the environment. `farkas worker` and `farkas serve` start it."""

import sys

from service.processes import starting_up

with starting_up():
    from service.logs import configure_logging
    from service.settings import Settings
    from workers.worker import Worker

configure_logging()
settings = Settings()
if settings.redis_url is None:
    sys.exit("A worker needs FARKAS_REDIS_URL.")
Worker(settings).run()
