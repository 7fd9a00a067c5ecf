"""With the real OCRmyPDF."""

import os
import subprocess
import sys

import numpy as np
from PIL import Image

from tests.drawn_pages import tesseract_text, text_page, word_f1
from tests.files.outside_tools import pdf_images, pdf_text, tool


def ocrmypdf(**variables):
    command = [sys.executable, "-m", "ocrmypdf", "--plugin", "inkwise_app.ocrmypdf", "--output-type", "pdf"]
    command += ["--optimize", "0", "in.pdf", "out.pdf"]
    return subprocess.run(command, env=os.environ | variables, capture_output=True, text=True, check=False)


def test_ocr_reads_inkwises_version_and_the_pdf_keeps_the_scan():
    grey, text = text_page(lines=4)
    shaded = (grey * np.interp(np.arange(900), [250, 450], [1, 0.25])).astype(np.uint8)
    Image.fromarray(shaded).save("in.pdf", resolution=300, quality=95)
    assert word_f1(tesseract_text(shaded), text) < 80

    ran = ocrmypdf(INKWISE_EFFORT="fast", INKWISE_SCALE="2")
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
