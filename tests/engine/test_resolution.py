"""A scan that states no resolution gets one that leaves its paper plausible."""

import cv2
import numpy as np

import inkwise
from tests.drawn_pages import text_page


def sheet(zoom, size=(2400, 1700)):
    """With type of that many times the usual size at 300 dpi."""
    text = cv2.resize(text_page(lines=4, width=600)[0], None, fx=zoom, fy=zoom)[: size[0], : size[1]]
    return np.pad(text, [(0, side - own) for side, own in zip(size, text.shape, strict=True)], "edge")


def test_a_title_pages_large_type_does_not_shrink_its_paper():
    report = inkwise.binarize(sheet(3), method="otsu").report
    assert (report.dpi, "dpi_assumed" in report.flags) == (400, True)
