"""What a caller has stored."""

from flask import Blueprint, Response, g

from service.api.context import service
from service.api.intake import parse_query
from service.api.replies import json_reply
from service.api.schemas import NoQuery
from service.store.usage import usage_of

routes = Blueprint("usage", __name__)


@routes.get("/v1/usage")
def usage() -> Response:
    parse_query(NoQuery)
    stored_bytes, jobs = usage_of(service().connection, g.tenant)
    return json_reply({"stored_bytes": stored_bytes, "max_bytes": service().settings.max_tenant_bytes, "jobs": jobs})
