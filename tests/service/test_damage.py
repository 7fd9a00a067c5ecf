"""Each file of a stored job is damaged in turn, each way in a copy of its own, under one running server."""

import io
import json
import shutil
import zipfile
from hashlib import md5
from pathlib import Path

import pytest

from benchmarks.live_service import Server, eventually
from benchmarks.service_scans import pixels_of
from inkwise_workers.store.job_store import JobStore
from inkwise_workers.store.page import JobPage
from inkwise_workers.store.records import Verdict
from tests.service.scans import QUICK, assert_problem, scan

OLD = Path(__file__).with_name("store-1.0") / "jobs"
OLD_ENDED, OLD_UNFINISHED = OLD / ("a" * 32), OLD / ("b" * 32)
HARMS = {
    "emptied": lambda path: path.write_bytes(b""),
    "cut": lambda path: path.write_bytes(path.read_bytes()[: path.stat().st_size // 2]),
    "removed": Path.unlink,
}


def files_of(job):
    return sorted(str(path.relative_to(job)) for path in job.rglob("*") if path.is_file())


class Copies:
    def __init__(self, data):
        self.data = data

    def url(self, *label):
        return f"/v1/jobs/{md5(repr(label).encode()).hexdigest()}"

    def folder(self, *label):
        return self.data / "jobs" / self.url(*label).rpartition("/")[2]

    def add(self, job, *label):
        return shutil.copytree(job, self.folder(*label))


@pytest.fixture(scope="module")
def sound(server, tmp_path_factory):
    """Page 1 has an override and a verdict, and page 2 a text that was read later."""
    url = server.submit(scan(), scan(1), words="Smythe", **QUICK)
    job = JobStore(server.data).job(server.ended(url)["id"])
    server.http.put(f"{url}/pages/1/override", json={"weight": 1}).raise_for_status()
    JobPage(job, 1).set_verdict(Verdict(status="checked"))
    server.http.get(f"{url}/pages/2/text").raise_for_status()
    return shutil.copytree(job.folder, tmp_path_factory.mktemp("sound") / "job")


@pytest.fixture(scope="module")
def damaged(tmp_path_factory, sound):
    copies = Copies(tmp_path_factory.mktemp("damaged"))
    with JobStore(copies.data).owned():
        pass
    for version, job in ((2, sound), (1, OLD_ENDED)):
        copies.add(job, version)
        for name in files_of(job):
            for harm, do in HARMS.items():
                do(copies.add(job, version, name, harm) / name)
    shutil.rmtree(copies.add(sound, "no page folder") / "pages/2")
    turned = copies.add(sound, "a turned bit") / "pages/2/image.tif"
    turned.write_bytes(bytes(byte ^ (at == 100) for at, byte in enumerate(turned.read_bytes())))

    attempts = copies.add(OLD_UNFINISHED, "empty attempt") / "attempts/1"
    attempts.mkdir(parents=True)
    for name in ("x.start.json", "x.death.json"):
        (attempts / name).touch()
    (copies.add(OLD_UNFINISHED, "no inputs") / "inputs.json").write_text("")
    for number in range(4):
        (copies.add(OLD_UNFINISHED, "unwritable", number) / "attempts").write_text("in a folder's place")
    (copies.data / "store.json").write_text("")
    with Server(copies.data, keep_days=36_500) as server:
        yield server, copies


def delivered(server, url):
    """The job's state, its pages' pixels in the ZIP, and their plans."""
    archive = zipfile.ZipFile(io.BytesIO(server.http.get(f"{url}/result").raise_for_status().content))
    images = {name: pixels_of(archive.read(name)).tobytes() for name in archive.namelist() if ".tif" in name}
    rows = server.http.get(f"{url}/pages").raise_for_status().json()["pages"]
    job = server.job(url)
    return (
        (job["status"], job["pages_done"], job["name"]),
        [(row["source"], row["status"], row["overridden"]) for row in rows],
        images,
        server.http.get(f"{url}/pages/1/report").raise_for_status().json()["recipe"],
    )


def test_no_one_damaged_file_costs_a_job_a_pixel(damaged, sound):
    server, copies = damaged
    expected = delivered(server, copies.url(2))
    assert len(expected[2]) == 2
    labels = [(2, name, harm) for name in files_of(sound) for harm in HARMS]
    for label in [*labels, ("no page folder",), ("a turned bit",)]:
        assert delivered(server, copies.url(*label)) == expected, label
    text = server.http.get(f"{copies.url(2)}/pages/2/text").text
    later = copies.url(2, "pages/2/report-with-reading.json", "cut")
    assert server.http.get(f"{later}/pages/2/text").text == text


def test_an_image_is_drawn_again_in_its_tone_and_geometry(server):
    job = server.ended(server.submit(scan(), tone="grey", crop="content", **QUICK))
    before = server.http.get(f"{job['links']['pages']}/1/image").raise_for_status().content
    (server.data / "jobs" / job["id"] / "pages/1/image.tif").write_bytes(before[:100])
    assert server.http.get(f"{job['links']['pages']}/1/image").content == before


def test_a_version_1_job_gives_its_true_pixels_or_names_the_damage(damaged):
    server, copies = damaged
    expected = pixels_of((OLD_ENDED / "overrides/1.1/image.tif").read_bytes())
    for name in files_of(OLD_ENDED):
        for harm in HARMS:
            answer = server.http.get(f"{copies.url(1, name, harm)}/pages/1/image")
            if name in ("job.json", "inputs.json", "overrides/1.1/report.json"):
                assert_problem(answer, 422, "damaged")
            else:
                assert (pixels_of(answer.raise_for_status().content) == expected).all(), (name, harm)


def test_a_damaged_override_can_be_undone(damaged):
    server, copies = damaged
    url = copies.url(1, "overrides/1.1/report.json", "cut")
    assert server.http.delete(f"{url}/pages/1/override").json()["recipe"] == "otsu"
    assert server.http.get(f"{url}/pages/1/image").status_code == 200


def test_pages_that_cannot_be_worked_on_hold_up_no_other(damaged):
    server, copies = damaged
    assert server.ended(copies.url("empty attempt"))["status"] == "done"
    assert "inputs.json in the job store is damaged" in server.ended(copies.url("no inputs"))["error"]
    eventually(lambda: server.log.count("page_put_back") > 12)
    assert server.ended(server.submit(scan(), **QUICK))["status"] == "done"

    (copies.folder("unwritable", 0) / "attempts").unlink()
    assert server.ended(copies.url("unwritable", 0))["status"] == "done"


def test_delete_always_works(damaged):
    server, copies = damaged
    for folder in list((copies.data / "jobs").iterdir()):
        assert server.http.delete(f"/v1/jobs/{folder.name}").status_code == 204
        assert server.http.get(f"/v1/jobs/{folder.name}").status_code == 404
    assert not list((copies.data / "jobs").iterdir())


def test_damaged_jobs_expire_and_a_later_versions_are_left_alone(tmp_path):
    data = shutil.copytree(OLD.parent, tmp_path / "data")
    copies = Copies(data)
    for name, content in (("job.json", "{"), ("end.json", "{"), ("job.json", '{"version": 99}')):
        (copies.add(OLD_ENDED, name, content) / name).write_text(content)
    with Server(data, workers=0, keep_days=1 / 86_400):
        eventually(lambda: not any(copies.folder(name, "{").exists() for name in ("job.json", "end.json")))
    assert copies.folder("job.json", '{"version": 99}').exists()


def test_only_its_owner_sees_or_erases_a_job_whose_records_are_all_damaged(tmp_path):
    """One is new, one was stored by 2.0 and opened since, and one was damaged before it could be marked."""
    data = shutil.copytree(OLD.parent.with_name("store-2.0"), tmp_path / "data")
    old = data / "jobs" / ("a" * 32)
    (old / "job.json").write_text(json.dumps(json.loads((old / "job.json").read_text()) | {"owner": "ann"}))
    ann, bob = ({"Authorization": f"Bearer {secret}"} for secret in "ab")
    with Server(data, workers=0, keep_days=36_500, api_keys="ann:a,bob:b") as server:
        urls = [server.submit(scan(), headers=ann), f"/v1/jobs/{old.name}"]
        eventually(lambda: list(old.glob("owner-*")))
        server.kill()
        ownerless = Copies(data).add(OLD_ENDED, "ownerless")
        for file in [*data.glob("jobs/*/*.json"), *data.glob("jobs/*/owner-*")]:
            file.write_text("{")
        server.start()
        for url in urls:
            for method in ("GET", "DELETE"):
                assert_problem(server.http.request(method, url, headers=bob), 404)
            assert_problem(server.http.get(url, headers=ann), 422, "damaged")
            assert server.http.delete(url, headers=ann).status_code == 204
        for key in (ann, bob):
            assert_problem(server.http.delete(f"/v1/jobs/{ownerless.name}", headers=key), 404)
    assert ownerless.exists() and not old.exists()
