"""`--mets` and `--meta`. scripts/check-mets has OCR-D's own tools validate the same."""

import os
import re
from pathlib import Path

import pikepdf
import pytest

from inkwise_app.batch.finished import FinishedBatch
from tests.cli.harness import assert_checksums_hold, files, manifest, scan
from tests.cli.numbered_scans import numbered, numbers_in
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


@pytest.mark.parametrize("flags", ["-o out", "-o out --format pdf", "-o out/box.pdf"])
def test_a_rerun_without_mets_leaves_nothing_stale(inkwise, flags):
    for number in (1, 2):
        numbered(IN / f"box/{number}.png", number)
    line = f"binarize in {flags} --method otsu"
    inkwise(line, "--mets")
    if flags != "-o out/box.pdf":  # which has no record, and is made anew
        inkwise(line)
        assert len(pages_of(METS)) == 2, "it is still true"
        assert_checksums_hold(OUT)
    numbered(IN / "box/1.png", 7)
    assert inkwise(line).status == 0
    assert not METS.exists()
    assert [1] not in [numbers_in(path) for path in OUT.rglob("*.tif")]
    if flags != "-o out/box.pdf":
        assert_checksums_hold(OUT)


def test_another_format_stands_beside_the_first_until_the_page_changes(inkwise):
    for number in (1, 2):
        numbered(IN / f"{number}.png", number)
    line = "binarize in -o out --method otsu"
    for flags in ("--format png", "--multipage", ""):
        inkwise(f"{line} {flags}")
    images = {"1.png", "2.png", "in.tif", "1.tif", "2.tif"}
    assert {name for name in files(OUT) if name.endswith(("png", "tif"))} == images
    assert_checksums_hold(OUT)
    numbered(IN / "1.png", 7)
    inkwise(line)
    assert {name for name in files(OUT) if name.endswith(("png", "tif"))} == images - {"1.png", "in.tif"}
    assert_checksums_hold(OUT)


@pytest.mark.parametrize("flags", ["-o out", "-o out/box.tif"])
def test_a_page_that_is_named_like_its_joined_tiff_has_an_image(inkwise, flags):
    numbered(Path("box.png"), 1)
    assert inkwise(f"binarize box.png {flags} --method otsu --multipage --mets").status == 0
    assert pages_of(METS) == [{"OCR-D-IMG": "../box.png", "OCR-D-IMG-BIN": "box.page.tif"}]


def test_asking_for_mets_later_makes_no_page_again(inkwise):
    numbered(IN / "box/1.png", 1)
    line = "binarize in -o out --method otsu --multipage"
    inkwise(line)
    assert "0 done" in inkwise(line, "--mets").out
    assert pages_of(METS)[0]["OCR-D-IMG-BIN"] == "box/1.tif"
    assert_checksums_hold(OUT)


def test_every_path_is_both_a_uri_and_a_file(inkwise):
    names = ["100%", "a#b#c", "a[1]", os.fsdecode(b"caf\xe9"), "plain"]
    for number, name in enumerate(names):
        numbered(IN / f"box/{name}.png", number)
    line = "binarize in -o out --method otsu --mets"
    for _ in range(2):
        assert inkwise(line).status == 0
        pages = pages_of(METS)
        assert [numbers_in(OUT / page["OCR-D-IMG-BIN"]) for page in pages] == [[n] for n in range(len(names))]
        assert not [path for page in pages for path in page.values() if re.search(r"[][%#]", path)]
        assert pages[-1]["OCR-D-IMG-BIN"] == "box/plain.tif"
        assert_checksums_hold(OUT)
        names[2] = "b"
        for path in IN.glob("box/a?1*"):
            path.rename(IN / "box/b.png")
