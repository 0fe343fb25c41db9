"""The OpenAPI document is current, complete and true."""

import re

import jsonschema
import pytest

from farkas.catalogue import ALGORITHMS
from service.api import openapi
from service.api.app import create_app
from service.api.context import Service
from service.settings import Settings
from tests.support.live import ROOT
from tests.support.models import BREWERY, EXAMPLES, random_lp


def assert_matches(content, schema):
    jsonschema.validate(content, openapi.document() | {"$ref": f"#/components/schemas/{schema}"})


def test_the_committed_document_is_current(api):
    assert api.get("/openapi.yaml").text == (ROOT / "openapi.yaml").read_text(), "run make openapi"


def test_every_api_route_is_described(shared_service):
    app = create_app(Service(Settings(), f"unix://{shared_service.directory}/store.sock"))
    served = {
        (method.lower(), rule.rule.replace("<job_id>", "{id}"))
        for rule in app.url_map.iter_rules()
        for method in rule.methods - {"HEAD", "OPTIONS"}
        if rule.rule.startswith("/v1/") or rule.rule in {"/healthz", "/readyz", "/metrics"}
    }
    assert served == {(method, path) for path, methods in openapi.document()["paths"].items() for method in methods}


def test_replies_match_their_schemas(api):
    assert_matches({"problem": BREWERY, "options": {"seed": 1}}, "Submission")
    for seed in range(12):
        assert_matches(job := api.finished(random_lp(seed)), "Job")
    assert_matches(api.send_problem(BREWERY).json(), "Job")
    assert_matches(api.send_problem({}).json(), "Error")
    replies = {"/v1/jobs": "JobPage", "/v1/algorithms": "Catalogue", "/healthz": "Health", "/readyz": "Health"}
    replies |= {f"/v1/jobs/{job['id']}/trace": "Trace", f"/v1/jobs/{job['id']}/problem": "Problem"}
    batch = api.post("/v1/batches?wait=30", json={"problems": [random_lp(1), BREWERY, {}]}).json()
    rich = api.finished(BREWERY, exact=True, sensitivity=True)
    for each in (batch, rich, api.finished((EXAMPLES / "overbooked.lp").read_bytes(), explain=True)):
        assert_matches(each, "Job")
    replies |= {f"/v1/jobs/{rich['id']}/certificate": "Certificate"}
    for path, schema in replies.items():
        assert_matches(api.get(path).json(), schema)
    with pytest.raises(jsonschema.ValidationError):
        assert_matches(job | {"state": "over"}, "Job")


def test_the_reply_to_an_overlong_url_is_described(api):
    reply = api.send_problem(BREWERY, webhook="é" * 1000)
    assert reply.status_code == 414
    assert reply.headers["Content-Type"] in openapi.document()["components"]["responses"]["Error414"]["content"]


def test_the_catalogue_lists_each_algorithm_with_its_options(api):
    types = api.get("/v1/algorithms").json()["problem_types"]
    for algorithm in ALGORITHMS:
        for problem_type in algorithm.problem_types:
            [entry] = [each for each in types[problem_type]["algorithms"] if each["name"] == algorithm.name]
            assert entry["options"].keys() == algorithm.options.model_fields.keys()


def test_the_reference_page_loads_nothing_from_outside(api):
    page = api.get("/docs").text
    assert "POST /v1/jobs" in page
    assert "time_limit" in page
    assert not re.search(r"https?://|src=", page)
