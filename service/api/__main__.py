"""The API, configured by the environment, on the listening socket whose descriptor is given."""

import sys

from service.processes import starting_up

with starting_up():
    from service.api.server import Server
    from service.logs import configure_logging
    from service.settings import Settings

configure_logging()
settings = Settings()
if settings.redis_url is None:
    sys.exit("The API needs FARKAS_REDIS_URL.")
Server(settings, sys.argv[1]).run()
