"""No client can cost the others more than a bounded share."""

import socket
from contextlib import ExitStack, suppress
from functools import partial

import anyio
import numpy as np
import psutil
import pytest

from benchmarks.live_service import eventually
from benchmarks.service_scans import as_upload
from inkwise.options import Options
from inkwise_app.http.async_pool import AsyncPool
from inkwise_app.http.problems import MAX_DETAIL
from inkwise_workers.processes.task import Task
from inkwise_workers.store.job_store import JobStore
from tests.service import child_calls
from tests.service.scans import QUICK, assert_problem, scan


def connection(server):
    return socket.create_connection(("127.0.0.1", server.http.base_url.port), timeout=120)


def test_every_field_and_every_message_is_bounded(server):
    for name in [*Options.model_fields.keys() - {"words"}, "reference"]:
        assert_problem(server.post(scan(), **{name: "x," * 300_000}), 422, f"{name}: longer than its limit")
    assert_problem(server.post(scan(), text=[f"{n}," * 500 for n in range(90)]), 422, "longer than")
    for fields in ({"text": "x," * 3000}, {"method": "x" * 400_000}):
        answer = server.post(scan(), **fields)
        assert_problem(answer, 422, next(iter(fields)))
        assert len(answer.json()["detail"]) <= MAX_DETAIL


def test_a_json_body_is_bounded_with_or_without_a_stated_length(server):
    override = server.ended(server.submit(scan(), **QUICK))["links"]["pages"] + "/1/override"
    body = b'{"recipe": "' + b"x" * 1_100_000 + b'"}'
    for content in (body, iter([body])):
        answer = server.http.put(override, content=content, headers={"Content-Type": "application/json"})
        assert_problem(answer, 413, "1 MB")


def test_headers_cannot_grow_for_ever(server):
    with connection(server) as client, pytest.raises(ConnectionError):
        client.sendall(b"GET /healthz HTTP/1.1\r\nX-Long: ")
        for _ in range(500):
            client.sendall(b"x" * 100_000)
    assert server.http.get("/healthz", headers={"X-Long": "x" * 60_000}).status_code == 200


def test_the_api_process_never_holds_a_long_word_list(server):
    words = "\n".join(f"w{number}" for number in range(300_000))
    url = server.submit(scan(), words=words, **QUICK)
    job = JobStore(server.data).job(server.ended(url)["id"])
    assert len(job.words()) == 300_000
    assert (job.folder / "inputs.json").stat().st_size < 1000, "the API reads this one for each download"
    assert_problem(server.post(scan(), words="a\x01b"), 422, "not plain text")


def hanging_programs(server):
    """The stand-in's shells, which page processes start."""
    shells = []
    for process in server.descendants("/tesseract "):
        with suppress(psutil.Error):
            if "page_child" in " ".join(process.parent().cmdline()):
                shells.append(process)
    return shells


@pytest.mark.parametrize(("slow", "other"), [("reading", "image?format=png"), ("text", "thumbnail")])
def test_slow_requests_block_no_other_kind_and_end_when_their_clients_leave(server, tesseract, slow, other):
    page = server.ended(server.submit(scan(), reader="pytesseract", **QUICK))["links"]["pages"] + "/1"
    tesseract.hang()
    with ExitStack() as clients:
        for _ in range(4):  # one more than there are processes
            request = f"GET {page}/{slow} HTTP/1.1\r\nHost: localhost\r\n\r\n"
            clients.enter_context(connection(server)).sendall(request.encode())
        eventually(lambda: len(hanging_programs(server)) == 3)
        assert server.http.get(f"{page}/{other}").status_code == 200
    eventually(lambda: not hanging_programs(server))
    for route in ("thumbnail", "image?format=png"):
        assert server.http.get(f"{page}/{route}").status_code == 200
    assert "request_failed" not in server.log


def test_one_name_leaves_a_process_to_the_others(tmp_path):
    async def two_names(pool):
        async with anyio.create_task_group() as tasks:
            for _ in range(2):
                tasks.start_soon(
                    partial(pool.for_owner("ann").run, Task(child_calls.wait_for, tmp_path / "go"))
                )
            await anyio.wait_all_tasks_blocked()
            await pool.for_owner("bob").run(Task(child_calls.create, tmp_path / "go"))

    pool = AsyncPool(2, 60)
    try:
        anyio.run(two_names, pool)  # ann's tasks would pass their time limit if bob's had to wait for them
    finally:
        pool.close()


def test_a_recipe_that_would_take_minutes_is_refused_at_once(server):
    large = as_upload("large", np.full((2000, 2000), 255, np.uint8))
    page = server.ended(server.submit(large, **QUICK))["links"]["pages"] + "/1"
    choice = {"recipe": "smooth=50|gaussian:w=4001"}
    assert_problem(server.http.get(f"{page}/preview", params=choice), 422, "under 2500")
    assert_problem(server.http.put(f"{page}/override", json=choice), 422, "too slow")
    assert server.http.get(f"{page}/preview", params={"recipe": "sauvola:w=4001"}).status_code == 200
