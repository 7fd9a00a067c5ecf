"""A job's documents drop blanks, and come with METS, as a batch's do."""

import io
import shutil
from zipfile import ZipFile

import pikepdf
import pytest
from PIL import Image

from inkwise_workers.store.job import StoredJob
from tests.cli.harness import scan
from tests.cli.workspaces import pages_of, texts_of
from tests.service.scans import scan as upload


def test_a_zip_is_a_whole_workspace_without_its_blank_page(server, tmp_path):
    scan(tmp_path / "page.png")
    Image.new("L", (300, 300), 240).save(tmp_path / "blank.png")
    uploads = [(name, (tmp_path / name).read_bytes()) for name in ("blank.png", "page.png")]
    meta = ["title=Minutes, <1998>", "shelfmark=MS 7"]
    url = server.submit(
        *uploads, method="otsu", format="pdf", text="alto", blank="drop", mets=True, meta=meta
    )
    assert server.ended(url)["status"] == "done"

    out = tmp_path / "out"
    ZipFile(io.BytesIO(server.http.get(f"{url}/result").content)).extractall(out)
    (page,) = pages_of(out / "blank.mets.xml")
    assert list(page.values()) == ["masters/page.png", "page.tif", "page.xml"]
    assert texts_of(out / "blank.mets.xml", "title") == ["Minutes, <1998>"]
    assert texts_of(out / "blank.mets.xml", "dropped") == ["blank"]
    assert (out / "dropped-pages.log").read_text() == "page 1 (blank.png): blank\n"
    assert [row["dropped"] for row in server.http.get(f"{url}/pages").json()["pages"]] == [True, False]
    document = server.http.get(f"{url}/result", params={"format": "pdf"}).content
    assert document == (out / "blank.pdf").read_bytes()
    assert len(pikepdf.open(io.BytesIO(document)).pages) == 1


def unzipped(server, url, **query):
    archive = ZipFile(io.BytesIO(server.http.get(f"{url}/result", params=query).raise_for_status().content))
    return {name: archive.read(name) for name in archive.namelist()}


@pytest.mark.parametrize("end", ["failed", "cancelled"])
def test_the_zip_of_an_incomplete_job_has_its_masters_and_names_what_it_lacks(server, end):
    good, other = upload(0, "a.png"), upload(1, "b.png")
    if end == "failed":
        other = ("b.png", other[1][:9000])
    url = server.submit(good, other, method="otsu", format="pdf", mets=True)
    job = server.data / "jobs" / server.ended(url)["id"]
    if end == "cancelled":  # as a cancel between the two pages leaves the store
        shutil.rmtree(job / "pages/2")
        StoredJob(job).cancel()

    files = unzipped(server, url)
    assert set(files) == {"a.tif", "a.json", "masters/a.png", "masters/b.png", "missing-pages.log"}
    assert files["masters/b.png"] == other[1]
    page, *withheld = files["missing-pages.log"].decode().splitlines()
    assert page.startswith("page 2 (b.png): ")
    assert [line.partition(": not made, as 1 of 2 pages")[0] for line in withheld] == ["a.pdf", "a.mets.xml"]
    assert all("allow_incomplete=true" in line for line in withheld)

    files = unzipped(server, url, allow_incomplete=True)
    assert files["missing-pages.log"].decode().splitlines() == [page]
    assert len(pikepdf.open(io.BytesIO(files["a.pdf"])).pages) == 1
    assert b"masters/a.png" in files["a.mets.xml"]


def test_a_zip_says_that_a_master_is_lost(server):
    url = server.submit(upload(), method="otsu", mets=True)
    (server.data / "jobs" / server.ended(url)["id"] / "inputs/1").unlink()
    files = unzipped(server, url)
    assert set(files) == {"page.tif", "page.json", "missing-pages.log"}
    assert files["missing-pages.log"].startswith(b"masters/page.png: the upload is gone")


def test_the_joined_tiff_leaves_its_first_page_an_image(server, tmp_path):
    url = server.submit(upload(0, "a.png"), upload(1, "b.png"), method="otsu", multipage=True, mets=True)
    server.ended(url)
    ZipFile(io.BytesIO(server.http.get(f"{url}/result").content)).extractall(tmp_path)
    assert Image.open(tmp_path / "a.tif").n_frames == 2
    assert list(pages_of(tmp_path / "a.mets.xml")[0].values()) == ["masters/a.png", "a.page.tif"]
    assert Image.open(tmp_path / "a.page.tif").n_frames == 1
