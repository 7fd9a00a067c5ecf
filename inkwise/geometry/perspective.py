"""The perspective transform from four corners in a scan to a rectangle."""

import math
from dataclasses import dataclass
from functools import cached_property

import cv2
import numpy as np

from inkwise.geometry.warp import Warp
from inkwise.imaging.polygons import Polygon, as_polygon, corners
from inkwise.model.box import Box
from inkwise.model.pixels import Array

# Focal lengths, in diagonals of the photograph.
_USUAL_LENS = 0.75
_LENSES = (0.5, 2.5)


@dataclass(frozen=True)
class Crop(Warp):
    corners: Polygon  # in the scan, clockwise from the top left
    size: tuple[int, int]  # of the rectangle

    @classmethod
    def to(cls, box: Box) -> "Crop":
        return cls(as_polygon(corners(box)), (box.w, box.h))

    @classmethod
    def in_perspective(cls, quad: Array, photograph: Box) -> "Crop":
        """A crop with the sheet's true proportions, large enough that no part of it is reduced."""
        quad = np.rint(quad)
        top, right, bottom, left = np.linalg.norm(np.roll(quad, -1, axis=0) - quad, axis=1)
        aspect = _true_aspect(quad, photograph)
        height = max(left, right, max(top, bottom) / aspect)
        return cls(as_polygon(quad), (max(1, round(height * aspect)), max(1, round(height))))

    @property
    def frame(self) -> Box:
        return Box(0, 0, *self.size)

    def points(self, points: Array) -> Array:
        return _through(np.linalg.inv(self._to_scan), points)

    def points_back(self, points: Array) -> Array:
        return _through(self._to_scan, points)

    @cached_property
    def _to_scan(self) -> Array:
        return cv2.getPerspectiveTransform(corners(self.frame).astype("f4"), np.array(self.corners, "f4"))


def is_clockwise_and_convex(quad: Array) -> bool:
    sides = np.roll(quad, -1, axis=0) - quad
    following = np.roll(sides, -1, axis=0)
    return bool((sides[:, 0] * following[:, 1] > sides[:, 1] * following[:, 0]).all())


def _through(matrix: Array, points: Array) -> Array:
    moved = points @ matrix[:, :2].T + matrix[:, 2]
    flat: Array = moved[:, :2] / np.where(moved[:, 2:] == 0, 1e-12, moved[:, 2:])
    return flat


def _true_aspect(quad: Array, photograph: Box) -> float:
    """The sheet's width over its height, by Zhang and He's method for whiteboards.

    The sheet's right angles give the camera's focal length, unless two of its sides look parallel.
    """
    centred = (quad - (photograph.w / 2, photograph.h / 2)) / math.hypot(photograph.w, photograph.h)
    across, down, _ = cv2.getPerspectiveTransform(
        corners(Box(0, 0, 1, 1)).astype("f4"), centred.astype("f4")
    ).T
    depths = across[2] * down[2]
    squared = -(across[:2] @ down[:2]) / depths if abs(depths) > 1e-3 else 0
    lens = math.sqrt(squared) if _LENSES[0] ** 2 < squared < _LENSES[1] ** 2 else _USUAL_LENS
    return float(np.linalg.norm(across * (1, 1, lens)) / np.linalg.norm(down * (1, 1, lens)))
