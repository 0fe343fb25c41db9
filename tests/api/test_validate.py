"""A request can be read without making a job."""

import gzip

import numpy as np

from tests.api.test_reference import assert_matches
from tests.support.models import EXAMPLES, npz


def test_it_says_how_a_body_was_read_and_stores_nothing(serve):
    api = serve().api
    reply = api.post("/v1/validate", content=gzip.compress(b"max x + y\nc: x + y < 4\nx, y >= 0 and integer")).json()
    assert_matches(reply, "Validation")
    assert reply == {
        "type": "ilp",
        "sizes": {"variables": 2, "rows": 1},
        "warnings": ["line 2: < was read as <=, as no bound can be strict"],
    }
    assert api.post("/v1/validate", content=(EXAMPLES / "tsp.json").read_bytes()).json()["sizes"] == {"cities": 10}
    assert api.get("/v1/usage").json()["jobs"] == 0


def test_it_refuses_what_a_submission_refuses(api):
    for body, query in (
        (b"max x +* y\nc: x <= 1", {}),
        ((EXAMPLES / "tsp.json").read_bytes(), {"algorithm": "simplex"}),
    ):
        validated, submitted = (api.post(route, content=body, params=query) for route in ("/v1/validate", "/v1/jobs"))
        assert (validated.status_code, validated.json()) == (422, submitted.json())


def test_a_large_body_is_read_too(api):
    body = npz(sense="max", c=np.ones(3), A=np.ones((300_000, 3)), row_upper=np.ones(300_000))
    assert api.post("/v1/validate", content=body).json()["sizes"] == {"variables": 3, "rows": 300_000}
