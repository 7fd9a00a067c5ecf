"""A finished batch is opened again, and an operator's choice reaches every file."""

import json
import shutil
from pathlib import Path

import numpy as np
import pytest

from inkwise.decode.reader import read_page
from inkwise.model.errors import InputError
from inkwise.overrides import adjusted_plan, override
from inkwise_app.batch.finished import FinishedBatch
from tests.cli.harness import assert_checksums_hold, files, manifest, scan

IN, OUT = Path("in"), Path("out")
BATCH = "binarize in -o out --format pdf --method otsu -j 1"
STORED = Path(__file__).with_name("stored_batch_v1")


def darken(batch, index):
    report = batch.result(index).report
    result = override(batch.scan(index), batch.options(index), report, adjusted_plan(report, weight=4))
    batch.set_override(index, result)
    return result


def test_an_override_reaches_the_pdf_and_survives_reruns(inkwise):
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


def test_an_override_ends_with_its_scan(inkwise):
    scan(IN / "a.png")
    inkwise(BATCH)
    darken(FinishedBatch(OUT), 0)
    scan(IN / "a.png", seed=1)
    with pytest.raises(InputError, match="has changed"):
        FinishedBatch(OUT).scan(0)
    inkwise(BATCH)
    assert FinishedBatch(OUT).pages[0].override is None


@pytest.fixture
def stored_batch():
    """Made by version 1.0 with `binarize in -o out --method otsu`, in another place. Never regenerate it."""
    shutil.copytree(STORED / "in", IN)
    shutil.copytree(STORED / "delivered", OUT)


def test_a_batch_of_version_1_opens_resumes_and_takes_an_override(inkwise, stored_batch):
    batch = FinishedBatch(OUT)
    assert [(page.source, page.status) for page in batch.pages] == [
        ("box/page.png", "done"),
        ("empty.png", "failed"),
    ]
    assert batch.result(0).image.shape == batch.scan(0).pixels.shape
    darken(batch, 0)
    assert_checksums_hold(OUT)
    assert "0 done, 1 unchanged, 1 failed" in inkwise("binarize in -o out --method otsu -j 1").out


def test_a_newer_batch_is_refused_and_left_alone(inkwise, stored_batch):
    (OUT / "manifest.json").write_text(json.dumps(manifest(OUT) | {"version": 99}))
    before = files(OUT)
    with pytest.raises(InputError, match="newer"):
        FinishedBatch(OUT)
    assert "newer" in inkwise("binarize in -o out --method otsu").err
    assert files(OUT) == before


def test_a_damaged_manifest_is_made_again(inkwise, stored_batch):
    (OUT / "manifest.json").write_bytes((OUT / "manifest.json").read_bytes()[:100])
    with pytest.raises(InputError, match="no finished batch"):
        FinishedBatch(OUT)
    inkwise("binarize in -o out --method otsu -j 1")
    assert len(FinishedBatch(OUT).pages) == 2


def test_a_document_that_cannot_follow_an_override_is_recorded_and_the_checksums_hold(inkwise):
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
