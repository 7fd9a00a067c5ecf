import json

import pytest
import schemathesis
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st
from schemathesis import GenerationMode, checks
from schemathesis.specs.openapi import checks as openapi_checks

from tests.service.refresh_pins import PINNED_OPENAPI, current_openapi
from tests.service.scans import QUICK, scan

CHECKS = [
    checks.not_a_server_error,
    openapi_checks.status_code_conformance,
    openapi_checks.content_type_conformance,
    openapi_checks.response_schema_conformance,
]
OPERATIONS = [(method, path) for path, methods in current_openapi()["paths"].items() for method in methods]


def test_the_document_is_the_pinned_one():
    assert current_openapi() == json.loads(PINNED_OPENAPI.read_text()), "see tests/service/refresh_pins.py"


@pytest.fixture(scope="module")
def schema(server):
    return schemathesis.openapi.from_dict(server.http.get("/openapi.json").json())


@pytest.mark.parametrize(("method", "path"), OPERATIONS)
def test_schemathesis_finds_no_fault(server, schema, method, path):
    """Generated ids and files would all be refused at the door, so a real job and scan stand in for some."""
    job = server.ended(server.submit(scan(), **QUICK))
    operation = schema[path][method]
    has_input = "{" in path or path in ("/v1/jobs", "/v1/binarize")
    modes = list(GenerationMode) if has_input else [GenerationMode.POSITIVE]

    @settings(
        max_examples=12 if has_input else 1,
        derandomize=True,
        database=None,
        deadline=None,
        phases=[Phase.generate],
        suppress_health_check=list(HealthCheck),
    )
    @given(st.one_of([operation.as_strategy(generation_mode=mode) for mode in modes]), st.booleans())
    def check(case, invented):
        if "{id}" in path and not invented:
            case.path_parameters = {
                **case.path_parameters,
                "id": job["id"],
                **({"n": 1} if "{n}" in path else {}),
            }
        if isinstance(case.body, dict) and "file" in case.body and not invented and path == "/v1/jobs":
            case.body["file"] = [scan()[1]]
        answer = case.call_and_validate(base_url=server.url, checks=CHECKS, timeout=120)
        if answer.status_code == 202:
            server.http.delete(answer.json()["links"]["self"])

    check()
