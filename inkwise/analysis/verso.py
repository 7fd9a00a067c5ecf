"""Whether all that a leaf shows has come through from its other side.

Show-through is pale, soft, and spread over the page as text is. So any one shape that is dark, or sharp and
larger than the paper's own flecks, or that stands apart, makes the leaf a written one.
"""

import math

import cv2
import numpy as np

from inkwise.analysis.writing import in_rows
from inkwise.imaging.components import Components
from inkwise.imaging.darkness import darkness, paper_level, square
from inkwise.imaging.histogram import histogram, quantile
from inkwise.imaging.reduce import reduced
from inkwise.model.pixels import Array, Grey, Mask

_WORKING_SIDE = 2000
# Darkness, of 255.
_FAINTEST_STROKE = 9
_SHOWS = 16
_PALE, _DARK = 70, 110
# Shares of the page's mean side.
_DUST = 0.0045
_FLECK = 0.0135
_RIM = 0.07
_FLECKED = 300  # specks; so many belong to the paper


def only_shows_through(pixels: Array, on_sheet: Mask) -> bool:
    """Whether each channel has only show-through. Blue counts half, as browned paper is dark in it."""
    planes = list(cv2.split(reduced(pixels, _WORKING_SIDE)))
    if len(planes) == 3:  # half of the blue still shows yellow ink
        planes[2] = cv2.addWeighted(planes[0], 0.5, planes[2], 0.5, 0)
    return all(_shows_through(np.asarray(plane, np.uint8), on_sheet) for plane in planes)


def _shows_through(grey: Grey, on_sheet: Mask) -> bool:
    if min(grey.shape) < 100:
        return False
    small = cv2.GaussianBlur(grey, (0, 0), 0.7)
    side = math.sqrt(small.size)
    paper = paper_level(small, max(15, side / 60))
    dark, fine = darkness(small, paper), darkness(small, paper_level(small, 5))
    sheet: Mask = cv2.erode(cv2.resize(on_sheet, small.shape[::-1]), square(0.02 * side), borderValue=(0,))
    rim = cv2.erode(sheet, square(2 * _RIM * side), borderValue=(0,)) == 0
    sheet &= ~_edge_lines(dark, rim, side)
    levels = histogram(paper, sheet)
    if rim.all() or not sheet.any() or np.mean(paper[~rim] < 0.7 * quantile(levels, 0.9)) > 0.0005:
        return False  # something solid

    def shapes(where: Array) -> tuple[Components, Array]:
        found = Components(where.view(np.uint8) & sheet)
        length = np.maximum(found.w, found.h) / side
        is_edge = (found.overlap(rim) == found.area) & (6 * np.minimum(found.w, found.h) < length * side)
        is_edge &= (length > 2 * _FLECK) | ((length > 0.006) & (found.area < 3 * length * side))
        return found, np.where(is_edge, 0, length)

    grain = quantile(histogram(fine, sheet), 0.7)
    is_hairline = (fine > _FAINTEST_STROKE + 2 * grain) & (fine > 0.6 * dark)
    step = cv2.morphologyEx(dark, cv2.MORPH_GRADIENT, cv2.getStructuringElement(cv2.MORPH_CROSS, (3, 3)))
    is_outline = (step > _SHOWS + 3 * grain) & (step > 0.62 * cv2.dilate(dark, square(7)))
    sharp, length = shapes(is_hairline | (is_outline & (dark > step / 2)))
    dust = max(_DUST, 8 / side)
    largest = _FLECK if np.count_nonzero(length * side >= 4) > _FLECKED else dust
    letters = np.column_stack((sharp.x, sharp.y, sharp.w, sharp.h, sharp.area))[length >= dust]
    if length.max() >= largest or len(in_rows(letters)) >= 4:
        return False
    if shapes(dark > _PALE)[1].max() >= largest or shapes(dark > _DARK)[1].max() >= dust:
        return False
    soft = cv2.GaussianBlur(dark, (0, 0), 1.5)
    marks, length = shapes(soft > quantile(histogram(soft, sheet), 0.25) + _SHOWS)
    is_streak = (marks.overlap(rim) == marks.area) & (3 * np.minimum(marks.w, marks.h) < length * side)
    has_bed = not on_sheet.all()  # then a sheet with no mark at all is blank too
    return _is_spread(
        marks.mask((length >= max(largest, 0.8 * _FLECK)) & ~is_streak),
        marks.mask(length >= dust),
        side,
        has_bed,
    )


def _edge_lines(dark: Grey, rim: Array, side: float) -> Mask:
    """Return a mask of the long lines at the rim: the edges of the leaves beneath, and the gutter."""
    lines = Components((dark > 2 * _SHOWS).view(np.uint8))
    is_long = np.maximum(lines.w, lines.h) > np.maximum(0.1 * side, 12 * np.minimum(lines.w, lines.h))
    return cv2.dilate(lines.mask(is_long & (lines.overlap(rim) == lines.area)), square(0.008 * side))


def _is_spread(large: Mask, every: Mask, side: float, may_be_bare: bool) -> bool:
    """Whether there is a block of marks, and each large mark lies in one."""
    blocks = Components(cv2.dilate(every, square(0.07 * side)))
    is_block = blocks.area >= 0.06 * side**2
    return bool((may_be_bare or is_block.any()) and not blocks.overlap(large)[~is_block].any())
