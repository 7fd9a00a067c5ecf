import math
from unittest import mock

import cv2
import numpy as np
import pytest

import inkwise
from inkwise.analysis.rast import find_lines
from inkwise.geometry.affine import Skew
from inkwise.model.box import Box
from inkwise.ocr.tesseract.in_process import TesseractInProcess
from inkwise.render.detectors.survey import survey
from inkwise.render.methods.classical.sauvola import Sauvola
from tests.drawn_pages import tesseract_text, text_page, word_f1


def rast(grey, count):
    found = survey(grey)
    return find_lines(found.letters, found.height, Box.of(grey), count)


def test_rast_gives_the_number_asked_for_best_first():
    grey = text_page(lines=12)[0]
    grey[40:92, 300:] = 232
    lines = rast(grey, 12)
    assert len(lines) == 12
    assert lines[-1].box.y < 60  # the shortened line
    assert rast(grey, 5) == lines[:5]


@pytest.mark.parametrize("degrees", [-5, 0, 5])
def test_rast_copes_with_skew_columns_and_a_picture(degrees):
    column = text_page(lines=8, width=700)[0]
    tones = cv2.resize(np.random.default_rng(0).integers(0, 200, (12, 40), np.uint8), (1400, 300))
    page = np.vstack([np.hstack([column, column]), tones])
    lines = rast(Skew(Box.of(page), degrees).pixels(page), 16)
    assert len(lines) == 16
    assert all(400 < line.box.w < 700 and line.thickness < 55 for line in lines)
    assert all(abs(math.degrees(math.atan(line.slope)) + degrees) < 0.6 for line in lines)


def test_the_full_grid_finds_what_a_fixed_setting_erases():
    grey, text = text_page(lines=2, width=520)
    faint = (255 - (255 - grey) * 0.3).astype(np.uint8)
    result = inkwise.binarize(faint, search="paper")
    report = result.report
    assert len(report.trials) == 83
    assert [trial.recipe for trial in report.trials[-2:]] == ["otsu", "range"]
    assert (report.score_kind, report.scale) == ("dictionary_ratio", 1)
    assert word_f1(tesseract_text(result.image), text) > 90
    assert word_f1(tesseract_text(Sauvola(w=40, k=0.3).apply(faint)), text) < 20
    assert np.array_equal(inkwise.binarize(faint, method=report.recipe).image, result.image)


@pytest.mark.parametrize("search", ["paper", "paper-page"])
def test_ties_go_to_the_lowest_w_and_k_and_like_bitmaps_are_read_once(search):
    bilevel = np.where(text_page(lines=3)[0] > 140, 255, 0).astype(np.uint8)
    real = TesseractInProcess._recognize
    with mock.patch.object(TesseractInProcess, "_recognize", autospec=True, side_effect=real) as spy:
        report = inkwise.binarize(
            bilevel, search=search, grid_w=[50, 30], grid_k=[0.4, 0.2], threads=1
        ).report
    assert report.recipe == "sauvola:w=30,k=0.2"
    assert len(report.trials) == 6
    without_dictionary = [call for call in spy.call_args_list if "lstm_use_matrix" in call.args[0].variables]
    assert len(without_dictionary) == (3 if search == "paper" else 1)


def test_no_text_falls_back_to_a_fixed_recipe():
    report = inkwise.binarize(np.full((300, 400), 220, np.uint8), search="paper").report
    assert report.recipe == "sauvola:w=40,k=0.3"
    assert "no_text" in report.flags
