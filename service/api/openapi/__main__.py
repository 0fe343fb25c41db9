"""Prints the document; `make openapi` writes it to openapi.yaml."""

import sys

from service.api.openapi import as_yaml

sys.stdout.write(as_yaml())
