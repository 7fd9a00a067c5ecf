"""What the shipped weights keep, drop and never draw."""

import hashlib
import zlib
from functools import cache
from pathlib import Path

import cv2
import numpy as np
import pytest
from PIL import Image, ImageDraw, ImageFont

import inkwise
from benchmarks.damage import damaged_page
from inkwise.render.methods.classical.stroke_edges import StrokeEdges
from inkwise.render.methods.learned import network
from inkwise.render.methods.learned.features import features
from inkwise.render.methods.learned.method import Learned
from inkwise.render.methods.learned.resampling import EXACT
from inkwise.render.syntax import parse_plan
from tests.drawn_pages import tesseract_text, text_page, word_f1

FIXTURES = Path(__file__).with_name("fixtures")
SIZE = 760, 620
BLACK, PAPER = (35, 32, 30), (232, 226, 212)


def words(draw, y, text="Received with thanks, 16 August", size=30):
    draw.text((40, y), text, 255, ImageFont.load_default(size))


def loops(draw, y, width):
    turn = np.linspace(0, 50, 400)
    draw.line(list(zip(50 + 6 * turn + 11 * np.sin(turn), y + 15 * np.cos(turn), strict=True)), 255, width)


def stamp(draw):
    draw.ellipse((560, 130, 720, 250), outline=255, width=3)
    draw.text((598, 172), "PAID", 255, ImageFont.load_default(34))


# How each is drawn, its colour, and how far it is blurred.
MARKS = {
    "type": (lambda draw: [words(draw, y) for y in (20, 65, 110)], BLACK, 0.7),
    "pale type": (lambda draw: words(draw, 160), (165, 160, 150), 0.7),
    "carbon": (lambda draw: words(draw, 210), (95, 90, 125), 1.3),
    "red type": (lambda draw: words(draw, 260), (220, 90, 80), 0.7),
    "stops": (lambda draw: words(draw, 300, "1 . . . . . . . . . . . . 2 : 3 ; 4"), BLACK, 0.7),
    "hairline": (lambda draw: draw.line((40, 360, 500, 362), 255, 1), BLACK, 0.7),
    "pen": (lambda draw: loops(draw, 405, 3), (45, 55, 130), 0.7),
    "pencil": (lambda draw: loops(draw, 465, 2), (145, 143, 138), 0.7),
    "wide strokes": (lambda draw: draw.text((40, 490), "TOWN", 255, HEADLINE, stroke_width=5), BLACK, 0.7),
    "solid": (lambda draw: draw.rectangle((520, 420, 720, 560), 255), BLACK, 0.7),
    "stamp": (stamp, (150, 110, 195), 0.8),
}
HEADLINE = ImageFont.load_default(100)


def cover(name):
    layer = Image.new("L", SIZE)
    MARKS[name][0](ImageDraw.Draw(layer))
    return np.asarray(layer, np.float32) / 255


def marked_page():
    page = np.full((*SIZE[::-1], 3), PAPER, np.float32)
    for name, (_, colour, blur) in MARKS.items():
        page += cv2.GaussianBlur(cover(name), (0, 0), blur)[..., None] * (colour - page)
    return np.random.default_rng(0).normal(page, 2).clip(0, 255).astype(np.uint8)


@cache
def marked_ink():
    method = Learned(h=22)
    return method.cut(method.ink_map(marked_page(), 1)) == 0


def grown(mask, by):
    return cv2.dilate(mask.astype(np.uint8), np.ones((2 * by + 1,) * 2, np.uint8)) > 0


@pytest.mark.parametrize("name", MARKS)
def test_every_kind_of_mark_is_kept(name):
    count, shapes = cv2.connectedComponents((cover(name) > 0.5).astype(np.uint8))
    kept = grown(marked_ink(), 1)
    assert count > 1 and min(kept[shapes == number].mean() for number in range(1, count)) > 0.8


@pytest.mark.parametrize("name", ["solid", "wide strokes"])
def test_wide_shapes_have_no_holes(name):
    assert marked_ink()[~grown(cover(name) < 1, 2)].all()


def test_nothing_is_drawn_away_from_the_marks():
    assert not (marked_ink() & ~grown(sum(map(cover, MARKS)) > 0, 2)).any()


def test_even_a_network_that_saw_ink_everywhere_would_draw_only_on_a_trace(monkeypatch):
    class Everywhere:
        def run(self, _, inputs):
            return [np.full((1, 1, *(2 * side for side in inputs["planes"].shape[2:])), 255, np.uint8)]

    monkeypatch.setattr(network, "_session", lambda version: Everywhere())
    page = np.full((200, 300), 220, np.uint8)
    page[50:150, 100:103] = page[50:150, 112:115] = 60
    ink = Learned(h=17).apply(page) == 0
    assert ink[page == 60].all() and not (ink & ~grown(page == 60, 1)).any()


@pytest.mark.parametrize("gap", [3, 5])
def test_an_open_ring_is_not_closed(gap):
    """As a 6 would be, to make an 8."""
    page = text_page(lines=3, width=500)[0]
    ring = np.zeros(page.shape, np.float32)
    for x in range(60, 400, 24):
        cv2.ellipse(ring, (x, 215), (7, 10), 0, 0, 360, 1, 2)
        ring[215 : 215 + gap, x : x + 12] = 0
    page = (page * (1 - 0.85 * cv2.GaussianBlur(ring, (0, 0), 0.6))).astype(np.uint8)
    paper = Learned(h=22).apply(page)[200:232]
    assert (paper == 0).any() and cv2.connectedComponents(paper, connectivity=4)[0] == 2


def test_a_shape_that_is_nowhere_sure_stays_only_in_a_low_cut(monkeypatch):
    def two_strokes(planes, wanted, version):
        ink = np.zeros((2 * len(wanted), 2 * wanted.shape[1]), np.uint8)
        ink[20:80, 20:26] = ink[20:80, 60:66] = 170
        ink[20:26, 20:26] = 250
        return ink

    monkeypatch.setattr("inkwise.render.methods.learned.ink_map.probabilities", two_strokes)
    page = np.full((50, 50), 220, np.uint8)
    for t, kept in ((0.5, [True, False]), (0.35, [True, False]), (0.3, [True, True])):
        assert list(Learned(h=17, t=t).apply(page)[30, [11, 31]] == 0) == kept


def as_scanned(light):
    return np.random.default_rng(0).normal(light, 2).clip(0, 255).astype(np.uint8)


def learned_ink(pixels):
    method = Learned(v=2, h=22)
    return method.cut(method.ink_map(pixels, 1)) == 0


@pytest.mark.parametrize(
    "colour", [(1, 0.95, 0.3), (1, 0.45, 0.7), (0.4, 0.95, 0.4), (0.3, 0.6, 1), (0.6, 0.6, 0.6)]
)
@pytest.mark.parametrize("rows", [slice(62, 102), slice(10, 155)], ids=["highlighter", "box"])
def test_a_tint_goes_and_the_type_on_it_stays(colour, rows):
    letters = cover("type")[:170, :560]
    light = np.dstack([240 - 205 * cv2.GaussianBlur(letters, (0, 0), 0.7)] * 3)
    light[rows, 150:400] *= colour
    ink = learned_ink(as_scanned(light))
    assert grown(ink, 1)[letters > 0.5].mean() > 0.99
    rim = np.zeros_like(ink)
    rim[rows, 150:400] = True
    rim = grown(rim, 2) & grown(~rim, 2)
    stray = ink & ~grown(letters > 0, 1)
    assert np.count_nonzero(stray & ~rim) < 50 and stray[rim].mean() < 0.15


@pytest.mark.parametrize("colour", [(0.5, 0.8, 0.2), (0.5, 0.5, 0.85), (1, 0.45, 0.7)])
def test_a_dark_marker_that_is_drawn_askew_goes(colour):
    letters = cover("type")[:170, :560]
    light = np.dstack([200 - 150 * cv2.GaussianBlur(letters, (0, 0), 0.7)] * 3)
    marker = cv2.line(np.zeros(letters.shape, np.uint8), (30, 82), (500, 88), 255, 24) > 0
    light[marker] *= colour
    ink = learned_ink(as_scanned(light))
    assert grown(ink, 1)[letters > 0.5].mean() > 0.97
    assert ink[marker & ~grown(letters > 0, 1)].mean() < 0.05


def test_a_grey_title_is_no_tint():
    title = cover("wide strokes")
    light = 235 - 200 * cv2.GaussianBlur(cover("type") + 0.5 * title, (0, 0), 0.7)
    assert learned_ink(as_scanned(light))[title == 1].mean() > 0.9


def test_a_page_that_is_out_of_focus_keeps_its_print():
    letters = cover("type")[:170, :560]
    ink = learned_ink(as_scanned(200 - 180 * cv2.GaussianBlur(letters, (0, 0), 2.5)))
    assert grown(ink, 2)[letters > 0.5].mean() > 0.9 and not (ink & ~grown(letters > 0, 5)).any()


def test_most_show_through_goes_in_a_margin_too():
    face = cv2.GaussianBlur(cover("type"), (0, 0), 0.7)[:, :560]
    back = cv2.GaussianBlur(np.roll(face, 420, axis=0)[:, ::-1], (0, 0), 1.6)
    ink = learned_ink(as_scanned(230 * (1 - 0.85 * face) * (1 - 0.22 * back)))
    assert ink[face > 0.6].mean() > 0.95 and ink[back > 0.4].mean() < 0.2


@pytest.mark.parametrize(
    ("size", "checksum"),
    [((37, 29), 1022081467), ((71, 52), 1646812975), ((150, 110), 1550819082), ((413, 301), 1107990672)],
)
def test_resampling_gives_the_same_pixels_on_every_processor(size, checksum):
    pixels = np.frombuffer(hashlib.shake_128().digest(160 * 200 * 3), np.uint8).reshape(160, 200, 3)
    resized = EXACT.scan(pixels, size).tobytes() + EXACT.map(pixels[..., 0].copy(), size).tobytes()
    assert zlib.crc32(resized) == checksum


def test_a_large_page_is_reduced_as_its_part_would_be(monkeypatch):
    """Only strips of it give the strokes' width."""
    widths = []
    monkeypatch.setattr(
        "inkwise.render.methods.learned.ink_map.probabilities",
        lambda planes, wanted, version: widths.append(wanted.shape[1]) or np.zeros((2, 2), np.uint8),
    )
    line = np.full((200, 1700), 225, np.uint8)
    cv2.putText(line, "Yours truly", (700, 120), cv2.FONT_HERSHEY_SCRIPT_SIMPLEX, 3, 40, 8, cv2.LINE_AA)
    for page in (line, np.pad(line, ((900, 900), (0, 0)), "edge")):
        Learned(v=2, h=120).apply(page)
    assert 1700 * 17 / 120 < widths[0] < 1200 and widths[1] == pytest.approx(widths[0], rel=0.15)


def test_blank_grainy_paper_stays_blank():
    grain = cv2.GaussianBlur(np.random.default_rng(0).normal(0, 9, (400, 400)), (0, 0), 0.8)
    assert Learned().apply((grain + np.linspace(150, 225, 400)).astype(np.uint8)).all()


@pytest.mark.parametrize(
    ("kind", "floor"), [("stains", 90), ("shadow", 90), ("fading", 85), ("show-through", 60)]
)
def test_damaged_pages_read(kind, floor):
    pages = [damaged_page(kind, seed, lines=4) for seed in range(4)]
    assert np.mean([word_f1(tesseract_text(Learned().apply(grey)), text) for grey, text in pages]) >= floor


@pytest.mark.parametrize("version", network.WEIGHTS)
def test_tiles_leave_no_seams(version):
    planes = features(damaged_page("stains", lines=4, width=330)[0], EXACT)
    wanted = np.full(planes.shape[1:], 255, np.uint8)
    wanted[:13] = wanted[:, :21] = 0
    whole, tiled = (network.probabilities(planes, wanted, version, tile) for tile in (1000, 90))
    assert whole.max() > 250 and cv2.absdiff(whole, tiled).max() <= 1


def test_with_outlines_from_edges_it_only_takes_ink_away():
    grey = damaged_page("show-through", lines=4)[0]
    print_itself = grown(damaged_page("clean", lines=4)[0] < 140, 1)
    edges, chosen = (one.apply(grey) == 0 for one in (StrokeEdges(), Learned(outline="edges", t=0.25)))
    assert edges[chosen].all()
    assert chosen[edges & print_itself].mean() > 0.97 and chosen[edges & ~print_itself].mean() < 0.7


def test_a_higher_cut_is_lighter():
    ink_map = Learned(h=22).ink_map(text_page(lines=2, width=400)[0], 2)
    dark, usual, light = (Learned(t=t).cut(ink_map) == 0 for t in (0.3, 0.5, 0.7))
    assert dark.sum() > 1.05 * usual.sum() > 1.1 * light.sum() > 0 and dark[light].all()


def test_the_bare_method_enlarges_small_type_and_its_recipe_replays():
    grey = text_page(lines=4, size=18, width=400)[0]
    for options, scale in (({}, 2), ({"scale": 1}, 1)):
        result = inkwise.binarize(grey, method="learned", **options)
        assert result.report.scale == scale and "learned:v=2,h=" in result.report.recipe
        assert np.array_equal(inkwise.binarize(grey, method=result.report.recipe).image, result.image)


def test_weights_that_are_not_shipped_are_refused():
    with pytest.raises(inkwise.OptionError, match=r"learned v: .*has the weights 1, 2"):
        parse_plan("learned:v=99")


@pytest.mark.parametrize("version", network.WEIGHTS)
class TestEveryVersion:
    def test_its_file_is_small_and_as_named(self, version):
        file = network.WEIGHTS[version]
        assert file.name == f"ink-{version}-{hashlib.sha256(file.read_bytes()).hexdigest()[:8]}.onnx"
        assert file.stat().st_size < 2_000_000

    def test_at_most_one_ink_pixel_in_a_thousand_differs_from_its_release(self, version):
        scan = np.asarray(Image.open(FIXTURES / "learned-scan.png"))
        released = ~np.asarray(Image.open(FIXTURES / f"learned-{version}.png"))
        ink = inkwise.binarize(scan, method=f"scale=2|learned:v={version},h=44,t=0.5").image == 0
        assert 1000 * np.count_nonzero(ink != released) <= np.count_nonzero(released)
