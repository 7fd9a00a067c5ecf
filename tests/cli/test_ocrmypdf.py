"""With the real OCRmyPDF."""

import os
import subprocess
import sys
from types import SimpleNamespace

import numpy as np
import pytest
from PIL import Image

from inkwise_app.ocrmypdf import filter_ocr_image
from tests.drawn_pages import tesseract_text, text_page, word_f1
from tests.files.outside_tools import pdf_images, pdf_text, tool


def ocrmypdf(*flags, **variables):
    command = [sys.executable, "-m", "ocrmypdf", "--plugin", "inkwise_app.ocrmypdf", "--output-type", "pdf"]
    command += ["--optimize", "0", *flags, "in.pdf", "out.pdf"]
    return subprocess.run(command, env=os.environ | variables, capture_output=True, text=True, check=False)


def test_ocr_reads_inkwises_version_and_the_pdf_keeps_the_scan():
    grey, text = text_page(lines=4)
    shaded = (grey * np.interp(np.arange(900), [250, 450], [1, 0.25])).astype(np.uint8)
    Image.fromarray(shaded).save("in.pdf", resolution=300, quality=95)
    assert word_f1(tesseract_text(shaded), text) < 80

    ran = ocrmypdf("--tesseract-downsample-above", "1900", INKWISE_EFFORT="fast", INKWISE_SCALE="3")
    assert ran.returncode == 0, ran.stderr
    assert word_f1(pdf_text("out.pdf"), text) > 92
    assert pdf_images("out.pdf") == [(900, 8, "jpeg")]
    first_word = next(
        row for row in tool("pdftotext", "-bbox", "out.pdf", "-").splitlines() if "<word" in row
    )
    assert abs(float(first_word.split('"')[1]) - 45 * 72 / 300) < 2


def test_a_wrong_setting_is_refused_before_any_work():
    Image.new("L", (99, 99)).save("in.pdf")
    ran = ocrmypdf(INKWISE_EFFORT="most")
    assert ran.returncode == 1
    assert "INKWISE_EFFORT" in ran.stderr
    assert "Traceback" not in ran.stderr


@pytest.mark.parametrize(
    ("limits", "width"),
    [
        ({}, 3000),
        ({"mpixels": 0.5}, 1000),
        ({"mpixels": 2.5}, 2500),
        ({"side": 500}, 500),
        ({"side": 2400}, 2400),
        ({"pillow": 1_000_000}, 1000),
    ],
)
def test_the_image_for_ocr_stays_within_ocrmypdfs_limits(monkeypatch, limits, width):
    monkeypatch.setenv("INKWISE_METHOD", "otsu")
    monkeypatch.setenv("INKWISE_SCALE", "3")
    monkeypatch.setattr(Image, "MAX_IMAGE_PIXELS", pillows := limits.get("pillow", 50_000_000))
    tesseract = SimpleNamespace(downsample_large_images="side" in limits, downsample_above=limits.get("side"))
    theirs = SimpleNamespace(languages=[], tesseract=tesseract, max_ocr_image_mpixels=limits.get("mpixels"))
    image = Image.fromarray(text_page(lines=4)[0]).resize((1000, 400))
    image.info["dpi"] = (300, 300)
    filtered = filter_ocr_image(SimpleNamespace(options=theirs), image)
    assert filtered.size == (width, width * 0.4)
    assert filtered.info["dpi"] == (0.3 * width, 0.3 * width)
    assert pillows == Image.MAX_IMAGE_PIXELS
