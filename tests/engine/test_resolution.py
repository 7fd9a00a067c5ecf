"""A scan that states no resolution gets one that leaves its paper plausible."""

import io

import cv2
import numpy as np
from PIL import Image

import inkwise
from tests.drawn_pages import text_page


def sheet(zoom, size=(2400, 1700)):
    """With type of that many times the usual size at 300 dpi."""
    text = cv2.resize(text_page(lines=4, width=600)[0], None, fx=zoom, fy=zoom)[: size[0], : size[1]]
    return np.pad(text, [(0, side - own) for side, own in zip(size, text.shape, strict=True)], "edge")


def book():
    """A title page, two of text and a blank one."""
    pages = [sheet(1, (900, 640)), sheet(0.55, (900, 640)), sheet(0.55, (880, 650)), np.full((900, 640), 232)]
    return [Image.fromarray(page.astype(np.uint8)) for page in pages]


def as_one_file(pages):
    pages[0].save(file := io.BytesIO(), "TIFF", save_all=True, append_images=pages[1:])
    return file.getvalue()


def test_a_documents_scans_of_one_size_get_one_guess():
    assert [inkwise.binarize(page, method="otsu").report.dpi for page in book()] == [200, 100, 100, 300]
    cutting = Image.fromarray(sheet(1, (300, 600)))
    reports = [each.report for each in inkwise.binarize_pages(as_one_file([*book(), cutting]), method="otsu")]
    assert [report.dpi for report in reports] == [100, 100, 100, 100, 200]
    assert all("dpi_assumed" in report.flags for report in reports)


def test_a_title_pages_large_type_does_not_shrink_its_paper():
    report = inkwise.binarize(sheet(3), method="otsu").report
    assert (report.dpi, "dpi_assumed" in report.flags) == (400, True)
