"""What else a page may be or hold: pictures, a negative, a cover, nothing, or its text on its side."""

import cv2
import numpy as np
import pytest
from PIL import Image, ImageDraw, ImageFont

import inkwise
from inkwise.analysis.blank import is_unmarked
from inkwise.analysis.lines import surveyed
from inkwise.analysis.regions import find_regions
from inkwise.model.box import Box
from tests.drawn_pages import tesseract_text, word_f1
from tests.geometry.masters import bed, laid, leaf, rgb, write

PAGE, TEXT = leaf(lines=7)
PLACE = Box(150, 440, 500, 380)


def above(figure):
    page = np.pad(PAGE, ((0, 520), (0, 0)), constant_values=232)
    page = np.dstack([page] * 3) if figure.ndim == 3 else page
    page[PLACE.slices] = figure
    return page


def tones(size, low=20, high=200):
    coarse = np.random.default_rng(1).integers(low, high, (9, 14), np.uint8)
    return cv2.resize(coarse, size, interpolation=cv2.INTER_CUBIC)


def landscape():
    return np.vstack([np.full((150, PLACE.w), 225, np.uint8), tones((PLACE.w, PLACE.h - 150))])


def pale_map():
    colours = np.array([(200, 220, 240), (240, 225, 120), (190, 230, 180), (240, 200, 200)], np.uint8)
    return colours[tones(PLACE[2:], 0, 255) // 64]


def barcode():
    bars = np.random.default_rng(0).choice(np.array([20, 232], np.uint8), PLACE.w // 4)
    return np.tile(np.repeat(bars, 4), (PLACE.h, 1))


def coloured_table():
    colours = np.array([(200, 220, 240), (240, 225, 120), (190, 230, 180), (240, 200, 200)], np.uint8)
    return cv2.resize(colours[np.indices((5, 4)).sum(0) % 4], PLACE[2:], interpolation=cv2.INTER_NEAREST)


def soiled_patch():
    patch = tones(PLACE[2:], 120, 205)
    for row in range(4):
        cv2.putText(patch, "for the harbour", (10, 70 + 85 * row), cv2.FONT_HERSHEY_SCRIPT_SIMPLEX, 2, 30, 4)
    return patch


def engraving():
    rows, columns = np.indices(PLACE[:1:-1])
    lines = (rows + 4 * np.sin(columns / 30)) % 7 < 1.5 + 4 * tones(PLACE[2:], 0, 255) / 255
    return cv2.GaussianBlur(np.where(lines, 30, 232).astype(np.uint8), (0, 0), 0.6)


@pytest.mark.parametrize("figure", [landscape, pale_map])
def test_a_picture_is_found_whole(figure):
    (box,) = find_regions(above(figure())).pictures()
    assert np.allclose(box, PLACE, atol=10)


@pytest.mark.parametrize("figure", [barcode, coloured_table, soiled_patch, engraving])
def test_what_is_no_picture(figure):
    assert find_regions(above(figure())).pictures() == []


def test_an_engraving_keeps_the_widths_of_its_lines_and_so_its_tones():
    result = inkwise.binarize(above(engraving()), effort="fast", scale=1)
    shown, true = (cv2.blur(one, (21, 21)) for one in (result.image[PLACE.slices], engraving()))
    assert abs(shown / 255 - (true - 30.0) / 202).max() < 0.08
    assert not result.report.pictures


def test_text_and_a_ruled_table_are_no_engraving():
    table = np.full(PLACE[:1:-1], 232, np.uint8)
    table[::25] = table[:, ::60] = 30
    assert find_regions(above(table)).engravings() == []


def test_a_picture_is_the_same_at_any_turn():
    turned = find_regions(np.rot90(above(landscape()))).pictures()
    assert np.allclose(turned, [(PLACE.y, PAGE.shape[1] - PLACE.right, PLACE.h, PLACE.w)], atol=10)


def test_a_caption_that_a_picture_overlaps_is_left_out_of_it():
    caption = Box(200, PLACE.bottom - 6, 300, 40)
    (box,) = find_regions(above(landscape())).pictures([caption])
    assert box.bottom == caption.y


def test_what_is_mostly_lines_of_text_is_no_picture():
    regions = find_regions(above(landscape()))
    assert regions.pictures([Box(160, 780, 200, 30)])
    assert not regions.pictures([Box(160, y, 480, 30) for y in range(450, 800, 50)])


@pytest.mark.parametrize("margin", [0, 70])
def test_a_blueprint_has_one_polarity_however_it_is_ruled(margin):
    ground = np.pad(255 - PAGE, ((0, 300), (0, 0)), constant_values=23)
    for offset in range(3):
        ground[[205 + offset, 420 + offset, 560 + offset]] = 220
        ground[420:, 300 + offset] = 220
    scan = np.pad(ground, margin, constant_values=235)
    assert find_regions(scan).is_mostly_dark
    assert surveyed(scan).height == pytest.approx(surveyed(PAGE).height, abs=1)
    image = inkwise.binarize(scan, effort="fast", scale=1).image
    assert (image[margin + 430 :] == 0).mean() < 0.04
    assert word_f1(tesseract_text(image), TEXT) > 90


def test_a_negative_with_a_frame_number_is_one_panel_whose_type_is_measured():
    ground = 255 - PAGE
    ground[205:208] = 220
    scan = write(np.pad(ground, 70, constant_values=235), "0417", (400, 45))
    assert np.allclose(find_regions(scan).dark_grounds, [Box.of(PAGE).moved(70, 70)], atol=3)
    assert surveyed(scan).letter_count > 0.9 * surveyed(PAGE).letter_count
    image = inkwise.binarize(scan, effort="fast", scale=1).image
    assert 0.05 < (image[22:48, 400:475] == 0).mean() < 0.5
    assert word_f1(tesseract_text(image[60:]), TEXT) > 90


def test_a_cover_keeps_its_light_title_and_its_portrait():
    cover = Image.new("RGB", (700, 900), (200, 165, 50))
    draw = ImageDraw.Draw(cover)
    draw.rectangle((0, 0, 700, 420), fill=(10, 95, 140))
    title = Image.new("L", cover.size)
    for at, words in (((30, 60), "NORTH"), ((30, 220), "SEAS"), ((30, 470), "HARBOURS")):
        ImageDraw.Draw(title).text(at, words, 255, ImageFont.load_default(115), stroke_width=2)
    cover.paste((250, 250, 250), mask=title)
    draw.text((30, 740), "The parish clerk and his book", (10, 70, 110), ImageFont.load_default(44))
    pixels = np.array(cover)
    pixels[40:420, 460:700] = portrait = rgb(tones((240, 380), 10, 250), (1, 0.8, 0.7))
    result = inkwise.binarize(pixels, effort="fast", scale=1)
    assert (result.image[np.array(title) > 200] == 0).mean() > 0.95
    assert "parish clerk" in tesseract_text(result.image[700:])
    shown = [cv2.blur(one, (15, 15)).ravel() for one in (result.image[40:420, 460:700], portrait[..., 1])]
    assert np.corrcoef(*shown)[0, 1] > 0.9


def verso(strength=0.17):
    behind = cv2.GaussianBlur(232.0 - leaf(lines=20)[0][:, ::-1], (0, 0), 1.8)
    noise = np.random.default_rng(0).normal(0, 2, behind.shape)
    return np.pad((228 - strength * 228 * behind / behind.max() + noise).astype(np.uint8), 70, mode="edge")


def test_a_leaf_that_only_shows_through_is_blank():
    result = inkwise.binarize(verso(), text="txt", blank="drop")
    assert "blank" in result.report.flags
    assert result.image.min() == 255
    assert not result.text.strip()


@pytest.mark.parametrize(
    ("text", "at", "depth"), [("7", (450, 50), 30), ("seen", (300, 500), 35), ("1", (60, 600), 160)]
)
def test_one_faint_mark_on_it_makes_it_no_blank(text, at, depth):
    pencil = write(np.zeros_like(verso()), text, at, shade=depth, size=0.7)
    assert not is_unmarked(verso() - pencil)


def test_a_bare_sheet_on_a_bed_is_blank_until_it_has_a_mark():
    scan, _ = laid(np.full((600, 800), 228, np.uint8), bed("grey"))
    assert is_unmarked(scan)
    assert not is_unmarked(write(scan, "7", (800, 200), shade=195))


def test_faded_print_is_no_show_through():
    assert not is_unmarked((228 - 0.13 * (232.0 - leaf(lines=20)[0])).astype(np.uint8))


@pytest.mark.parametrize("degrees", [94, 263])
def test_a_sideways_page_that_is_askew_is_rotated(degrees):
    page = leaf(lines=12)[0]
    askew = Image.fromarray(page).rotate(degrees, Image.Resampling.BICUBIC, expand=True, fillcolor=232)
    flags = inkwise.binarize(askew, effort="fast").report.flags
    assert "rotated" in flags
    assert "unreadable" not in flags
