"""The hot folder. Most tests poll it by hand, on a clock of their own."""

import fcntl
import signal
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

import inkwise
from inkwise_workers.processes.pool import ProcessPool
from tests.cli.harness import (
    SETTLE,
    assert_checksums_hold,
    files,
    manifest,
    rewritten,
    scan,
    statuses,
    wait_until,
)
from tests.files.outside_tools import tool
from tests.geometry.masters import FLAT_AND_TONED, open_book

IN, OUT = Path("in"), Path("out")


@pytest.fixture(scope="module")
def pool():
    with ProcessPool(1) as shared:
        yield shared


def pages_in(name):
    return tool("tiffinfo", OUT / name).count("TIFF Directory") if (OUT / name).exists() else 0


def test_a_file_is_taken_once_it_stands_still_and_again_when_it_changes(watch):
    wait = watch()
    for pages in (1, 2):
        scan(IN / "a.tif", pages=pages)
        wait(SETTLE - 1)
        assert statuses(OUT) == {}
    wait(1)
    assert {"a-0001.tif", "a-0002.tif"} <= set(files(OUT))
    before = files(OUT)
    wait()
    assert files(OUT) == before
    scan(IN / "a.tif", seed=5)
    wait()
    assert [path.name for path in OUT.glob("*.tif")] == ["a.tif"]
    assert_checksums_hold(OUT)


@pytest.mark.parametrize("marker", [None, "READY"])
def test_a_file_is_left_alone_while_it_is_locked_or_its_marker_is_missing(watch, marker):
    wait = watch(marker)
    scan(IN / "a.png")
    with (IN / "a.png").open("ab") as held:
        if not marker:
            fcntl.flock(held, fcntl.LOCK_EX)
        wait()
        assert statuses(OUT) == {}
    (IN / "READY").touch()
    wait()
    assert statuses(OUT) == {"a.png": "done"}


def test_a_passing_failure_is_tried_again_and_a_refusal_is_recorded_once(watch, capsys):
    wait = watch()
    scan(IN / "a.png")
    (IN / "bad.png").write_bytes(b"")
    (OUT / "a.tif").mkdir(parents=True)
    wait()
    assert statuses(OUT) == {"a.png": "failed", "bad.png": "failed"}
    (OUT / "a.tif").rmdir()
    wait()
    assert statuses(OUT) == {"a.png": "done", "bad.png": "failed"}
    assert "empty" in manifest(OUT)["pages"][1]["error"]
    assert capsys.readouterr().err.count("bad.png") == 1


def test_a_newcomer_does_not_take_an_earlier_pages_name(watch):
    wait = watch()
    for name in ("a.png", "a.jpg"):
        scan(IN / name)
        wait()
    assert statuses(OUT) == {"a.png": "done", "a.jpg": "failed"}


def test_a_folder_is_assembled_when_its_marker_comes_even_after_a_restart(watch):
    scan(IN / "box/1.png")
    watch("READY", multipage=True)()
    assert (statuses(OUT), pages_in("box.tif")) == ({"box/1.png": "done"}, 0)

    before = files(OUT)
    wait = watch("READY", multipage=True)
    scan(IN / "box/2.png")
    (IN / "box/READY").touch()
    wait(1)
    assert pages_in("box.tif") == 0, "the second page has not settled"
    wait()
    assert pages_in("box.tif") == 2
    assert "box/1.json" not in rewritten(OUT, before)


def test_pages_that_arrive_with_the_marker_during_a_long_run_are_waited_for(watch, pool, monkeypatch):
    def call_while_the_operator_finishes(*arguments):
        if not (IN / "box/READY").exists():
            scan(IN / "box/2.png")
            (IN / "box/READY").touch()
        return ProcessPool.run(pool, *arguments)

    monkeypatch.setattr(pool, "run", call_while_the_operator_finishes)
    wait = watch("READY", multipage=True)
    scan(IN / "box/1.png")
    wait()
    assert pages_in("box.tif") == 0
    wait()
    assert pages_in("box.tif") == 2


def test_a_document_keeps_the_pages_whose_scans_were_cleared_away(watch):
    wait = watch(multipage=True)
    scan(IN / "box/1.png")
    wait()
    (IN / "box/1.png").unlink()
    scan(IN / "box/2.png")
    (IN / "box/3.png").write_bytes(b"")
    wait()
    assert pages_in("box.tif") == 1, "the third page holds it up"
    (IN / "box/3.png").unlink()
    wait()
    assert pages_in("box.tif") == 2


def test_a_photographed_book_comes_out_as_flat_pages_in_colour(watch):
    wait = watch(**FLAT_AND_TONED)
    Image.fromarray(open_book()).save(IN / "book.png")
    wait()
    expected = inkwise.binarize_pages(IN / "book.png", method="otsu", **FLAT_AND_TONED)
    for part, result in zip("ab", expected, strict=True):
        assert "dewarp=" in result.report.recipe
        with Image.open(OUT / f"book-{part}.tif") as image:
            assert image.mode == "RGB"
            assert np.array_equal(image, result.image)
    assert_checksums_hold(OUT)


def test_the_command_runs_until_it_is_stopped(start):
    IN.mkdir()
    process = start("watch in -o out --settle 0.2 --method otsu -j 1")
    assert "Watching" in process.stdout.readline()
    scan(IN / "box/a.png")
    wait_until(lambda: statuses(OUT) == {"box/a.png": "done"})
    process.send_signal(signal.SIGTERM)
    out, err = process.communicate()
    assert (process.returncode, err) == (0, "")
    assert "box/a.png -> box/a.tif" in out
