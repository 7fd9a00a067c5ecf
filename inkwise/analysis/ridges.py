"""Traces the centre lines of a page's text lines and rules, as the ridges of its ink blurred sideways."""

import cv2
import numpy as np

from inkwise.imaging.components import Components
from inkwise.imaging.darkness import darkness, paper_level, square
from inkwise.imaging.histogram import histogram, otsu_level
from inkwise.model.pixels import Array, Grey, Mask

_TYPE = 10  # pixels: the type's height in the small copy
_SHORTEST = 4  # type heights
_FAINTEST = 18  # darkness, of 255
_MOST_PIXELS = 3e6


def find_ridges(grey: Grey, height: float, on_sheet: Mask) -> list[Array]:
    """Each ridge as rows of x, y from left to right, about half a type `height` apart."""
    shrink = min(1.5, _TYPE / height, (_MOST_PIXELS / grey.size) ** 0.5)
    if min(grey.shape) * shrink < 4 * _TYPE:
        return []
    small = cv2.resize(grey, None, fx=shrink, fy=shrink, interpolation=cv2.INTER_AREA)
    dark = darkness(small, paper_level(small, 1.2 * _TYPE))
    sheet = cv2.erode(cv2.resize(on_sheet, small.shape[::-1]), square(1.5 * _TYPE))
    # The threshold follows the ink nearby, so that blurred or pale parts of the page count too.
    level = np.maximum(
        cv2.dilate(dark, square(2 * _TYPE)) // 2, max(_FAINTEST, otsu_level(histogram(dark)) // 2)
    )
    ink = ((dark > level) & (sheet > 0)).astype(np.float32)
    smeared = cv2.GaussianBlur(ink, (0, 0), sigmaX=0.8 * _TYPE, sigmaY=0.25 * _TYPE)
    above, below = np.roll(smeared, 1, axis=0), np.roll(smeared, -1, axis=0)
    words = cv2.morphologyEx(
        cv2.dilate(ink, np.ones((5, 7), np.uint8)), cv2.MORPH_CLOSE, np.ones((1, _TYPE + 1), np.uint8)
    )
    is_ridge = (smeared > above) & (smeared >= below) & (smeared > 0.1) & (words > 0)
    ridges = Components(is_ridge.view(np.uint8))
    is_line = (ridges.w >= _SHORTEST * _TYPE) & (ridges.area < 1.2 * ridges.w)
    y, x = np.nonzero(ridges.mask(is_line))
    y, x = (axis[x % (_TYPE // 2) == 0] for axis in (y, x))
    peak = (above - below)[y, x] / (2 * (above - 2 * smeared + below)[y, x] - 1e-9)
    labels = ridges.labels[y, x]
    order = np.lexsort((x, labels))
    points = (np.column_stack((x, y + peak.clip(-0.5, 0.5))) + 0.5)[order] / shrink
    return np.split(points, np.flatnonzero(np.diff(labels[order])) + 1) if len(points) else []
