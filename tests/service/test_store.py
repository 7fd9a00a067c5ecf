"""The store's promises, and the jobs that each release stored, which every later one must open."""

import io
import json
import shutil
import zipfile
from contextlib import closing
from pathlib import Path
from typing import get_args

import numpy as np
import pytest

from benchmarks.live_service import Server, eventually
from benchmarks.service_scans import pixels_of
from inkwise.model.errors import InkwiseError
from inkwise.options import TextFormat
from inkwise_workers.store.attempts import MAX_STARTS, Attempts
from inkwise_workers.store.job import mark_of
from inkwise_workers.store.job_store import JobStore
from inkwise_workers.store.page import JobPage
from inkwise_workers.store.records import InputFile, Inputs, JobRecord, Verdict
from tests.service.scans import assert_problem
from tests.service.webhook_receiver import Receiver

STORE_1_0 = Path(__file__).with_name("store-1.0")  # never refresh it: add a folder for a new format
STORE_2_0 = STORE_1_0.with_name("store-2.0")
STORE_3_0 = STORE_1_0.with_name("store-3.0")
ENDED, UNFINISHED = "a" * 32, "b" * 32


@pytest.fixture
def store(tmp_path):
    store = JobStore(tmp_path)
    with store.owned():
        yield store


@pytest.fixture
def job(store):
    files = (InputFile(name="a.tif", pages=2), InputFile(name="b.png"))
    record = JobRecord(owner="", name="a.tif", pages_total=3)
    return store.accept(store.new_draft(), record, Inputs(options={}, files=files))


def test_pages_are_numbered_across_files(job):
    sources = [job.source(number) for number in (1, 2, 3)]
    assert [(each.file.name, each.page_index) for each in sources] == [
        ("a.tif", 0),
        ("a.tif", 1),
        ("b.png", 0),
    ]


def test_the_first_outcome_stands(job):
    page = JobPage(job, 1)
    page.fail("first")
    page.fail("second")
    assert page.outcome().error == "first"
    assert not list((job.folder / "scratch").iterdir())


def test_a_verdict_is_stored_replaced_and_taken_back_also_on_a_failed_page(job):
    JobPage(job, 1).fail("torn")
    for verdict in (Verdict(status="rescan", note="<torn>"), Verdict(status="checked"), None, None):
        JobPage(job, 1).set_verdict(verdict)
        assert [JobPage(job, number).verdict() for number in (1, 2)] == [verdict, None]


def test_a_late_worker_changes_neither_a_cancelled_job_nor_an_erased_one(store, job):
    job.cancel()
    JobPage(job, 1).fail("late")
    assert job.finished_pages() == set()
    store.erase(job)
    with pytest.raises(FileNotFoundError):
        JobPage(job, 2).fail("late")
    with pytest.raises(FileNotFoundError):
        Attempts(job, 2).begin("token")
    assert {path.name for path in store.folder.rglob("*") if path.is_file()} == {"store.json", "serve.lock"}


def test_restarts_are_not_deaths_but_cannot_go_on_for_ever(job):
    attempts = Attempts(job, 1)
    for token in range(MAX_STARTS):
        assert attempts.reason_to_give_up() is None
        attempts.begin(str(token))
    assert "went down" in attempts.reason_to_give_up()


def test_a_newer_store_and_a_strangers_folder_are_left_alone(tmp_path):
    (tmp_path / "incoming" / "theirs").mkdir(parents=True)
    with pytest.raises(InkwiseError, match="no job store"), JobStore(tmp_path).owned():
        pass
    (tmp_path / "store.json").write_text('{"version": 99}')
    with pytest.raises(InkwiseError, match="upgrade"), JobStore(tmp_path).owned():
        pass
    assert (tmp_path / "incoming" / "theirs").exists()


def test_jobs_stored_by_version_1_0_open_and_go_on(tmp_path):
    data = shutil.copytree(STORE_1_0, tmp_path / "data")
    for job_id, record in (("c" * 32, '{"version": 99}'), ("d" * 32, "{")):
        (data / "jobs" / job_id).mkdir()
        (data / "jobs" / job_id / "job.json").write_text(record)
    with Server(data, keep_days=36_500) as server:
        url = f"/v1/jobs/{ENDED}"
        job = server.job(url)
        assert (job["status"], job["pages_done"], job["reference"]) == ("failed", 1, "box 7")
        rows = server.http.get(f"{url}/pages").json()["pages"]
        assert [(row["status"], row["overridden"]) for row in rows] == [("done", True), ("failed", False)]
        archive = zipfile.ZipFile(io.BytesIO(server.http.get(f"{url}/result").content))
        assert json.loads(archive.read("page.json"))["override"]["searched_recipe"] == "otsu"
        assert b"parish" in archive.read("page.txt")
        chosen = (data / "jobs" / ENDED / "overrides" / "1.1" / "image.tif").read_bytes()
        assert np.array_equal(
            pixels_of(server.http.get(f"{url}/pages/1/image?format=png").content), pixels_of(chosen)
        )

        assert_opens_whole(server, f"{url}/pages/1")
        assert server.ended(f"/v1/jobs/{UNFINISHED}")["status"] == "done"
        assert_problem(server.http.get(f"/v1/jobs/{'c' * 32}"), 422, "upgrade")
        assert_problem(server.http.get(f"/v1/jobs/{'d' * 32}"), 422, "damaged")
        eventually((data / "jobs" / ENDED / "spare.json").exists)
    assert_not_redone(STORE_1_0, data)

    for name in ("job.json", "inputs.json"):
        (data / "jobs" / ENDED / name).write_text("{")
    spared, sound = (JobStore(folder).job(ENDED) for folder in (data, STORE_1_0))
    assert (spared.record, spared.inputs) == (sound.record, sound.inputs)


def assert_opens_whole(server, page):
    routes = ["image", "image?format=pdf", "report", "proof", "thumbnail", "original", "reading", "preview"]
    for route in [*routes, *(f"text?format={kind}" for kind in get_args(TextFormat))]:
        assert server.http.get(f"{page}/{route}").status_code == 200, route


def assert_has_the_operators_work(server, url):
    rows = server.http.get(f"{url}/pages?by=part").json()["pages"]
    assert [(row["part"], row["status"], row["overridden"], row["verdict"]) for row in rows] == [
        ("a", "done", False, None),
        ("b", "done", False, {"status": "rescan", "note": "torn"}),
        (None, "done", True, None),
        (None, "failed", False, None),
    ]


def assert_not_redone(fixture, data):
    job, copy = fixture / "jobs" / ENDED, data / "jobs" / ENDED
    for file in (path for path in job.rglob("*") if path.is_file()):
        assert (copy / file.relative_to(job)).read_bytes() == file.read_bytes(), file
    assert len(list(copy.glob("attempts/*/*"))) == len(list(job.glob("attempts/*/*")))


def test_jobs_stored_by_version_2_0_open_and_go_on(tmp_path):
    data, url = shutil.copytree(STORE_2_0, tmp_path / "data"), f"/v1/jobs/{ENDED}"
    with (
        closing(Receiver()) as receiver,
        Server(data, keep_days=36_500, webhooks=receiver.url, webhook_secret="a" * 32) as server,
    ):
        assert_has_the_operators_work(server, url)
        archive = zipfile.ZipFile(io.BytesIO(server.http.get(f"{url}/result").content))
        for name, folder in (("leaves-b.tif", "pages/1/b"), ("single.tif", "overrides/2.1")):
            assert archive.read(name) == (STORE_2_0 / "jobs" / ENDED / folder / "image.tif").read_bytes()
        assert server.http.get(f"{url}/result?format=pdf&allow_incomplete=true").content.startswith(b"%PDF")
        assert_opens_whole(server, f"{url}/pages/2")
        [waiting] = eventually(lambda: receiver.about(url))
        assert json.loads(waiting.body)["data"]["reference"] == "box 8"
        assert server.ended(f"/v1/jobs/{UNFINISHED}")["status"] == "done"
    assert JobStore(data).job(UNFINISHED).words() == ("Smythe",)
    assert_not_redone(STORE_2_0, data)


def test_jobs_stored_by_version_3_0_open_and_go_on(tmp_path):
    data, url = shutil.copytree(STORE_3_0, tmp_path / "data"), f"/v1/jobs/{ENDED}"
    assert JobStore(data).outbox.read(ENDED).not_before
    with Server(data, keep_days=36_500, api_keys="ann:a") as server:
        server.http.headers["Authorization"] = "Bearer a"
        assert_has_the_operators_work(server, url)
        archive = zipfile.ZipFile(io.BytesIO(server.http.get(f"{url}/result").content))
        assert archive.read("single.txt").startswith(b"Quenby ")
        for name, folder in (("leaves-b.tif", "pages/1/b"), ("single.tif", "overrides/2.2")):
            assert archive.read(name) == (STORE_3_0 / "jobs" / ENDED / folder / "image.tif").read_bytes()
        assert_opens_whole(server, f"{url}/pages/2")
        assert server.ended(f"/v1/jobs/{UNFINISHED}")["status"] == "done"
    assert (STORE_3_0 / "jobs" / ENDED / mark_of("ann")).exists()
    assert_not_redone(STORE_3_0, data)
