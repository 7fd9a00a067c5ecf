"""What OCR gains nothing from must survive all the same."""

import cv2
import numpy as np
import pytest

import inkwise
from benchmarks.damage import damaged_page
from tests.drawn_pages import tesseract_text, text_page, word_f1

PENCIL, RED, BLUE = (150, 150, 150), (215, 60, 70), (50, 60, 170)


def sheet(grey, extra=260):
    return cv2.cvtColor(
        np.pad(grey, ((0, extra), (0, 0)), constant_values=int(np.median(grey))), cv2.COLOR_GRAY2RGB
    )


def loops(page, colour, left, top):
    turn = np.linspace(0, 25, 500)
    points = np.c_[left + 9 * turn + 20 * np.cos(turn), top + 45 * np.sin(turn)].astype(np.int32)
    mask = cv2.polylines(np.zeros(page.shape[:2], np.uint8), [points], False, 255, 3) > 0
    page[mask] = colour
    return mask


def ink_share(result, mask):
    return np.mean(result.image[mask] == 0)


@pytest.mark.parametrize("kind", ["clean", "show-through"])
def test_pencil_a_signature_and_a_redaction_bar_survive(kind):
    grey, text = damaged_page(kind)
    page = sheet(grey)
    masks = [loops(page, PENCIL, 90, 520), loops(page, BLUE, 480, 520), np.s_[600:640, 200:700]]
    page[masks[2]] = 12
    result = inkwise.binarize(page, scale=1)
    assert min(ink_share(result, mask) for mask in masks) > 0.9
    assert word_f1(tesseract_text(result.image[:420]), text) > 88


def test_highlighter_drops_out_and_a_stamp_goes_only_on_request():
    grey, text = text_page()
    page = sheet(grey)
    for top in (42, 144, 246):
        page[top : top + 38, 30:600] = page[top : top + 38, 30:600] * (1, 0.3, 0.6)
    stamp = loops(page, RED, 300, 500)
    kept, dropped = (inkwise.binarize(page, drop_colour=drop) for drop in (False, True))
    assert ink_share(kept, stamp) > 0.9
    assert ink_share(dropped, stamp) < 0.02
    assert all(word_f1(tesseract_text(result.image[:400]), text) > 95 for result in (kept, dropped))


def test_a_photograph_keeps_its_tones():
    page = np.pad(text_page()[0], ((0, 420), (0, 0)), constant_values=232)
    coarse = np.random.default_rng(1).integers(20, 200, (9, 14), np.uint8)
    page[430:750, 200:700] = photograph = cv2.resize(coarse, (500, 320), interpolation=cv2.INTER_CUBIC)
    result = inkwise.binarize(page, effort="fast")
    assert "has_picture" in result.report.flags
    tones = [cv2.blur(image, (15, 15)).ravel() for image in (result.image[430:750, 200:700], photograph)]
    assert np.corrcoef(*tones)[0, 1] > 0.95


def test_blank_paper_is_white_but_one_mark_makes_it_no_blank():
    rng = np.random.default_rng(0)
    paper = np.dstack([rng.normal(np.linspace(205, 225, 900), 4, (700, 900)).astype(np.uint8)] * 3)
    paper[:, :40] = 15  # the scanner's bed
    blank = inkwise.binarize(paper)
    assert "blank" in blank.report.flags
    assert blank.image.min() == 255
    note = loops(paper, PENCIL, 300, 300)
    marked = inkwise.binarize(paper)
    assert "blank" not in marked.report.flags
    assert ink_share(marked, note) > 0.9


def test_what_ocr_cannot_read_is_flagged_and_kept():
    page, rng = np.full((500, 900), 225, np.uint8), np.random.default_rng(0)
    for top in range(60, 440, 60):
        for left in range(50, 830, 34):
            cv2.polylines(page, [rng.integers(0, 28, (7, 2)) + np.array([left, top])], False, 60, 2)
    result = inkwise.binarize(cv2.GaussianBlur(page, (0, 0), 0.7))
    assert "unreadable" in result.report.flags
    assert "rotated" not in result.report.flags
    assert ink_share(result, page == 60) > 0.9


@pytest.mark.parametrize("shape", [(1, 1), (1, 500), (500, 2), (9, 9), (40, 3000)])
@pytest.mark.parametrize("search", ["auto", "paper"])
def test_any_shape_gives_a_bitmap(shape, search):
    noise = np.random.default_rng(0).integers(0, 256, shape, np.uint8)
    result = inkwise.binarize(
        noise, search=search, effort="fast", grid_w=[20], grid_k=[0.3], text="txt", scale=1
    )
    assert result.image.shape == shape
    assert set(np.unique(result.image)) <= {0, 255}


def test_a_stain_beside_the_text_never_becomes_a_blotch():
    page = np.pad(text_page()[0], ((0, 300), (0, 0)), constant_values=232)
    stain = cv2.circle(np.zeros(page.shape, np.float32), (450, 540), 110, 1, cv2.FILLED)
    page = (page * (1 - 0.5 * cv2.GaussianBlur(stain, (0, 0), 6))).astype(np.uint8)
    assert ink_share(inkwise.binarize(page, method="otsu"), stain > 0) > 0.5
    result = inkwise.binarize(page, effort="best")
    assert not any("otsu" in trial.recipe for trial in result.report.trials)
    assert ink_share(result, stain > 0) < 0.01
