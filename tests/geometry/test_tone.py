import cv2
import numpy as np
import pikepdf
import pytest
from PIL import Image

import inkwise
from inkwise import overrides
from inkwise.model.page import Page
from inkwise.search.candidates import FOR_BLANK_PAPER
from tests.drawn_pages import tesseract_text, word_f1
from tests.geometry.masters import leaf, rgb, write

PAGE, TEXT = leaf(lines=6)
PLAIN = "sauvola:w=41,k=0.3"
PHOTOGRAPH, HIGHLIGHT, BEHIND = np.s_[400:640, 60:400], np.s_[80:118, 30:400], np.s_[400:560, 440:780]


def scan():
    """Unevenly lit, with a photograph, a highlighted line, a red note and show-through."""
    page = np.pad(PAGE, ((0, 360), (0, 0)), constant_values=232)
    page[BEHIND] -= (0.13 * cv2.GaussianBlur(240.0 - PAGE[:160, 379:39:-1], (0, 0), 1.5)).astype(np.uint8)
    page[PHOTOGRAPH] = cv2.resize(np.random.default_rng(1).integers(20, 200, (9, 14), np.uint8), (340, 240))
    page = rgb(page)
    page[HIGHLIGHT] = page[HIGHLIGHT] * (1, 1, 0.4)
    page[..., 1:] -= write(np.zeros_like(page), "Copy", (500, 630), shade=150, size=1.3)[..., 1:]
    return (page * np.linspace(1, 0.7, 800)[:, None]).astype(np.uint8)


def test_colour_has_white_paper_and_keeps_its_picture_and_its_colours():
    result = inkwise.binarize(scan(), tone="colour", effort="fast", scale=1)
    image = result.image.astype(int)
    assert min(image[:25].min(), image[:, -15:].min(), image[BEHIND].min()) >= 250
    assert np.allclose(np.median(image[HIGHLIGHT], axis=(0, 1)), (255, 255, 107), atol=20)
    assert (image[590:645, 500:620] @ (1, -1, 0)).max() > 130
    assert np.corrcoef(image[PHOTOGRAPH][..., 1].ravel(), scan()[PHOTOGRAPH][..., 1].ravel())[0, 1] > 0.97
    assert np.array_equal(inkwise.binarize(scan(), method=result.report.recipe).image, result.image)


def test_grey_reads_and_a_bare_method_keeps_the_picture_too():
    image = inkwise.binarize(scan(), tone="grey", method=PLAIN).image
    assert word_f1(tesseract_text(image[:350]), TEXT) > 95
    assert np.corrcoef(image[PHOTOGRAPH].ravel(), scan()[PHOTOGRAPH][..., 1].ravel())[0, 1] > 0.97


@pytest.mark.parametrize(("tone", "mode"), [("grey", "L"), ("colour", "RGB")])
def test_every_image_format_holds_the_same_pixels(tmp_path, tone, mode):
    result = inkwise.binarize(scan()[:130], tone=tone, method=PLAIN, pdf_image="mixed", input_dpi=300)
    for name in ("page.tif", "page.png", "page.pdf"):
        result.save(tmp_path / name)
    with pikepdf.open(tmp_path / "page.pdf") as pdf:
        (embedded,) = (
            pikepdf.PdfImage(one).as_pil_image() for one in pdf.pages[0].Resources.XObject.values()
        )
    with Image.open(tmp_path / "page.tif") as tiff, Image.open(tmp_path / "page.png") as png:
        for image in (tiff, png, embedded):
            assert image.mode == mode
            assert np.array_equal(image, result.image)
        assert tiff.info["dpi"] == (300, 300)


def test_an_operators_choice_keeps_the_tone():
    page, options = scan()[:130], inkwise.Options(tone="colour", method=PLAIN)
    report = inkwise.binarize(page, options).report
    chosen = overrides.override(Page(page), options, report, overrides.adjusted_plan(report, "otsu"))
    assert chosen.image.shape == page.shape
    assert chosen.report.is_toned


@pytest.mark.parametrize("shade", [0, 255])
@pytest.mark.parametrize("shape", [(1, 1), (3, 200, 3)])
def test_a_page_with_no_paper_or_no_ink_comes_through(shape, shade):
    image = inkwise.binarize(np.full(shape, shade, np.uint8), tone="grey", method="range").image
    assert image.shape == shape[:2]
    assert shade == 0 or image.min() == 255


def test_pencil_and_a_stamp_that_the_bitmap_lacks_stay_in_grey():
    page = write(scan(), "pencil", (560, 385), shade=160, size=0.8)
    stamp = write(np.zeros_like(page), "1941", (440, 690), shade=35)
    page[..., 1] -= stamp[..., 1]
    pencil, stamped = np.s_[362:395, 555:660], np.s_[665:695, 435:530]
    bitmap, grey = (inkwise.binarize(page, tone=tone, method=PLAIN).image for tone in ("bilevel", "grey"))
    assert min(bitmap[pencil].min(), bitmap[stamped].min(), grey[BEHIND].min()) >= 250
    assert min((grey[place] < 200).mean() for place in (pencil, stamped)) > 0.08


def test_lighter_and_darker_change_the_ink_and_not_the_paper():
    page = scan()[:80]
    light, plain, dark = (
        inkwise.binarize(page, tone="grey", method=f"{PLAIN}|weight={weight}").image for weight in (-2, 0, 2)
    )
    assert light[plain < 150].mean() - 15 > plain[plain < 150].mean() > dark[plain < 150].mean() + 15
    assert dark[:25].min() >= 250


def test_a_leaf_that_was_found_blank_is_white_in_colour_too():
    foxed = cv2.circle(scan()[BEHIND].copy(), (60, 60), 20, (190, 130, 70), cv2.FILLED)
    image = inkwise.binarize(foxed, tone="colour", method=str(FOR_BLANK_PAPER)).image
    assert (image.shape, image.min()) == (foxed.shape, 255)
