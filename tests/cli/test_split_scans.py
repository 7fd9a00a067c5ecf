"""One scan gives two pages. Where the gutter is found is not the subject here."""

import csv
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from inkwise.decode.reader import read_page
from inkwise_app.batch.finished import FinishedBatch
from inkwise_workers.store.records import Verdict
from tests.cli.harness import assert_checksums_hold, files, manifest, rewritten, spread
from tests.cli.test_finished_batch import darken
from tests.cli.workspaces import pages_of
from tests.drawn_pages import word_f1
from tests.files.outside_tools import pdf_text

IN, OUT = Path("in"), Path("out")
SPLIT = "binarize in -o out --method otsu --split always"
pytestmark = pytest.mark.usefixtures("pool")


def names():
    return [page["name"] for page in manifest(OUT)["pages"] if page["status"] == "done"]


@pytest.mark.parametrize("order", ["ltr", "rtl"])
def test_a_document_and_its_records_hold_both_parts_in_order(inkwise, order):
    sides = [spread(IN / f"{number}.png", seed=number) for number in (2, 10)]
    texts = [text for pair in sides for text in (pair if order == "ltr" else reversed(pair))]
    line = f"{SPLIT} --format pdf --mets --page-order {order}"
    assert "4 pages: 4 done" in inkwise(line).out
    for read, text in zip(pdf_text(OUT / "in.pdf").split("\f")[:-1], texts, strict=True):
        assert word_f1(read, text) > 80
    expected = ["2-a", "2-b", "10-a", "10-b"]
    assert names() == [page["name"] for page in manifest(OUT)["documents"][0]["contents"]] == expected
    assert [page["OCR-D-IMG-BIN"] for page in pages_of(OUT / "in.mets.xml")] == [f"{n}.tif" for n in expected]
    with (OUT / "summary.csv").open(encoding="utf-8-sig") as summary:
        assert [row["part"] for row in csv.DictReader(summary)] == ["a", "b", "a", "b"]
    assert_checksums_hold(OUT)
    before = files(OUT)
    assert "0 done, 4 unchanged" in inkwise(line).out
    assert files(OUT) == before


def test_each_part_has_its_own_override_and_verdict_through_a_rerun(inkwise):
    spread(IN / "p.png")
    line = f"{SPLIT} --multipage"
    inkwise(line)
    batch, before = FinishedBatch(OUT), files(OUT)
    searched = [batch.result(index).image for index in (0, 1)]
    chosen = darken(batch, 1).image
    batch.set_verdict(0, Verdict(status="rescan"))
    assert "p-a.json" not in rewritten(OUT, before)

    (OUT / "p-a.json").unlink()
    assert "2 done" in inkwise(line).out
    pages = manifest(OUT)["pages"]
    assert [(bool(page["verdict"]), bool(page["override"])) for page in pages] == [
        (True, False),
        (False, True),
    ]
    assert np.array_equal(read_page(OUT / "in.tif", 0).pixels, searched[0])
    assert np.array_equal(read_page(OUT / "in.tif", 1).pixels, chosen)
    FinishedBatch(OUT).clear_override(1)
    assert np.array_equal(read_page(OUT / "in.tif", 1).pixels, searched[1])
    assert_checksums_hold(OUT)


def test_splitting_or_joining_later_leaves_no_stale_file(inkwise):
    spread(IN / "p.png")
    for split, expected in (("no", ["p"]), ("always", ["p-a", "p-b"]), ("no", ["p"])):
        inkwise(SPLIT.replace("always", split))
        assert names() == sorted(path.stem for path in OUT.glob("*.tif")) == expected
        assert_checksums_hold(OUT)


def test_a_part_never_takes_another_scans_name(inkwise):
    spread(IN / "p.png")
    spread(IN / "p-b.png")
    ran = inkwise(SPLIT)
    assert (ran.status, "p.png: its output p-b.tif would collide" in ran.err) == (1, True)
    assert names() == sorted(path.stem for path in OUT.glob("*.tif")) == ["p-b-a", "p-b-b"]


def test_a_page_that_is_not_split_needs_no_names_for_parts(inkwise):
    for name in ("p", "p-b"):
        IN.mkdir(exist_ok=True)
        Image.new("L", (200, 300), 240).save(IN / f"{name}.png")
    assert inkwise(SPLIT.replace("always", "auto")).status == 0
    assert names() == ["p", "p-b"]


def test_a_hot_folder_keeps_both_parts_of_a_scan_that_was_cleared(watch):
    wait = watch(split="always", multipage=True)
    spread(IN / "1.png")
    wait()
    (IN / "1.png").unlink()
    spread(IN / "2.png")
    wait()
    assert [page["name"] for page in manifest(OUT)["documents"][0]["contents"]] == [
        "1-a",
        "1-b",
        "2-a",
        "2-b",
    ]
    spread(IN / "1-a.png")
    wait()
    assert "collide" in manifest(OUT)["pages"][2]["error"]


def test_explain_draws_each_part(inkwise):
    spread(Path("p.png"))
    assert inkwise("explain p.png --split always --method otsu").status == 0
    assert sorted(map(str, Path().glob("*proof*"))) == ["p-proof-a.png", "p-proof-b.png"]
