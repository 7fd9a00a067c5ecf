"""Outlines in whole pixels, as a plan holds them."""

import cv2
import numpy as np

from inkwise.model.box import Box
from inkwise.model.pixels import Array, Mask

Polygon = tuple[tuple[int, int], ...]
Polygons = tuple[Polygon, ...]


def as_polygon(points: Array) -> Polygon:
    return tuple((round(x), round(y)) for x, y in points.tolist())


def corners(box: Box) -> Array:
    """Return a box's corners, clockwise from the top left."""
    return np.array([(box.x, box.y), (box.right, box.y), (box.right, box.bottom), (box.x, box.bottom)], float)


def covered(polygons: Polygons, frame: Box, scale: float = 1) -> Mask:
    """Return a mask that is 255 inside any of the polygons. `frame` is the mask's own, after scaling."""
    mask = np.zeros((frame.h, frame.w), np.uint8)
    for polygon in polygons:  # drawn together, they would cancel where they overlap
        cv2.fillPoly(mask, [np.rint(np.multiply(polygon, scale)).astype(np.int32)], 255)
    return mask


def rim(box: Box) -> Array:
    """Gives points all along the box's sides, so that it can be carried through a transform that bends."""
    ends = corners(box)
    return np.linspace(ends, np.roll(ends, -1, axis=0), 8, endpoint=False, axis=1).reshape(-1, 2)
