"""What stands in a batch's results for a problem that has none."""

from collections.abc import Sequence
from dataclasses import asdict

import orjson

from farkas.errors import Fault


def error_json(detail: str, faults: Sequence[Fault] = ()) -> bytes:
    places = [{name: value for name, value in asdict(fault).items() if value is not None} for fault in faults]
    return orjson.dumps({"error": {"detail": detail, "errors": places}})
