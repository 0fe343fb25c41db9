"""The service's metrics, for Prometheus."""

from flask import Blueprint, Response

from service.api.context import service

routes = Blueprint("metrics", __name__)


@routes.get("/metrics")
def metrics() -> Response:
    return Response(service().meter.exposition(), content_type="text/plain; version=0.0.4; charset=utf-8")
