"""The box around everything that is written, drawn or stamped on a page."""

import math

import cv2
import numpy as np

from inkwise.analysis.regions import Regions
from inkwise.analysis.writing import in_rows
from inkwise.imaging.components import Components
from inkwise.imaging.darkness import darkness, paper_level, square
from inkwise.imaging.histogram import histogram, quantile
from inkwise.imaging.reduce import reduced
from inkwise.model.box import Box
from inkwise.model.pixels import Array

_WORKING_SIDE = 1200
_FAINTEST = 22  # darkness, of 255
_PLAIN = 60  # the darkness of a mark that is clearly ink
# Shares of the page's mean side.
_DUST = 0.005
_FLECK = 0.013
_RIM = (0.06, 0.006)


def content_box(pixels: Array, regions: Regions) -> Box | None:
    """Specks and the sheet's edge don't count as content. Returns None for an empty page."""
    frame, small = Box.of(pixels), reduced(pixels, _WORKING_SIDE)
    small = cv2.bitwise_not(small) if regions.is_mostly_dark else small
    grey = cv2.GaussianBlur(small.min(axis=2) if small.ndim == 3 else small, (0, 0), 0.7)  # any ink is dark
    side, grow = math.sqrt(grey.size), frame.h / len(grey)
    sheet = cv2.resize(regions.on_the_sheet(1 / grow), grey.shape[::-1], interpolation=cv2.INTER_NEAREST)
    paper = paper_level(grey, side / 25)
    dark = darkness(grey, paper)
    counts = histogram(dark, sheet)
    marked = dark > max(_FAINTEST, 4 * quantile(counts, 0.4))
    marked |= paper < 0.6 * quantile(histogram(paper, sheet), 0.75)
    shapes = Components(cv2.bitwise_and(marked.view(np.uint8), sheet))
    long, short = np.maximum(shapes.w, shapes.h), np.minimum(shapes.w, shapes.h)
    rows = np.column_stack((shapes.x, shapes.y, shapes.w, shapes.h, np.arange(shapes.count)))
    is_letter = np.zeros(shapes.count, bool)
    is_letter[in_rows(rows[long >= _DUST * side])[:, 4]] = True
    is_plain = (shapes.mean(dark, marked) >= _PLAIN) & (short >= 0.6 * _DUST * side)
    is_mark = (long >= _FLECK * side) | (is_plain & (long >= 1.5 * _DUST * side))
    # Near the sheet's outline, a long thin shape or one that touches the outline is the sheet's edge.
    rim, outline = (cv2.erode(sheet, square(2 * share * side), borderValue=(0,)) == 0 for share in _RIM)
    is_edge = (long > 5 * short) | (long > 0.15 * side) | (shapes.overlap(outline) > 0)
    is_edge &= shapes.overlap(rim) > 0.7 * shapes.area
    boxes = [
        box.scaled(grow) for box in shapes.boxes((is_mark & ~is_edge) | (is_letter & (is_plain | ~is_edge)))
    ]
    boxes += regions.pictures() + ([] if regions.is_mostly_dark else regions.dark_grounds)
    if not boxes:
        return None
    sides = np.array([(box.x, box.y, box.right, box.bottom) for box in boxes])
    return Box.between(*sides[:, :2].min(axis=0), *sides[:, 2:].max(axis=0)).intersection(frame)
