"""A page number counts scans, and a scan that was split has two parts."""

import io
import shutil
import subprocess
import zipfile

import numpy as np
import pytest
from PIL import Image

import inkwise
from benchmarks.service_scans import as_upload, pixels_of
from inkwise_app.api.intake import read_options
from inkwise_app.api.upload import Form
from tests.drawn_pages import word_f1
from tests.geometry.masters import FLAT_AND_TONED, open_book, spread
from tests.service.scans import QUICK, assert_problem, scan

SPLIT = QUICK | {"split": "auto"}


def uploads():
    return as_upload("leaves", spread()[0]), scan(name="single.png")


def ended(server, *files, **fields):
    return server.ended(server.submit(*(files or uploads()), **SPLIT, **fields))["links"]["self"]


def unzipped(server, url):
    archive = zipfile.ZipFile(io.BytesIO(server.http.get(f"{url}/result").raise_for_status().content))
    return {name: archive.read(name) for name in archive.namelist()}


def rows(server, url, *fields, by="scan"):
    listed = server.http.get(f"{url}/pages", params={"by": by}).raise_for_status().json()["pages"]
    return [tuple(row[field] for field in fields) for row in listed]


@pytest.fixture(scope="module")
def url(server):
    """Shared, so no test changes it."""
    return ended(server)


def test_numbers_count_scans_and_routes_take_the_part(server, url):
    job = server.job(url)
    assert (job["status"], job["pages_total"], job["pages_done"]) == ("done", 2, 2)
    assert rows(server, url, "number", "parts") == [(1, ["a", "b"]), (2, [])]
    assert rows(server, url, "number", "part", by="part") == [(1, "a"), (1, "b"), (2, None)]
    for part, truth in zip("ab", spread()[1], strict=True):
        answer = server.http.get(f"{url}/pages/1/text?part={part}")
        assert word_f1(answer.text, truth) > 0.8
        assert f"leaves-{part}.txt" in answer.headers["Content-Disposition"]
        assert server.http.get(f"{url}/pages/1/report?part={part}").json()["part"] == part
    for route in ("image", "report", "proof", "thumbnail", "original", "reading", "preview"):
        assert server.http.get(f"{url}/pages/1/{route}?part=b").status_code == 200, route
        assert_problem(server.http.get(f"{url}/pages/1/{route}"), 422, "add part=a or part=b")
        assert_problem(server.http.get(f"{url}/pages/2/{route}?part=a"), 404, "was not split")
    assert_problem(server.http.get(f"{url}/pages/1/image?part=c"), 422, "part")


def test_downloads_hold_both_parts_as_the_library_makes_them(server, url):
    images = {name: content for name, content in unzipped(server, url).items() if name.endswith(".tif")}
    assert list(images) == ["leaves-a.tif", "leaves-b.tif", "single.tif"]
    expected = [result for _, file in uploads() for result in inkwise.binarize_pages(file, **SPLIT)]
    for content, result in zip(images.values(), expected, strict=True):
        assert (pixels_of(content) == result.image).all()
    assert Image.open(io.BytesIO(server.http.get(f"{url}/result?format=tiff").content)).n_frames == 3
    pdf = server.http.get(f"{url}/result?format=pdf").content
    texts = subprocess.check_output(["pdftotext", "-", "-"], input=pdf).decode().split("\f")
    assert all(word_f1(text, truth) > 0.8 for text, truth in zip(texts[:2], spread()[1], strict=True))


def test_a_part_takes_no_other_scans_name_and_hides_no_missing_page(server):
    url = ended(server, uploads()[0], scan(name="LEAVES-a.png"), ("empty.png", b""), multipage=True)
    names = [name for name in unzipped(server, url) if not name.endswith(".json")]
    assert names == ["0001-leaves-a.tif", "0001-leaves-b.tif", "0002-LEAVES-a.tif", "missing-pages.log"]
    assert_problem(server.http.get(f"{url}/result?format=tiff"), 422, "1 of 3 pages failed")


def test_each_part_has_its_own_override_verdict_and_repair(server):
    url = ended(server, uploads()[0], mets=True)
    page = f"{url}/pages/1"
    before = unzipped(server, url)
    assert all(name in before["leaves.mets.xml"] for name in (b"leaves-a.tif", b"leaves-b.tif"))
    server.http.put(f"{page}/override?part=b", json={"weight": 3}).raise_for_status()
    server.http.put(f"{page}/verdict?part=a", json={"status": "checked"}).raise_for_status()
    checked, rescan = {"status": "checked", "note": ""}, {"status": "rescan", "note": ""}
    assert rows(server, url, "overridden", "verdict", by="part") == [(False, checked), (True, None)]
    assert rows(server, url, "overridden", "verdict") == [(True, None)]
    server.http.put(f"{page}/verdict", json=rescan).raise_for_status()
    assert rows(server, url, "verdict", by="part") == [(checked,), (rescan,)]
    assert rows(server, url, "verdict") == [(rescan,)]

    folder = server.data / "jobs" / url.rpartition("/")[2]
    for file in ("pages/1/a/report.json", "pages/1/b/image.tif"):
        (folder / file).write_bytes(b"")
    after = unzipped(server, url)
    assert after["leaves-a.tif"] == before["leaves-a.tif"]
    assert pixels_of(after["leaves-b.tif"]).mean() < pixels_of(before["leaves-b.tif"]).mean()
    server.http.delete(f"{page}/override?part=b").raise_for_status()
    assert unzipped(server, url)["leaves-b.tif"] == before["leaves-b.tif"]


def test_an_operators_work_stays_on_its_physical_page_when_the_scan_is_made_again(server):
    url = ended(server, uploads()[0], page_order="rtl")
    server.http.put(f"{url}/pages/1/override?part=a", json={"weight": 3}).raise_for_status()
    server.http.put(f"{url}/pages/1/verdict?part=b", json={"status": "checked"}).raise_for_status()
    before = unzipped(server, url), rows(server, url, "part", "overridden", "verdict", by="part")
    shutil.rmtree(server.data / "jobs" / url.rpartition("/")[2] / "pages/1")
    after = unzipped(server, url)
    assert all(after[name] == before[0][name] for name in ("leaves-a.tif", "leaves-b.tif"))
    assert rows(server, url, "part", "overridden", "verdict", by="part") == before[1]
    assert word_f1(server.http.get(f"{url}/pages/1/text?part=a").text, spread()[1][1]) > 0.8


def test_the_route_for_one_image_refuses_the_option_and_ignores_it_as_a_default(server, monkeypatch):
    assert_problem(server.post(uploads()[0], route="/v1/binarize", **SPLIT), 422, "use POST /v1/jobs")
    monkeypatch.setenv("INKWISE_SPLIT", "always")
    assert [read_options(Form(), for_one_image)[0].split for for_one_image in (False, True)] == [
        "always",
        "no",
    ]


def test_a_job_flattens_and_tones_as_the_library_does(server):
    upload, fields = as_upload("book", open_book()), QUICK | FLAT_AND_TONED
    files = unzipped(server, server.ended(server.submit(upload, **fields))["links"]["self"])
    for part, result in zip("ab", inkwise.binarize_pages(upload[1], **fields), strict=True):
        assert "dewarp=" in result.report.recipe
        assert result.image.ndim == 3
        assert np.array_equal(Image.open(io.BytesIO(files[f"book-{part}.tif"])), result.image)
