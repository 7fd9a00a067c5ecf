"""Each kind of difference between a scan and its bitmap, on a drawn page, under a plan that gets it wrong."""

import cv2
import numpy as np
import pytest
from PIL import Image, ImageDraw, ImageFont

from inkwise.model.box import Box
from inkwise.proof import differences, repairs
from inkwise.proof.classifier import judge
from inkwise.proof.differences import compare, ink_outside, restored
from inkwise.render.canvas import Canvas, render_plan
from inkwise.render.detectors.survey import survey
from inkwise.render.syntax import parse_plan
from tests.drawn_pages import text_page

HARSH = "sauvola:w=31,k=0.45"  # keeps black type, and nothing pale, coloured or wide
WHITE = "level:t=0"
HEIGHT = 22


def proved(page, plan=HARSH, lines=None, **options):
    """The ink before and after, and the proof."""
    canvas, plan = Canvas(page), parse_plan(plan)
    lines = lines or [line.box for line in survey(canvas.scan.grey()).lines if line.letters >= 5]
    proof = compare(canvas, plan, lines, HEIGHT, **options)
    return canvas.render(plan) == 0, render_plan(page, parse_plan(str(proof.plan))) == 0, proof


def listed(boxes, shape):
    mask = np.zeros(shape[:2], bool)
    for box in boxes:
        mask[box.slices] = True
    return mask


def grown(mask):
    return cv2.dilate(mask.view(np.uint8), np.ones((7, 7))) > 0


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
def test_what_the_plan_lost_is_restored_and_nothing_else(kind):
    page, mask = page_with(*KINDS[kind])
    before, after, proof = proved(page)
    assert before[mask].mean() < 0.6
    assert after[mask].mean() > 0.9
    assert np.array_equal(after[~grown(mask)], before[~grown(mask)])
    assert (proof.lost, proof.blurred) == ((), False)


@pytest.mark.parametrize("kind", ["a pale word", "a pink stamp", "a solid shape"])
def test_an_operators_plan_stays_and_what_it_loses_is_listed_and_can_be_restored(kind):
    page, mask = page_with(*KINDS[kind])
    before, _, proof = proved(page, repair=False)
    assert proof.plan == parse_plan(HARSH)
    assert listed(proof.lost, page.shape)[mask].mean() > 0.9
    assert not listed(proof.lost, page.shape)[:280].any()
    plan = proof.plan
    for box in proof.lost:
        plan = restored(Canvas(page), plan, box, HEIGHT)
    after = render_plan(page, plan) == 0
    assert after[mask].mean() > 0.9
    assert np.array_equal(after[~grown(mask)], before[~grown(mask)])


def test_restoring_bare_paper_paints_nothing():
    page = np.random.default_rng(0).normal(page_with(stamp, (232, 228, 215))[0], 3).astype(np.uint8)
    plan = restored(Canvas(page), parse_plan(HARSH), Box(100, 320, 400, 150), HEIGHT)
    assert np.mean(render_plan(page, plan)[320:470] == 0) < 0.001


def test_what_a_plan_has_no_room_for_is_listed(monkeypatch):
    def words(draw):
        for left in range(50, 700, 130):
            lettering("Paid", (left, 300 + left // 4))(draw)

    monkeypatch.setattr(repairs, "MOST_BOXES", 100)
    page, mask = page_with(words, (170, 168, 160))
    _, after, proof = proved(page)
    assert not after[mask].any()
    assert listed(proof.lost, page.shape)[mask].mean() > 0.95


def test_a_light_page_and_an_enlarged_one_are_restored_alike():
    page, mask = page_with(*KINDS["a pale word"])
    assert proved(255 - page, f"invert|{HARSH}")[1][mask].mean() > 0.9
    assert proved(page, "scale=2|sauvola:w=61,k=0.45")[1][::2, ::2][mask].mean() > 0.9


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


def test_a_pale_letter_and_a_stop_come_back_with_their_neighbours_weight():
    page, (figure, stop) = with_a_pale_figure_and_stop()
    before, ink, _ = proved(page)
    assert not before[figure.slices].any()
    assert ink[figure.slices].sum() / ink[figure.moved(0, -60).slices].sum() == pytest.approx(1, abs=0.25)
    assert ink[stop.slices].any()


def test_a_lone_dash_comes_back():
    page, dash = page_with(lambda draw: draw.rectangle((370, 400, 378, 402), 255), (40, 40, 40))
    before, after, _ = proved(page, f"{HARSH};@300,350,150,100=level:t=0")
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
    before, after, _ = proved(page, HARSH, [Box(45, top, 550, 40) for top in range(50, 350, 60)])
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
    before, after, _ = proved(cv2.GaussianBlur(page, (0, 0), 0.6), HARSH)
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
    before, after, _ = proved(
        page.astype(np.uint8), f"{HARSH};@780,0,280,560=level:t=208", [Box(40, 40, 700, 620)]
    )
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
    before, after, _ = proved(cv2.GaussianBlur(np.asarray(image), (0, 0), 0.6), "otsu|border")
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
    outline = ((352, 352), (1108, 352), (1108, 948), (352, 948))
    before, after, _ = proved(
        page.clip(0, 255).astype(np.uint8), str(parse_plan(HARSH).with_base(sheet=(outline,)))
    )
    dazzled = np.pad((glare > 0.9) & (grey < 90), 350)
    assert not before[dazzled].any()
    assert after[dazzled].mean() > 0.85


def test_fine_hatching_that_was_taken_for_a_screen_comes_back():
    page = np.pad(text_page(lines=4, width=700)[0], ((0, 300), (0, 0)), constant_values=232)
    y, x = np.mgrid[:200, :300]
    strokes = ((x + y) % 7 < 3) & ((x - y) % 16 < 12)
    page[320:520, 200:500] = 232 - 190 * cv2.GaussianBlur(strokes.astype(float), (0, 0), 1)
    holes = "+".join(f"{left},340,20,160" for left in range(230, 470, 28))
    before, after, _ = proved(page, f"otsu;@{holes}=level:t=0")
    hatching = np.s_[340:500, 230:470]
    assert before[hatching].mean() < 0.5 * strokes.mean()
    assert after[hatching].mean() > 0.8 * strokes.mean()


def test_show_through_grain_and_a_stain_are_not_restored():
    front, back = text_page(lines=8)[0] / 232, text_page(lines=8, seed=5)[0][:, ::-1] / 232
    page = 232 * front * (0.7 + 0.3 * cv2.GaussianBlur(np.roll(back, 24, axis=0), (0, 0), 2))
    page *= 1 - 0.3 * cv2.GaussianBlur(cv2.circle(np.zeros(page.shape), (600, 300), 70, 1, -1), (0, 0), 8)
    page = np.random.default_rng(0).normal(page, 4).clip(0, 255).astype(np.uint8)
    before, after, proof = proved(page)
    assert np.array_equal(before, after)
    assert (proof.lost, proof.blurred) == ((), False)


def test_smudges_that_hardly_show_are_neither_restored_nor_listed():
    page, smudges = page_with(lettering("WMX", (80, 330), 70), (220, 216, 204))
    _, after, proof = proved(page)
    assert not after[smudges].any() and not proof.lost


def test_a_soft_letter_in_a_gap_is_listed_in_a_tight_box():
    page, (figure, _) = with_a_pale_figure_and_stop()
    around = figure.grown(2, 4).slices
    soft = cv2.GaussianBlur(page[around], (0, 0), 1.7).astype(float)
    page[around] = (232 - 2.6 * (232 - soft)).clip(0, 255)
    before, _, proof = proved(page, "level:t=95", repair=False)
    assert not before[figure.slices].any()
    [box] = proof.lost
    assert box.intersection(figure).area > 0.6 * figure.area
    assert box.area < 2.5 * figure.area


def test_hatching_keeps_its_tones():
    page = np.pad(text_page(lines=3, width=700)[0], ((0, 340), (0, 0)), constant_values=232)
    y, x = np.mgrid[:280, :500]
    coverage = 0.15 + 0.75 * np.exp(-(((x - 250) ** 2 + (y - 140) ** 2) / 120**2))
    page[270:550, 100:600] = 232 - 200 * cv2.GaussianBlur((y % 7 / 7 < coverage).astype(float), (0, 0), 1.1)
    before, after, _ = proved(page, "ink-level:t=0.6")
    assert before[380:440, 320:380].mean() < 0.5
    assert after[380:440, 320:380].mean() > 0.7
    assert after[280:330, 110:160].mean() < 0.35


def test_a_blot_in_deep_shade_is_taken_out_and_its_text_stays():
    grey = text_page(lines=6)[0]
    y, x = np.mgrid[: grey.shape[0], : grey.shape[1]]
    page = (grey * (1 - 0.7 * np.exp(-(((x - 600) ** 2 + (y - 200) ** 2) / 110**2)))).astype(np.uint8)
    before, after, _ = proved(page, "ink-level:h=22,black=100")
    assert before[170:230, 570:630].mean() > 0.9
    assert after[170:230, 570:630].mean() < 0.3
    assert after[grey < 90].mean() > 0.99


def test_a_redaction_bar_stays_even_if_the_classifier_takes_it_for_a_blot(monkeypatch):
    monkeypatch.setattr(differences, "judge", lambda kind, rows: judge(kind, rows) * (kind == "strokes"))
    page, bar = page_with(lambda draw: draw.rectangle((100, 400, 600, 440), 255), (15, 15, 15))
    assert proved(page, "level:t=128")[1][bar].all()


def test_a_pale_bar_that_came_out_black_gets_its_tones_and_a_dark_one_stays():
    for grey, most, least in ((185, 0.3, 0.05), (60, 1, 0.97)):
        page, bar = page_with(lambda draw: draw.rectangle((100, 290, 113, 530), 255), (grey,) * 3)
        before, after, _ = proved(page, "level:t=205")
        assert before[bar].all() and least < after[bar].mean() <= most
        assert after[page[..., 1] < 100].all()


def test_speckle_on_a_dim_ground_is_taken_out():
    grey = text_page(lines=5)[0]
    dim = np.pad(np.ones(grey.shape), ((0, 200), (0, 0)))
    dim = 0.25 + 0.75 * cv2.GaussianBlur(dim, (0, 0), 25, borderType=cv2.BORDER_REPLICATE)
    page = np.pad(grey, ((0, 200), (0, 0)), constant_values=232) * dim
    page = (
        page + 9 * cv2.GaussianBlur(np.random.default_rng(0).normal(size=page.shape), (0, 0), 1.2)
    ).astype(np.uint8)
    keen = "ink-level:h=22,floor=0.05,core=0.05,fleck=0.05,share=0"
    before, after, _ = proved(page, keen)
    assert before[-120:-30, 60:-60].mean() > 0.03
    assert after[-120:-30, 60:-60].mean() < 0.002


def test_a_grid_that_the_plan_leaves_out_is_listed_and_not_drawn_over_the_text():
    grey = text_page(lines=7)[0]
    y, x = np.mgrid[: grey.shape[0], : grey.shape[1]]
    grid = ((x % 19 < 2) | (y % 19 < 2))[..., None]
    page = cv2.GaussianBlur(grey[..., None] * np.where(grid, (0.62, 0.74, 0.9), 1), (0, 0), 0.5)
    before, after, proof = proved(page.astype(np.uint8))
    assert after.sum() < 1.02 * before.sum()
    assert max(box.area for box in proof.lost) > 0.7 * grey.size


def test_figures_on_a_halftone_tint_do_not_vanish_with_it():
    page, figures = page_with(lettering("1250 875\n3340 912\n7081 466", (300, 330), 28), (30, 30, 30))
    y, x = np.mgrid[300:470, 260:500]
    dots = cv2.GaussianBlur((np.sin((x + y) * 0.7) * np.sin((x - y) * 0.7) > 0.25).astype(float), (0, 0), 0.6)
    page[300:470, 260:500] = page[300:470, 260:500] * (1 - 0.8 * dots[..., None])
    assert proved(page, f"{HARSH};@250,290,260,190={WHITE}")[1][figures].mean() > 0.9


def test_a_tables_rules_are_no_background_and_stay():
    def rules(draw):
        for top in range(30, 290, 51):
            draw.line((30, top + 8, 730, top + 8), 255, 2)

    page, mask = page_with(rules, (160, 158, 150))
    _, after, proof = proved(page)
    assert after[mask].mean() > 0.9
    assert proof.lost == ()


@pytest.mark.parametrize("tint", [(1, 0.95, 0.3), (1, 0.55, 0.75), (0.2, 0.55, 0.8)], ids=str)
def test_a_highlighter_and_a_labelled_box_are_never_filled(tint):
    page, label = page_with(lettering("Stage", (330, 385)), (30, 30, 30))
    plain = page.copy()
    for ground in (np.s_[98:134, 150:520], np.s_[350:450, 200:540]):
        page[ground] = page[ground] * tint
    _, after, proof = proved(page, "grey=max|level:t=110")
    assert after[label].mean() > 0.95
    assert not after[~grown(plain[..., 0] < 150)].any()
    assert proof.lost == ()


def test_a_band_around_an_inverted_line_is_not_filled_over_it():
    page, band = page_with(lambda draw: draw.rectangle((40, 330, 720, 410), 255), (90, 90, 90))
    letters = page_with(lettering("Quarterly report", (70, 350)), (0, 0, 0))[1]
    page[letters] = 235
    before, after, _ = proved(page, f"{HARSH};@30,320,700,100={WHITE};@60,345,250,45=invert|otsu")
    assert before[letters].all()
    assert np.array_equal(after[band], before[band])


def test_a_pale_number_on_a_blank_leaf_comes_back_without_the_flecks_and_the_show_through():
    number = Image.new("L", (900, 900))
    lettering("4", (440, 800))(ImageDraw.Draw(number))
    number = np.asarray(number) > 127
    back = cv2.GaussianBlur(text_page(lines=10, width=900)[0][:, ::-1], (0, 0), 3)
    page = np.full(number.shape, 232.0)
    page[: len(back)] -= 0.25 * (232.0 - back)
    for x, y in np.random.default_rng(0).integers(20, 880, (80, 2)).tolist():
        cv2.circle(page, (x, y), 1, 180, -1)
    page[number] = 165
    _, after, proof = proved(cv2.GaussianBlur(page, (0, 0), 0.7).astype(np.uint8), WHITE)
    assert after[number].mean() > 0.9
    assert not after[~grown(number)].any()
    assert (proof.lost, proof.blurred) == ((), False)


def test_print_out_of_focus_is_flagged_and_keeps_its_tones():
    sharp = text_page(lines=8)[0]
    share = np.clip((450 - np.arange(sharp.shape[1])) / 150, 0, 1)
    page = (share * cv2.GaussianBlur(sharp, (0, 0), 4.5) + (1 - share) * sharp).astype(np.uint8)
    before, after, proof = proved(page)
    soft = (sharp < 128) & (share == 1)
    assert proof.blurred
    assert not before[soft].any()
    assert 0.1 < after[soft].mean() < 0.6  # dots, and no bars
    assert listed(proof.lost, page.shape)[soft].mean() > 0.8
    assert not proved(cv2.GaussianBlur(sharp, (0, 0), 1.2))[2].blurred


def on_a_bed():
    """A sheet of text, the mask of its ink, and an outline that cuts the ends of its lines off."""
    page = np.pad(text_page(lines=8, width=760)[0], 80, constant_values=25)
    ink = np.pad(page[80:-80, 80:-80] < 128, 80)
    return page, ink, ((80, 80), (560, 80), (560, len(page) - 80), (80, len(page) - 80))


def test_ink_outside_the_sheets_outline_is_listed_and_can_be_restored():
    page, ink, outline = on_a_bed()
    canvas, plan = Canvas(page), parse_plan(HARSH).with_base(sheet=(outline,))
    proof = compare(canvas, plan, [], HEIGHT)
    ink[:, :570] = False
    assert listed(proof.lost, page.shape)[ink].mean() > 0.95
    for box in proof.lost:
        plan = restored(canvas, plan, box, HEIGHT)
    assert np.mean(render_plan(page, parse_plan(str(plan)))[ink] == 0) > 0.9


def test_a_crop_that_cuts_ink_is_found_out_and_one_that_cuts_the_bed_is_not():
    page, ink, outline = on_a_bed()
    cut_off = listed(ink_outside(page, (outline,), HEIGHT), page.shape)
    assert cut_off[:, 570:][ink[:, 570:]].mean() > 0.95
    assert not cut_off[:, :530].any()
    whole = tuple((840 if x == 560 else x, y) for x, y in outline)
    assert ink_outside(page, (whole,), HEIGHT) == []


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("shape", [(1, 1), (1, 500), (500, 2), (9, 9, 3), (40, 3000)])
@pytest.mark.parametrize("height", [1, 28, 900])
def test_any_image_and_type_height_give_a_proof(shape, height):
    for page in (np.zeros(shape, np.uint8), np.random.default_rng(0).integers(0, 256, shape, np.uint8)):
        canvas = Canvas(page)
        proof = compare(canvas, parse_plan("otsu"), [canvas.frame], height)
        assert all(box.area and box.intersection(canvas.frame) == box for box in proof.lost)
        plan = restored(canvas, proof.plan, Box(0, 0, 1, 1), height)
        assert render_plan(page, parse_plan(str(plan))).shape == shape[:2]
