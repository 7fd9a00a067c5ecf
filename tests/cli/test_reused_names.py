"""A hot folder never overwrites or mixes, though scanners use the same names every day."""

import os
import shutil
from pathlib import Path

import pytest

from inkwise_app.batch.finished import FinishedBatch
from inkwise_workers.store.records import Verdict
from tests.cli.harness import assert_checksums_hold, collect, files, manifest, rewritten
from tests.cli.numbered_scans import choose, numbered, numbers_in
from tests.cli.workspaces import pages_of

IN, OUT = Path("in"), Path("out")


def scans(folder, *numbers, marker=None):
    for position, number in enumerate(numbers, 1):
        numbered(IN / folder / f"Scan{position}.png", number)
    if marker:
        (IN / folder / marker).touch()


def delivered(pattern="*.tif"):
    return {str(path.relative_to(OUT)): numbers_in(path) for path in OUT.glob(pattern)}


@pytest.mark.parametrize("clearing", ["is seen", "is between two polls", "is while it is stopped"])
def test_a_new_scan_under_an_old_name_gets_its_own(watch, clearing):
    wait = watch()
    for day in (0, 10, 20):
        scans(".", day + 1, day + 2)
        wait = watch() if clearing == "is while it is stopped" else wait
        wait()
        collect(IN)
        if clearing == "is seen":
            wait()
    assert delivered() == {
        f"Scan{position}{mark}.tif": [day + position]
        for day, mark in ((0, ""), (10, "~2"), (20, "~3"))
        for position in (1, 2)
    }
    assert_checksums_hold(OUT)


def test_it_keeps_that_name_through_a_restart_a_rescan_and_binarize(watch, inkwise):
    wait = watch()
    scans(".", 1)
    wait()
    collect(IN)
    wait()
    scans(".", 2)
    wait()
    before = files(OUT)
    watch()()
    assert "0 done, 1 unchanged" in inkwise("binarize in -o out --method otsu").out
    assert files(OUT) == before
    scans(".", 3)
    watch()()
    assert delivered() == {"Scan1.tif": [1], "Scan1~2.tif": [3]}
    assert list(delivered(".inkwise/replaced/*/*.tif").values()) == [[2]]


def test_a_file_that_is_saved_by_renaming_is_a_rescan(watch):
    wait = watch(multipage=True)
    scans(".", 1, 2)
    wait()
    numbered(Path("new.png"), 3)
    Path("new.png").replace(IN / "Scan1.png")
    wait()
    assert delivered() == {"in.tif": [3, 2]}


def test_another_suffix_or_an_unknown_file_is_not_overwritten(watch):
    wait = watch()
    numbered(IN / "a.png", 1)
    numbered(OUT / "b.tif", 9)
    wait()
    collect(IN)
    for name, number in (("a.bmp", 2), ("b.png", 3), ("c.png", 4), ("c~2.png", 5)):
        numbered(IN / name, number)
    wait()
    (IN / "c.png").unlink()
    wait()
    numbered(IN / "c.png", 6)
    wait()
    expected = {"a": 1, "a~2": 2, "b": 9, "b~2": 3, "c": 4, "c~2": 5, "c~3": 6}
    assert delivered() == {f"{name}.tif": [number] for name, number in expected.items()}


def test_a_file_of_many_pages_is_a_new_document(watch):
    wait = watch(multipage=True)
    for numbers in ((1, 2, 3), (4, 5)):
        numbered(IN / "book.tif", *numbers)
        wait()
        collect(IN)
        wait()
    assert delivered() == {"book.tif": [1, 2, 3], "book~2.tif": [4, 5]}


def test_without_a_marker_later_scans_follow_in_their_folders_document(watch):
    wait = watch(multipage=True)
    scans("job", 1, 2)
    wait()
    collect(IN)
    wait()
    scans("job", 11, 12, 13)
    wait()
    assert delivered() == {"job.tif": [1, 2, 11, 12, 13]}


@pytest.mark.parametrize("is_seen", [False, True])
@pytest.mark.parametrize(("folder", "name"), [("job", "job"), (".", "in")])
@pytest.mark.parametrize("is_collected", [False, True])
def test_a_document_is_closed_once_its_marker_has_left(watch, is_collected, folder, name, is_seen):
    wait = watch("READY", multipage=True)
    scans(folder, 1, 2, 3, marker="READY")
    wait()
    target = (IN / folder / "Scan2.png").read_bytes()
    collect(IN)
    if is_collected:
        collect(OUT)
    if is_seen:
        wait()
    scans(folder, 11, marker="READY")
    (IN / folder / "Scan2.png").write_bytes(target)  # each job has a copy of it
    (wait if is_seen else watch("READY", multipage=True))()
    if is_collected:
        assert delivered() == {f"{name}.tif": [11, 2]}
        assert len(list(OUT.glob(".inkwise/pages/*.json"))) == 2
    else:
        assert delivered() == {f"{name}.tif": [1, 2, 3], f"{name}~2.tif": [11, 2]}
    assert_checksums_hold(OUT)


def test_a_closed_document_stays_as_it_is_though_its_scans_are_written_over(watch):
    wait = watch("READY", multipage=True)
    scans("job", 1, 2, 3, marker="READY")
    wait()
    (IN / "job/READY").unlink()
    wait()
    scans("job", 11, 12, marker="READY")
    wait()
    watch("READY", multipage=True)()
    assert delivered() == {"job.tif": [1, 2, 3], "job~2.tif": [11, 12]}
    assert {"job/Scan1.json", "job~2/Scan1.json"} <= set(files(OUT))


def test_a_job_that_failed_is_not_completed_by_the_next(watch):
    wait = watch("READY", multipage=True)
    scans("job", 1, 2, marker="READY")
    (IN / "job/Scan2.png").write_bytes(b"")
    wait()
    collect(IN / "job")
    wait()
    scans("job", 11, 12, marker="READY")
    wait()
    assert delivered() == {"job~2.tif": [11, 12]}
    assert [document["status"] for document in manifest(OUT)["documents"]] == ["failed", "done"]


def test_a_share_that_drops_out_and_comes_back_changes_nothing(watch):
    wait = watch("READY", multipage=True)
    scans("job", 1, 2, marker="READY")
    wait()
    before = files(OUT)
    (IN / "job").rename("away")
    wait()
    Path("away").rename(IN / "job")
    wait()
    assert rewritten(OUT, before) <= {"manifest.json", "summary.csv", "checksum.md5"}
    numbered(IN / "job/Scan3.png", 3)
    wait()
    assert delivered() == {"job.tif": [1, 2, 3]}


def test_another_kind_of_delivery_starts_another_document(watch):
    scans("job", 1, 2)
    watch(multipage=True)()
    collect(IN)
    numbered(IN / "job/Scan3.png", 3)
    watch(multipage=True, mets=True)()
    assert delivered() == {"job.tif": [1, 2], "job~2.tif": [3]}
    assert len(pages_of(OUT / "job~2.mets.xml")) == 1


@pytest.mark.parametrize("multipage", [False, True])
@pytest.mark.parametrize("is_slow", [False, True])
def test_scans_that_are_renumbered_to_insert_one_keep_their_work(watch, is_slow, multipage):
    wait = watch(multipage=multipage)
    scans(".", 1, 2, 3)
    wait()
    choose(FinishedBatch(OUT), 1)
    FinishedBatch(OUT).set_verdict(2, Verdict(status="checked"))
    for number in (3, 2):
        (IN / f"Scan{number}.png").rename(IN / f"Scan{number + 1}.png")
        if is_slow:
            wait()
            assert sorted(number for some in delivered().values() for number in some) == [1, 2, 3]
    numbered(IN / "Scan2.png", 9)
    wait()
    numbers = [1, 9, 2, 3]
    pages = {f"Scan{position}.tif": [number] for position, number in enumerate(numbers, 1)}
    assert delivered() == ({"in.tif": numbers} if multipage else pages)
    work = [(bool(page["override"]), bool(page["verdict"])) for page in manifest(OUT)["pages"]]
    assert work == [(False, False), (False, False), (True, False), (False, True)]
    assert_checksums_hold(OUT)


def test_a_job_that_is_swapped_during_a_run_is_not_mixed_in(watch, pool):
    def swap(task):
        if task._name == "make_page" and task._args[1].source == "job/Scan2.png":
            pool.before_task = lambda task: None
            result = task.perform()
            shutil.rmtree(IN / "job")
            scans("job", 11, 12, 13, marker="READY")
            task.perform = lambda: result

    wait = watch("READY", multipage=True)
    scans("job", 1, 2, 3, marker="READY")
    pool.before_task = swap
    wait()
    wait()
    assert delivered() == {"job~2.tif": [11, 12, 13]}
    assert manifest(OUT)["documents"][0]["status"] == "failed"


def test_a_hot_folder_that_was_moved_carries_on(watch):
    wait = watch("READY", multipage=True)
    scans("job", 1, 2, marker="READY")
    wait()
    (IN / "job/Scan1.png").unlink()
    wait()
    Path("old").mkdir()
    for folder in (IN, OUT):
        shutil.copytree(folder, "new" / folder)
        folder.rename("old" / folder)
    os.chdir("new")
    scans("job", 3)
    watch("READY", multipage=True)()
    assert delivered() == {"job.tif": [1, 2, 3]}
