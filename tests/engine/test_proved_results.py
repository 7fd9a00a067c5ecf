"""What the proof must see to in a page's whole way, from the scan to the report."""

import cv2
import numpy as np
import pytest
from PIL import Image, ImageDraw, ImageFont

import inkwise
from inkwise.geometry.perspective import Crop
from inkwise.model.box import Box
from inkwise.model.page import Page
from inkwise.overrides.result import override
from inkwise.prepare.page import prepare
from inkwise.proof.read_back import without_harmful_repairs
from inkwise.render.recipe import Zone
from inkwise.render.syntax import parse_plan
from tests.drawn_pages import tesseract_text, text_page, word_f1


def test_corners_that_cut_the_lines_are_listed_at_that_edge_and_a_cut_margin_is_not():
    grey, options = text_page(lines=3, width=700)[0], inkwise.Options(effort="fast", scale=1)
    report = inkwise.binarize(grey, effort="fast", scale=1).report

    def cropped(box):
        plan = parse_plan("otsu").with_base(crop=Crop.to(box))
        return override(Page(grey), options, report, str(plan)).report

    assert cropped(Box(20, 20, 670, 200)).lost == ()
    cut = cropped(Box(20, 20, 400, 200))
    assert "ink_lost" in cut.flags
    assert {box.right for box in cut.lost} == {cut.width}


@pytest.mark.parametrize("effort", ["fast", "standard"])
def test_a_grid_that_stops_tesseract_is_left_out_and_listed(effort):
    grey, text = text_page(lines=7)
    y, x = np.mgrid[: grey.shape[0], : grey.shape[1]]
    grid = ((x % 19 < 2) | (y % 19 < 2))[..., None]
    page = cv2.GaussianBlur(grey[..., None] * np.where(grid, (0.62, 0.74, 0.9), 1), (0, 0), 0.5).astype(
        np.uint8
    )
    result = inkwise.binarize(page, effort=effort, text="txt")
    assert word_f1(tesseract_text(result.image), text) > 95
    assert word_f1(result.text, text) > 95
    assert "ink_lost" in result.report.flags
    assert max(box.area for box in result.report.lost) > 0.7 * result.image.size


def test_a_ruled_table_keeps_its_rules_and_stock_tesseract_reads_its_cells():
    cells = (
        "flour twelve sacks timber forty planks candles three boxes coffee seven tins paint five cans".split()
    )
    page = Image.new("L", (1000, 480), 232)
    draw = ImageDraw.Draw(page)
    for index, cell in enumerate(cells):
        left, top = 50 + 300 * (index % 3), 50 + 76 * (index // 3)
        draw.rectangle((left - 2, top - 2, left + 301, top + 77), outline=90, width=4)
        draw.text((left + 25, top + 20), cell, 35, ImageFont.load_default(32))
    grey = cv2.GaussianBlur(np.asarray(page), (0, 0), 0.7)
    assert word_f1(tesseract_text(inkwise.binarize(grey, method="otsu").image), " ".join(cells)) < 70
    result = inkwise.binarize(grey)
    assert word_f1(tesseract_text(result.image), " ".join(cells)) > 90
    assert (result.image[115:135, 60:940] == 0).any(axis=0).all()


def test_a_panel_is_inverted_without_the_white_box_that_its_frame_holds():
    page = Image.new("L", (900, 620), 235)
    draw = ImageDraw.Draw(page)
    draw.rectangle((60, 330, 560, 600), 70)
    draw.rectangle((72, 330, 548, 420), 235)
    for top, line in ((450, "Equity research"), (520, "Quarterly note")):
        draw.text((110, top), line, 240, ImageFont.load_default(48))
    grey = np.array(page)
    grey[:300] = text_page(lines=5)[0][:300]
    result = inkwise.binarize(cv2.GaussianBlur(grey, (0, 0), 0.6), effort="fast", scale=1)
    [panel] = [zone.boxes[0] for zone in parse_plan(result.report.recipe).zones if zone.recipe.invert]
    assert 405 < panel.y < 430 and result.image[340:405, 90:530].all()
    assert "Quarterly" in tesseract_text(result.image[420:]) and not result.report.lost


def test_a_repair_that_spoils_its_line_is_taken_back_and_listed():
    grey = np.pad(text_page(lines=3, width=700)[0], ((0, 100), (0, 0)), constant_values=232)
    page, plan = prepare(Page(grey), None, inkwise.Options(scale=1)), parse_plan("otsu")
    smear, dash = Box(100, 50, 200, 14), Box(300, 280, 30, 4)
    repaired = plan.with_zones(Zone.of("mark", parse_plan("level:t=254|add").base, smear, dash))
    kept, listed = without_harmful_repairs(page, plan, repaired, page.lines)
    assert (kept.zones[0].boxes, listed) == ((dash,), [smear])


def test_small_print_in_a_photograph_is_read_and_stays_legible():
    title = Image.new("L", (1500, 1900), 235)
    coarse = np.random.default_rng(1).integers(40, 200, (9, 12), np.uint8)
    title.paste(Image.fromarray(cv2.resize(coarse, (1200, 900), interpolation=cv2.INTER_CUBIC)), (150, 700))
    draw = ImageDraw.Draw(title)
    for top, line in (
        (120, "The harbour in winter"),
        (300, "and other pictures of"),
        (480, "the northern coast"),
    ):
        draw.text((150, top), line, 30, ImageFont.load_default(120))
    draw.rectangle((380, 1390, 680, 1428), 150)
    draw.text((400, 1400), "Engraved by the Boston company", 70, ImageFont.load_default(17))
    result = inkwise.binarize(np.asarray(title), text="txt")
    assert result.report.pictures and "Boston company" in result.text
    credit = cv2.resize(result.image[1394:1424, 392:672], None, fx=2, fy=2, interpolation=cv2.INTER_CUBIC)
    assert "Boston" in tesseract_text(np.pad(credit, 20, constant_values=255))


@pytest.mark.parametrize("options", [{"effort": "fast"}, {}, {"method": "otsu"}], ids=str)
def test_a_drawing_gives_no_text(options):
    page, rng = np.full((400, 700), 225, np.uint8), np.random.default_rng(1)
    for top in range(50, 340, 48):
        for left in range(40, 640, 22):
            cv2.polylines(page, [rng.integers(0, 24, (6, 2)) + np.array([left, top])], False, 60, 2)
    assert len(tesseract_text(page).split()) > 5
    result = inkwise.binarize(page, text="txt", **options)
    assert (result.text, "unreadable" in result.report.flags) == ("", True)


def test_a_halftone_screen_never_reaches_tesseracts_layout_step():
    from inkwise.ocr.tesseract.screens import without_screens

    y, x = np.mgrid[:280, :700]
    screen = np.where(np.sin((x + y) * 0.55) * np.sin((x - y) * 0.55) > x / 500 - 0.7, 0, 255).astype(
        np.uint8
    )
    grey, text = text_page(lines=3, width=700)
    page = np.vstack([grey, screen])
    bounded = without_screens(page)
    assert np.array_equal(bounded[:180], page[:180])
    assert (
        cv2.connectedComponents((bounded < 128).view(np.uint8))[0]
        < 1500
        < cv2.connectedComponents((page < 128).view(np.uint8))[0]
    )
    assert word_f1(inkwise.binarize(page, text="txt").text, text) > 90
    assert inkwise.binarize(screen).report.flags[0] in ("has_picture", "no_text", "unreadable")
