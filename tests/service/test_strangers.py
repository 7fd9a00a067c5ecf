"""Keys, and the guard of a server that has none."""

import asyncio

import httpx
import pytest

from inkwise.model.errors import OptionError
from inkwise_app.api.app import create_app
from inkwise_app.api.server import serve
from inkwise_app.api.settings import ServerSettings
from tests.service.scans import assert_problem, scan


def test_every_route_with_data_needs_a_key(idle):
    paths = idle.http.get("/openapi.json").json()["paths"]
    del idle.http.headers["Authorization"]
    for path in paths.keys() - {"/healthz", "/readyz"}:
        for method in paths[path]:
            for headers in ({}, {"Authorization": "Bearer ann"}):
                answer = idle.http.request(method, path.format(id="0" * 32, n=1), headers=headers)
                assert_problem(answer, 401)
                assert answer.headers["WWW-Authenticate"] == "Bearer"
    assert idle.http.get("/healthz").status_code == 200


def test_a_job_belongs_to_the_name_and_not_to_the_key(idle):
    key = {"Idempotency-Key": "shared"}
    url = idle.submit(scan(), headers=key)
    paths = idle.http.get("/openapi.json").json()["paths"]
    idle.http.headers["Authorization"] = "Bearer bob:secret"
    assert idle.http.get("/v1/jobs").json()["jobs"] == []
    for path in (path for path in paths if "{id}" in path):
        for method in paths[path]:
            assert_problem(idle.http.request(method, path.format(id=url.rpartition("/")[2], n=1)), 404)
    bobs = idle.submit(scan(), headers=key)
    assert bobs != url
    idle.http.delete(bobs)
    idle.http.headers["Authorization"] = "Bearer ann-new"
    assert idle.job(url)["status"] == "queued"


@pytest.mark.parametrize(
    ("settings", "headers", "status"),
    [
        ({}, {"Host": "localhost:8000", "Origin": "http://localhost:8000"}, 200),
        ({}, {"Host": "[::1]:8000"}, 200),
        ({}, {"Sec-Fetch-Site": "cross-site", "Sec-Fetch-Dest": "document"}, 200),
        ({}, {"Host": "other.example"}, 403),
        ({}, {"Host": "localhost.other.example"}, 403),
        ({}, {"Host": "192.0.2.1"}, 403),
        ({}, {"Host": "[broken"}, 403),
        ({}, {"Origin": "https://other.example"}, 403),
        ({}, {"Origin": "http://127.0.0.1:9999"}, 403),
        ({}, {"Origin": "null"}, 403),
        ({}, {"Sec-Fetch-Site": "cross-site", "Sec-Fetch-Dest": "image"}, 403),
        ({"host": "0.0.0.0", "allow_no_keys": True}, {"Host": "192.0.2.1:8000"}, 200),
        ({"host": "0.0.0.0", "allow_no_keys": True}, {"Host": "other.example"}, 403),
        ({"host": "0.0.0.0", "allow_no_keys": True}, {"Origin": "https://other.example"}, 403),
        ({"allowed_hosts": "api, Scans.example"}, {"Host": "scans.example:8000"}, 200),
        ({"api_keys": "ann:secret"}, {"Host": "other.example"}, 200),
    ],
)
def test_the_guard_of_a_server_without_keys(settings, headers, status):
    in_process = httpx.ASGITransport(create_app(ServerSettings(**settings)))
    client = httpx.AsyncClient(transport=in_process, base_url="http://127.0.0.1:8000")
    assert asyncio.run(client.get("/healthz", headers=headers)).status_code == status


def test_another_address_needs_keys_or_the_opt_out(tmp_path):
    with pytest.raises(OptionError, match="INKWISE_API_KEYS"):
        serve(ServerSettings(host="0.0.0.0", data=tmp_path))


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("API_KEYS", "hunter2"),
        ("API_KEYS", "ann:"),
        ("API_KEYS", " , "),
        ("API_KEYS", "ann:hunter2,bob:hunter2"),
        ("PORT", "70000"),
        ("KEEP_DAYS", "nan"),
        ("MAX_PAGES", "many"),
        ("REDIS", "localhost"),
    ],
)
def test_a_wrong_setting_is_named_and_no_secret_is_shown(monkeypatch, name, value):
    monkeypatch.setenv(f"INKWISE_{name}", value)
    with pytest.raises(OptionError, match=f"^INKWISE_{name}: ") as raised:
        ServerSettings.load()
    assert "hunter2" not in str(raised.value)
