"""The `border` and `sheet` steps."""

import cv2
import numpy as np

from inkwise.imaging.components import Components, labelled
from inkwise.imaging.darkness import square
from inkwise.imaging.polygons import Polygons, covered
from inkwise.model.box import Box
from inkwise.model.pixels import Array, Bitmap, Mask

# Shares of the image's mean side.
_BED_THICKNESS = 0.012
_RIM = 0.035
_EDGE_LINE = 0.05
_BED_LENGTH = 0.2  # of the edge that it lies along


def whiten_outside(bitmap: Bitmap, outlines: Polygons, scale: float) -> Bitmap:
    """Erase all that is outside the outlines, and the edge line of the first one, which is the sheet."""
    frame = Box.of(bitmap)
    ink = cv2.bitwise_and(cv2.bitwise_not(bitmap), covered(outlines, frame, scale))
    side = float(np.sqrt(bitmap.size))
    outline = np.rint(np.multiply(outlines[0], scale)).astype(np.int32)

    def along_the_edge(reach: float) -> Mask:
        return cv2.polylines(np.zeros_like(ink), [outline], True, 255, max(1, round(2 * reach * side)))

    touching = cv2.bitwise_and(along_the_edge(_BED_THICKNESS / 2), ink)
    return _without_edge_lines(ink, touching, cv2.bitwise_not(along_the_edge(_RIM)))


def whiten_border(bitmap: Bitmap) -> Bitmap:
    """Erases the scanner bed and the sheet's edges. Ink that merely runs into them is kept."""
    side = float(np.sqrt(bitmap.size))
    ink = cv2.bitwise_not(bitmap)
    bed = _bed(ink, side)
    ink = cv2.subtract(ink, cv2.dilate(bed, square(_BED_THICKNESS * side / 3)))
    bed[[0, -1]] = bed[:, [0, -1]] = 255
    inner = cv2.bitwise_not(cv2.dilate(bed, square(2 * _RIM * side)))
    touching = cv2.dilate(bed, square(_BED_THICKNESS * side))
    return _without_edge_lines(ink, cv2.bitwise_and(touching, ink), inner)


def _without_edge_lines(ink: Mask, touching: Mask, inner: Mask) -> Bitmap:
    """Erase the edge lines: long shapes that have ink in `touching`, and next to none in `inner`."""
    if not touching.any():
        return cv2.bitwise_not(ink)
    side = float(np.sqrt(ink.size))
    _, labels, stats, _ = labelled(ink)
    for label in np.unique(labels[touching > 0]):
        x, y, w, h, area = stats[label]
        if max(w, h) < max(_EDGE_LINE * side, 3 * min(w, h)) and area > 0.1 * w * h:
            continue  # a letter, a stamp or a bar at the edge
        window = np.s_[y : y + h, x : x + w]
        shape = labels[window] == label
        if np.count_nonzero(inner[window][shape]) < 0.05 * area:
            ink[window][shape] = 0
    return cv2.bitwise_not(ink)


def _bed(ink: Mask, side: float) -> Mask:
    """Return the scanner bed: solid ink that runs along an edge, unlike a bar that only ends at one."""
    solid = cv2.morphologyEx(ink, cv2.MORPH_OPEN, square(_BED_THICKNESS * side))
    if not any(edge.any() for edge in _edges(solid)):
        return np.zeros_like(ink)
    parts = Components(solid)
    along = np.max([np.bincount(edge, minlength=parts.count) / edge.size for edge in _edges(parts.labels)], 0)
    for ends in _outlines(ink):
        along[parts.labels[np.ix_(ends, ends)]] = 1  # what fills a corner lies along two edges
    return parts.mask(along > _BED_LENGTH)


def _edges(image: Array) -> list[Array]:
    return [line for ends in _outlines(image) for at in ends for line in (image[at], image[:, at])]


def _outlines(image: Array) -> list[list[int]]:
    """The first and last index, and the same a little further in: some scanners leave a white hairline."""
    inset = int(_BED_THICKNESS * min(image.shape))
    return [[0, -1], [inset, -1 - inset]]
