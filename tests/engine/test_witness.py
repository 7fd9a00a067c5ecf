"""PP-OCR as the second engine."""

import subprocess
import sys

import cv2
import numpy as np
import pytest
from PIL import Image, ImageDraw, ImageFont

import inkwise
from benchmarks.ways import WAYS
from inkwise.model.page import Page
from inkwise.ocr.engines import open_engine
from inkwise.ocr.ppocr.languages import reads
from inkwise.render.syntax import parse_plan
from inkwise.search.mending import drops_a_sign
from inkwise_app.damaged_page import DPI, LINES, draw_damaged_page
from tests.drawn_pages import tesseract_text, text_page, word_f1


def test_a_page_is_read_with_boxes_that_fit_its_words():
    grey, text = text_page(lines=3, width=700)
    ours, theirs = (open_engine(name, "eng", True).read(grey) for name in ("ppocr", "tesserocr"))
    assert word_f1(ours.text, text) > 97
    assert len(ours.lines) == 3
    for word, other in zip(ours.words, theirs.words, strict=True):
        assert word.box.intersection(other.box).area > 0.6 * word.box.union(other.box).area


def test_a_voted_text_keeps_its_spaces_in_a_pdf(tmp_path):
    result = inkwise.binarize(draw_damaged_page(), format="pdf", input_dpi=DPI)
    result.save(tmp_path / "page.pdf")
    extracted = subprocess.check_output(["pdftotext", tmp_path / "page.pdf", "-"], text=True)
    assert extracted.split() == result.text.split()
    assert word_f1(result.text, " ".join(LINES)) > 97


def test_the_cells_of_a_row_stay_apart():
    line = Image.new("L", (620, 44), 240)
    for left, cell in ((10, "ADIR"), (200, "66.28"), (350, "210.00"), (520, "1.00")):
        ImageDraw.Draw(line).text((left, 6), cell, 20, ImageFont.load_default(28))
    assert open_engine("ppocr", "eng", True).read(np.asarray(line), "line").text == "ADIR 66.28 210.00 1.00\n"


def test_it_takes_part_only_where_it_reads():
    assert [reads(lang) for lang in ("eng+fra", "rus", "eng+rus", "heb", "house")] == [True, *[False] * 4]


def test_the_report_names_the_engines_and_tesseract_alone_never_loads_the_other(tmp_path):
    grey = cv2.GaussianBlur(text_page(lines=2, size=20, width=450)[0], (0, 0), 1.6)
    engines = inkwise.binarize(grey).report.engines
    assert list(engines) == ["tesseract", "ppocr"]
    assert engines["tesseract"].startswith("5.") and "rapidocr 3." in engines["ppocr"]
    cv2.imwrite(str(tmp_path / "page.png"), grey)
    program = """import sys, inkwise
engines = inkwise.binarize(sys.argv[1], ocr="tesseract").report.engines
print(*engines, "inkwise.ocr.ppocr.models" in sys.modules)"""
    assert (
        subprocess.check_output([sys.executable, "-c", program, tmp_path / "page.png"])
        == b"tesseract False\n"
    )


def worn_page(seed=0):
    """Type that is unevenly worn, so that each cut loses other words."""
    grey, text = text_page(lines=7, size=26, width=700, seed=seed)
    holes = cv2.GaussianBlur(np.random.default_rng(seed).normal(size=grey.shape), (0, 0), 1.3)
    worn = (232.0 - cv2.GaussianBlur(grey, (0, 0), 1.1)) * np.clip(0.75 + 1.7 * holes, 0.1, 1.1)
    return (232 - worn).clip(0, 255).astype(np.uint8), text


def test_a_whole_search_mends_words_and_the_text_is_better_still():
    """On two pages, since the stock program reads a few of the words differently."""
    gain = 0
    for grey, text in map(worn_page, (0, 1)):
        mended, plain = (WAYS[way](Page(grey), "eng", open_engine) for way in ("standard", "no-mending"))
        zones = parse_plan(mended.report.recipe).zones
        patches = [box for zone in zones if zone.role == "mend" for box in zone.boxes]
        assert patches and max(box.w for box in patches) < 350
        assert "@mend:" not in plain.report.recipe
        image, unmended = (word_f1(tesseract_text(result.image), text) for result in (mended, plain))
        assert word_f1(mended.report.reading.text, text) >= image
        assert np.sum(mended.image == 0) / np.sum(plain.image == 0) == pytest.approx(1, abs=0.06)
        assert np.array_equal(inkwise.binarize(grey, method=mended.report.recipe).image, mended.image)
        gain += image - unmended
    assert gain > 0


def figure(text, stroke=0):
    word = Image.new("L", (160, 50), 255)
    ImageDraw.Draw(word).text((10, 5), text, 0, ImageFont.load_default(34), stroke_width=stroke)
    return np.where(np.asarray(word) < 128, 0, 255).astype(np.uint8)


@pytest.mark.parametrize("sign", [0, 2], ids=["minus", "decimal point"])
def test_a_patch_may_change_the_weight_but_not_drop_a_sign(sign):
    base, fuller = figure("-4.70"), figure("-4.70", stroke=1)
    _, labels, boxes, _ = cv2.connectedComponentsWithStats(~base)
    without = base.copy()
    without[labels == 1 + np.argsort(boxes[1:, 0])[sign]] = 255
    assert drops_a_sign(without, base, 24)
    assert not drops_a_sign(fuller, base, 24) and not drops_a_sign(base, fuller, 24)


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
