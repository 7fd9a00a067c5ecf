"""Each kind of silent loss, on a drawn page. The search is made to lose it, so that the audit must act."""

import cv2
import numpy as np
import pytest
from inkwise.search.audit import Auditor
from inkwise.search.context import Setup
from inkwise.search.patterns import with_patterns
from PIL import Image, ImageDraw, ImageFont

import inkwise
from inkwise.model.box import Box
from inkwise.model.page import Page
from inkwise.pipeline import binarize_page, prepared
from inkwise.render.syntax import parse_plan, parse_recipe
from tests.drawn_pages import tesseract_text, text_page, word_f1

HARSH = "sauvola:w=31,k=0.45"  # keeps black type, and nothing pale, coloured or wide


def searched_with(recipe, pixels, effort="fast"):
    setup = Setup(propose=lambda region, signs: [parse_recipe(recipe)])
    result = binarize_page(Page(pixels, 300), inkwise.Options(effort=effort, scale=1), 1, setup)
    assert np.array_equal(inkwise.binarize(pixels, method=result.report.recipe).image, result.image)
    return result


def page_with(draw, colour, paper=(232, 228, 215)):
    """Four black lines, and below them whatever `draw` paints. Gives the scan, and the mask of that."""
    text = np.pad(text_page(lines=4, width=760)[0], ((0, 260), (0, 0)), constant_values=232) / 232
    mask = Image.new("L", text.shape[::-1])
    draw(ImageDraw.Draw(mask))
    cover = cv2.GaussianBlur(np.asarray(mask) / 255, (0, 0), 0.6)[..., None]
    page = text[..., None] * (paper * (1 - cover) + cover * colour)
    return page.clip(0, 255).astype(np.uint8), np.asarray(mask) > 200


def lettering(text, at, size=30):
    return lambda draw: draw.text(at, text, 255, ImageFont.load_default(size))


def stamp(draw):
    draw.ellipse((250, 290, 490, 530), outline=255, width=4)
    draw.text((300, 390), "RECEIVED", 255, ImageFont.load_default(30))


KINDS = {
    "a pale word": (lettering("Paid in full", (50, 330)), (170, 168, 160)),
    "yellow letters": (lettering("Soleil", (50, 330)), (235, 215, 60)),
    "ink as light as the paper": (lettering("Registry", (50, 330)), (170, 255, 235)),
    "a pink stamp": (stamp, (230, 185, 200)),
    "a lone page number": (lettering("7", (370, 480)), (140, 138, 130)),
    "a hairline rule": (lambda draw: draw.line((60, 400, 700, 400), 255, 2), (165, 163, 155)),
    "a very pale rule": (lambda draw: draw.line((60, 400, 700, 400), 255, 2), (210, 206, 194)),
    "a wide red headline": (
        lambda draw: draw.text((60, 290), "HE", 255, ImageFont.load_default(230), stroke_width=12),
        (215, 45, 45),
    ),
    "a solid shape": (lambda draw: draw.polygon([(200, 500), (350, 310), (500, 500)], 255), (60, 110, 190)),
}


@pytest.mark.parametrize("kind", KINDS)
def test_what_the_winner_lost_is_restored_and_nothing_else(kind):
    page, mask = page_with(*KINDS[kind])
    assert np.mean(inkwise.binarize(page, method=HARSH).image[mask] == 0) < 0.6  # with `method`, no audit
    result = searched_with(HARSH, page)
    assert np.mean(result.image[mask] == 0) > 0.9
    assert result.image[280:][cv2.dilate(mask.view(np.uint8), np.ones((7, 7)))[280:] == 0].all()
    assert (result.report.lost, "ink_lost" in result.report.flags) == ((), False)


def with_a_pale_figure_and_stop():
    font, image = ImageFont.load_default(32), Image.new("L", (760, 330), 232)
    draw, boxes = ImageDraw.Draw(image), []
    for row in range(4):
        left = 50.0
        for index, letter in enumerate("On 8.12.1944 the clerk paid 5 or 6 marks"):
            is_pale = (row, index) in {(1, 6), (2, 4)}
            draw.text((left, 50 + 60 * row), letter, 160 if is_pale else 35, font)
            if is_pale:
                boxes.append(Box.between(*draw.textbbox((left, 50 + 60 * row), letter, font)))
            left += font.getlength(letter)
    return cv2.GaussianBlur(np.asarray(image), (0, 0), 0.6), boxes


@pytest.mark.parametrize("effort", ["fast", "standard", "best"])
def test_a_pale_letter_and_a_stop_come_back_with_their_neighbours_weight(effort):
    page, (figure, stop) = with_a_pale_figure_and_stop()
    assert inkwise.binarize(page, method=HARSH).image[figure.slices].all()
    ink = searched_with(HARSH, page, effort).image == 0
    assert ink[figure.slices].sum() / ink[figure.moved(0, -60).slices].sum() == pytest.approx(1, abs=0.25)
    assert ink[stop.slices].any()


def before_and_after_the_audit(page, plan):
    plan = parse_plan(plan)
    _, context = prepared(Page(page), plan, inkwise.Options(method=str(plan)))
    audited = Auditor(context, plan).audited(plan)
    return context.canvas.render(plan) == 0, context.canvas.render(audited.plan) == 0


def test_a_lone_dash_comes_back():
    page, dash = page_with(lambda draw: draw.rectangle((370, 400, 378, 402), 255), (40, 40, 40))
    before, after = before_and_after_the_audit(page, f"{HARSH};@300,350,150,100=level:t=0")
    assert not before[dash].any()
    assert after[dash].all()


def till_roll(flecks):
    """Figures whose points and colons have faded. Gives the scan, and the middles of those."""
    font, image, stops = ImageFont.load_default(32), Image.new("L", (760, 620), 240), []
    draw = ImageDraw.Draw(image)
    for top in range(50, 350, 60):
        for left, word in ((50, "Total"), (230, "128"), (312, "50"), (480, "16"), (545, "45")):
            draw.text((left, top), word, 30, font)
        stops += [(297, top + 29), (531, top + 29), (531, top + 17)]
    specks = np.random.default_rng(2).integers((60, 420), (700, 570), (flecks, 2)).tolist()
    for x, y in stops + specks:
        draw.rectangle((x - 1, y - 1, x + 1, y + 1), 175)
    return cv2.GaussianBlur(np.asarray(image), (0, 0), 0.6), tuple(np.transpose(stops)[::-1])


@pytest.mark.parametrize("flecks", [0, 12])
def test_faded_decimal_points_and_colons_come_back_and_flecks_like_them_do_not(flecks):
    page, stops = till_roll(flecks)
    before, after = before_and_after_the_audit(page, HARSH)
    assert not before[stops].any()
    assert after[stops].all()
    assert not after[400:].any()


@pytest.mark.parametrize("length", [4, 6], ids=["dotted", "dashed"])
def test_a_pale_broken_rule_comes_back_and_its_pieces_strewn_about_do_not(length):
    page = np.pad(text_page(lines=4, width=760)[0], ((0, 300), (0, 0)), constant_values=232)
    rule = [(x, 300) for x in range(60, 700, 14)]
    strewn = [(x, 360 + x * 7 % 130) for x in range(80, 700, 50)]
    for x, y in rule + strewn:
        page[y : y + 3, x : x + length] = 150
    before, after = before_and_after_the_audit(cv2.GaussianBlur(page, (0, 0), 0.6), HARSH)
    assert not before[290:].any()
    assert all(after[y + 1, x + 2] for x, y in rule)
    assert not after[320:].any()


def test_show_through_kept_in_a_margin_goes_and_a_sharp_note_as_pale_stays():
    front = np.pad(text_page(lines=12, width=760)[0], ((0, 0), (0, 300)), constant_values=232)
    back = cv2.GaussianBlur(text_page(lines=12, width=1060, seed=3)[0][:, ::-1], (0, 0), 1.8)
    back = np.roll(back, 20, axis=0)
    back[380:, 740:] = 232
    note = Image.new("L", front.shape[::-1], 232)
    ImageDraw.Draw(note).text((800, 450), "Box 17", 185, ImageFont.load_default(30))
    page = np.minimum.reduce(
        [front, 232 - 0.35 * (232.0 - back), cv2.GaussianBlur(np.asarray(note), (0, 0), 0.6)]
    )
    before, after = before_and_after_the_audit(page.astype(np.uint8), f"{HARSH};@780,0,280,560=level:t=208")
    assert before[:380, 780:].sum() > 2000
    assert after[:380, 780:].sum() < 0.03 * before[:380, 780:].sum()
    assert after[np.asarray(note) < 190].mean() > 0.95
    assert after[front < 100].mean() > 0.99


def test_letters_that_touch_a_dark_edge_come_back_without_it():
    image = Image.new("L", (760, 1100), 232)
    image.paste(Image.fromarray(text_page(lines=12, width=760)[0]))
    draw, font = ImageDraw.Draw(image), ImageFont.load_default(30)
    for index, word in enumerate(["Printed", "2018", "at", "1546", "by", "Till"]):
        draw.text((60 + 110 * index, 1098 if index % 2 else 1092), word, 35, font, anchor="ls")
    letters = np.asarray(image) < 100
    letters[:1060] = letters[1094:] = False
    draw.rectangle((0, 1097, 760, 1100), 20)
    before, after = before_and_after_the_audit(
        cv2.GaussianBlur(np.asarray(image), (0, 0), 0.6), "otsu|border"
    )
    assert before[letters].mean() < 0.7
    assert after[letters].mean() > 0.97
    assert not after[1098:, :50].any()


def test_words_under_glare_come_back_on_a_sheet_that_lies_on_a_grainy_desk():
    grey = text_page(lines=10, width=760)[0]
    y, x = np.mgrid[: grey.shape[0], : grey.shape[1]]
    glare = np.exp(-((((x - 420) / 150) ** 2 + ((y - 430) / 60) ** 2) ** 2))
    sheet = 232 - (232.0 - cv2.GaussianBlur(grey, (0, 0), 0.9)) * (1 - 0.87 * glare)
    rng = np.random.default_rng(0)
    page = rng.normal(40, 9, np.add(grey.shape, 700))
    page[350:-350, 350:-350] = rng.normal(sheet, 1)
    before, after = before_and_after_the_audit(page.clip(0, 255).astype(np.uint8), f"{HARSH}|border")
    dazzled = np.pad((glare > 0.9) & (grey < 90), 350)
    assert not before[dazzled].any()
    assert after[dazzled].mean() > 0.85


def test_fine_hatching_that_was_taken_for_a_screen_comes_back():
    page = np.pad(text_page(lines=4, width=700)[0], ((0, 300), (0, 0)), constant_values=232)
    y, x = np.mgrid[:200, :300]
    strokes = ((x + y) % 7 < 3) & ((x - y) % 16 < 12)
    page[320:520, 200:500] = 232 - 190 * cv2.GaussianBlur(strokes.astype(float), (0, 0), 1)
    holes = "+".join(f"{left},340,20,160" for left in range(230, 470, 28))
    before, after = before_and_after_the_audit(page, f"otsu;@{holes}=level:t=0")
    hatching = np.s_[340:500, 230:470]
    assert before[hatching].mean() < 0.5 * strokes.mean()
    assert after[hatching].mean() > 0.8 * strokes.mean()


def test_show_through_grain_and_a_stain_are_not_restored():
    front, back = text_page(lines=8)[0] / 232, text_page(lines=8, seed=5)[0][:, ::-1] / 232
    page = 232 * front * (0.7 + 0.3 * cv2.GaussianBlur(np.roll(back, 24, axis=0), (0, 0), 2))
    page *= 1 - 0.3 * cv2.GaussianBlur(cv2.circle(np.zeros(page.shape), (600, 300), 70, 1, -1), (0, 0), 8)
    page = np.random.default_rng(0).normal(page, 4).clip(0, 255).astype(np.uint8)
    report = searched_with(HARSH, page).report
    assert "@mark" not in report.recipe
    assert report.lost == ()


def test_a_letter_that_may_be_show_through_is_listed_in_a_tight_box():
    page, (figure, _) = with_a_pale_figure_and_stop()
    around = figure.grown(2, 4).slices
    page[around] = (232 - 2.6 * (232 - cv2.GaussianBlur(page[around], (0, 0), 1.7).astype(float))).clip(
        0, 255
    )
    report = searched_with("level:t=95", page).report
    assert "ink_lost" in report.flags
    [box] = report.lost
    assert box.intersection(figure).area > 0.6 * figure.area
    assert box.area < 2.5 * figure.area


def test_hatching_keeps_its_tones():
    page = np.pad(text_page(lines=3, width=700)[0], ((0, 340), (0, 0)), constant_values=232)
    y, x = np.mgrid[:280, :500]
    coverage = 0.15 + 0.75 * np.exp(-(((x - 250) ** 2 + (y - 140) ** 2) / 120**2))
    lines = cv2.GaussianBlur((y % 7 / 7 < coverage).astype(float), (0, 0), 1.1)
    page[270:550, 100:600] = 232 - 200 * lines
    shadow = np.s_[380:440, 320:380]
    assert np.mean(inkwise.binarize(page, method="ink-level:t=0.6").image[shadow] == 0) < 0.5
    result = searched_with("ink-level:t=0.6", page)
    assert np.mean(result.image[shadow] == 0) > 0.7
    assert np.mean(result.image[280:330, 110:160] == 0) < 0.35


def test_a_blot_in_deep_shade_is_taken_out_and_its_text_stays():
    grey, text = text_page(lines=6)
    y, x = np.mgrid[: grey.shape[0], : grey.shape[1]]
    page = (grey * (1 - 0.7 * np.exp(-(((x - 600) ** 2 + (y - 200) ** 2) / 110**2)))).astype(np.uint8)
    blotting, shade = "ink-level:h=22,black=100", np.s_[170:230, 570:630]
    assert np.mean(inkwise.binarize(page, method=blotting).image[shade] == 0) > 0.9
    result = searched_with(blotting, page)
    assert np.mean(result.image[shade] == 0) < 0.3
    assert word_f1(tesseract_text(result.image), text) > 95


def test_speckle_on_a_dim_ground_is_taken_out():
    grey = text_page(lines=5)[0]
    dim = np.pad(np.ones(grey.shape), ((0, 200), (0, 0)))
    dim = 0.25 + 0.75 * cv2.GaussianBlur(dim, (0, 0), 25, borderType=cv2.BORDER_REPLICATE)
    page = np.pad(grey, ((0, 200), (0, 0)), constant_values=232) * dim
    page = (
        page + 9 * cv2.GaussianBlur(np.random.default_rng(0).normal(size=page.shape), (0, 0), 1.2)
    ).astype(np.uint8)
    keen = "ink-level:h=22,floor=0.05,core=0.05,fleck=0.05,share=0"
    assert np.mean(inkwise.binarize(page, method=keen).image[-120:-30, 60:-60] == 0) > 0.03
    assert np.mean(searched_with(keen, page).image[-120:-30, 60:-60] == 0) < 0.002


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


def test_figures_on_a_halftone_tint_do_not_vanish_with_it():
    page, figures = page_with(lettering("1250 875\n3340 912\n7081 466", (300, 330), 28), (30, 30, 30))
    y, x = np.mgrid[300:470, 260:500]
    dots = cv2.GaussianBlur((np.sin((x + y) * 0.7) * np.sin((x - y) * 0.7) > 0.25).astype(float), (0, 0), 0.6)
    page[300:470, 260:500] = page[300:470, 260:500] * (1 - 0.8 * dots[..., None])
    plan = inkwise.Options(method=f"{HARSH};@250,290,260,190=level:t=0")
    _, context = prepared(Page(page), parse_plan(plan.method), plan)
    auditor = Auditor(context, parse_plan(plan.method))
    audited = with_patterns(context, auditor, auditor.audited(parse_plan(plan.method)))
    assert np.mean(context.canvas.render(audited.plan)[figures] == 0) > 0.9


def test_a_tables_rules_are_no_background_and_stay():
    def rules(draw):
        for top in range(30, 290, 51):
            draw.line((30, top + 8, 730, top + 8), 255, 2)

    page, mask = page_with(rules, (160, 158, 150))
    result = searched_with(HARSH, page, "standard")
    assert np.mean(result.image[mask] == 0) > 0.9
    assert result.report.lost == ()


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
