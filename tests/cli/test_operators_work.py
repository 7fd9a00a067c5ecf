"""Overrides and verdicts follow the scan's content and the physical page."""

import shutil
from pathlib import Path

import numpy as np
import pytest

from inkwise.overrides import override, turned_plan
from inkwise_app.batch import page_task
from inkwise_app.batch.finished import FinishedBatch
from inkwise_app.review.batch_review import NumberedBatch
from inkwise_workers.store.records import Verdict
from tests.cli.harness import collect, manifest, spread
from tests.cli.numbered_scans import choose, numbered
from tests.cli.test_finished_batch import darken

IN, OUT = Path("in"), Path("out")
LINE = "binarize in -o out --method otsu"
CHECKED, RESCAN = Verdict(status="checked"), Verdict(status="rescan", note="a fold")
pytestmark = pytest.mark.usefixtures("pool")


def work():
    return [(bool(page.override), page.verdict) for page in FinishedBatch(OUT).pages]


def test_they_stay_on_their_side_of_a_spread_and_outlast_a_run_without_split(inkwise):
    spread(IN / "p.png")
    split = f"{LINE} --split always"
    inkwise(split)
    left = darken(FinishedBatch(OUT), 0).image
    FinishedBatch(OUT).set_verdict(0, CHECKED)
    FinishedBatch(OUT).set_verdict(1, RESCAN)
    numbers = NumberedBatch(OUT)

    assert "no longer" not in inkwise(f"{split} --page-order rtl").out
    assert work() == [(False, RESCAN), (True, CHECKED)]
    assert np.array_equal(FinishedBatch(OUT).result(1).image, left)
    assert numbers.page("batch", 1)[1].name == "p-b", "the open web page still means the left one"

    assert "no longer apply: 2" in inkwise(LINE).out
    assert work() == [(False, RESCAN)]
    assert [(each["source"], each["side"]) for each in manifest(OUT)["set_aside"]] == [("p.png", "left")] * 2

    assert "no longer" not in inkwise(split).out
    assert work() == [(True, CHECKED), (False, RESCAN)]
    assert np.array_equal(FinishedBatch(OUT).result(0).image, left)


def test_those_of_version_2_follow_too(inkwise):
    stored = Path(__file__).with_name("stored_book_v2")
    shutil.copytree(stored / "in", IN)
    shutil.copytree(stored / "delivered", OUT)
    chosen = FinishedBatch(OUT).result(1).image
    inkwise(f"{LINE} --multipage --split always --page-order rtl")
    assert work()[:2] == [(True, None), (False, RESCAN)]
    assert np.array_equal(FinishedBatch(OUT).result(0).image, chosen)


@pytest.mark.parametrize("is_killed", [False, True])
def test_they_follow_scans_that_are_renumbered(inkwise, pool, is_killed):
    def stop(task):
        if task._name == "make_page" and task._args[1].name == "3":
            pool.before_task = lambda task: None
            raise KeyboardInterrupt

    for number in (1, 2, 3):
        numbered(IN / f"{number}.png", number)
    (IN / "4.png").write_bytes(b"")
    inkwise(LINE)
    choose(FinishedBatch(OUT), 1)
    FinishedBatch(OUT).set_verdict(2, CHECKED)
    FinishedBatch(OUT).set_verdict(3, RESCAN)
    for number in (4, 3, 2):
        (IN / f"{number}.png").rename(IN / f"{number + 1}.png")
    numbered(IN / "2.png", 9)
    if is_killed:
        pool.before_task = stop
        assert inkwise(LINE).status == 130
    assert "replaced" not in inkwise(LINE).out
    assert work() == [(False, None), (False, None), (True, None), (False, CHECKED), (False, RESCAN)]
    assert manifest(OUT)["set_aside"] == []


def test_they_wait_for_a_scan_that_was_removed_or_replaced_and_for_a_plan(inkwise):
    for number in (1, 2, 3):
        numbered(IN / f"{number}.png", number)
    inkwise(LINE)
    for index in (0, 1):
        choose(FinishedBatch(OUT), index)
    FinishedBatch(OUT).set_verdict(2, CHECKED)
    (IN / "1.png").unlink()
    numbered(IN / "2.png", 9)
    assert "no longer apply: 3" in inkwise(LINE.replace("otsu", "sauvola")).out
    assert work() == [(False, None)] * 2
    shutil.rmtree(OUT / ".inkwise")  # the manifest has them too
    for number in (1, 2):
        numbered(IN / f"{number}.png", number)
    inkwise(LINE)
    assert work() == [(True, None), (True, None), (False, CHECKED)]


def test_what_was_taken_back_stays_so_even_beside_a_copy_of_its_scan(inkwise):
    for name in "ab":
        numbered(IN / f"{name}.png", 1)
    inkwise(LINE)
    for index in (0, 1):
        choose(FinishedBatch(OUT), index)
        FinishedBatch(OUT).set_verdict(index, RESCAN)
    FinishedBatch(OUT).clear_override(1)
    FinishedBatch(OUT).set_verdict(1, None)
    inkwise(f"{LINE} --format png")
    assert work() == [(True, RESCAN), (False, None)]


def test_work_that_was_delivered_and_collected_is_kept_but_not_listed(inkwise):
    numbered(Path("first/a.png"), 1)
    inkwise(LINE.replace(" in ", " first "))
    choose(FinishedBatch(OUT), 0)
    collect(OUT)
    numbered(IN / "a.png", 2)
    assert "no longer" not in inkwise(LINE).out
    numbered(IN / "b.png", 1)
    inkwise(LINE)
    assert work() == [(False, None), (True, None)]


def test_an_operators_plan_stands_when_a_later_search_would_shape_the_page_otherwise(inkwise, monkeypatch):
    numbered(IN / "a.png", 1)
    inkwise(LINE)
    batch = FinishedBatch(OUT)
    page, report = batch.scan(0), batch.result(0).report
    turned = override(page, batch.options(0), report, turned_plan(page, report.recipe, 90))
    batch.set_override(0, turned)
    search = page_task.binarize_parts

    def later_search(page, options, threads):
        return search(page, options.model_copy(update={"scale": 2}), threads)

    monkeypatch.setattr(page_task, "binarize_parts", later_search)
    inkwise(f"{LINE} --format png")
    assert np.array_equal(FinishedBatch(OUT).result(0).image, turned.image)
