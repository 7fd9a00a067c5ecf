import cv2
import numpy as np
import pytest

import inkwise
from inkwise import overrides
from inkwise.geometry.mesh import Mesh
from inkwise.model.box import Box
from inkwise.model.page import Page
from inkwise.prepare.dewarp import Flattening
from inkwise.render.syntax import parse_plan
from tests.drawn_pages import tesseract_text, word_f1
from tests.geometry.masters import bed, laid, leaf

PAGE, TEXT = leaf(lines=10)
PAGE = np.pad(PAGE, ((50, 50), (0, 0)), constant_values=232)
PLAIN = "sauvola:w=41,k=0.3"


def curl(x, y):
    return 75 * np.exp(-x / 170) * (y / 340 - 1.3)


def fold(x, y):
    return 0.09 * abs(x - 430) - 15


def bent(drop, page=PAGE):
    y, x = np.indices(page.shape, np.float32)
    return cv2.remap(page, x, y + drop(x, y).astype(np.float32), cv2.INTER_CUBIC, borderValue=232)


def crookedness(plan, drop, scan):
    """The most that a drawn line's height varies on the result, in pixels."""
    transform, x = parse_plan(plan).base.alignment(Box.of(scan)), np.linspace(60, 600, 20)
    spans = []
    for row in (110, 300, 500):
        y = np.full_like(x, row)
        for _ in range(30):
            y = row - drop(x, y)
        spans.append(np.ptp(transform.points(np.column_stack((x, y)))[:, 1]))
    return max(spans)


@pytest.mark.parametrize("drop", [curl, fold])
def test_bent_lines_come_out_straight_and_the_plan_replays(drop):
    scan = bent(drop)
    result = inkwise.binarize(scan, method=PLAIN, dewarp=True)
    assert crookedness(PLAIN, drop, scan) > 30 > 6 > crookedness(result.report.recipe, drop, scan)
    assert word_f1(tesseract_text(result.image), TEXT) > 95
    assert np.array_equal(inkwise.binarize(scan, method=result.report.recipe).image, result.image)


def test_rules_alone_straighten_a_page():
    ruled = np.full_like(PAGE, 232)
    for offset in range(2):
        ruled[90 + offset : 560 : 52, 40:760] = 40
    scan = bent(curl, ruled)
    assert crookedness(inkwise.binarize(scan, method=PLAIN, dewarp=True).report.recipe, curl, scan) < 6


def test_a_sideways_page_is_flattened_as_it_lies():
    scan = np.rot90(bent(curl))
    result = inkwise.binarize(scan, dewarp=True, effort="fast", scale=1)
    assert "dewarp=" in result.report.recipe
    assert word_f1(tesseract_text(np.rot90(result.image, -1).copy()), TEXT) > 95


def test_a_flattening_that_reads_worse_is_not_kept(monkeypatch):
    shifts = tuple((0, 70 * (-1) ** column) for _ in range(4) for column in range(16))
    monkeypatch.setattr(Flattening, "mesh", lambda *_: Mesh(PAGE.shape[::-1], 16, shifts))
    report = inkwise.binarize(bent(fold), dewarp=True, effort="fast").report
    assert "dewarp=" not in report.recipe
    assert report.geometry.not_found == ("bend",)


@pytest.mark.parametrize(("page", "missing"), [(PAGE, "bend"), (PAGE[:60], "lines"), (PAGE[:2, :3], "lines")])
def test_a_flat_or_empty_page_is_untouched(page, missing):
    result = inkwise.binarize(page, method=PLAIN, dewarp=True)
    assert result.report.geometry.not_found == (missing,)
    assert np.array_equal(result.image, inkwise.binarize(page, method=PLAIN).image)


def test_the_lines_stay_straight_when_an_operator_moves_the_corners():
    scan = bent(curl)
    plan = inkwise.binarize(scan, method=PLAIN, dewarp=True).report.recipe
    moved = overrides.recropped_plan(Page(scan), plan, [(25, 30), (780, 20), (770, 650), (20, 640)])
    assert crookedness(moved, curl, scan) < 6


def test_the_desk_that_flattening_pulls_into_a_crop_goes_white():
    scan, _ = laid(bent(fold), bed("desk"))
    result = inkwise.binarize(scan, crop="page", dewarp=True, effort="fast", scale=1, ocr="tesseract")
    assert "dewarp=" in result.report.recipe
    assert min(result.image[:70].min(), result.image[-70:].min()) == 255
    assert np.array_equal(inkwise.binarize(scan, method=result.report.recipe).image, result.image)
