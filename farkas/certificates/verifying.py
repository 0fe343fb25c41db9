"""Checks a certificate of either kind, and that it is about a given problem."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import orjson
from gmpy2 import mpq

from farkas.checks.certificate import Verified, from_vipr, require_known_fields, verify_certificate
from farkas.checks.linear import check
from farkas.checks.model import model_of, same_model
from farkas.checks.refuted import Refuted
from farkas.checks.tolerances import GAP_FLOOR, allowed_gap
from farkas.checks.verdict import Verdict
from farkas.checks.vipr import parse_fraction, verify_vipr
from farkas.claim import Claim
from farkas.errors import InputError
from farkas.formats.reading import read_json_program
from farkas.formats.text import decode, inflate
from farkas.integer.semicontinuous import expand
from farkas.linear.exact.answers import stands
from farkas.monitor import Monitor
from farkas.options import Options
from farkas.problems.linear import LinearProgram

_NO_LIMIT = 2**62
_EVIDENCE = {"optimal": ("x", "duals"), "feasible": ("x",), "infeasible": ("farkas",), "unbounded": ("x", "ray")}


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
            if content.get("checked") == "exact" or "vipr" in content or not allow_tolerance:
                raise
            verified, exact = _within_tolerance(content), False
    else:
        verified = from_vipr(verify_vipr([text.encode()]))
    if program is None:
        return verified, exact
    if verified.semicontinuous and verified.semicontinuous != _marked(program := program.without_idle_marks()):
        raise Refuted("the proof is about a model with other semi-continuous variables")
    same_model(verified.model, program if verified.semicontinuous else expand(program))
    if verified.offset not in (None, offset := program.without_rows.exact.offset):
        raise Refuted("the proof is about a model with another constant in its objective")
    return verified._replace(offset=offset), exact


def _within_tolerance(content: Mapping[str, Any]) -> Verified:
    try:
        require_known_fields(content)
        program = read_json_program(content["problem"], None, ("problem",)).without_idle_marks()
        if content["status"] not in _EVIDENCE:
            raise Refuted(f"a certificate's status is one of {', '.join(_EVIDENCE)}")
        vectors: dict[str, Any] = {
            name: np.array([float(parse_fraction(text)) for text in content[name]])
            for name in _EVIDENCE[content["status"]]
            if name in content
        }
        stated = {name: content[name] and float(parse_fraction(content[name])) for name in ("objective", "bound")}
    except (AttributeError, InputError, LookupError, OverflowError, TypeError) as error:
        raise Refuted(f"the certificate is malformed ({type(error).__name__}: {error})") from None
    claim = Claim(content["status"], **vectors)
    if claim.status == "optimal" and program.type != "lp":
        _verdict(program, replace(claim, status="feasible"))
    verdict = _verdict(program.relaxed() if claim.status == "optimal" else program, claim)
    objective = verdict.objective if claim.status in ("optimal", "feasible") else None
    shown = {"objective": objective, "bound": objective if claim.status == "optimal" else None}
    for name, value in shown.items():
        if not _agree(program, stated[name], value):
            raise Refuted(f"the stated {name} is not the one that the evidence shows, which is {value}")
    offset = program.without_rows.exact.offset
    without = {name: None if value is None else mpq(value) - offset for name, value in shown.items()}
    return Verified(model_of(program), claim.status, without["objective"], without["bound"], offset, _marked(program))


def _verdict(program: LinearProgram, claim: Claim) -> Verdict:
    stands(program, claim, Monitor(Options.model_construct(time_limit=math.inf, trace="none")))
    verdict = check(program, claim)
    if verdict.failure or verdict.checked == "none":
        raise Refuted(verdict.failure or "it has no evidence")
    return verdict


def _agree(program: LinearProgram, stated: object, shown: float | None) -> bool:
    if shown is None or not isinstance(stated, float):
        return stated is None and shown is None
    return abs(stated - shown) <= allowed_gap(program, shown, GAP_FLOOR)


def _marked(program: LinearProgram) -> frozenset[int]:
    return frozenset(np.flatnonzero(program.semicontinuous).tolist())
