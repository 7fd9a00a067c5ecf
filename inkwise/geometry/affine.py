"""Quarter turns, deskewing and scaling. `source` is the frame of the input image."""

from dataclasses import dataclass
from functools import cached_property

import cv2
import numpy as np
from PIL import Image

from inkwise.geometry.transform import Transform
from inkwise.model.box import Box
from inkwise.model.pixels import Array


@dataclass(frozen=True)
class Turn(Transform):
    source: Box
    clockwise: int  # degrees, in right angles

    @property
    def frame(self) -> Box:
        return Box(0, 0, self.source.h, self.source.w) if self.clockwise % 180 else self.source

    def pixels(self, pixels: Array) -> Array:
        return np.ascontiguousarray(np.rot90(pixels, -self.clockwise // 90))

    def points(self, points: Array) -> Array:
        width, height = self.source.w, self.source.h
        for _ in range(self.clockwise // 90 % 4):
            points = np.column_stack((height - points[:, 1], points[:, 0]))
            width, height = height, width
        return points

    def points_back(self, points: Array) -> Array:
        return Turn(self.frame, -self.clockwise).points(points)


@dataclass(frozen=True)
class Skew(Transform):
    """The frame grows to hold the corners, so nothing is cut off."""

    source: Box
    anticlockwise: float  # degrees

    @property
    def frame(self) -> Box:
        return self._warp[1]

    def pixels(self, pixels: Array) -> Array:
        if not self.anticlockwise:
            return pixels
        # The new corners continue the old rim, be it paper or scanner bed, so they make no edge.
        rim = np.concatenate([pixels[0], pixels[-1], pixels[:, 0], pixels[:, -1]])
        fill = np.atleast_1d(np.median(rim, axis=0)).tolist()
        size = self.frame.w, self.frame.h
        return cv2.warpAffine(pixels, self._warp[0], size, flags=cv2.INTER_CUBIC, borderValue=fill)

    def points(self, points: Array) -> Array:
        return _through(self._warp[0], points)

    def points_back(self, points: Array) -> Array:
        return _through(cv2.invertAffineTransform(self._warp[0]), points)

    @cached_property
    def _warp(self) -> tuple[Array, Box]:
        width, height = self.source.w, self.source.h
        matrix = cv2.getRotationMatrix2D(((width - 1) / 2, (height - 1) / 2), self.anticlockwise, 1)
        cosine, sine = abs(matrix[0, 0]), abs(matrix[0, 1])
        frame = Box(0, 0, round(width * cosine + height * sine), round(width * sine + height * cosine))
        matrix[:, 2] += np.array([frame.w - width, frame.h - height]) / 2
        return matrix, frame


@dataclass(frozen=True)
class Scale(Transform):
    source: Box
    factor: float
    exact: bool = False  # in integer arithmetic, which is the same on every processor

    @property
    def frame(self) -> Box:
        scaled = self.source.scaled(self.factor)
        return Box(0, 0, max(1, scaled.w), max(1, scaled.h))

    def pixels(self, pixels: Array) -> Array:
        if self.factor == 1:
            return pixels
        if self.exact:
            filter = Image.Resampling.BICUBIC if self.factor > 1 else Image.Resampling.BOX
            return np.array(Image.fromarray(pixels).resize((self.frame.w, self.frame.h), filter))
        filtering = cv2.INTER_CUBIC if self.factor > 1 else cv2.INTER_AREA
        return cv2.resize(pixels, (self.frame.w, self.frame.h), interpolation=filtering)

    def points(self, points: Array) -> Array:
        return points * self.factor

    def points_back(self, points: Array) -> Array:
        return points / self.factor


def turned(pixels: Array, clockwise: int) -> Array:
    return Turn(Box.of(pixels), clockwise).pixels(pixels)


def enlarged(pixels: Array, factor: float, exact: bool = False) -> Array:
    return Scale(Box.of(pixels), factor, exact).pixels(pixels)


def _through(matrix: Array, points: Array) -> Array:
    moved: Array = (points - 0.5) @ matrix[:, :2].T + matrix[:, 2] + 0.5  # OpenCV counts pixel centres
    return moved
