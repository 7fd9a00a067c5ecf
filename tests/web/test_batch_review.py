import csv
import json
import re
import shutil
import signal
import subprocess
from contextlib import contextmanager

import httpx
import numpy as np
import pytest
from playwright.sync_api import expect

from benchmarks.live_service import INKWISE, Program, eventually
from tests.geometry.masters import spread
from tests.web.gestures import brightness, draw_box, ink_shown, press, wait_until_saved
from tests.web.samples import TAG_NAME, ink, ink_in_pdf, png, scan, sideways, text_in_pdf, truth


class Batch:
    """A book of two pages and a bad file elsewhere, binarized into PDFs."""

    def __init__(self, folder):
        self.scans, self.out = folder / "in", folder / "out"
        (self.scans / "book").mkdir(parents=True)
        (self.scans / "book/1.png").write_bytes(scan(1))
        (self.scans / "book" / TAG_NAME).write_bytes(sideways(2))
        (self.scans / "torn").mkdir()
        (self.scans / "torn/1.png").write_bytes(scan(3)[:2000])
        self.binarize()

    def binarize(self, *more):
        options = ["--method", "otsu", "--format", "pdf", "--jobs", "1", *more]
        done = subprocess.run(
            [INKWISE, "binarize", self.scans, "-o", self.out, *options], capture_output=True
        )
        assert done.returncode == 1, done.stderr

    @property
    def manifest(self):
        return json.loads((self.out / "manifest.json").read_text())

    def ink_in_book(self, page):
        (book,) = (each["file"] for each in self.manifest["documents"] if each["status"] == "done")
        subprocess.run(["md5sum", "--check", "--quiet", "checksum.md5"], cwd=self.out, check=True)
        return ink_in_pdf((self.out / book).read_bytes(), page)


@pytest.fixture(scope="module")
def made_once(tmp_path_factory):
    folder = tmp_path_factory.mktemp("batch")
    return Batch(folder / "work"), shutil.copytree(folder / "work", folder / "as-made")


@pytest.fixture
def batch(made_once):
    """Put back in its own place, since its record names that."""
    batch, as_made = made_once
    shutil.rmtree(batch.out.parent)
    shutil.copytree(as_made, batch.out.parent)
    return batch


@contextmanager
def reviewed(out):
    with Program([INKWISE, "review", out, "--port", 0]) as program:
        program.url = eventually(lambda: re.search(r"http://\S+", program.log))[0]
        with httpx.Client(
            base_url=f"{program.url}/v1/jobs/batch", timeout=120, trust_env=False
        ) as program.http:
            yield program


@pytest.fixture
def review(batch):
    with reviewed(batch.out) as program:
        yield program


def test_an_override_reaches_the_pdf_and_survives_a_rerun(batch, review, visit):
    untouched, searched = batch.ink_in_book(1), batch.ink_in_book(2)
    tab = visit(review.url, key=None)
    expect(tab.get_by_text("2 pages done · 1 failed · 1 flagged")).to_be_visible()
    expect(tab.locator(".job .problem:visible")).to_contain_text("torn")
    tab.get_by_role("link", name=TAG_NAME).click()
    assert np.array_equal(ink_shown(tab), searched)

    tab.keyboard.type("ddd")
    previewed = ink_shown(tab)
    assert previewed.sum() > searched.sum()
    tab.keyboard.press("a")
    expect(tab.get_by_text("The batch's files are rewritten")).to_be_visible()
    assert np.array_equal(batch.ink_in_book(2), previewed)
    assert np.array_equal(batch.ink_in_book(1), untouched)
    assert "weight=3" in batch.manifest["pages"][1]["override"]

    (batch.scans / "book/0.png").write_bytes(scan(0))
    batch.binarize()
    assert np.array_equal(batch.ink_in_book(3), previewed)

    press(tab, "Undo override")  # still the page on the screen, though the book has a new first page
    expect(tab.get_by_text("Set by an operator")).to_have_count(0)
    assert np.array_equal(batch.ink_in_book(3), searched)


def test_a_corrected_word_and_an_erased_box_reach_the_files_and_outlast_a_rerun(batch, review, visit):
    words = truth(1).split()
    tab = visit(review.url, "jobs/batch/pages/1", key=None)
    tab.locator(".read-text span").first.click()
    tab.keyboard.type("Zürich\n")
    draw_box(tab, "Erase", (20, 140, 860, 50))
    wait_until_saved(tab)
    right = ["Zürich", *words[1 : -len(truth(1).splitlines()[2].split())]]
    assert text_in_pdf((batch.out / "book.pdf").read_bytes())[0].split() == right

    batch.binarize("--text", "alto", "--scale", "2")
    assert text_in_pdf((batch.out / "book.pdf").read_bytes())[0].split() == right
    assert re.findall('CONTENT="(.*?)"', (batch.out / "book/1.xml").read_text()) == right
    assert not batch.ink_in_book(1)[285:375].any()
    review.http.delete("/pages/1/override").raise_for_status()
    batch.binarize("--text", "txt")
    assert (batch.out / "book/1.txt").read_text().split() == ["Zürich", *words[1:]]
    assert review.http.get("/pages").json()["pages"][0]["overridden"]


def test_the_page_tells_what_the_batch_holds_and_what_it_lacks(batch, review, visit):
    tab = visit(review.url, "jobs/batch/pages/3", key=None)
    expect(tab.get_by_text("cut short")).to_be_visible()
    tab.keyboard.type("rntorn in two\n")
    expect(tab.locator(".verdict-bar [aria-busy]")).to_have_count(0)
    assert batch.manifest["pages"][2]["verdict"] == {"status": "rescan", "note": "torn in two"}
    *_, torn = csv.reader((batch.out / "summary.csv").read_text().splitlines())
    assert {"rescan", "torn in two"} <= set(torn)

    (batch.out / batch.manifest["pages"][1]["image"]).unlink()  # so the book can't be assembled again
    tab.goto(f"{review.url}/#/jobs/batch/pages/1")
    ink_shown(tab)
    for keys, choice in (("da", "1 darker"), ("da", "2 darker")):
        tab.keyboard.type(keys)
        expect(tab.get_by_text("In use:")).to_contain_text(choice)
        expect(tab.locator(".notice")).to_contain_text("Page 1 is saved, but is not in book.pdf")
    expect(tab.locator(".side")).to_contain_text("Not in book.pdf")

    away = batch.scans.rename(batch.scans.with_name("away"))
    tab.reload()
    expect(tab.get_by_text("The scan can't be shown")).to_contain_text("is gone")
    expect(tab.locator(".after[src]")).to_be_visible()
    scan_side, _, result_side = np.array_split(brightness(tab.locator(".paper").screenshot()), 3, axis=1)
    assert (scan_side.min() > 150, result_side.min() < 50) == (True, True)
    away.rename(batch.scans)
    expect(tab.locator(".before[src]")).to_be_visible()
    expect(tab.get_by_role("alert")).to_have_count(0)


def test_the_gutter_of_a_split_scan_moves_both_delivered_parts(visit, tmp_path):
    (tmp_path / "in").mkdir()
    (tmp_path / "in/p.png").write_bytes(png(spread()[0]))
    options = ["--method", "otsu", "--split", "auto", "--format", "png", "--jobs", "1"]
    subprocess.run([INKWISE, "binarize", "in", "-o", "out", *options], cwd=tmp_path, check=True)

    def widths():
        return np.array([ink((tmp_path / f"out/p-{part}.png").read_bytes()).shape[1] for part in "ab"])

    before = widths()
    with reviewed(tmp_path / "out") as review:
        tab = visit(review.url, "jobs/batch/pages/2", key=None)
        press(tab, "Crop")
        expect(tab.locator(".crop-editor .other")).to_be_visible()
        tab.get_by_role("button", name="Gutter").press("Shift+ArrowLeft")
        press(tab, "Accept")
        expect(tab.get_by_text("Page 2 is saved")).to_be_visible()
        left, right = widths() - before
        assert left < -10 and right == pytest.approx(-left, abs=2)
        press(tab, "Undo override")
        wait_until_saved(tab)
        assert np.array_equal(widths(), before)
        assert not any(page["overridden"] for page in review.http.get("/pages").json()["pages"])


def test_review_guards_the_batch_and_stops_quietly(batch, review):
    before = batch.manifest
    for headers in ({"Origin": "http://elsewhere.test"}, {"Host": "elsewhere.test"}):
        assert review.http.put("/pages/1/override", json={"weight": 1}, headers=headers).status_code == 403
    assert [review.http.get(f"/pages/{n}/thumbnail").status_code for n in (0, 1, 3, 4)] == [
        404,
        200,
        422,
        404,
    ]

    shutil.rmtree(batch.scans)
    refused = review.http.put("/pages/1/override", json={"weight": 1})
    assert (refused.status_code, batch.manifest) == (422, before)
    assert "is gone" in refused.json()["detail"]
    assert review.http.get("/pages/1/image").status_code == 200

    port = review.url.rpartition(":")[2]
    second = subprocess.run([INKWISE, "review", batch.out, "--port", port], capture_output=True, text=True)
    assert second.returncode == 1
    assert second.stderr.endswith("choose another with --port\n")

    assert review.stop(signal.SIGINT) == 0
    assert len(review.log.splitlines()) == 1


def test_a_folder_that_is_no_batch_is_refused_in_one_line(tmp_path):
    done = subprocess.run([INKWISE, "review", tmp_path, "--port", "0"], capture_output=True, text=True)
    assert done.returncode == 1
    (line,) = done.stderr.splitlines()
    assert "no finished batch" in line
