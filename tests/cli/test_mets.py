"""`--mets` and `--meta`. scripts/check-mets has OCR-D's own tools validate the same."""

from pathlib import Path

import pikepdf
import pytest

from inkwise_app.batch.finished import FinishedBatch
from tests.cli.harness import assert_checksums_hold, files, manifest, scan
from tests.cli.test_finished_batch import darken
from tests.cli.workspaces import pages_of, texts_of

IN, OUT = Path("in"), Path("out")
METS = OUT / "box.mets.xml"
TITLE = 'Minutes, <b>1998</b> & "more" ]]> =x'
pytestmark = pytest.mark.usefixtures("pool")


def test_mets_lists_a_documents_files_and_follows_an_override(inkwise):
    for name in ("p10", "p2 <&>"):
        scan(IN / f"box/{name}.png")
    line = "binarize in -o out --method otsu --format pdf --text alto --mets"
    meta = [f"--meta=title={TITLE}", "--meta=shelfmark=MS 7", "--meta=author=A\x07", "--meta=Box=12"]
    ran = inkwise(line, *meta)
    assert (ran.status, ran.err) == (0, "")
    assert pages_of(METS) == [
        {
            "OCR-D-IMG": f"../in/box/{name}.png",
            "OCR-D-IMG-BIN": f"box/{name}.tif",
            "OCR-D-OCR-ALTO": f"box/{name}.xml",
        }
        for name in ("p2 <&>", "p10")
    ]
    described = [texts_of(METS, tag) for tag in ("title", "shelfLocator", "namePart", "note")]
    assert described == [[TITLE], ["MS 7"], ["A\ufffd"], ["12"]]
    with pikepdf.open(OUT / "box.pdf") as pdf:
        assert pdf.open_metadata()["dc:title"] == TITLE
    before = files(OUT)
    inkwise(line, *meta)
    assert files(OUT) == before

    scan(Path("other/cover.png"))
    inkwise(line.replace(" in ", " other "), "--meta=title=Another")
    chosen = darken(FinishedBatch(OUT), 1)
    assert (texts_of(METS, "plan")[1], texts_of(METS, "title")) == (chosen.report.recipe, [TITLE])
    assert len(pages_of(METS)) == 2
    assert_checksums_hold(OUT)
    assert "0 done" in inkwise(line, "--meta=title=Corrected").out
    assert texts_of(METS, "title") == ["Corrected"]


def test_an_incomplete_document_gets_mets_only_if_asked_and_says_so(inkwise):
    scan(IN / "box/1.png")
    (IN / "box/2.png").write_bytes(b"")
    line = "binarize in -o out --method otsu --mets"
    assert "box.mets.xml: not assembled" in inkwise(line).err
    assert not METS.exists()
    inkwise(line, "--allow-incomplete")
    assert (len(pages_of(METS)), texts_of(METS, "note")) == (1, ["1 of its 2 pages are missing"])


@pytest.mark.parametrize("multipage", [False, True])
def test_a_hot_folder_keeps_mets_up_to_date(watch, multipage):
    wait = watch(mets=True, multipage=multipage)
    for number in (2, 1):
        scan(IN / f"box/{number}.png")
        wait()
    assert [page["OCR-D-IMG-BIN"] for page in pages_of(METS)] == ["box/1.tif", "box/2.tif"]
    assert {document["status"] for document in manifest(OUT)["documents"]} == {"done"}


def test_one_file_gets_its_mets_beside_it(inkwise):
    scan(Path("scans.tif"), pages=2)
    assert inkwise("binarize scans.tif -o out/box.pdf --method otsu --mets").status == 0
    assert [page["OCR-D-IMG-BIN"] for page in pages_of(METS)] == ["box-0001.tif", "box-0002.tif"]
