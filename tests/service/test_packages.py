"""A job's documents drop blanks, and come with METS, as a batch's do."""

import io
import shutil
from zipfile import ZipFile

import pikepdf
import pytest
from PIL import Image

from inkwise_workers.store.job import StoredJob
from tests.cli.harness import scan
from tests.cli.numbered_scans import numbered, numbers_in
from tests.cli.stacks import sheet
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


def test_mets_gives_the_first_page_an_image_and_lists_only_plain_names(server, tmp_path):
    uploads = [upload(0, "a[1].png"), upload(1, "100%.png")]
    url = server.submit(*uploads, method="otsu", multipage=True, mets=True)
    server.ended(url)
    ZipFile(io.BytesIO(server.http.get(f"{url}/result").content)).extractall(tmp_path)
    assert [list(page.values()) for page in pages_of(tmp_path / "a_1_.mets.xml")] == [
        ["masters/a_1_.png", "a_1_.page.tif"],
        ["masters/100_.png", "100_.tif"],
    ]
    assert [len(numbers_in(tmp_path / name)) for name in ("a_1_.tif", "a_1_.page.tif")] == [2, 1]


def submit_stack(server, folder, *sheets, **options):
    """A number is a page, a text or None a separator, and bytes are the file itself."""
    uploads = []
    for position, each in enumerate(sheets, 1):
        path = folder / f"p{position}.png"
        if isinstance(each, bytes):
            path.write_bytes(each)
        else:
            numbered(path, each) if isinstance(each, int) else sheet(path, each)
        uploads.append((path.name, path.read_bytes()))
    url = server.submit(*uploads, method="otsu", **options)
    server.ended(url)
    return url


def test_a_stack_becomes_its_documents_and_a_failure_holds_up_only_one(server, tmp_path):
    sheets = (1, "A/7", 2, 3, "a_7", 4, "B", b"damaged", 5, "End")
    url = submit_stack(server, tmp_path, *sheets, multipage=True, mets=True, separate="barcode")
    rows = server.http.get(f"{url}/pages").json()["pages"]
    assert [row.get("document") for row in rows] == ["p1-doc0001", *["A_7"] * 3, *["a_7~2"] * 2, *"BBB", None]
    assert [row["number"] for row in rows if row["dropped"]] == [2, 5, 7, 10]

    out = tmp_path / "out"
    ZipFile(io.BytesIO(server.http.get(f"{url}/result").content)).extractall(out)
    documents = {"p1-doc0001": [1], "A_7": [2, 3], "a_7~2": [4], "B": [], "End": []}
    assert {name: numbers_in(out / f"{name}.tif") for name in documents} == documents
    assert [page["OCR-D-IMG-BIN"] for page in pages_of(out / "A_7.mets.xml")] == ["p3.tif", "p4.tif"]
    assert [path.name for path in out.glob("p2.*")] == ["p2.json"]
    assert (out / "dropped-pages.log").read_text().count(": separator\n") == 4
    assert "B.tif: not made" in (out / "missing-pages.log").read_text()

    def fetched(**query):
        answer = server.http.get(f"{url}/result", params={"format": "tiff", **query})
        (tmp_path / "one.tif").write_bytes(answer.content)
        return numbers_in(tmp_path / "one.tif") if answer.is_success else answer.status_code

    assert [fetched(document=name) for name in ("A_7", "B", "End")] == [[2, 3], 422, 404]
    assert fetched(document="B", allow_incomplete=True) == [5]
    assert fetched(allow_incomplete=True) == [1, 2, 3, 4, 5]


def test_separated_pages_that_are_not_joined_get_a_folder_each(server, tmp_path):
    url = submit_stack(server, tmp_path, 1, None, 2, separate="blank")
    images = {name for name in unzipped(server, url) if name.endswith(".tif")}
    assert images == {"p1-doc0001/p1.tif", "p1-doc0002/p3.tif"}
    assert server.http.get(f"{url}/pages/2/image", params={"format": "pdf"}).is_success
