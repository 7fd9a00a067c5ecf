"""Lines are found once, however they lie, and every one reads on the finished page."""

import cv2
import numpy as np
import pytest
from PIL import Image, ImageDraw, ImageFont

import inkwise
from inkwise.model.box import Box
from inkwise.model.page import Page
from inkwise.ocr.ppocr import detector
from inkwise.prepare.page import prepare
from inkwise.proof.holes import holes
from inkwise.proof.read_back import read_back
from inkwise.render.syntax import parse_plan
from tests.drawn_pages import tesseract_text, text_page, word_f1

FONT = ImageFont.load_default(28)


def read(pixels, **options):
    return inkwise.binarize(pixels, effort="fast", text="txt", **options)


@pytest.mark.parametrize("degrees", [12, 94])
def test_lines_are_read_at_any_slant(degrees):
    grey, text = text_page(lines=4, width=700)
    result = read(
        np.asarray(Image.fromarray(grey).rotate(degrees, Image.Resampling.BICUBIC, True, fillcolor=232))
    )
    assert word_f1(result.text, text) > 95
    assert len(result.report.reading.lines) == 4
    assert ("rotated" in result.report.flags) == (degrees > 45)


def test_curved_lines_are_read_along_their_bend():
    grey, text = text_page(lines=4)
    y, x = np.indices(np.add(grey.shape, (90, 0)), np.float32)
    bent = cv2.remap(grey, x, y - 90 * (x / 900) ** 3, cv2.INTER_CUBIC, borderMode=cv2.BORDER_REPLICATE)
    result = read(bent)
    assert word_f1(result.text, text) > 95
    assert len(result.report.reading.lines) == 4


def test_a_sideways_note_is_read_beside_level_lines():
    page, note = (
        Image.fromarray(np.pad(text_page(lines=5, width=700)[0], ((0, 0), (0, 90)), "edge")),
        Image.new("L", (260, 50), 232),
    )
    ImageDraw.Draw(note).text((10, 6), "Received in August", 30, FONT)
    page.paste(note.rotate(90, expand=True), (720, 40))
    assert "Received in August" in read(np.asarray(page)).text


def test_a_large_page_is_seen_in_tiles_that_cut_no_line(monkeypatch):
    grey, text = text_page(lines=6)
    runs, run = [], detector.run
    monkeypatch.setattr(detector, "_TILE", 192)
    monkeypatch.setattr(detector, "run", lambda *arguments: runs.append(1) or run(*arguments))
    result = read(grey)
    assert len(runs) >= 6
    assert [line.text.replace(" ", "") for line in result.report.reading.lines] == [
        row.replace(" ", "") for row in text.splitlines()
    ]


def on_grounds():
    """A slide: dark type on paper, white type on a grey band and in a blue box, and a white footer."""
    page = Image.new("RGB", (760, 430), (240, 238, 232))
    draw = ImageDraw.Draw(page)
    rows = [
        ("The harbour dues for the winter", None, (25, 25, 25)),
        ("Ships that landed coal and iron", (130, 130, 130), (255, 255, 255)),
        ("were counted by the pilot", None, (25, 25, 25)),
        ("Paid in full", (40, 80, 170), (250, 250, 250)),
        ("Printed for the board of trade", (20, 20, 20), (235, 235, 235)),
    ]
    for index, (text, ground, ink) in enumerate(rows):
        top = 30 + 76 * index
        if ground:
            draw.rectangle((24, top, 70 + FONT.getlength(text) if index == 3 else 736, top + 56), ground)
        draw.text((44, top + 11), text, ink, FONT)
    return cv2.GaussianBlur(np.asarray(page), (0, 0), 0.6), " ".join(text for text, *_ in rows)


@pytest.mark.parametrize("effort", ["fast", "standard"])
def test_light_type_on_any_ground_comes_out_black_on_white(effort):
    page, text = on_grounds()
    result = inkwise.binarize(page, effort=effort, text="txt", scale=1)
    assert word_f1(tesseract_text(result.image), text) > 95
    assert result.text.split() == text.split()
    assert np.mean(result.image == 0) < 0.07
    assert not result.report.lost


@pytest.mark.parametrize(
    "damage",
    [
        "otsu;@300,90,160,50=level:t=0",
        "otsu;@300,90,160,50=level:t=254",
        "otsu|sheet=0,0,330,0,330,300,0,300",
    ],
)
def test_a_line_that_no_longer_reads_is_listed_or_brought_back(damage):
    grey, text = text_page(lines=3, width=700)
    page, plan = prepare(Page(grey), None, inkwise.Options()), parse_plan(damage)
    unchanged, lost = read_back(page, plan, page.lines, repair=False)
    assert unchanged == plan
    assert any(box.x < 380 < box.right and box.y < 115 < box.bottom for box in lost)
    assert all(box.x > 240 for box in lost)
    repaired, lost = read_back(page, plan, page.lines, repair=True)
    assert not lost
    assert word_f1(tesseract_text(page.canvas.render(repaired)), text) > 92


def test_sound_lines_are_not_read_again():
    page = prepare(Page(text_page(lines=3, width=700)[0]), None, inkwise.Options())
    lines, before = page.lines, page.session.work.total()
    assert read_back(page, parse_plan("otsu"), lines, repair=True) == (parse_plan("otsu"), [])
    assert page.session.work.total() == before


def test_a_word_that_is_blurred_past_reading_is_kept_or_listed():
    grey, word = text_page(lines=4, width=700)[0], Box(250, 94, 110, 44)
    grey[word.slices] = cv2.GaussianBlur(grey[word.slices], (0, 0), 4.6)
    page = prepare(Page(grey), None, inkwise.Options())
    [wiped] = holes(page.table, parse_plan("level:t=120"), page.lines)
    assert wiped.intersection(word).area > 0.5 * word.area
    result = inkwise.binarize(grey, effort="fast")
    is_listed = any(box.intersection(word).area > 0.3 * word.area for box in result.report.lost)
    assert is_listed or np.mean(result.image[word.slices] == 0) > 0.08
