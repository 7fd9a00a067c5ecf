"""Kills, reruns, and a Tesseract that misbehaves."""

import json
import os
import pty
import shutil
import signal
import termios
from pathlib import Path

import pytest

from inkwise.render.methods.learned.network import WEIGHTS
from tests.cli.harness import assert_checksums_hold, files, manifest, rewritten, scan, statuses, wait_until
from tests.files.outside_tools import pdf_text, tool
from tests.service.processes import ABORT_THE_PAGE_PROCESS, is_gone

IN, OUT = Path("in"), Path("out")
BATCH = "binarize in -o out --method otsu -j 1"
READ_BY_PROGRAM = "--method otsu -j 1 --reader pytesseract --text txt"


def three_scans():
    for name in "abc":
        scan(IN / f"{name}.png", seed=ord(name))


def redone(inkwise, line=BATCH):
    before = files(OUT)
    assert inkwise(line).status == 0
    return {name for name in rewritten(OUT, before) if name.endswith(".tif")}


def test_a_rerun_does_only_what_is_missing_or_changed(inkwise, pool):
    three_scans()
    scan(IN / "d.bmp")
    inkwise(BATCH)
    before = files(OUT)
    assert "0 done, 4 unchanged" in inkwise(BATCH).out
    assert files(OUT) == before

    (IN / "a.png").touch()
    (OUT / "b.json").unlink()
    (OUT / "c.tif").write_bytes((OUT / "c.tif").read_bytes()[:-9])
    times = (IN / "d.bmp").stat()
    scan(IN / "d.bmp", seed=9)  # of the same size, and given its old date
    os.utime(IN / "d.bmp", ns=(times.st_atime_ns, times.st_mtime_ns))
    assert redone(inkwise) == {"b.tif", "c.tif", "d.tif"}
    assert_checksums_hold(OUT)


def test_new_options_or_words_do_the_pages_again(inkwise, pool, monkeypatch):
    scan(IN / "a.png")
    inkwise(BATCH)
    Path("lists").mkdir()
    monkeypatch.setenv("INKWISE_DICTIONARIES", "lists")
    for words in (Path("words.txt"), Path("lists/names.txt")):
        words.write_text("Quenby\n")
        assert redone(inkwise, f"{BATCH} --words words.txt") == {"a.tif"}
    Path("words.txt").write_text("Quenby\r\n", encoding="utf-16")
    assert redone(inkwise, f"{BATCH} --words words.txt") == set()


def test_masters_that_were_copied_elsewhere_are_recognized(inkwise, pool):
    three_scans()
    inkwise(BATCH)
    shutil.copytree(IN, "copy")
    assert redone(inkwise, BATCH.replace(" in ", " copy ")) == set()
    assert len(manifest(OUT)["pages"]) == 3


def test_runs_side_by_side_add_up_and_never_replace_each_others_pages(inkwise, start):
    three_scans()
    runs = [start(f"binarize in/{name}.png -o out --method otsu") for name in "ab"]
    assert [run.wait() for run in runs] == [0, 0]
    assert statuses(OUT) == {"a.png": "done", "b.png": "done"}
    scan(Path("other/a.jpg"))
    before = files(OUT)
    assert "collide" in inkwise("binarize other -o out --method otsu").err
    assert "a.tif" not in rewritten(OUT, before)


def test_a_file_that_gains_pages_leaves_no_stale_output(inkwise, pool):
    scan(IN / "a.tif")
    inkwise(BATCH)
    scan(IN / "a.tif", pages=2)
    inkwise(BATCH)
    assert sorted(path.name for path in OUT.glob("*.tif")) == ["a-0001.tif", "a-0002.tif"]


@pytest.mark.parametrize(
    ("out", "stop", "status"),
    [("out", signal.SIGKILL, -9), ("out", signal.SIGINT, 130), ("out/in.pdf", signal.SIGTERM, 130)],
)
def test_a_stopped_batch_resumes(inkwise, start, stand_in_tesseract, out, stop, status):
    three_scans()
    culprit = stand_in_tesseract("exec sleep 600", after="out/*.txt")
    line = f"binarize in -o {out} --format pdf {READ_BY_PROGRAM}"
    process = start(line)
    wait_until(culprit.read_text)
    process.send_signal(stop)
    assert process.wait() == status
    assert "Traceback" not in process.stderr.read()
    wait_until(lambda: is_gone(int(culprit.read_text())))
    assert not list(OUT.glob("*.pdf")) + list(OUT.glob("manifest.json"))

    ran = inkwise(line)
    assert (ran.status, ran.err) == (0, "")
    assert "2 done, 1 unchanged" in ran.out
    tool("qpdf", "--check", OUT / "in.pdf")
    assert [bool(page) for page in pdf_text(OUT / "in.pdf").split("\f")] == [True, True, True, False]
    assert not list(OUT.rglob("*.part"))


@pytest.mark.parametrize(
    ("misdeed", "cause"),
    [("kill -SEGV $$", "tesseract program failed"), (ABORT_THE_PAGE_PROCESS, "died of signal 6")],
)
def test_a_crash_fails_only_its_page(inkwise, stand_in_tesseract, misdeed, cause):
    three_scans()
    stand_in_tesseract(misdeed, after="out/a.tif")
    ran = inkwise(f"binarize in -o out {READ_BY_PROGRAM}")
    assert (ran.status, len(ran.err.splitlines())) == (1, 1)
    assert cause in ran.err
    assert statuses(OUT) == {"a.png": "done", "b.png": "failed", "c.png": "done"}


def test_the_time_limit_is_hard(inkwise, stand_in_tesseract, monkeypatch):
    scan(IN / "a.png")
    stand_in_tesseract("trap '' TERM; while :; do :; done", after="in")
    monkeypatch.setenv("INKWISE_PAGE_SECONDS", "2")
    ran = inkwise(f"binarize in -o out {READ_BY_PROGRAM}")
    assert (ran.status, ran.err) == (1, "inkwise: a.png: not finished within the time limit of 2 s\n")


def test_a_terminal_shows_the_time_left(start):
    three_scans()
    screen, terminal = pty.openpty()
    termios.tcsetwinsize(terminal, (24, 80))
    assert start(BATCH, stderr=terminal).wait() == 0
    shown = os.read(screen, 65536).decode()
    os.close(screen)
    os.close(terminal)
    assert "1/3 [" in shown
    assert "<00:" in shown


def test_newer_weights_redo_no_page_unless_they_are_named(inkwise, pool):
    scan(IN / "page.png")
    line = "binarize in -o out --method"
    inkwise(line, "learned:v=1")
    assert "0 done, 1 unchanged" in inkwise(line, "learned").out
    assert manifest(OUT)["pages"][0]["recipe"].startswith("learned:v=1,")
    assert "unchanged" not in inkwise(line, "learned:t=0.4").out
    assert manifest(OUT)["pages"][0]["recipe"].startswith(f"learned:v={max(WEIGHTS)},")
    assert "v=" not in json.dumps(manifest(OUT)["settings"])
    assert "learned:v=1," in inkwise(line, "learned:v=1,t=0.4").out
