"""Compiles the kernels in the background, while the solver already takes jobs."""

import logging
import os
import time

from farkas.solving.warmup import warm_up
from service.logs import configure_logging

log = logging.getLogger("workers.compiler")

configure_logging()
os.nice(5)
started = time.monotonic()
log.info("compiling the kernels in the background; a job waits only for those that it needs")
warm_up(lambda name: None)
log.info("the kernels are compiled, after %.0f s; later starts reuse them", time.monotonic() - started)
