"""Finds hatching: the close parallel lines by which an engraving shows its tones.

The lines are finer than the region map can see, so they are found by the structure tensor.
"""

import cv2
import numpy as np

from inkwise.imaging.colour import to_grey
from inkwise.imaging.components import Components
from inkwise.imaging.darkness import square
from inkwise.imaging.reduce import reduced
from inkwise.model.box import Box
from inkwise.model.pixels import Array

_WORKING_SIDE, _CELL = 1400, 8  # pixels
_LEAST_GRADIENT = 10  # grey levels a pixel
_LEAST_COHERENCE = 0.8  # 1 where all edges are parallel, and 0 where they run every way
_LEAST_WIDTH = 12  # cells; a rule or the stem of a large letter is narrower


def find_hatching(pixels: Array) -> list[Box]:
    """The boxes of hatched areas, in the page's pixels."""
    grey = to_grey(reduced(pixels, _WORKING_SIDE))
    rows, columns = len(grey) // _CELL, grey.shape[1] // _CELL
    if min(rows, columns) < _LEAST_WIDTH:
        return []
    dx, dy = (
        slope.astype(np.float32) / 8 for slope in cv2.spatialGradient(grey[: rows * _CELL, : columns * _CELL])
    )
    xx, yy, xy = (
        cv2.resize(product, (columns, rows), interpolation=cv2.INTER_AREA)
        for product in (dx * dx, dy * dy, dx * dy)
    )
    is_hatched = (xx + yy > _LEAST_GRADIENT**2) & (np.hypot(xx - yy, 2 * xy) > _LEAST_COHERENCE * (xx + yy))
    solid = cv2.medianBlur(is_hatched.view(np.uint8), 3)
    areas = Components(cv2.morphologyEx(solid, cv2.MORPH_OPEN, square(_LEAST_WIDTH), borderValue=(0,)))
    scale = _CELL * len(pixels) / len(grey)
    boxes = areas.boxes(2 * areas.area > areas.w * areas.h)
    return [box.grown(1, 1).scaled(scale).intersection(Box.of(pixels)) for box in boxes]
