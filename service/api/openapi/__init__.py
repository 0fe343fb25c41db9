"""The OpenAPI document, from the pydantic models and the catalogue."""

from functools import cache
from typing import Any

import yaml

from farkas import __version__
from service.api.openapi.components import components
from service.api.openapi.fields import Json
from service.api.openapi.paths import paths


@cache
def document() -> Json:
    summary = "A self-hosted optimization service whose answers are independently checked."
    return {
        "openapi": "3.1.0",
        "info": {"title": "Farkas", "version": __version__, "description": summary},
        "security": [{}, {"key": []}],
        "paths": paths(),
        "components": components(),
    }


class _WithoutAliases(yaml.SafeDumper):
    def ignore_aliases(self, data: Any) -> bool:
        return True


@cache
def as_yaml() -> str:
    return yaml.dump(document(), Dumper=_WithoutAliases, sort_keys=False, allow_unicode=True, width=120)
