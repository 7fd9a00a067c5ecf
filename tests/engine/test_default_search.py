import logging

import cv2
import numpy as np
import pytest
from PIL import Image, ImageDraw, ImageFont

import inkwise
from benchmarks.damage import DAMAGE, damaged_page
from inkwise.model.box import Box
from inkwise.model.page import Page
from inkwise.ocr.session import OcrSession
from inkwise.pipeline import binarize_page
from inkwise.render.syntax import parse_plan
from tests.drawn_pages import tesseract_text, text_page, word_f1


def f1(result, text):
    return word_f1(tesseract_text(result.image), text)


@pytest.mark.parametrize("kind", DAMAGE)
def test_damage_is_undone_and_the_plan_gives_the_same_pixels(kind):
    grey, text = damaged_page(kind, seed=3, width=700)
    result = inkwise.binarize(grey, threads=1)
    assert f1(result, text) >= 88
    assert np.mean(result.image == 0) < 0.2  # no blotch, and no panel left black
    again = inkwise.binarize(grey, method=result.report.recipe)
    assert np.array_equal(again.image, result.image)
    assert again.report.engines == {}  # no OCR ran


def interleaved(mirrored):
    """Dark lines, with paler ones in the white between them."""
    (front, dark), (back, pale) = (damaged_page("clean", seed, lines=1, width=900) for seed in (1, 2))
    between = 229 - (229 - back[50:100].astype(float)) * 0.5
    pair = np.vstack([front[50:100], between[:, ::-1] if mirrored else between]).clip(0, 255)
    return np.vstack([front[:40], *[pair.astype(np.uint8)] * 6, front[:40]]), f"{dark} " * 6, f"{pale} " * 6


@pytest.mark.parametrize("effort", ["fast", "standard"])
def test_pale_lines_are_erased_only_if_they_read_in_a_mirror(effort):
    grey, dark, _ = interleaved(mirrored=True)
    assert f1(inkwise.binarize(grey, effort=effort), dark) >= 95
    grey, dark, pale = interleaved(mirrored=False)
    assert f1(inkwise.binarize(grey, effort=effort), dark + pale) >= 95


def test_parts_that_differ_get_zones():
    (upper, first), (lower, second) = damaged_page("hatching", 1, lines=4), damaged_page("clean", 2, lines=4)
    pale = (225 - (229 - lower.astype(float)) * 0.2).astype(np.uint8)
    page, text = Page(np.vstack([upper, pale])), f"{first} {second}"
    zoned = binarize_page(page, inkwise.Options())
    plan = parse_plan(zoned.report.recipe)
    whole = inkwise.binarize(page.pixels, method=str(plan.base))
    [band] = [zone.boxes[0] for zone in plan.zones if zone.role == "panel"]
    assert band.w == 900
    assert abs((band.y or band.bottom) - len(upper)) < 60
    assert f1(zoned, text) >= max(90, f1(whole, text) + 10)


def test_a_page_that_tesseract_divides_badly_is_delivered_at_another_threshold(monkeypatch):
    real, pages = OcrSession.read_page, []

    def erratic(session, *arguments):
        pages.append(reading := real(session, *arguments))
        return reading if pages[1:] else reading.model_copy(update={"lines": reading.lines[1:]})

    monkeypatch.setattr(OcrSession, "read_page", erratic)
    report = inkwise.binarize(text_page(lines=6)[0]).report
    assert len(pages) == 2 and parse_plan(report.recipe).base.method.t == 0.6


def test_the_wide_grey_strokes_of_a_headline_have_no_holes():
    title = Image.new("L", (900, 260))
    ImageDraw.Draw(title).text((40, 30), "THE HERD", 255, ImageFont.load_default(170), stroke_width=5)
    strokes = np.asarray(title) == 255
    mottled = cv2.GaussianBlur(np.random.default_rng(0).normal(120, 60, strokes.shape), (0, 0), 3)
    head = cv2.GaussianBlur(np.where(strokes, mottled, 232), (0, 0), 0.8).astype(np.uint8)
    result = inkwise.binarize(np.vstack([head, text_page()[0]]), effort="fast")
    assert any(zone.recipe.add for zone in parse_plan(result.report.recipe).zones)
    assert np.mean(result.image[:260][cv2.erode(strokes.view(np.uint8), np.ones((3, 3))) > 0] == 0) > 0.995


def test_each_stage_logs_its_decision(caplog):
    with caplog.at_level(logging.DEBUG, "inkwise"):
        inkwise.binarize(text_page(lines=2, width=600)[0])
    stages = {record.module for record in caplog.records}
    assert stages >= {"orientation", "ranking", "text", "mending", "read_back", "differences", "whole_page"}


def test_the_result_does_not_depend_on_the_threads():
    grey = damaged_page("stains", lines=3, width=700)[0]
    one, many = (inkwise.binarize(grey, effort="best", threads=count) for count in (1, 4))
    assert np.array_equal(one.image, many.image)
    assert one.report.model_dump(exclude={"seconds"}) == many.report.model_dump(exclude={"seconds"})
    assert one.report.text_source == "voted"


def test_a_clean_page_costs_little_and_its_report_shows_the_evidence():
    grey, text = text_page(lines=5)
    report = inkwise.binarize(grey, input_dpi=300).report
    assert (report.scale, report.dpi, report.flags) == (1, 300, ())
    assert report.score_kind == "expected_word_accuracy"
    assert report.score > 0.93
    assert report.comparison.basis == "page"
    assert len(report.comparison.lines) == 5
    assert sum(trial.stage == "page" for trial in report.trials) <= 2
    assert word_f1(report.reading.text, text) > 97


def test_fast_reads_lines_only_unless_text_is_wanted():
    grey, text = text_page(lines=4)
    report = inkwise.binarize(grey, effort="fast").report
    assert (report.comparison.basis, report.reading) == ("lines", None)
    assert word_f1(inkwise.binarize(grey, effort="fast", text="txt").report.reading.text, text) > 97


def test_a_poor_page_scores_low_and_is_flagged():
    grey, text = text_page(lines=5, size=20)
    poor = inkwise.binarize(cv2.GaussianBlur(grey, (0, 0), 2.14))
    assert 20 < f1(poor, text) < 75
    assert 0.2 < poor.report.score < 0.65
    assert "low_confidence" in poor.report.flags
    assert "unreadable" not in poor.report.flags


def test_small_type_is_enlarged_and_the_dpi_follows():
    grey, text = text_page(size=13, width=450)
    result = inkwise.binarize(grey, input_dpi=100)
    assert result.report.scale > 1
    assert result.report.dpi == 100 * result.report.scale
    assert result.image.shape[1] == 450 * result.report.scale
    assert f1(result, text) > 90
    assert inkwise.binarize(grey, scale=1, effort="fast").image.shape == grey.shape


def test_a_negative_comes_out_black_on_white():
    grey, text = text_page(lines=4)
    result = inkwise.binarize(255 - grey, effort="fast")
    assert np.mean(result.image == 0) < 0.2
    assert f1(result, text) > 95


@pytest.mark.parametrize("quarter_turns", [1, 2, 3])
def test_a_turned_page_is_read_upright_and_turned_only_on_request(quarter_turns):
    grey, text = text_page(lines=4, width=700)
    scan = np.rot90(grey, quarter_turns)
    result = inkwise.binarize(scan, effort="fast", text="txt")
    assert "rotated" in result.report.flags
    assert result.image.shape == scan.shape
    assert word_f1(result.text, text) > 95
    assert all(np.mean(result.image[word.box.slices] == 0) > 0.1 for word in result.report.reading.words)
    assert np.array_equal(inkwise.binarize(scan, method=result.report.recipe).image, result.image)
    upright = inkwise.binarize(scan, effort="fast", rotate=True)
    assert f1(upright, text) > 95
    assert np.array_equal(inkwise.binarize(scan, method=upright.report.recipe).image, upright.image)


def test_deskew_levels_the_lines():
    grey = text_page(lines=5)[0]
    tilted = cv2.warpAffine(grey, cv2.getRotationMatrix2D((450, 170), 3, 1), (900, 345), borderValue=232)
    result = inkwise.binarize(tilted, method="otsu", deskew=True)
    assert parse_plan(result.report.recipe).base.skew == pytest.approx(-3, abs=0.3)
    assert np.array_equal(inkwise.binarize(tilted, method=result.report.recipe).image, result.image)


def test_a_preferred_recipe_is_kept_until_it_reads_badly():
    recipe = "sauvola:w=40,k=0.3"
    grey, text = text_page(lines=4)
    assert inkwise.binarize(grey, prefer=recipe).report.recipe == f"grey=luma|scale=1|{recipe}|border"
    faint = inkwise.binarize((255 - (255 - grey) * 0.2).astype(np.uint8), prefer=recipe)
    assert recipe not in faint.report.recipe
    assert f1(faint, text) > 90


@pytest.mark.parametrize("in_scan_too", [False, True])
def test_text_lost_by_the_layout_step_is_noticed(monkeypatch, in_scan_too):
    grey, read_page = text_page(lines=6)[0], OcrSession.read_page

    def dropping_half(session, image, in_columns):
        image = image.copy()
        if in_scan_too or len(np.unique(image)) == 2:
            image[Box(0, 190, 900, 900).slices] = 255
        return read_page(session, image, in_columns)

    monkeypatch.setattr(OcrSession, "read_page", dropping_half)
    report = inkwise.binarize(grey).report
    assert sum(trial.stage == "page" for trial in report.trials) == 2  # a plainer plan was tried
    assert ("worse_than_original" in report.flags) is not in_scan_too
    assert report.text_source == "voted"
    assert len(report.reading.lines) == 6
