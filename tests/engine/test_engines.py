"""The engines that read lines, and how much each may read."""

import subprocess
import sys
from collections import Counter
from dataclasses import replace
from difflib import SequenceMatcher

import cv2
import numpy as np
import pytest
from PIL import Image, ImageDraw, ImageFont

import inkwise
from inkwise.model.page import Page
from inkwise.ocr import registry
from inkwise.ocr.direction import reordered
from inkwise.ocr.engine import Engine, Request
from inkwise.ocr.ppocr import detector
from inkwise.ocr.ppocr.engine import PPOCR, PpOcr
from inkwise.ocr.session import OcrSession
from inkwise.ocr.tesseract import engine as tesseract
from inkwise.ocr.tesseract.traineddata import UnsupportedModelError
from inkwise.prepare.page import prepare
from inkwise.render.methods.learned.method import Learned
from inkwise_app.damaged_page import DPI, LINES, draw_damaged_page
from tests.drawn_pages import text_page, word_f1
from tests.script_pages import TEXTS, script_page

SANS = "/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf"
ROWS = {
    "deu": "Die Brücke über den Fluß kostet 1250 Mark",
    "rus": "Старые карты лежат в библиотеке",
    "heb": "הספרים הישנים נמצאים בחדר הגדול",
}


def line_page(text, size=36):
    page = Image.new("L", (28 * size, 4 * size), 235)
    # With no layout engine, Pillow draws from left to right.
    font = ImageFont.truetype(SANS, size, layout_engine=ImageFont.Layout.BASIC)
    ImageDraw.Draw(page).text((size, size), reordered(text), 25, font)
    return np.asarray(page)


@pytest.mark.parametrize("lang", [*ROWS, "jpn", "kor", "tha"])
def test_the_batched_network_reads_what_tesseract_itself_does(lang):
    pixels, truth = (
        (line_page(ROWS[lang]), ROWS[lang]) if lang in ROWS else (script_page(lang)[0], "".join(TEXTS[lang]))
    )
    page = prepare(Page(pixels), None, inkwise.Options(lang=lang))
    lines, batched = sorted(page.lines, key=lambda line: line.box.y), tesseract.Batched(lang)
    strips = page.table.strips(lines, "scan", batched.height, batched.margin)
    itself = tesseract.LineByLine(tesseract.open_reader("tesserocr", lang))
    ours, theirs = (
        "".join(reordered(one.text) for one in each.read(strips)).replace(" ", "")
        for each in (batched, itself)
    )
    assert SequenceMatcher(None, ours, theirs).ratio() > 0.93
    assert SequenceMatcher(None, ours, truth.replace(" ", "")).ratio() > 0.9


def test_a_model_that_cannot_be_rebuilt_is_read_by_tesseract_itself(monkeypatch):
    def refuse(_):
        raise UnsupportedModelError

    monkeypatch.setattr(tesseract, "_network", refuse)
    monkeypatch.setattr(
        registry, "ENGINES", [replace(tesseract.TESSERACT, open=lambda one: tesseract._open(one))]
    )
    grey, text = text_page(lines=2, width=600)
    assert isinstance(OcrSession(inkwise.Options()).recognizer(registry.ENGINES[0]), tesseract.LineByLine)
    result = inkwise.binarize(grey)
    assert word_f1(result.text, text) > 97 and result.report.score > 0.9


def test_a_third_engine_is_one_entry(monkeypatch):
    read = []

    class Third(PpOcr):
        def read(self, strips):
            read.extend(strips)
            return super().read(strips)

    third = Engine("third", lambda lang: lang == "eng", Third, PPOCR.calibration)
    monkeypatch.setattr(registry, "ENGINES", [tesseract.TESSERACT, third])
    result = inkwise.binarize(line_page("A margin of ±0.5 for Muñoz"), text="txt")
    assert read and list(result.report.engines) == ["tesseract", "third"]
    assert result.text == "A margin of ±0.5 for Muñoz\n"


def test_the_second_engines_words_reach_the_text():
    page = line_page("A margin of ±0.5 for Muñoz")
    both, alone = (inkwise.binarize(page, text="txt", ocr=ocr) for ocr in ("auto", "tesseract"))
    assert both.text == "A margin of ±0.5 for Muñoz\n" != alone.text
    [sign] = (word for word in both.report.reading.words if "±" in word.text)
    assert sign.alternatives and "±" not in sign.alternatives[0]


@pytest.mark.parametrize(("effort", "turns"), [("fast", 0), ("standard", 0), ("standard", 1)])
def test_each_thing_is_done_once(effort, turns, monkeypatch):
    calls = Counter()

    def count(owner, name, label, amount=lambda *_: 1):
        real = getattr(owner, name)
        monkeypatch.setattr(
            owner, name, lambda *args: calls.update({label(*args): amount(*args)}) or real(*args)
        )

    count(Learned, "ink_map", lambda *_: "network")
    count(detector, "detect", lambda *_: "detector")
    count(OcrSession, "read_page", lambda *_: "pages")
    count(
        OcrSession,
        "read",
        lambda _, engine, *__: engine.name,
        lambda _, __, strips, *___: sum(s.shape[1] / len(s) for s in strips),
    )
    grey = text_page(lines=24, size=26, width=640)[0]
    inkwise.binarize(np.rot90(grey, turns), effort=effort, threads=1)
    assert (calls["network"], calls["detector"], calls["pages"]) == (1, 1, effort == "standard")
    page = 24 * 500 / 34  # the length of its lines, in heights of a strip
    assert calls["tesseract"] < (1 if effort == "fast" else 2.9) * page
    assert calls["ppocr"] <= (0 if effort == "fast" else page)


def test_words_have_the_boxes_that_tesseract_gives_them():
    grey, _ = text_page(lines=3, width=700)
    ours, theirs = (
        inkwise.binarize(grey, method="otsu", text="txt").report.reading,
        tesseract.open_reader("tesserocr", "eng").read(grey),
    )
    for word, other in zip(ours.words, theirs.words, strict=True):
        assert word.box.intersection(other.box).area > 0.6 * word.box.union(other.box).area


def test_the_text_keeps_its_spaces_in_a_pdf(tmp_path):
    result = inkwise.binarize(draw_damaged_page(), format="pdf", input_dpi=DPI)
    result.save(tmp_path / "page.pdf")
    extracted = subprocess.check_output(["pdftotext", tmp_path / "page.pdf", "-"], text=True)
    assert extracted.split() == result.text.split()
    assert word_f1(result.text, " ".join(LINES)) > 97


def test_the_cells_of_a_row_stay_apart():
    line = Image.new("L", (620, 48), 240)
    for left, cell in ((10, "ADIR"), (200, "66.28"), (350, "210.00"), (520, "1.00")):
        ImageDraw.Draw(line).text((left, 6), cell, 20, ImageFont.load_default(28))
    assert PpOcr(Request("eng")).read([np.asarray(line)])[0].text == "ADIR 66.28 210.00 1.00"


def test_ppocr_takes_part_only_where_it_reads():
    langs = "eng+fra", "jpn", "rus", "eng+rus", "heb", "house"
    assert list(map(PPOCR.reads, langs)) == [True, True, *[False] * 4]


def test_the_report_names_the_engines_and_tesseract_alone_never_loads_the_other(tmp_path):
    grey = cv2.GaussianBlur(text_page(lines=2, size=20, width=450)[0], (0, 0), 1.6)
    engines = inkwise.binarize(grey).report.engines
    assert list(engines) == ["tesseract", "ppocr"]
    assert engines["tesseract"].startswith("5.") and "rapidocr 3." in engines["ppocr"]
    cv2.imwrite(str(tmp_path / "page.png"), grey)
    program = """import sys, inkwise
from inkwise.ocr.ppocr import models
models._path = None
print(*inkwise.binarize(sys.argv[1], ocr="tesseract").report.engines)"""
    assert subprocess.check_output([sys.executable, "-c", program, tmp_path / "page.png"]) == b"tesseract\n"


@pytest.mark.parametrize("ocr", ["auto", "tesseract"])
def test_every_cell_of_a_ruled_table_is_in_the_text_in_order(ocr):
    rows = [row.split() for row in ("Item Count Price", "flour 12 48.20", "rope 90 29.60", "nails 25 64.80")]
    page = Image.new("L", (760, 420), 230)
    draw, font = ImageDraw.Draw(page), ImageFont.load_default(26)
    draw.text((40, 30), "The goods that the clerk wrote into the book", 30, font)
    for row, cells in enumerate(rows):
        for column, cell in enumerate(cells):
            left, top = 40 + 220 * column, 110 + 64 * row
            draw.rectangle((left, top, left + 220, top + 64), outline=30, width=5)
            draw.text((left + 14, top + 16), cell, 30, font)
    words = inkwise.binarize(np.asarray(page), ocr=ocr, text="txt").text.split()
    assert [word for word in words if any(word in cells for cells in rows)] == [
        cell for cells in rows for cell in cells
    ]
