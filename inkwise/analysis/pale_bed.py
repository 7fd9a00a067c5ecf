"""Finds a sheet on a bed that looks like paper, by its straight edges.

Such a bed may really be the margin around a plate or a tinted panel. So every mark on it stays with the
sheet, except rulers and colour targets, and an area with text on it is not a bed.
"""

import cv2
import numpy as np

from inkwise.analysis.edges import find_edges
from inkwise.analysis.sheet import Sheet
from inkwise.analysis.writing import at, centres, in_rows, written_marks
from inkwise.imaging.colour import to_grey
from inkwise.imaging.components import Components
from inkwise.imaging.darkness import over, square
from inkwise.imaging.reduce import reduced
from inkwise.model.box import Box
from inkwise.model.pixels import Array, Mask

_FINE_SIDE, _COARSE_SIDE = 900, 450  # pixels: for writing, and for edges
_SHEETS = (0.1, 0.95)  # of the image
_MOST_LETTERS, _MOST_CROSSING = 12, 7
_PLAIN = 7  # grey levels by which a thing stands out of the bed
# In the coarse pixels.
_SHADOW = 6
_DUST, _NARROW, _LONG = 8, 20, 65


def find_sheet_by_its_edges(pixels: Array) -> Sheet | None:
    fine = reduced(pixels, _FINE_SIDE)
    small = reduced(fine, _COARSE_SIDE)
    if min(small.shape[:2]) < _LONG:
        return None
    shrink, marks = len(small) / len(fine), written_marks(to_grey(fine))
    letters = in_rows(marks)
    writing = np.zeros(small.shape[:2], np.uint8)
    for x, y, w, h in (letters[:, :4] * shrink).round().astype(int).tolist():
        cv2.rectangle(writing, (x - 1, y - 1), (x + w, y + h), 255, cv2.FILLED)
    quad = find_edges(small, writing)
    if quad is None or not _SHEETS[0] < cv2.contourArea(quad.astype("f4")) / writing.size < _SHEETS[1]:
        return None
    known = cv2.fillConvexPoly(np.zeros_like(writing), quad.round().astype(np.int32), 255)
    within = cv2.subtract(cv2.erode(known, square(7)), cv2.erode(known, square(2 * _NARROW)))
    beyond = cv2.subtract(cv2.dilate(known, square(2 * _NARROW)), cv2.dilate(known, square(7)))
    if min(np.count_nonzero(at(side, centres(marks) * shrink)) for side in (within, beyond)) > _MOST_CROSSING:
        return None  # a crease that runs through the text
    furniture, things = _on_the_bed(small, cv2.dilate(known, square(2 * _SHADOW + 1)))
    for box in furniture:
        known[box.grown(2, 2).intersection(Box.of(small)).slices] = 255
    letters, marks = (some[at(known, centres(some) * shrink) == 0] for some in (letters, marks))
    if len(letters) > _MOST_LETTERS:
        return None
    things += [Box(*mark[:4]).scaled(shrink).grown(_SHADOW, _SHADOW) for mark in marks.tolist()]
    grow = len(pixels) / len(small)
    return Sheet((quad * grow,), notes=tuple(box.scaled(grow) for box in things))


def _on_the_bed(small: Array, sheet: Mask) -> tuple[list[Box], list[Box]]:
    """The boxes of the bed's rulers, targets and seams, and those of everything else on it."""
    steps = cv2.morphologyEx(cv2.GaussianBlur(small, (0, 0), 0.8), cv2.MORPH_GRADIENT, square(3))
    plain = cv2.morphologyEx(
        cv2.subtract(over(to_grey(steps, "max"), _PLAIN), sheet), cv2.MORPH_CLOSE, square(5)
    )
    shapes, frame = Components(plain), Box.of(small)
    bare = cv2.morphologyEx(small, cv2.MORPH_CLOSE, square(5))
    furniture: list[Box] = []
    things: list[Box] = []
    for box in shapes.boxes(np.maximum(shapes.w, shapes.h) >= _DUST):
        short, long = sorted((box.w, box.h))
        ends_off = (
            (box.x == 0, box.right == frame.w) if box.w > box.h else (box.y == 0, box.bottom == frame.h)
        )
        near = box.grown(2, 2)
        touches_sheet, at_rim = sheet[near.intersection(frame).slices].any(), near.intersection(frame) != near
        is_seam = short < _NARROW and any(ends_off) and touches_sheet
        is_laid_by = (at_rim or not touches_sheet) and not _is_writing(bare, box)
        is_strip = long > max(_LONG, 3 * short) and (all(ends_off) or is_laid_by)
        (furniture if is_seam or is_strip else things).append(box)
    return furniture, things


def _is_writing(bare: Array, box: Box) -> bool:
    """Whether the box holds only thin strokes, so that closing them leaves the bed's own colour."""
    around = np.atleast_3d(bare[box.grown(4, 4).intersection(Box.of(bare)).slices])
    bed = np.median(np.concatenate([around[0], around[-1], around[:, 0], around[:, -1]]), axis=0)
    return bool((abs(np.atleast_3d(bare[box.slices]) - bed).max(axis=2) > _PLAIN).mean() < 0.5)
