"""Drawn scans to send, and ways to look into what comes back."""

import io
import subprocess

import numpy as np
import pikepdf
from PIL import Image

from tests.drawn_pages import text_page

KEY = "a-secret"
TAG_NAME = "<img src=x onerror=alert(1)>.png"
SMALL_SEARCH = {"search": "paper", "grid_w": "20,40", "grid_k": "0.2,0.6", "lines": "2"}


def png(pixels, dpi=300):
    file = io.BytesIO()
    Image.fromarray(pixels).save(file, "PNG", **({"dpi": (dpi, dpi)} if dpi else {}))
    return file.getvalue()


def scan(seed=0, dpi=300):
    return png(text_page(lines=3, seed=seed)[0], dpi)


def truth(seed=0):
    return text_page(lines=3, seed=seed)[1]


def sideways(seed=0):
    """It gets the flag `rotated`, wherever it is read."""
    return png(np.rot90(text_page(lines=3, seed=seed)[0]))


def mixed_box():
    """Page 1 is sound but states no resolution, 2 is flagged, 3 fails and 4 is sound."""
    return [
        ("1.png", scan(1, dpi=None)),
        ("2.png", sideways(2)),
        ("3.png", scan(3)[:2000]),
        (TAG_NAME, scan(4)),
    ]


def ink(image_file):
    with Image.open(io.BytesIO(image_file)) as image:
        return np.asarray(image.convert("L")) < 128


def ink_in_pdf(pdf_file, page=1):
    with pikepdf.open(io.BytesIO(pdf_file)) as pdf:
        (image,) = pdf.pages[page - 1].Resources.XObject.values()
        return np.asarray(pikepdf.PdfImage(image).as_pil_image().convert("L")) < 128


def text_in_pdf(pdf_file):
    return subprocess.check_output(["pdftotext", "-", "-"], input=pdf_file).decode().split("\f")[:-1]


def words_of(reading):
    return [word for line in reading["lines"] for word in line["words"]]
