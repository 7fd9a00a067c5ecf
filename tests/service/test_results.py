"""Submit, poll and fetch."""

import io
import json
import subprocess
import zipfile
from datetime import datetime, timedelta
from xml.etree import ElementTree

import numpy as np
import pytest
from PIL import Image

import inkwise
from benchmarks.live_service import eventually
from benchmarks.service_scans import as_upload, drawn_page, pixels_of
from inkwise.model.report import BinarizedPage, Override
from inkwise_workers.store.job_store import JobStore
from inkwise_workers.store.page import JobPage
from tests.drawn_pages import word_f1
from tests.service.scans import QUICK, assert_problem, scan, truth


def finished(server, *files, **fields):
    url = server.submit(*files, **(QUICK | fields))
    server.ended(url)
    return url


def unzipped(server, url):
    archive = zipfile.ZipFile(io.BytesIO(server.http.get(f"{url}/result").raise_for_status().content))
    return {name: archive.read(name) for name in archive.namelist()}


def pdf_text(content):
    return subprocess.run(
        ["pdftotext", "-", "-"], input=content, capture_output=True, check=True
    ).stdout.decode()


def test_a_searched_page_has_the_librarys_pixels(server):
    answer = server.post(scan(), effort="fast", reference="box 7")
    assert answer.status_code == 202
    job = server.ended(answer.headers["Location"])
    assert (job["status"], job["pages_done"], job["error"], job["reference"]) == ("done", 1, None, "box 7")
    kept = datetime.fromisoformat(job["expires_at"]) - datetime.fromisoformat(job["ended_at"])
    assert kept == timedelta(days=7)

    expected = inkwise.binarize(scan()[1], effort="fast")
    page = f"{job['links']['pages']}/1"
    image = server.http.get(f"{page}/image")
    assert Image.open(io.BytesIO(image.content)).info["compression"] == "group4"
    assert np.array_equal(pixels_of(image.content), expected.image)
    report = server.http.get(f"{page}/report").json()
    assert (report["recipe"], report["source"]) == (expected.report.recipe, "page.png")
    [row] = server.http.get(job["links"]["pages"]).json()["pages"]
    assert (row["source"], row["status"], row["score"]) == ("page.png", "done", expected.report.score)
    assert Image.open(io.BytesIO(server.http.get(f"{page}/proof").content)).format == "PNG"


def test_a_job_s_zip_has_markdown_for_each_page_and_for_the_document(server):
    files = unzipped(server, finished(server, scan(1), scan(2), text="md", format="pdf"))
    [document] = (name.replace(".pdf", ".md") for name in files if name.endswith(".pdf"))
    first, second = (files[name].decode() for name in files if name.endswith(".md") and name != document)
    assert word_f1(second, truth(2)) > 95
    assert files[document].decode() == f"<!-- page 1 -->\n\n{first}\n<!-- page 2 -->\n\n{second}"


def test_text_that_was_not_asked_for_is_read_on_demand(server):
    url = finished(server, scan(1), scan(2))
    assert word_f1(server.http.get(f"{url}/pages/2/text").text, truth(2)) > 95
    for kind, root in (("hocr", "html"), ("alto", "alto")):
        markup = server.http.get(f"{url}/pages/2/text", params={"format": kind})
        assert ElementTree.fromstring(markup.content).tag.endswith(root)
        assert truth(2).split()[1] in markup.text
    pdf = server.http.get(f"{url}/result?format=pdf").content
    assert word_f1(pdf_text(pdf), f"{truth(1)} {truth(2)}") > 95
    assert Image.open(io.BytesIO(server.http.get(f"{url}/result?format=TIF").content)).n_frames == 2


@pytest.mark.parametrize(
    ("fields", "expected"),
    [
        ({"text": ["txt", "alto"]}, "b-0001.tif b-0002.tif b-0001.txt b-0002.txt b-0001.xml b-0002.xml"),
        ({"format": "png"}, "b-0001.png b-0002.png"),
        ({"format": "pdf"}, "b.pdf"),
        ({"multipage": "true"}, "b.tif"),
    ],
)
def test_the_zip_holds_what_the_options_ask_for(server, fields, expected):
    url = finished(server, as_upload("b", drawn_page(1), drawn_page(2)), **fields)
    assert set(unzipped(server, url)) == {*expected.split(), "b-0001.json", "b-0002.json"}


def test_names_stay_labels(server):
    url = finished(server, scan(0, "../../up.png"), scan(1, "C:\\in\\UP.jpg"), scan(2, "<b>é 名.png"))
    images = [name for name in unzipped(server, url) if name.endswith(".tif")]
    assert images == ["0001-up.tif", "0002-UP.tif", "0003-_b_é 名.tif"]
    assert server.http.get(f"{url}/pages").json()["pages"][2]["source"] == "<b>é 名.png"
    assert "%E5%90%8D.tif" in server.http.get(f"{url}/pages/3/image").headers["content-disposition"]


def test_bad_pages_do_not_fail_the_others(server):
    url = finished(server, scan(), ("cut.png", scan(1)[1][:9000]), ("empty.png", b""), scan(2, "last.png"))
    job = server.job(url)
    assert (job["status"], job["pages_done"], job["pages_failed"]) == ("failed", 2, 2)
    assert job["error"].startswith("page 2: ")
    rows = server.http.get(f"{url}/pages").json()["pages"]
    assert [row["status"] for row in rows] == ["done", "failed", "failed", "done"]
    assert server.http.get(f"{url}/pages/4/image").status_code == 200
    assert_problem(server.http.get(f"{url}/pages/3/image"), 422, "empty")
    assert_problem(server.http.get(f"{url}/result?format=tiff"), 422, "allow_incomplete")
    partial = server.http.get(f"{url}/result?format=tiff&allow_incomplete=true")
    assert Image.open(io.BytesIO(partial.content)).n_frames == 2
    assert b"page 3 (empty.png)" in unzipped(server, url)["missing-pages.log"]


def test_the_latest_override_is_in_every_download(server):
    url = finished(server, scan())
    page = JobPage(JobStore(server.data).job(url.rpartition("/")[2]), 1)
    searched = page.result()

    def assert_delivered(result, overridden):
        files = unzipped(server, url)
        images = [f"{url}/pages/1/image", f"{url}/pages/1/image?format=png", f"{url}/result?format=tiff"]
        for image in [files["page.tif"], *(server.http.get(each).content for each in images)]:
            assert np.array_equal(pixels_of(image), result.image)
        for report in (json.loads(files["page.json"]), server.http.get(f"{url}/pages/1/report").json()):
            assert report["recipe"] == result.report.recipe
        assert server.http.get(f"{url}/pages").json()["pages"][0]["overridden"] is overridden

    for seed in (1, 2):
        chosen = inkwise.binarize(scan(seed)[1], method=f"sauvola:w=40,k=0.{seed}")
        override = Override(searched_recipe=searched.report.recipe, searched_score=None)
        page.set_override(
            BinarizedPage(chosen.image, chosen.report.model_copy(update={"override": override}))
        )
        assert_delivered(chosen, overridden=True)
    assert word_f1(pdf_text(server.http.get(f"{url}/result?format=pdf").content), truth(2)) > 95
    page.clear_override()
    assert_delivered(searched, overridden=False)


def test_one_page_on_the_line_leaves_nothing_behind(server):
    jobs_before = set((server.data / "jobs").iterdir())
    answer = server.post(scan(), route="/v1/binarize", format="png", effort="fast")
    assert answer.headers["content-type"] == "image/png"
    assert 0.5 < float(answer.headers["Inkwise-Score"]) <= 1
    assert "blank" not in answer.headers["Inkwise-Flags"]
    again = inkwise.binarize(scan()[1], method=answer.headers["Inkwise-Plan"])
    assert np.array_equal(pixels_of(answer.content), again.image)
    assert_problem(server.post(scan(), scan(), route="/v1/binarize"), 422, "one page")
    assert set((server.data / "jobs").iterdir()) == jobs_before


def test_one_page_comes_with_its_whole_report_and_text_on_request(server):
    plan = "otsu" + "".join(f";@{x},0,5,5=sauvola:w=41,k=0.3" for x in range(0, 800, 5))
    fields = {"route": "/v1/binarize", "method": plan, "text": "txt", "format": "PNG"}
    answer = server.post(scan(), headers={"Accept": "application/zip, application/problem+json"}, **fields)
    assert answer.headers["content-type"] == "application/zip"
    assert answer.headers["Inkwise-Plan"].endswith(";...")
    archive = zipfile.ZipFile(io.BytesIO(answer.content))
    assert set(archive.namelist()) == {"page.png", "page.json", "page.txt"}
    report = json.loads(archive.read("page.json"))
    assert "lost" in report
    again = inkwise.binarize(scan()[1], method=report["recipe"])
    assert np.array_equal(pixels_of(archive.read("page.png")), again.image)
    any_type = {"Accept": "image/tiff, image/png, application/pdf, application/zip"}
    assert server.post(scan(), headers=any_type, **fields).content == archive.read("page.png")


def test_each_page_is_counted_and_logged(server):
    def pages_done():
        lines = server.http.get("/metrics").text.splitlines()
        return next(float(line.split()[1]) for line in lines if 'pages_total{status="done"}' in line)

    before = pages_done()
    job_id = finished(server, scan(), scan(1)).rpartition("/")[2]
    assert pages_done() == before + 2
    eventually(lambda: server.log.count(job_id) == 2)
    lines = [json.loads(line) for line in server.log.splitlines() if job_id in line]
    assert [(line["event"], line["page"], line["status"]) for line in lines] == [
        ("page", 1, "done"),
        ("page", 2, "done"),
    ]


def test_languages(server):
    languages = server.http.get("/v1/languages").json()
    assert languages["default"] == "eng"
    assert {"code": "eng", "dictionary": "en_US"} in languages["languages"]
