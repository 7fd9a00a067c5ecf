import cv2
import numpy as np
import pytest

import inkwise
from inkwise import overrides
from inkwise.model.box import Box
from inkwise.model.page import Page
from inkwise.render.syntax import parse_plan
from tests.drawn_pages import tesseract_text, word_f1
from tests.geometry.masters import CORNERS, bed, laid, leaf, rgb, spread, write

PAGE, TEXT = leaf()
FLAT = ((130, 100), (930, 100), (930, 708), (130, 708))
PLAIN = "sauvola:w=41,k=0.3"


def plain(scan, **options):
    return inkwise.binarize(scan, method=PLAIN, **options)


def parts(scan, **options):
    return list(inkwise.binarize_pages(scan, method=PLAIN, **{"split": "auto", **options}))


def replays(scan, result):
    return np.array_equal(inkwise.binarize(scan, method=result.report.recipe).image, result.image)


def photographed(size):
    """The corners of a sheet of that size, leaning back from a camera."""
    sheet = np.array([(-1, -1, 0), (1, -1, 0), (1, 1, 0), (-1, 1, 0)]) * (*size, 0) / 2
    camera = np.array([[1100, 0, 550], [0, 1100, 450], [0, 0, 1.0]])
    return cv2.projectPoints(sheet, np.array([-0.45, 0.2, 0.05]), np.array([0, 0, 1250.0]), camera, None)[0][
        :, 0
    ]


def test_a_photograph_is_cut_to_its_sheet_in_true_proportions():
    corners = photographed(PAGE.shape[::-1])
    scan, _ = laid(PAGE, bed("desk"), corners)
    result = plain(scan, crop="page")
    assert np.allclose(result.report.geometry.outline, corners, atol=12)
    assert result.report.width / result.report.height == pytest.approx(800 / len(PAGE), rel=0.03)
    assert word_f1(tesseract_text(result.image), TEXT) > 95
    assert replays(scan, result)


def test_a_square_sheet_is_cut_without_resampling_and_without_its_ruler():
    scan, _ = laid(PAGE, bed("black"), FLAT)
    scan[790:850] = 235
    write(scan, "  ".join(map(str, range(20))), (10, 830))
    result = inkwise.binarize(scan, method="range", crop="page")
    (left, top), _, (right, bottom), _ = result.report.geometry.outline
    assert np.allclose(result.report.geometry.outline, FLAT, atol=8)
    assert np.array_equal(result.image, inkwise.binarize(scan[top:bottom, left:right], method="range").image)


def test_two_slips_are_cut_out_together_and_not_warped():
    scan = bed("black")
    scan[100:708, 80:580], scan[250:530, 680:1000] = rgb(PAGE[:, :500]), rgb(PAGE[:280, :320])
    outline = plain(scan, crop="page").report.geometry.outline
    assert np.allclose(outline, [(80, 100), (1000, 100), (1000, 708), (80, 708)], atol=25)
    assert (outline[0][1], outline[1][0]) == (outline[1][1], outline[2][0])


def test_the_strip_of_a_facing_page_is_left_out():
    scan = spread()[0][:, :600]
    assert plain(scan, crop="page").report.width == pytest.approx(520, abs=10)


def test_a_note_beyond_a_ruled_margin_is_not_taken_for_a_facing_page():
    page = np.pad(leaf(20, width=600)[0], ((0, 0), (0, 90)), constant_values=232)
    page[:, 600:603] = 90
    write(page, "nb", (620, 300))
    assert plain(page, crop="page").report.width == 690


def test_text_that_runs_into_a_shaded_edge_is_not_cut_off():
    page = leaf(20, width=600)[0][:, 45:] * (1 - 0.3 * np.exp(-abs(np.arange(555) - 8) / 6))
    assert plain(page.astype(np.uint8), crop="page").report.width == 555


def test_content_keeps_a_pale_page_number_and_gets_an_even_margin():
    page = write(np.pad(PAGE, ((150, 300), (60, 200)), constant_values=232), "7", (950, 980), shade=195)
    result = plain(page, crop="content")
    trim = parse_plan(result.report.recipe).base.trim
    margins = [60 + 39 - trim.x, 150 + 44 - trim.y, trim.right - 967, trim.bottom - 982]
    assert np.allclose(margins, 42, atol=7)
    assert replays(page, result)


@pytest.mark.parametrize(("right", "slant"), [(True, 0), (True, 3), (False, -2)])
def test_a_spread_gives_its_two_pages(right, slant):
    scan, texts = spread(right, slant)
    first, second = parts(scan)
    assert (first.report.part, second.report.part) == ("a", "b")
    assert word_f1(tesseract_text(first.image), texts[0]) > 93
    if right:
        assert word_f1(tesseract_text(second.image), texts[1]) > 93
    else:
        assert (second.image[:, 30:] == 0).mean() < 0.001
    assert replays(scan, first)
    assert replays(scan, second)


def test_an_open_book_with_no_shade_is_split_at_the_notch_between_its_pages():
    pages = np.hstack([leaf(14, 1, 520)[0], leaf(14, 2, 560)[0]])
    cv2.fillPoly(pages, [np.array([(440, 0), (520, 30), (600, 0)])], 20)
    scan, _ = laid(pages, bed("black", (1200, 900)), ((60, 90), (1140, 90), (1140, 787), (60, 787)))
    assert parts(scan)[0].report.geometry.gutter[0][0] == pytest.approx(580, abs=12)


def test_right_to_left_the_right_page_is_first():
    scan, _ = spread()
    assert np.array_equal(parts(scan, page_order="rtl")[0].image, parts(scan)[1].image)


def test_each_page_of_a_spread_on_a_bed_is_searched_on_its_own():
    pages, texts = spread()
    scan, _ = laid(pages, bed("grey", (1200, 900)), ((80, 90), (1120, 90), (1120, 787), (80, 787)))
    for result, text in zip(
        inkwise.binarize_pages(scan, split="auto", crop="page", effort="fast"), texts, strict=True
    ):
        assert word_f1(result.text, text) > 93
        assert result.report.width / result.report.scale == pytest.approx(520, abs=15)
        assert replays(scan, result)


def two_columns():
    return np.hstack([leaf(14, 1, 520)[0], leaf(14, 2, 520)[0]])


def wide_table():
    page = two_columns()
    page[35:-35, 519:522] = page[[35, -35], 20:-20] = 30
    return page


def fold_out():
    return (leaf(14, width=1040)[0] * (1 - 0.45 * np.exp(-abs(np.arange(1040) - 520) / 5))).astype(np.uint8)


@pytest.mark.parametrize("page", [two_columns, wide_table, fold_out])
def test_what_is_no_spread_stays_whole_and_the_report_says_so(page):
    (result,) = parts(page())
    assert (result.report.part, result.report.geometry.not_found) == (None, ("gutter",))
    assert np.array_equal(result.image, plain(page()).image)
    assert "spread" not in plain(page()).report.flags


def test_a_folded_letter_that_lies_sideways_is_no_spread():
    letter = np.vstack([leaf(5, 1, 520)[0], leaf(5, 2, 520)[0]]).astype(float)
    letter *= 1 - 0.45 * np.exp(-abs(np.arange(len(letter)) - len(letter) / 2) / 5)[:, None]
    scan = np.rot90(letter.astype(np.uint8))
    assert "spread" not in plain(scan, text="txt", effort="fast").report.flags
    (result,) = parts(scan, rotate=True)
    assert (result.report.height, result.report.width) == letter.shape


def test_always_splits_where_there_is_least_ink():
    assert [result.report.width for result in parts(two_columns(), split="always")] == pytest.approx(
        [520] * 2, abs=40
    )


def test_a_spread_is_flagged_and_one_image_cannot_be_split():
    assert "spread" in plain(spread()[0]).report.flags
    with pytest.raises(inkwise.OptionError, match="binarize_pages"):
        plain(spread()[0], split="auto")


@pytest.mark.parametrize("shape", [(1, 1), (2, 40), (40, 3), (150, 150)])
def test_where_nothing_is_found_the_page_is_unchanged(shape):
    page = np.full(shape, 230, np.uint8)
    (result,) = parts(page, crop="content")
    assert result.image.shape == shape
    assert set(result.report.geometry.not_found) == {"sheet", "gutter", "content"}
    assert sum(part.report.width for part in parts(page, split="always")) >= shape[1]


def test_all_steps_together_replay_on_a_page_that_came_sideways():
    scan = np.rot90(laid(PAGE, bed("cloth"))[0])
    for rotate in (False, True):
        result = inkwise.binarize(scan, crop="content", deskew=True, rotate=rotate, effort="fast")
        assert (result.report.width > result.report.height) == rotate
        assert word_f1(result.text, TEXT) > 93
        assert replays(scan, result)


def test_an_operators_corners_become_the_plan_and_its_zones_stay_in_place():
    scan, _ = laid(PAGE, bed("black"))
    page, options = Page(scan), inkwise.Options(method=f"{PLAIN};@mark:400,300,100,50=invert|otsu")
    report = inkwise.binarize(scan, options).report
    plan = overrides.recropped_plan(page, report.recipe, CORNERS)
    chosen = overrides.override(page, options, report, plan).report
    assert chosen.geometry.outline == CORNERS
    parsed = parse_plan(plan)
    back = parsed.base.alignment(Box.of(scan)).box_back(parsed.zones[0].boxes[0])
    assert np.allclose(back, (400, 300, 100, 50), atol=10)
    assert overrides.adjusted_plan(chosen) == report.recipe
    with pytest.raises(inkwise.OptionError, match="clockwise"):
        overrides.recropped_plan(page, plan, CORNERS[::-1])


@pytest.mark.parametrize(
    "step",
    ["crop=0,0,9,0,9,9,0,9", "crop=0,0,0,9,9,9,9,0:9x9", "trim=1,2,0,4", "dewarp=0,0+0,0:9x9", "crop=5"],
)
def test_a_bad_step_is_refused(step):
    with pytest.raises(inkwise.OptionError, match=step.partition("=")[0]):
        parse_plan(f"{step}|otsu")


def test_a_crop_past_the_size_limit_is_refused():
    with pytest.raises(inkwise.InputError, match="too large"):
        inkwise.binarize(PAGE, method="crop=0,0,9,0,9,9,0,9:900000x900000|otsu")
