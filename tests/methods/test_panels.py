import cv2
import numpy as np
import pytest
from PIL import Image, ImageDraw, ImageFont

from benchmarks.damage import DAMAGE, damaged_page, panel_boxes, scanned
from benchmarks.pixel_quality import f_measure
from inkwise.model.box import Box
from inkwise.render.detectors.panels import find_panels
from inkwise.render.methods.classical.kanagaraj import Kanagaraj
from inkwise.render.methods.classical.otsu import Otsu

CLEAN = damaged_page("clean")[0]
PANELS = damaged_page("panels")[0]


def assert_found(page, boxes, within=2):
    found = find_panels(page)
    assert len(found) == len(boxes)
    assert abs(np.array(found) - boxes).max() <= within


def lettered(text, size, ground, ink, weight=0):
    image = Image.new("L", (900, 2 * size), ground)
    ImageDraw.Draw(image).text((30, size // 3), text, ink, ImageFont.load_default(size), stroke_width=weight)
    return scanned(np.asarray(image) / 255)


def photograph():
    rng = np.random.default_rng(0)
    layers = [
        cv2.resize(rng.random((n, 2 * n)), (900, 400), interpolation=cv2.INTER_CUBIC) for n in (4, 20, 70)
    ]
    return scanned(0.4 * layers[0] + 0.3 * layers[1] + 0.2 * layers[2])


def table():
    page = np.full((300, 900), 0.9)
    page[np.arange(300) % 30 < 4] = page[:, np.arange(900) % 60 < 4] = 0.1
    return scanned(page)


def halftone():
    rows, columns = np.indices((200, 900)) % 14 - 7
    return scanned(np.where(np.hypot(rows, columns) < 3.6, 0.9, 0.1))


@pytest.mark.parametrize("seed", range(4))
def test_black_and_grey_panels_are_found_and_turned(seed):
    page = damaged_page("panels", seed)[0]
    assert_found(page, panel_boxes(page))
    assert f_measure(Kanagaraj().apply(page), Otsu().apply(damaged_page("clean", seed)[0])) > 92


def test_a_negative_page_is_one_panel():
    assert find_panels(~CLEAN) == [Box.of(CLEAN)]
    assert f_measure(Kanagaraj().apply(~CLEAN), Otsu().apply(CLEAN)) > 99


def test_the_bare_margin_of_a_negative_stays_white():
    bitmap = Kanagaraj().apply(scanned(np.pad(~CLEAN, 80, constant_values=230) / 255))
    assert bitmap[:100].all()
    assert f_measure(bitmap[80:-80, 80:-80], Otsu().apply(CLEAN)) > 90


def test_a_large_page_gives_the_same_panels():
    assert_found(cv2.resize(PANELS, None, fx=5, fy=5), [box.scaled(5) for box in panel_boxes(PANELS)], 10)


def test_a_panel_that_touches_a_black_border_is_found_without_it():
    banner = lettered("Notice to all mariners", 40, 25, 235)
    page = np.pad(np.vstack([CLEAN, banner, CLEAN]), 60, constant_values=25)
    assert_found(page, [Box(0, 60 + len(CLEAN), page.shape[1], len(banner))])


@pytest.mark.parametrize(("heading", "size"), [("TOTAL", 30), ("Summary", 18), ("NEWS", 110)])
def test_one_word_on_a_wide_bar_is_a_panel(heading, size):
    bar = lettered(heading, size, 25, 235, weight=size // 30)
    assert_found(np.vstack([CLEAN, bar, CLEAN]), [Box(0, len(CLEAN), 900, len(bar))])


def test_a_skewed_panel_is_turned_whole():
    def skewed(page):
        turn = cv2.getRotationMatrix2D((450, 210), 2, 1)
        return cv2.warpAffine(page, turn, page.shape[::-1], borderValue=229)

    assert f_measure(Kanagaraj().apply(skewed(PANELS)), Otsu().apply(skewed(CLEAN))) > 85


@pytest.mark.parametrize(
    "page",
    [
        pytest.param(np.vstack([lettered("BOOM 8080", 140, 229, 20, weight=11), CLEAN]), id="fat headline"),
        pytest.param(np.pad(CLEAN, 150, constant_values=15), id="border"),
        pytest.param(cv2.rectangle(CLEAN.copy(), (200, 100), (700, 160), 10, -1), id="redaction"),
        pytest.param(np.vstack([photograph(), CLEAN]), id="photograph"),
        pytest.param(np.vstack([table(), CLEAN]), id="table"),
        pytest.param(np.vstack([halftone(), CLEAN]), id="halftone"),
        pytest.param(np.vstack([lettered("Dark on a dark ground", 40, 100, 10), CLEAN]), id="dark on dark"),
        *(pytest.param(damaged_page(kind)[0], id=kind) for kind in DAMAGE if kind != "panels"),
    ],
)
def test_what_is_no_panel_is_left_as_otsu_has_it(page):
    assert find_panels(page) == []
    assert np.array_equal(Kanagaraj().apply(page), Otsu().apply(page))
