"""A batch never drops or mixes pages."""

import errno
import shutil
from pathlib import Path
from unittest.mock import patch
from xml.etree import ElementTree

import pytest

from inkwise_workers.processes.page_process import PageCrash
from tests.cli.harness import assert_checksums_hold, collect, files, manifest, rewritten, statuses
from tests.cli.numbered_scans import InlinePool, numbered, numbers_in

IN, OUT = Path("in"), Path("out")
PLAIN = "--method otsu"

pytestmark = pytest.mark.usefixtures("pool")


def fill(folder, *numbers):
    for number in numbers:
        numbered(folder / f"p{number % 100}.png", number)


def documents():
    return {d["file"]: (d["status"], d["pages"], d["pages_missing"]) for d in manifest(OUT)["documents"]}


def after_pages(pool, count, event):
    """The event happens just before the next page is made."""
    made = []

    def watch_tasks(task):
        if task._name == "make_page":
            made.append(task)
            if len(made) == count + 1:
                event()

    pool.before_task = watch_tasks


def take_everything():
    collect(OUT)


@pytest.mark.parametrize(
    "mishap",
    [
        lambda: (OUT / "manifest.json").unlink(),
        lambda: (OUT / "manifest.json").write_text('{"kind": "inkw'),
        lambda: (OUT / ".inkwise/record.json").write_text("[]"),
        lambda: (OUT / "box/p2.json").write_text("edited"),
        take_everything,
    ],
)
def test_a_hot_folder_adds_to_a_document_whatever_was_taken(watch, mishap):
    wait = watch(format="pdf")
    fill(IN / "box", 1, 2, 3, 4, 5)
    wait()
    shutil.rmtree(IN / "box")
    mishap()
    fill(IN / "box", 6)
    wait()
    assert numbers_in(OUT / "box.pdf") == [1, 2, 3, 4, 5, 6]
    assert documents() == {"box.pdf": ("done", 6, 0)}


@pytest.mark.parametrize("lost", [["manifest.json", ".inkwise"], [".inkwise/pages"]])
def test_a_document_whose_pages_are_no_longer_known_is_not_replaced(watch, lost):
    fill(IN / "box", 1, 2)
    watch(multipage=True)()
    shutil.rmtree(IN / "box")
    for name in ("summary.csv", "checksum.md5", *lost):
        shutil.rmtree(OUT / name) if (OUT / name).is_dir() else (OUT / name).unlink()
    fill(IN / "box", 3, 4, 5)
    wait = watch(multipage=True)
    for _ in range(2):
        wait()
        assert (numbers_in(OUT / "box.tif"), documents()["box.tif"][0]) == ([1, 2], "failed")


@pytest.mark.parametrize("allow_incomplete", [False, True])
def test_a_rescan_that_fails_does_not_cost_the_delivered_page(watch, allow_incomplete):
    wait = watch(multipage=True, allow_incomplete=allow_incomplete)
    fill(IN / "box", 1, 2)
    wait()
    (IN / "box/p1.png").write_bytes(b"")
    fill(IN / "box", 3)
    wait()
    assert (numbers_in(OUT / "box.tif"), documents()["box.tif"][0]) == ([1, 2], "failed")
    (IN / "box/p1.png").unlink()
    wait()
    assert (numbers_in(OUT / "box.tif"), documents()["box.tif"][0]) == ([1, 2, 3], "done")


def test_binarize_drops_a_removed_scan_but_not_those_of_a_source_that_is_out_of_reach(inkwise):
    line = f"binarize in -o out --multipage {PLAIN}"
    fill(IN, 1, 2, 3)
    inkwise(line)
    IN.rename("unplugged")
    assert inkwise(line).status == 1
    Path("unplugged").rename(IN)
    (IN / "p2.png").unlink()
    assert "0 done, 2 unchanged" in inkwise(line).out
    assert numbers_in(OUT / "in.tif") == [1, 3]


@pytest.mark.parametrize(
    ("flags", "second"),
    [
        ("", (101, 102, 103, 104)),
        ("--multipage", (101, 102, 103, 104)),
        ("--multipage", (1, 102, 103)),  # both begin with the same target
        ("--multipage", (7, 8)),
        ("--multipage", (1, 7, 8)),
    ],
)
def test_another_disks_scans_are_refused(inkwise, flags, second):
    fill(Path("a/scans"), 1, 2, 3)
    fill(Path("b/scans"), *second)
    inkwise(f"binarize a/scans -o out {flags} {PLAIN}")
    Path("a").rename("unplugged")
    before = files(OUT)
    for _ in range(2):
        ran = inkwise(f"binarize b/scans -o out {flags} {PLAIN}")
        assert (ran.status, ran.err.count("a/scans; give -o another folder")) == (1, len(second))
        assert rewritten(OUT, before) == {"manifest.json", "summary.csv", "checksum.md5"}
        assert_checksums_hold(OUT)
    Path("unplugged").rename("a")
    assert "0 done, 3 unchanged" in inkwise(f"binarize a/scans -o out {flags} {PLAIN}").out


def test_a_hot_folder_refuses_another_disks_scans_as_they_come(inkwise, watch):
    fill(Path("gone"), 1)
    inkwise(f"binarize gone -o out {PLAIN}")
    shutil.rmtree("gone")
    wait = watch()
    for number in (101, 102):
        fill(IN, number)
        wait()
    assert [(path.name, numbers_in(path)) for path in OUT.glob("*.tif")] == [("p1.tif", [1])]


def test_an_emptied_output_folder_takes_another_disk(inkwise):
    for disk, first in (("a", 1), ("b", 101)):
        fill(Path(disk, "box"), first, first + 1)
        assert inkwise(f"binarize {disk} -o out --multipage {PLAIN}").status == 0
        assert numbers_in(OUT / "box.tif") == [first, first + 1]
        take_everything()


def test_a_moved_folder_resumes_and_a_rescan_is_counted(inkwise, pool):
    def stop():
        raise KeyboardInterrupt

    fill(Path("a/scans"), 1, 2, 3)
    after_pages(pool, 2, stop)
    assert inkwise(f"binarize a/scans -o out --multipage {PLAIN}").status == 130
    Path("a").rename("b")
    ran = inkwise(f"binarize b/scans -o out --multipage {PLAIN}")
    assert (ran.status, "1 done, 2 unchanged" in ran.out, "replaced" in ran.out) == (0, True, False)
    fill(Path("b/scans"), 101, 103)
    assert "2 pages replaced by a new scan" in inkwise(f"binarize b/scans -o out --multipage {PLAIN}").out
    assert numbers_in(OUT / "scans.tif") == [101, 2, 103]


@pytest.mark.parametrize("is_killed", [False, True])
@pytest.mark.parametrize("as_one_file", [False, True])
def test_scans_that_leave_too_early_are_missed_until_they_are_back(watch, pool, is_killed, as_one_file):
    def arrive():
        numbered(IN / "box.tif", *range(1, 13)) if as_one_file else fill(IN / "box", *range(1, 13))

    def leave():
        for path in list(IN.rglob("*.*")):
            path.unlink()
        if is_killed:
            raise KeyboardInterrupt

    arrive()
    after_pages(pool, 4, leave)
    if is_killed:
        with pytest.raises(KeyboardInterrupt):
            watch(multipage=True)()
    wait = watch(multipage=True)
    wait()
    assert (documents(), numbers_in(OUT / "box.tif")) == ({"box.tif": ("failed", 0, 8)}, [])
    arrive()
    wait()
    assert numbers_in(OUT / "box.tif") == list(range(1, 13))


def test_a_scan_that_is_renamed_while_it_waits_is_not_missed(watch, pool):
    wait = watch(multipage=True)
    fill(IN, 1, 2)
    after_pages(pool, 1, lambda: (IN / "p2.png").rename(IN / "p3.png"))
    wait()
    wait()
    assert (numbers_in(OUT / "in.tif"), set(statuses(OUT))) == ([1, 2], {"p1.png", "p3.png"})


def test_a_file_that_changes_under_a_run_is_not_mixed_with_itself(inkwise, pool):
    numbered(IN / "book.tif", 1, 2, 3)
    after_pages(pool, 1, lambda: numbered(IN / "book.tif", 4, 5, 6))
    assert "changed while" in inkwise(f"binarize in -o out --multipage {PLAIN}").err
    assert numbers_in(OUT / "book.tif") == []
    inkwise(f"binarize in -o out --multipage {PLAIN}")
    assert numbers_in(OUT / "book.tif") == [4, 5, 6]


def test_late_pages_are_still_owed_after_a_restart(watch):
    wait = watch("READY", multipage=True)
    fill(IN / "box", 1)
    (IN / "box/READY").touch()
    wait()
    fill(IN / "box", 2)
    wait(polls=1)
    assert documents() == {"box.tif": ("pending", 1, 0)}
    for path in IN.glob("box/*"):
        path.unlink()
    watch("READY", multipage=True)()
    assert (numbers_in(OUT / "box.tif"), documents()) == ([1, 2], {"box.tif": ("done", 2, 0)})


@pytest.mark.parametrize("restarts", [False, True])
@pytest.mark.parametrize("error", [PageCrash("died"), OSError(errno.ENOSPC, "No space left on device")])
def test_a_failed_assembly_leaves_no_parts_and_is_tried_again(watch, pool, error, restarts):
    def fail(task):
        if task.module.endswith("document_task"):
            scratch = task._args[-1]
            scratch.mkdir(parents=True)
            (scratch / "0.pdf").touch()
            pool.before_task = lambda task: None
            shutil.rmtree(IN / "box")
            raise error

    fill(IN / "box", 1, 2)
    (IN / "box/READY").touch()
    pool.before_task = fail
    wait = watch("READY", multipage=True)
    with pytest.raises(OSError, match="No space") if isinstance(error, OSError) else InlinePool():
        wait()
    assert not list(OUT.rglob("*.pdf")) + list(OUT.glob("*.tif"))
    (watch("READY", multipage=True) if restarts else wait)()
    assert numbers_in(OUT / "box.tif") == [1, 2]


def test_a_pdf_is_assembled_without_the_temporary_folder(inkwise, monkeypatch):
    monkeypatch.setattr("inkwise.formats.pdf.document.VOLUME_BYTES", 1)
    fill(IN, 1, 2)
    with patch("tempfile.tempdir", "no/room"):
        assert inkwise(f"binarize in -o out --format pdf {PLAIN}").status == 0
    assert numbers_in(OUT / "in.pdf") == [1, 2]
    assert list(OUT.rglob("*.pdf")) == [OUT / "in.pdf"]


def test_the_pages_of_files_are_listed_in_the_order_of_the_files(inkwise):
    for name in ("Scan (2).tif", "Scan.tif"):
        numbered(IN / name, 1, 2)
    inkwise(f"binarize in -o out {PLAIN}")
    assert [page["source"] for page in manifest(OUT)["pages"]] == ["Scan.tif"] * 2 + ["Scan (2).tif"] * 2


def test_alto_names_the_pages_place_in_its_document_as_that_changes(watch):
    def places():
        pages = (ElementTree.parse(path).find(".//{*}Page") for path in sorted(OUT.glob("*.xml")))
        return [page.get("PHYSICAL_IMG_NR") for page in pages]

    wait = watch(multipage=True, text=("alto",))
    fill(IN, 2, 3)
    wait()
    assert places() == ["1", "2"]
    fill(IN, 1)
    wait()
    assert places() == ["1", "2", "3"]
    assert_checksums_hold(OUT)
