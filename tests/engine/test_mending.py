"""Misread letters take another threshold, and the page looks no different for it."""

import cv2
import numpy as np
import pytest
from PIL import Image, ImageDraw, ImageFont

import inkwise
from benchmarks.ways import WAYS
from inkwise.model.page import Page
from inkwise.render.syntax import parse_plan
from inkwise.search import mending
from tests.drawn_pages import tesseract_text, text_page, word_f1


def worn_page(seed=0):
    """Type that is unevenly worn, so that each threshold loses other words."""
    grey, text = text_page(lines=7, size=26, width=700, seed=seed)
    holes = cv2.GaussianBlur(np.random.default_rng(seed).normal(size=grey.shape), (0, 0), 1.3)
    worn = (232.0 - cv2.GaussianBlur(grey, (0, 0), 1.1)) * np.clip(0.75 + 1.7 * holes, 0.1, 1.1)
    return (232 - worn).clip(0, 255).astype(np.uint8), text


def stroke_width(ink):
    return 2 * ink.sum() / (np.count_nonzero(np.diff(ink, axis=0)) + np.count_nonzero(np.diff(ink, axis=1)))


def test_a_whole_search_mends_letters_makes_no_word_bold_and_the_text_is_better_still():
    """On two pages, since the stock program reads a few of the words differently."""
    gain = 0
    for grey, text in map(worn_page, (0, 1)):
        mended, plain = (WAYS[way](Page(grey), "eng") for way in ("standard", "no-mending"))
        zones = parse_plan(mended.report.recipe).zones
        patches = [box for zone in zones if zone.role == "mend" for box in zone.boxes]
        assert patches and max(box.w for box in patches) < 80
        assert "@mend:" not in plain.report.recipe
        image, unmended = (word_f1(tesseract_text(result.image), text) for result in (mended, plain))
        assert word_f1(mended.report.reading.text, text) >= image
        for word in mended.report.reading.words:
            new, old = (stroke_width(result.image[word.box.slices] == 0) for result in (mended, plain))
            assert new / old == pytest.approx(1, abs=0.13)
        assert np.array_equal(inkwise.binarize(grey, method=mended.report.recipe).image, mended.image)
        gain += image - unmended
    assert gain > 0


def figure(text, stroke=0):
    word = Image.new("L", (160, 50), 255)
    ImageDraw.Draw(word).text((10, 5), text, 0, ImageFont.load_default(34), stroke_width=stroke)
    return np.where(np.asarray(word) < 128, 0, 255).astype(np.uint8)


@pytest.mark.parametrize("sign", [0, 2], ids=["minus", "decimal point"])
def test_a_patch_may_mend_a_stroke_but_neither_drop_a_sign_nor_look_bold(sign):
    base = figure("-4.70")
    _, labels, boxes, _ = cv2.connectedComponentsWithStats(~base)
    without, broken = base.copy(), base.copy()
    without[labels == 1 + np.argsort(boxes[1:, 0])[sign]] = 255
    broken[30:32, 60:68] = 255
    assert mending.keeps_its_look(base, broken, 24)
    assert not mending.keeps_its_look(without, base, 24)
    assert not mending.keeps_its_look(figure("-4.70", stroke=1), base, 24)


def test_in_a_whole_search_mending_eats_no_minus_sign(monkeypatch):
    """Even if the text overlooks the signs, and a threshold is on offer that drops nothing else."""
    page, font = Image.new("L", (520, 330), 232), ImageFont.load_default(34)
    signs = [np.s_[58 + 60 * row : 62 + 60 * row, 226:238] for row in range(4)]
    for row, cell in enumerate(("48.20", "29.60", "64.80", "17.35")):
        ImageDraw.Draw(page).text((40, 38 + 60 * row), "Balance", 30, font)
        ImageDraw.Draw(page).text((241, 38 + 60 * row), cell, 30, font)
    grey = np.array(page)
    for sign in signs:
        grey[sign] = 150
    grey, doubtful = cv2.GaussianBlur(grey, (0, 0), 0.7), mending._doubtful

    def overlooking(*arguments):
        words = doubtful(*arguments)
        for word in words:
            word.text = word.text.lstrip("-")
        return words

    def kept():
        plan = parse_plan(inkwise.binarize(grey, scale=1).report.recipe)
        unproved = type(plan)(base=plan.base, zones=tuple(zone for zone in plan.zones if zone.role == "mend"))
        image = inkwise.binarize(grey, method=str(unproved)).image
        return sum(np.mean(image[sign] == 0) > 0.4 for sign in signs)

    monkeypatch.setattr(mending, "_is_doubtful", lambda *_: True)
    monkeypatch.setattr(mending, "_doubtful", overlooking)
    monkeypatch.setattr(mending, "_PATCHES", ((1, 0.75), (0, 0.97), (0.5, 0.9)))
    assert kept() == 4
    monkeypatch.setattr(mending, "keeps_its_look", lambda *_: True)
    assert kept() < 4
