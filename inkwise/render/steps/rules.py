"""The `thin` step. Given no resolution, Tesseract takes only a line of up to three pixels for a rule.

A thicker one joins a table's cells into one shape, and their text is dropped.
"""

import cv2
import numpy as np

from inkwise.imaging.components import Components
from inkwise.imaging.darkness import odd
from inkwise.model.pixels import Array, Bitmap, Mask

# In type heights.
_LENGTH = 2.5
_THICKEST = 0.25


def thin_rules(bitmap: Bitmap, height: int) -> Bitmap:
    """Level and upright rules become two pixels thick. Bars, and strokes that cross a rule, stay whole."""
    thinned = bitmap.copy()
    # Light letters count as ink, or a bar's margins beside them would pass for rules.
    ink = cv2.bitwise_or(cv2.bitwise_not(bitmap), _light_letters(bitmap, height))
    thinned[_flanks(ink, height)] = 255
    thinned[_flanks(cv2.transpose(ink), height)[::-1]] = 255
    return thinned


def _light_letters(bitmap: Bitmap, height: int) -> Mask:
    """Where paper is enclosed by ink, and is shorter than a rule in both directions."""
    paper = Components(bitmap, connectivity=4)
    return paper.mask(np.maximum(paper.w, paper.h) < _LENGTH * height)


def _flanks(ink: Mask, height: int) -> tuple[Array, Array]:
    """The rows and columns of all but the two middle pixels of each level rule."""
    rules = cv2.dilate(_opened(ink, 1, odd(_LENGTH * height)), np.ones((3, 1), np.uint8))  # with ragged edges
    rules = cv2.subtract(cv2.bitwise_and(rules, ink), _opened(ink, odd(_THICKEST * height + 2), 1))
    columns, rows = np.nonzero(cv2.transpose(rules))
    starts = np.flatnonzero((np.diff(rows, prepend=-9) != 1) | (np.diff(columns, prepend=-9) != 0))
    thickness = np.diff(starts, append=len(rows))
    place = np.arange(len(rows)) - np.repeat(starts + (thickness - 2) // 2, thickness)
    is_flank = (place < 0) | (place > 1)
    return rows[is_flank], columns[is_flank]


def _opened(ink: Mask, down: int, across: int) -> Mask:
    return cv2.morphologyEx(ink, cv2.MORPH_OPEN, np.ones((down, across), np.uint8), borderValue=(0,))
