"""The console's files. They hold no secret, so they need no key; all that the console shows comes from the API."""

from html import escape
from pathlib import Path

from flask import Blueprint, Response, request, send_from_directory

from service.api.replies import json_reply

routes = Blueprint("console", __name__)

_FILES = Path(__file__).parents[2] / "console"
# A wheel carries the examples beside the console; a checkout has them at its root.
_EXAMPLES = _FILES / "examples" if (_FILES / "examples").is_dir() else _FILES.parent.parent / "examples"


@routes.get("/")
def home() -> Response:
    if not request.script_root:
        return send_from_directory(_FILES, "index.html")
    # Its links are relative, and the browser may have come without the last slash.
    base = f'<base href="{escape(request.script_root)}/">\n<title>'
    return Response((_FILES / "index.html").read_text().replace("<title>", base, 1), mimetype="text/html")


@routes.get("/console/<name>")
def asset(name: str) -> Response:
    return send_from_directory(_FILES, name, mimetype="text/javascript" if name.endswith(".js") else None)


@routes.get("/console/examples/")
def examples() -> Response:
    return json_reply(sorted(path.name for path in _EXAMPLES.glob("*.*")))


@routes.get("/console/examples/<name>")
def example(name: str) -> Response:
    return send_from_directory(_EXAMPLES, name, mimetype="text/plain")
