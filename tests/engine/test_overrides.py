"""An operator's choice is judged by the same measure as the search's."""

import cv2
import numpy as np
import pytest

import inkwise
from inkwise.model.box import Box
from inkwise.model.edits import Edits
from inkwise.model.page import Page
from inkwise.overrides import adjusted_plan, override, preview, recropped_plan, restored_plan, with_choice
from inkwise.overrides.boxes import with_boxes, without_boxes
from inkwise.overrides.places import place_of, transform_of
from inkwise.overrides.plans import unrestored_plan
from tests.drawn_pages import text_page

JUDGED = {"score", "score_kind", "flags", "comparison", "reading", "text_source", "lost"}
POOR = cv2.GaussianBlur(text_page(lines=3, size=20, width=500)[0], (0, 0), 1.9)


@pytest.mark.parametrize(
    ("pixels", "options"),
    [
        (POOR, {"effort": "fast"}),
        (POOR, {"effort": "standard"}),
        (POOR, {"search": "paper", "grid_w": [30], "grid_k": [0.1]}),
        (np.full((200, 300), 220, np.uint8), {}),
    ],
    ids=["fast", "standard", "paper", "blank"],
)
def test_the_same_pixels_keep_their_score_flags_and_text(pixels, options):
    page, options = Page(pixels), inkwise.Options(**options)
    searched = inkwise.binarize(pixels, options).report
    same = override(page, options, searched, adjusted_plan(searched)).report
    assert same.model_dump(include=JUDGED) == searched.model_dump(include=JUDGED)
    other = override(page, options, searched, adjusted_plan(searched, "dither")).report
    assert other.model_dump(include=JUDGED) != searched.model_dump(include=JUDGED)
    assert "blank" not in other.flags
    back = override(page, options, other, adjusted_plan(other)).report
    assert back.model_dump(include=JUDGED) == searched.model_dump(include=JUDGED)


@pytest.mark.parametrize("effort", ["fast", "standard"])
def test_other_pixels_are_compared_with_the_scan_again(effort):
    grey, options = text_page(lines=3, width=600)[0], inkwise.Options(effort=effort)
    searched = inkwise.binarize(grey, options).report
    # One more black pixel, far from the text, changes no reading.
    alike = override(Page(grey), options, searched, f"{searched.recipe};@0,0,1,1=level:t=254").report
    assert alike.score == pytest.approx(searched.score, abs=0.02)
    assert (set(alike.flags), alike.comparison.basis) == (set(searched.flags), searched.comparison.basis)
    worse = override(Page(grey), options, searched, f"{searched.recipe};@200,0,200,300=level:t=0").report
    assert {"worse_than_original", "ink_lost"} <= set(worse.flags)
    assert worse.comparison.original > worse.score + 0.1


def test_a_listed_loss_is_restored_on_request_and_stays_through_an_adjustment():
    grey, options = text_page(lines=3, width=600)[0], inkwise.Options(effort="fast")
    page, searched = Page(grey), inkwise.binarize(grey, options)
    erased = override(page, options, searched.report, f"{searched.report.recipe};@200,90,120,50=level:t=0")
    assert erased.report.lost
    restored = erased
    for box in erased.report.lost:
        assert 190 < box.x < box.right < 330 and 85 < box.y < box.bottom < 145
        restored = override(page, options, restored.report, restored_plan(page, restored.report, box))
    assert (restored.report.lost, "ink_lost" in restored.report.flags) == ((), False)
    assert np.mean(restored.image[box.slices] == searched.image[box.slices]) > 0.93
    assert "|add" in adjusted_plan(restored.report, weight=1)


@pytest.mark.parametrize("effort", ["fast", "standard"])
def test_adjusting_the_image_costs_no_text_but_what_is_cropped_away(effort):
    (grey, text), options = text_page(lines=4, width=600), inkwise.Options(effort=effort, text="txt")
    page, searched = Page(grey), inkwise.binarize(grey, options).report
    ruined = override(page, options, searched, "level:t=0").report
    assert ruined.reading.text == searched.reading.text
    cut = recropped_plan(page, searched.recipe, [(0, 0), (600, 0), (600, 140), (0, 140)])
    assert (
        override(page, options, searched, cut).report.reading.text.split()
        == text.split()[: len(" ".join(text.splitlines()[:2]).split())]
    )


def test_what_an_operator_brings_back_from_outside_the_sheet_stays_through_an_adjustment():
    grey, plan = text_page(lines=3, width=600)[0], "grey=luma|scale=1|otsu|sheet=0,0,600,0,600,90,0,90"
    page, options = Page(grey), inkwise.Options(method=plan)
    searched = inkwise.binarize(grey, options).report
    ink, picture = Box(40, 95, 200, 40), Box(40, 145, 200, 40)
    restored, kept = (place_of(box, transform_of(searched)) for box in (ink, picture))
    edits = Edits(restored=[restored], pictures=[kept])
    report = with_choice(page, options, searched, restored_plan(page, searched, ink), edits).report
    darker = preview(page, with_boxes(page, adjusted_plan(report, weight=1), edits))
    assert darker[ink.slices].min() == darker[picture.slices].min() == 0 and darker[95:, 245:].all()
    assert unrestored_plan(without_boxes(report.recipe, report.edits), ink) == plan
