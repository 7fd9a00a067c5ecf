"""The box around everything that is written, drawn or stamped on a page."""

import math

import cv2
import numpy as np

from inkwise.imaging.components import Components
from inkwise.imaging.darkness import darkness, paper_level, square
from inkwise.imaging.histogram import histogram, quantile
from inkwise.imaging.reduce import reduced
from inkwise.layout.page_layout import PageLayout
from inkwise.model.box import Box

_WORKING_SIDE = 1200
_FAINTEST = 22  # darkness, of 255
# Shares of the page's mean side.
_DUST = 0.005
_EDGE = 0.012


def content_box(layout: PageLayout) -> Box | None:
    """In doubt, a mark counts. None if there is none."""
    frame, small = layout.scan.frame, reduced(layout.scan.pixels, _WORKING_SIDE)
    small = cv2.bitwise_not(small) if layout.is_negative else small
    grey = cv2.GaussianBlur(small.min(axis=2) if small.ndim == 3 else small, (0, 0), 0.7)  # any ink is dark
    side, grow = math.sqrt(grey.size), frame.h / len(grey)
    sheet = cv2.resize(layout.content_mask(1 / grow), grey.shape[::-1], interpolation=cv2.INTER_NEAREST)
    paper = paper_level(grey, side / 25)
    dark = darkness(grey, paper)
    counts = histogram(dark, sheet)
    marked = dark > max(_FAINTEST, 4 * quantile(counts, 0.4))
    marked |= paper < 0.6 * quantile(histogram(paper, sheet), 0.75)
    shapes = Components(cv2.bitwise_and(marked.view(np.uint8), sheet))
    edge = cv2.erode(sheet, square(2 * _EDGE * side), borderValue=(0,)) == 0
    long, short = np.maximum(shapes.w, shapes.h), np.minimum(shapes.w, shapes.h)
    # The sheet's edge is a line along the outline, and a letter there is not.
    is_edge = 2 * shapes.overlap(edge) > shapes.area
    is_edge &= (long > 6 * short) | (long > 0.1 * side) | (shapes.mean(dark, marked) < 2 * _FAINTEST)
    boxes = [box.scaled(grow) for box in shapes.boxes((long >= _DUST * side) & ~is_edge)]
    boxes += [*layout.pictures, *layout.titles, *(panel.box for panel in layout.panels)]
    if not boxes:
        return None
    sides = np.array([(box.x, box.y, box.right, box.bottom) for box in boxes])
    return Box.between(*sides[:, :2].min(axis=0), *sides[:, 2:].max(axis=0)).intersection(frame)
