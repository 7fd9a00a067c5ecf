"""A job's documents drop blanks, and come with METS, as a batch's do."""

import io
from zipfile import ZipFile

import pikepdf
from PIL import Image

from tests.cli.harness import scan
from tests.cli.workspaces import pages_of, texts_of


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
