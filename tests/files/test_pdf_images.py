"""What a PDF shows: the scan without swelling, or one-bit text with pictures and stamps in colour."""

import io

import cv2
import numpy as np
import pytest
from PIL import Image

import inkwise
from inkwise.decode.reader import read_page
from inkwise.imaging.coloured_ink import coloured_ink
from inkwise.model.box import Box
from inkwise.model.reading import Reading
from inkwise.render.canvas import align
from tests.drawn_pages import text_page
from tests.files.drawn_files import PHOTOGRAPH, STAMP, letter
from tests.files.outside_tools import pdf_images, tool
from tests.files.test_reading import AS_STORED, exif


def pdf_of(source, path, pictures=(), **options):
    """With no text, which is not the subject here."""
    result = inkwise.binarize(source, **{"method": "otsu", "input_dpi": 300} | options)
    found = {"search": "auto", "pictures": pictures} if pictures else {}
    vars(result)["_report_with_reading"] = result.report.model_copy(update={"reading": Reading()} | found)
    result.save(path)
    return path


def shown(path):
    """By Poppler, since PDFium is our own decoder."""
    tool("pdftoppm", "-r", "300", "-singlefile", path, path.with_suffix(""))
    return np.asarray(Image.open(path.with_suffix(".ppm"))).astype(int)


def test_a_text_page_costs_what_it_does_in_one_bit(tmp_path):
    mixed = pdf_of(letter(), tmp_path / "mixed.pdf", pdf_image="mixed")
    assert mixed.read_bytes() == pdf_of(letter(), tmp_path / "plain.pdf").read_bytes()


def test_a_stamp_keeps_its_colour_and_a_photograph_its_tones(tmp_path):
    scan = letter(has_stamp=True, has_photograph=True)
    mixed = pdf_of(scan, tmp_path / "mixed.pdf", (Box(100, 420, 500, 360),), pdf_image="mixed")
    page = shown(mixed)
    assert [codec for *_, codec in pdf_images(mixed)] == ["jpeg", "jpeg", "ccitt"]
    is_stamped = (scan[STAMP] == (190, 50, 70)).all(axis=2)
    red, green, _ = page[STAMP][is_stamped].mean(axis=0)
    assert red > 170 > 100 > green
    assert np.abs(page[PHOTOGRAPH] - scan[PHOTOGRAPH]).mean() < 8
    assert np.median(page[:240]) == 255
    assert (page[:240].max(axis=2) < 60).mean() > 0.03
    without = pdf_of(letter(has_stamp=True), tmp_path / "dropped.pdf", pdf_image="mixed", drop_colour=True)
    assert [codec for *_, codec in pdf_images(without)] == ["ccitt"]


def colour_of(scan):
    return coloured_ink(np.clip(scan, 0, 255).astype(np.uint8), 300).is_coloured


@pytest.mark.parametrize(
    "ink", [(185, 115, 90), (110, 35, 40), (120, 90, 170)], ids=["faded", "dark", "violet"]
)
def test_a_stamp_on_browned_paper_is_coloured_all_round(ink):
    scan, ring = letter() * (0.85, 0.8, 0.75), cv2.circle(np.zeros(letter().shape[:2]), (300, 400), 80, 1, 6)
    pressure = ring * np.linspace(0.2, 1.3, 700)
    found = colour_of(scan + pressure[..., None] * (ink - scan))
    assert found[ring > 0].mean() > 0.95
    assert not found[:240].any()


@pytest.mark.parametrize("cast", [(-45, -35, 5), (-10, -45, -40)], ids=["blue", "rust"])
def test_a_crease_is_no_colour(cast):
    shade = (
        np.exp(-(((np.arange(700) - 350) / 60) ** 2)) * np.sin(np.linspace(0, np.pi, len(letter())))[:, None]
    )
    assert not colour_of(letter() + shade[..., None] * cast).any()


def test_a_highlighter_is():
    scan = letter().astype(float)
    scan[300:360, 100:440] *= (1, 1, 0.4)
    assert colour_of(scan)[305:355, 105:435].all()


@pytest.mark.parametrize("violet", [0.1, 0.2, 0.3, 0.6])
def test_a_typescript_is_violet_as_a_whole_or_not_at_all(violet):
    ink = 1 - text_page(lines=8, width=900)[0] / 232
    blotches = np.random.default_rng(0).uniform(0.4, 1.6, (6, 9))
    strength = violet * cv2.resize(blotches, ink.shape[::-1], interpolation=cv2.INTER_NEAREST)
    found = colour_of(235 * (1 - 0.8 * ink.clip(0)[..., None] * (1 - strength[..., None] * (0.5, 0, 1))))
    share = found[ink > 0.5].mean()
    assert (share == 0 and violet < 0.6) or (share > 0.99 and violet > 0.1)


@pytest.mark.parametrize(
    "options",
    [{"tone": "colour"}, {"tone": "grey"}, {"pdf_image": "original"}, {"pdf_image": "mixed"}],
    ids=str,
)
def test_quality_sets_the_weight_of_grey_and_colour(options, tmp_path):
    noise = np.random.default_rng(0).normal(0, 4, letter().shape)
    scan, pictures = (letter(True, True) + noise).clip(0, 255).astype(np.uint8), (Box(100, 420, 500, 360),)
    usual, light = (pdf_of(scan, tmp_path / f"{n}.pdf", pictures, quality=n, **options) for n in (None, 40))
    assert light.stat().st_size < usual.stat().st_size
    assert pdf_images(light)[0][2] == "jpeg"
    assert np.abs(shown(light) - shown(usual)).mean() < 5


def test_quality_never_swells_a_jpeg_nor_touches_one_bit(tmp_path):
    Image.fromarray(letter()).save(jpeg := io.BytesIO(), "JPEG", quality=50)
    pdf = pdf_of(jpeg.getvalue(), tmp_path / "out.pdf", pdf_image="original", quality=95)
    assert jpeg.getvalue() in pdf.read_bytes()
    assert pdf_images(pdf_of(letter(), pdf, quality=95)) == [(700, 1, "ccitt")]


@pytest.mark.parametrize(
    "layout",
    [["-r", "16", "-c", "jpeg:80"], ["-r", "8", "-c", "jpeg:r:80"], ["-t", "-c", "jpeg:80"]],
    ids=str,
)
@pytest.mark.parametrize("plan", ["otsu", "turn=90|skew=2|otsu"])
def test_a_jpeg_compressed_tiff_does_not_swell(layout, plan, tmp_path):
    noise = np.random.default_rng(0).normal(0, 4, letter().shape)
    Image.fromarray((letter(True, True) + noise).clip(0, 255).astype(np.uint8)).save(tmp_path / "plain.tif")
    tool("tiffcp", *layout, tmp_path / "plain.tif", scan := tmp_path / "scan.tif")
    pdf = pdf_of(scan, tmp_path / "out.pdf", pdf_image="original", method=plan)
    assert pdf.stat().st_size < 1.3 * scan.stat().st_size + 6000
    assert (pdf_images(pdf)[0][0] == 700) == (plan == "otsu" or "-t" not in layout)
    expected = align(read_page(scan).pixels, plan)[40:-40, 40:-40]
    assert np.abs(shown(pdf)[40:, 40:][: expected.shape[0], : expected.shape[1]] - expected).mean() < 5


@pytest.mark.parametrize("orientation", [2, 5, 6, 8])
def test_a_photographs_jpeg_goes_in_whole_and_upright(orientation, tmp_path):
    stored = Image.fromarray(np.ascontiguousarray(AS_STORED[orientation](letter(True))))
    stored.save(jpeg := io.BytesIO(), "JPEG", exif=exif(Orientation=orientation))
    pdf = pdf_of(jpeg.getvalue(), tmp_path / "out.pdf", pdf_image="original")
    assert jpeg.getvalue() in pdf.read_bytes()
    assert np.abs(read_page(pdf).pixels.astype(int) - read_page(jpeg.getvalue()).pixels).mean() < 1
    assert jpeg.getvalue() in pdf_of(pdf, tmp_path / "again.pdf", pdf_image="original").read_bytes()


def test_a_strip_that_is_cropped_off_does_not_stay_hidden_in_the_pdf(tmp_path):
    Image.fromarray(scan := letter()).save(jpeg := io.BytesIO(), "JPEG")
    height, width = scan.shape[:2]
    plan = f"trim=20,0,{width - 20},{height}|otsu"
    pdf = pdf_of(jpeg.getvalue(), tmp_path / "out.pdf", pdf_image="original", method=plan)
    assert pdf_images(pdf)[0][0] == width - 20
