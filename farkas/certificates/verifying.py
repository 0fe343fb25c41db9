"""Checks a certificate of either kind, and that it is about a given problem."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import orjson
from gmpy2 import mpq

from farkas.checks.certificate import Verified, from_vipr, verify_certificate
from farkas.checks.linear import check
from farkas.checks.model import model_of, same_model
from farkas.checks.refuted import Refuted
from farkas.checks.vipr import parse_fraction, verify_vipr
from farkas.claim import Claim
from farkas.errors import InputError
from farkas.formats.reading import read_json_program
from farkas.formats.text import decode, inflate
from farkas.integer.semicontinuous import expand
from farkas.problems.linear import LinearProgram

_NO_LIMIT = 2**62


def verify(certificate: bytes, program: LinearProgram | None, allow_tolerance: bool) -> tuple[Verified, bool]:
    """What it shows, and whether exactly. Raises Refuted, or InputError."""
    text, _ = decode(inflate(certificate, _NO_LIMIT))
    exact = True
    if text.lstrip().startswith("{"):
        try:
            content = orjson.loads(text)
        except orjson.JSONDecodeError as error:
            raise Refuted(f"line {error.lineno}: the JSON cannot be read: {error.msg}") from None
        try:
            verified = verify_certificate(content)
        except Refuted:
            if content.get("checked") == "exact" or not allow_tolerance:
                raise
            verified, exact = _within_tolerance(content), False
    else:
        verified = from_vipr(verify_vipr([text.encode()]))
    if program is None:
        return verified, exact
    same_model(verified.model, expand(program))
    if verified.offset not in (None, offset := program.without_rows.exact.offset):
        raise Refuted("the proof is about a model with another constant in its objective")
    return verified._replace(offset=offset), exact


def _within_tolerance(content: Mapping[str, Any]) -> Verified:
    try:
        program = read_json_program(content["problem"], None, ("problem",))
        given = content.keys() & {"x", "duals", "farkas", "ray"}
        vectors: dict[str, Any] = {
            name: np.array([float(parse_fraction(text)) for text in content[name]]) for name in given
        }
        claim = Claim(content["status"], **vectors)
    except (InputError, LookupError, OverflowError, TypeError) as error:
        raise Refuted(f"the certificate is malformed ({error})") from None
    verdict = check(program, claim)
    says_something = claim.status in ("optimal", "feasible", "infeasible", "unbounded")
    if verdict.failure or not says_something or verdict.checked == "none":
        raise Refuted(verdict.failure or "it has no evidence")
    value = mpq(float(program.c @ claim.x)) if claim.x is not None and claim.ray is None else None
    bound = value if claim.status == "optimal" else None
    return Verified(model_of(program), claim.status, value, bound, program.exact.offset)
