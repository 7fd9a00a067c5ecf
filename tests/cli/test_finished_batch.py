"""A finished batch is opened again, and an operator's choice reaches every file."""

import csv
import json
import shutil
from pathlib import Path

import numpy as np
import pytest

from inkwise.decode.reader import read_page
from inkwise.model.errors import InputError
from inkwise.overrides import adjusted_plan, override, preview, turned_plan
from inkwise_app.batch.finished import FinishedBatch
from inkwise_workers.store.records import Verdict
from tests.cli.harness import assert_checksums_hold, files, manifest, rewritten, scan
from tests.cli.numbered_scans import numbered, numbers_in

IN, OUT = Path("in"), Path("out")
BATCH = "binarize in -o out --format pdf --method otsu -j 1"
STORED = Path(__file__).with_name("stored_batch_v1")
STORED_BOOK = Path(__file__).with_name("stored_book_v1")
BOOK = "binarize in -o out --format pdf --text alto --method otsu -j 1"


def darken(batch, index):
    report = batch.result(index).report
    result = override(batch.scan(index), batch.options(index), report, adjusted_plan(report, weight=4))
    batch.set_override(index, result)
    return result


def test_an_override_reaches_the_pdf_and_survives_reruns(inkwise, pool):
    for name in "ab":
        scan(IN / f"{name}.png")
    inkwise(BATCH)
    batch = FinishedBatch(OUT)
    searched = batch.result(1).image
    chosen = darken(batch, 1)
    assert not np.array_equal(chosen.image, searched)

    def assert_page_is(image, plan):
        assert np.array_equal(read_page(OUT / "in.pdf", 1).pixels, image)
        assert [page["override"] for page in manifest(OUT)["pages"]] == [None, plan]
        assert bool(json.loads((OUT / "b.json").read_text())["override"]) == bool(plan)
        assert (",yes," in (OUT / "summary.csv").read_text()) == bool(plan)
        assert_checksums_hold(OUT)

    assert_page_is(chosen.image, chosen.report.recipe)
    before = files(OUT)
    inkwise(BATCH)
    assert files(OUT) == before
    assert "2 done" in inkwise(f"{BATCH} --text txt").out
    assert_page_is(chosen.image, chosen.report.recipe)

    with pytest.raises(InputError, match="made again"):
        darken(batch, 0)
    FinishedBatch(OUT).clear_override(1)
    assert_page_is(searched, None)


def test_an_operators_turn_outlasts_the_page_being_made_again(inkwise, pool):
    scan(IN / "a.png")
    inkwise(BATCH)
    batch = FinishedBatch(OUT)
    page, report = batch.scan(0), batch.result(0).report
    turned = override(page, batch.options(0), report, turned_plan(page, report.recipe, 180))
    batch.set_override(0, turned)
    inkwise(f"{BATCH} --text txt")
    assert (OUT / "a.txt").exists()
    assert np.array_equal(FinishedBatch(OUT).result(0).image, turned.image)
    inkwise(f"{BATCH} --scale 2")
    assert "turn=180|scale=2" in FinishedBatch(OUT).result(0).report.recipe


def test_an_override_ends_with_its_scan(inkwise, pool):
    scan(IN / "a.png")
    inkwise(BATCH)
    darken(FinishedBatch(OUT), 0)
    scan(IN / "a.png", seed=1)
    with pytest.raises(InputError, match="has changed"):
        FinishedBatch(OUT).scan(0)
    inkwise(BATCH)
    assert FinishedBatch(OUT).pages[0].override is None


def verdicts():
    with (OUT / "summary.csv").open(encoding="utf-8-sig", newline="") as summary:
        rows = [(row["verdict"], row["note"]) for row in csv.DictReader(summary)]
    assert [status for status, _ in rows] == [
        (p["verdict"] or {}).get("status", "") for p in manifest(OUT)["pages"]
    ]
    return rows


def test_verdicts_reach_the_listings_as_text_and_last_as_long_as_they_are_true(inkwise, pool):
    for name in "ab":
        scan(IN / f"{name}.png")
    (IN / "c.png").write_bytes(b"")
    line = "binarize in -o out -j 1 --method"
    inkwise(line, "otsu")
    before, batch = files(OUT), FinishedBatch(OUT)
    batch.set_verdict(0, Verdict(status="checked"))
    batch.set_verdict(1, Verdict(status="rescan", note='=HYPERLINK("x");@a\nfold'))
    batch.set_verdict(2, Verdict(status="rescan"))
    given = [("checked", ""), ("rescan", "'=HYPERLINK(\"x\");'@a\nfold"), ("rescan", "")]
    assert verdicts() == given
    assert rewritten(OUT, before) == {"manifest.json", "summary.csv", "checksum.md5"}
    assert_checksums_hold(OUT)

    (OUT / "manifest.json").unlink()
    (OUT / "a.tif").unlink()
    inkwise(line, "otsu")
    assert verdicts() == given
    inkwise(line, "sauvola")
    assert verdicts() == [("", ""), *given[1:]], "nobody has checked the new result"
    scan(IN / "b.png", seed=1)
    inkwise(line, "sauvola")
    FinishedBatch(OUT).set_verdict(2, None)
    assert verdicts() == [("", "")] * 3


def test_an_override_outlasts_the_manifest_and_a_spell_of_damage_to_its_scan(inkwise, pool):
    scan(IN / "a.png")
    inkwise(BATCH)
    (OUT / "manifest.json").unlink()
    chosen = darken(FinishedBatch(OUT), 0)
    sound = (IN / "a.png").read_bytes()
    (IN / "a.png").write_bytes(sound[:-200])
    assert inkwise(BATCH).status == 1
    (IN / "a.png").write_bytes(sound)
    assert inkwise(BATCH).status == 0
    assert np.array_equal(read_page(OUT / "in.pdf").pixels, chosen.image)


@pytest.fixture
def stored_batch():
    """Made by version 1.0 with `binarize in -o out --method otsu`, in another place. Never regenerate it."""
    shutil.copytree(STORED / "in", IN)
    shutil.copytree(STORED / "delivered", OUT)


def test_a_batch_of_version_1_opens_resumes_and_takes_an_override(inkwise, pool, stored_batch):
    batch = FinishedBatch(OUT)
    assert [(page.source, page.status) for page in batch.pages] == [
        ("box/page.png", "done"),
        ("empty.png", "failed"),
    ]
    assert batch.result(0).image.shape == batch.scan(0).pixels.shape
    darken(batch, 0)
    assert_checksums_hold(OUT)
    assert "0 done, 1 unchanged, 1 failed" in inkwise("binarize in -o out --method otsu -j 1").out


@pytest.fixture
def stored_book():
    """Made by version 1.0 with BOOK, elsewhere, and its second page overridden. Never regenerate it."""
    shutil.copytree(STORED_BOOK / "in", IN, dirs_exist_ok=True)
    shutil.copytree(STORED_BOOK / "delivered", OUT)


def test_a_document_of_version_1_and_its_override_are_not_made_again(inkwise, pool, stored_book):
    before, chosen = files(OUT), FinishedBatch(OUT).pages[1].override
    assert "0 done, 2 unchanged" in inkwise(BOOK).out
    assert rewritten(OUT, before) == {"manifest.json", "summary.csv", "checksum.md5"}
    assert [page["override"] for page in manifest(OUT)["pages"]] == [None, chosen] != [None, None]
    (document,) = manifest(OUT)["documents"]
    assert (document["status"], [page["name"] for page in document["contents"]]) == (
        "done",
        ["box/1", "box/2"],
    )
    assert_checksums_hold(OUT)


def test_a_hot_folder_adds_to_a_document_of_version_1(watch, stored_book):
    chosen = FinishedBatch(OUT).result(1).image
    wait = watch(format="pdf", text=("alto",))
    wait()
    for folder in (IN, OUT):
        shutil.rmtree(folder / "box")
    (OUT / "manifest.json").unlink()
    scan(IN / "box/3.png")
    wait()
    assert manifest(OUT)["documents"][0]["pages"] == 3
    assert np.array_equal(read_page(OUT / "box.pdf", 1).pixels, chosen)


@pytest.mark.parametrize("lost", ["nothing", "manifest.json", ".inkwise/record.json"])
def test_a_batch_of_version_2_opens_whole_and_is_not_made_again(inkwise, pool, lost):
    """Made elsewhere with this line, then given an override and a verdict. Never regenerate it."""
    stored = Path(__file__).with_name("stored_book_v2")
    shutil.copytree(stored / "in", IN)
    shutil.copytree(stored / "delivered", OUT)
    (OUT / lost).unlink(missing_ok=True)
    before = files(OUT)
    line = (
        "binarize in -o out --method otsu --multipage --split always --blank drop --mets --meta title=Minutes"
    )
    assert "0 done, 4 unchanged" in inkwise(line).out
    assert rewritten(OUT, before) <= {"manifest.json", "summary.csv", "checksum.md5"}
    pages = FinishedBatch(OUT).pages
    assert [(page.name, bool(page.override), page.verdict, page.dropped) for page in pages] == [
        ("1-a", False, Verdict(status="rescan", note="a fold"), False),
        ("1-b", True, None, False),
        ("2-a", False, None, True),
        ("2-b", False, None, True),
    ]
    assert_checksums_hold(OUT)


@pytest.mark.parametrize(
    ("folder", "flags"), [("learned", "--method learned"), ("searched", "--format pdf --text alto")]
)
def test_a_page_of_version_2_is_not_made_again_for_a_newer_search_or_network(inkwise, pool, folder, flags):
    """Made elsewhere by release 2.0 with these flags. Never regenerate it."""
    stored = Path(__file__).with_name("stored_page_v2")
    shutil.copytree(stored / "in", IN)
    shutil.copytree(stored / folder, OUT)
    before = files(OUT)
    assert "0 done, 1 unchanged" in inkwise(f"binarize in -o out {flags}").out
    assert rewritten(OUT, before) <= {"manifest.json", "summary.csv", "checksum.md5"}
    batch = FinishedBatch(OUT)
    image, report = batch.result(0)
    assert np.mean(preview(batch.scan(0), report.recipe) != image) <= 0.001 * np.mean(image == 0)


def test_a_batch_of_version_3_opens_whole_and_is_not_made_again(inkwise, pool):
    """Made elsewhere by a hot folder, which got 2.png twice and a rescan of 3.png. Never regenerate it."""
    stored = Path(__file__).with_name("stored_stack_v3")
    shutil.copytree(stored / "in", IN)
    shutil.copytree(stored / "delivered", OUT)
    batch = FinishedBatch(OUT)
    assert [(page.name, page.document, bool(page.override), page.dropped) for page in batch.pages] == [
        ("1", "A-17.tif", False, True),
        ("2", "A-17.tif", False, False),
        ("3", "A-17.tif", False, False),
        ("2~2", "A-17.tif", True, False),
    ]
    assert [(each.source, each.verdict) for each in batch.set_aside] == [("3.png", Verdict(status="rescan"))]
    before = files(OUT)
    assert (
        "0 done, 3 unchanged"
        in inkwise("binarize in -o out --method otsu --multipage --separate barcode").out
    )
    assert rewritten(OUT, before) <= {"manifest.json", "summary.csv", "checksum.md5"}
    assert numbers_in(OUT / "A-17.tif") == [2, 4, 5]


def test_a_newer_batch_is_refused_and_left_alone(inkwise, stored_batch):
    (OUT / "manifest.json").write_text(json.dumps(manifest(OUT) | {"version": 99}))
    before = files(OUT)
    with pytest.raises(InputError, match="newer"):
        FinishedBatch(OUT)
    assert "newer" in inkwise("binarize in -o out --method otsu").err
    assert files(OUT) == before


def test_a_damaged_manifest_is_made_again(inkwise, pool, stored_batch):
    (OUT / "manifest.json").write_bytes((OUT / "manifest.json").read_bytes()[:100])
    with pytest.raises(InputError, match="no finished batch"):
        FinishedBatch(OUT)
    inkwise("binarize in -o out --method otsu -j 1")
    assert len(FinishedBatch(OUT).pages) == 2


def test_a_document_that_cannot_follow_an_override_is_recorded_and_the_checksums_hold(inkwise, pool):
    for name in "ab":
        scan(IN / f"{name}.png")
    inkwise(BATCH)
    batch = FinishedBatch(OUT)
    (OUT / batch.pages[0].image).write_bytes(b"damaged")
    with pytest.raises(InputError, match=r"the choice is saved, but in\.pdf"):
        darken(batch, 1)
    assert manifest(OUT)["pages"][1]["override"]
    assert manifest(OUT)["documents"][0]["status"] == "failed"
    assert_checksums_hold(OUT)


@pytest.mark.parametrize(
    ("damage", "outcome"),
    [
        (lambda text, key: text.replace(key, f"x{key[1:]}", 1), "0 done, 2 unchanged"),
        (lambda text, key: text.replace(f'"{key}": {{', f'"x{key[1:]}": {{'), "0 done, 2 unchanged"),
        (lambda text, key: text.replace('"method": "otsu"', '"method": "otsv"'), "0 done, 2 unchanged"),
        (lambda text, key: text.replace(key, "lost", 1), "1 done, 1 unchanged"),
    ],
)
def test_damaged_settings_in_the_record_cost_no_work(inkwise, pool, damage, outcome):
    for number in (1, 2):
        numbered(IN / f"{number}.png", number)
    line, record = "binarize in -o out --method otsu --multipage", OUT / ".inkwise/record.json"
    inkwise(line)
    FinishedBatch(OUT).set_verdict(0, Verdict(status="checked"))
    damaged = damage(record.read_text(), manifest(OUT)["pages"][0]["settings"])
    assert damaged != record.read_text()
    record.write_text(damaged)
    assert FinishedBatch(OUT).options(0).lang == "eng"
    ran = inkwise(line)
    assert (ran.status, outcome in ran.out) == (0, True)
    assert verdicts() == [("checked", ""), ("", "")]
