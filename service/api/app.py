"""Puts the routes together, with what every request passes through."""

import logging
import re
import secrets
import time

from flask import Flask, Response, g, request

from service.api.access import Access
from service.api.context import Service
from service.api.context import service as current_service
from service.api.errors import error_reply
from service.api.routes import about, console, downloads, jobs, mathopt, metrics, traces, webhooks

log = logging.getLogger(__name__)

_REQUEST_ID = re.compile(r"[\w.-]{1,64}", re.ASCII)
_HEADERS = {
    "X-Content-Type-Options": "nosniff",
    "Content-Security-Policy": "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; "
    "frame-ancestors 'none'",
}


def create_app(service: Service) -> Flask:
    app = Flask(__name__, static_folder=None)
    app.extensions["farkas"] = service
    access = Access(service.settings)

    @app.before_request
    def admit() -> None:
        offered = request.headers.get("X-Request-ID", "")
        g.request_id = offered if _REQUEST_ID.fullmatch(offered) else secrets.token_hex(8)
        g.arrived = time.perf_counter()
        if request.blueprint not in (None, about.routes.name, console.routes.name):
            g.tenant = access.tenant(request)
            service.rates.spend(g.tenant)

    app.after_request(_sign_off)
    app.register_error_handler(Exception, error_reply)
    for module in (about, console, metrics, webhooks, jobs, mathopt, traces, downloads):
        app.register_blueprint(module.routes)
    return app


def _sign_off(reply: Response) -> Response:
    reply.headers.update(_HEADERS)
    reply.headers["X-Request-ID"] = g.request_id
    seconds = round(time.perf_counter() - g.arrived, 4)
    known = request.url_rule is not None
    # Only our own words become labels, so that no caller can make their number grow.
    method, route = (request.method, str(request.url_rule)) if known else ("other", "other")
    current_service().meter.count_request(method, route, reply.status_code, None if "wait" in request.args else seconds)
    if known and (request.method != "GET" or reply.status_code == 401):
        job_id = g.get("job_id") or (request.view_args or {}).get("job_id")
        context = {"request": g.request_id, "tenant": g.get("tenant"), "job": job_id, "seconds": seconds}
        log.info("%s %s %d", request.method, request.url_rule, reply.status_code, extra=context)
    return reply
