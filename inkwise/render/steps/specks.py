"""The `despeckle` step."""

import cv2
import numpy as np

from inkwise.imaging.components import labelled
from inkwise.imaging.darkness import square
from inkwise.model.pixels import Bitmap
from inkwise.render.detectors.letters import letter_boxes, type_height, with_neighbours

# In type heights. A full stop is about 0.17 across, and an accent lies within 0.5 of its letter.
_SPECK_SIDE = 0.11
_NEIGHBOUR_SIDE = 0.2
_NEIGHBOUR_DISTANCE = 0.5


def speck_reach(height: int) -> int:
    return round((_NEIGHBOUR_DISTANCE + 0.5) * height) + 4


def despeckle(bitmap: Bitmap, height: int | None) -> Bitmap:
    """Erase specks that are smaller than a full stop and, unlike dots and accents, far from other ink."""
    ink = cv2.bitwise_not(bitmap)
    if height is None:
        letters = with_neighbours(letter_boxes(ink))
        if not len(letters):
            return bitmap
        height = round(type_height(letters))
    _, labels, stats, centres = labelled(ink)
    speck = stats[:, 2:4].max(axis=1) <= _SPECK_SIDE * height
    speck[0] = False
    if not speck.any():
        return bitmap
    neighbours = (stats[:, 2:4].max(axis=1) > _NEIGHBOUR_SIDE * height).astype(np.uint8)
    neighbours[0] = 0
    near = cv2.dilate(neighbours[labels], square(2 * _NEIGHBOUR_DISTANCE * height))
    x, y = np.floor(centres[speck]).astype(int).T
    result = bitmap.copy()
    for left, top, w, h, _ in stats[speck][near[y, x] == 0]:
        result[top : top + h, left : left + w] = 255
    return result
