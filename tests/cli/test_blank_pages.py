"""`--blank drop`."""

import csv
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from PIL import Image, ImageDraw

from inkwise.overrides import adjusted_plan, override
from inkwise_app.batch.finished import FinishedBatch
from tests.cli.harness import assert_checksums_hold, manifest, scan
from tests.files.outside_tools import tool

IN, OUT = Path("in"), Path("out")
pytestmark = pytest.mark.usefixtures("pool")


def leaf(name, mark=None, colour=(40, 40, 40)):
    grain = np.random.default_rng(0).normal(0, 2, (700, 500, 1))
    page = Image.fromarray((np.array([236, 232, 222]) + grain).astype(np.uint8))
    if mark:
        ImageDraw.Draw(page).line(mark, fill=colour, width=3)
    IN.mkdir(exist_ok=True)
    page.save(IN / name, dpi=(300, 300))


def sources_in(name):
    return [row.split()[1] for row in tool("tiffinfo", OUT / name).splitlines() if "DocumentName" in row]


@pytest.mark.parametrize("flags", ["--method otsu", "--effort fast --drop-colour"])
def test_only_a_page_with_no_mark_is_dropped_and_it_is_recorded(inkwise, flags):
    leaf("1.png")
    leaf("2.png", (250, 660, 250, 672))  # a page number
    leaf("3.png", (100, 300, 160, 310), (218, 214, 204))  # pale pencil
    leaf("4.png", (100, 300, 300, 300), (245, 240, 150))  # a highlighter
    leaf("5.png", (100, 300, 160, 360), (220, 40, 40))  # a stamp
    leaf("6.png", (240, 5, 252, 7))  # at the very edge
    ran = inkwise(f"binarize in -o out --multipage --blank drop {flags}")
    assert (ran.status, "1 blank page left out" in ran.out) == (0, True)
    assert sources_in("in.tif") == [f"{number}.png" for number in range(2, 7)]
    (document,) = manifest(OUT)["documents"]
    assert (document["status"], document["pages"], document["pages_missing"]) == ("done", 5, 0)
    assert document["dropped"] == [{"name": "1", "source": "1.png"}]
    with (OUT / "summary.csv").open(encoding="utf-8-sig") as summary:
        assert [row["dropped"] for row in csv.DictReader(summary)] == ["yes"] + ["no"] * 5


def test_asking_later_makes_only_the_blanks_again_and_an_override_brings_one_back(inkwise):
    leaf("1.png")
    scan(IN / "2.png")
    line = "binarize in -o out --multipage --effort fast --text alto"
    inkwise(line)
    assert "1 done, 1 unchanged" in inkwise(line, "--blank", "drop").out
    assert sources_in("in.tif") == ["2.png"]
    named = [ElementTree.parse(OUT / f"{n}.xml").findtext(".//{*}fileName") for n in (1, 2)]
    assert named == ["1.png", "in.tif"]

    batch = FinishedBatch(OUT)
    report = batch.result(0).report
    batch.set_override(0, override(batch.scan(0), batch.options(0), report, adjusted_plan(report, "otsu")))
    assert sources_in("in.tif") == ["1.png", "2.png"]
    assert not any(page["dropped"] for page in manifest(OUT)["pages"])
    assert_checksums_hold(OUT)


def test_a_document_of_blanks_keeps_its_first(watch):
    for name in ("1.png", "2.png"):
        leaf(name)
    watch(multipage=True, blank="drop")()
    assert sources_in("in.tif") == ["1.png"]
