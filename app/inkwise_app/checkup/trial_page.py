"""A real page from end to end, in a page process: only that shows that the libraries work together."""

import tempfile
from pathlib import Path

import numpy as np

import inkwise
from inkwise.decode.reader import read_page
from inkwise.formats.registry import FORMATS
from inkwise.model.errors import DependencyError
from inkwise_app.damaged_page import DPI, LINES, draw_damaged_page

_TOP_LINES = (0, 0, 1100, 240)


def run_page(lang: str) -> str:
    """Searches a drawn JPEG, writes it in each format, and reads each image back."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        draw_damaged_page().crop(_TOP_LINES).save(folder / "scan.jpg", quality=90, dpi=(DPI, DPI))
        result = inkwise.binarize(folder / "scan.jpg", lang=lang, threads=1)
        truth = set(" ".join(LINES).split())
        if lang == "eng" and len(truth.intersection(result.text.split())) < 15:
            raise DependencyError(f"a known page was misread as {result.text[:80]!r}: install Inkwise again")
        for kind in ("json", "txt", "md", "hocr", "alto", "pdf", "png", "tiff"):
            result.save(folder / f"page{FORMATS[kind].suffix}")
        for image in ("page.pdf", "page.png", "page.tif"):
            pixels = read_page(folder / image).pixels
            if pixels.shape[:2] != result.image.shape or not np.any(pixels):
                raise DependencyError(f"{image} was not read back as it was written: install Inkwise again")
    return "searched, read, and written in each format"
