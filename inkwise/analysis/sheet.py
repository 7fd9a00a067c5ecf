"""The sheet that a scan is cropped to, by its colour, and what else there is written on.

The sheet is the convex hull of the page's main ground and of the grounds that join it and look like it, or
are written on. Nothing rests on that being right: whatever is written outside it is kept too.
"""

import math
from dataclasses import dataclass

import cv2
import numpy as np

from inkwise.analysis.grounds import Grounds, at
from inkwise.analysis.slips import find_slips
from inkwise.analysis.writing import centres, in_rows, written_marks
from inkwise.imaging.colour import to_grey
from inkwise.imaging.components import Components, with_holes_filled
from inkwise.imaging.darkness import square
from inkwise.imaging.reduce import reduced
from inkwise.model.box import Box
from inkwise.model.pixels import Array, Mask

_FINE_SIDE, _COARSE_SIDE = 900, 360  # pixels: for writing, and for grounds
_SMALLEST_IMAGE = 100
_SMALLEST_SHEET = 0.06  # of the image
_LEAST_BED = 0.012
_MOST_SLIPS = 60
_WHITE = 238  # a bed as light as this may be the paper around a plate


@dataclass(frozen=True)
class Sheet:
    """Outlines are rows of x, y in the scan's pixels."""

    outline: Array  # convex, unless the page was dewarped
    slips: tuple[Box, ...]  # around what is written outside it
    notes: tuple[Box, ...]  # those of them that are on the sheet's own paper, and so may be part of it
    doubts: tuple[Box, ...] = ()  # around what lies on a bed that may be paper

    def is_inside(self, frame: Box) -> bool:
        """Whether the bed shows all around it."""
        return bool((self.outline > 0).all() and (self.outline < (frame.w, frame.h)).all())


def find_sheet(pixels: Array) -> Sheet | None:
    """None if the paper fills the image, or can't be told from what is around it."""
    if min(pixels.shape[:2]) < _SMALLEST_IMAGE:
        return None
    fine = reduced(pixels, _FINE_SIDE)
    grounds, grey = Grounds(reduced(fine, _COARSE_SIDE)), to_grey(fine)
    if grounds.count < 3:
        return None
    marks = written_marks(grey)
    shrink = np.divide(grounds.labels.shape, grey.shape)[::-1]
    clear = marks[at(grounds.is_even, centres(marks) * shrink)]
    letters, clear_letters, lone = (
        np.bincount(at(grounds.labels, centres(some) * shrink), minlength=grounds.count)
        for some in (in_rows(marks), in_rows(clear), clear)
    )
    main = _main_ground(grounds, letters)
    # The grain of a desk ends in a row of stubs at the sheet's edge.
    letters = np.where(grounds.rim_share > 0.2, clear_letters, letters)
    inside = _hull(grounds.mask(_joined(grounds, main, letters, lone)))
    if not _SMALLEST_SHEET < inside.mean() / 255 < 1 - _LEAST_BED or not _is_bed(grounds, main, inside):
        return None
    inside = cv2.erode(inside, square(3))
    grow = np.divide(pixels.shape[:2], inside.shape)[::-1]
    slips = find_slips(grounds, main, inside, grey, marks)
    if len(slips) > _MOST_SLIPS:  # so much is written around it that it is no sheet on a bed
        return None
    placed = [(Box.between(*(grow * box[:2]), *(grow * (box.right, box.bottom))), own) for box, own in slips]
    return Sheet(
        _outline(inside) * grow, tuple(box for box, _ in placed), tuple(box for box, own in placed if own)
    )


def _main_ground(grounds: Grounds, letters: Array) -> int:
    """Large, written on, and not all along the image's rim."""
    written = letters / (letters[1:].sum() + 200)
    return int(np.argmax(grounds.area * (0.1 + written) * (1.1 - grounds.rim_share) ** 2))


def _joined(grounds: Grounds, main: int, letters: Array, marks: Array) -> Array:
    share, like = grounds.area / grounds.labels.size, grounds.like(main)
    is_written = (letters >= 12) & (share > 0.02) & (letters > 0.03 * letters.sum())
    # The main ground may be a soiled patch, and this the clean paper.
    is_lighter = grounds.like(main, darker=0.5) & (grounds.colour[:, 0] > grounds.colour[main, 0])
    is_written |= is_lighter & (marks >= 4) & (share > 0.1)
    chosen: Array = np.arange(grounds.count) == main
    while True:
        fresh = (is_written | (like & (share > 0.001))) & grounds.near(chosen, 5)
        fresh |= like & (share > 0.05) & (grounds.rim_share < 0.2) & grounds.near(chosen, 14)  # past a gutter
        if not (fresh & ~chosen).any():
            return chosen
        chosen |= fresh


def _hull(mask: Mask) -> Mask:
    """Without the small things of the paper's colour that touch it: a keyboard, a ruler, a cuff."""
    solid = with_holes_filled(cv2.morphologyEx(mask, cv2.MORPH_CLOSE, square(3)))
    bodies = Components(cv2.morphologyEx(solid, cv2.MORPH_OPEN, square(21), borderValue=(0,)))
    solid &= cv2.dilate(bodies.mask(bodies.area > 0.15 * bodies.area.max()), square(21))
    solid = cv2.morphologyEx(solid, cv2.MORPH_OPEN, square(5))
    contours = cv2.findContours(solid, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)[0]
    hull: Mask = np.zeros_like(mask)
    if contours:
        cv2.fillConvexPoly(hull, cv2.convexHull(np.concatenate(contours)), 255)
    return hull


def _is_bed(grounds: Grounds, main: int, inside: Mask) -> bool:
    """White is no bed, and neither is a picture that runs off one or two edges of the page."""
    light = grounds.pixels[..., 0]
    around = light[inside == 0]
    if np.median(around) > _WHITE:
        return False
    is_paper = grounds.like(main, darker=0.55)[grounds.labels[inside == 0]]
    if len(around) < 3 * _LEAST_BED * inside.size and is_paper.mean() > 0.5:
        return False  # a soiled corner
    sides = sum(edge.mean() < 128 for edge in (inside[0], inside[-1], inside[:, 0], inside[:, -1]))
    deep = cv2.erode(~inside, square(0.09 * math.sqrt(inside.size)), borderValue=(0,))
    if sides >= 3 or not deep.any():
        return True
    low, high = np.percentile(light[cv2.dilate(deep, square(15)) > 0], (5, 95))
    return bool(high - low < 0.25 * max(grounds.colour[main, 0], 100))


def _outline(inside: Mask) -> Array:
    contour = max(cv2.findContours(inside, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)[0], key=len)
    corners = cv2.approxPolyDP(cv2.convexHull(contour), 0.6, closed=True)[:, 0].astype(float)
    last = np.array(inside.shape[::-1]) - 1
    # Where the sheet runs off the image, the outline does too.
    return np.where(corners == 0, -1, np.where(corners == last, last + 2, corners + 0.5))
