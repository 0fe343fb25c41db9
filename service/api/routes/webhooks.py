"""The secret that signs a caller's webhooks."""

import base64

from flask import Blueprint, Response, g

from service.api.context import service
from service.api.intake import parse_query
from service.api.replies import json_reply
from service.api.schemas import NoQuery
from service.store.deliveries import signing_secret

routes = Blueprint("webhooks", __name__)


@routes.get("/v1/webhook-secret")
def webhook_secret() -> Response:
    parse_query(NoQuery)
    reply = json_reply({"secret": f"whsec_{base64.b64encode(signing_secret(service().connection, g.tenant)).decode()}"})
    reply.headers["Cache-Control"] = "no-store"
    return reply
