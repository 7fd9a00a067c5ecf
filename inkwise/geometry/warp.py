"""Transforms that resample. A chain of them resamples only once."""

from dataclasses import dataclass
from itertools import product

import cv2
import numpy as np

from inkwise.geometry.transform import Transform
from inkwise.model.box import Box
from inkwise.model.pixels import Array

_CELL = 8  # pixels; a warp is as good as linear within one
_TILE = 1024  # bounds the memory, and keeps within OpenCV's 16-bit coordinates
_KERNEL = 3
_FRACTION_BITS = 5  # of a fixed-point map
_FRACTIONS = 1 << _FRACTION_BITS


class Warp(Transform):
    """A transform that is defined by `points_back`, and samples the source image there."""

    def pixels(self, pixels: Array) -> Array:
        """Pixels from outside the scan get the median colour of its edge there, be that paper or bed."""
        frame, source = self.frame, Box.of(pixels)
        samples = self._sources(np.linspace(0, frame.w, 32), np.linspace(0, frame.h, 32))
        within = samples.clip(0, (source.w - 1, source.h - 1))
        off = (within != samples).any(axis=2)
        columns, rows = within[off if off.any() else ~off].astype(int).T
        fill = np.atleast_1d(np.median(pixels[rows, columns], axis=0)).round()
        warped = np.full((frame.h, frame.w, *pixels.shape[2:]), fill, np.uint8)
        for y, x in product(range(0, frame.h, _TILE), range(0, frame.w, _TILE)):
            tile = Box(x, y, _TILE, _TILE).intersection(frame)
            nodes = self._sources(*(start + _nodes(length) for start, length in ((x, tile.w), (y, tile.h))))
            seen = Box.between(*nodes.min(axis=(0, 1)), *nodes.max(axis=(0, 1))).grown(_KERNEL, _KERNEL)
            if (seen := seen.intersection(source).intersection(Box(seen.x, seen.y, 32_000, 32_000))).area:
                maps = self._maps(nodes - (seen.x + 0.5, seen.y + 0.5), Box(_CELL, _CELL, tile.w, tile.h))
                warped[tile.slices] = cv2.remap(
                    pixels[seen.slices], *maps, cv2.INTER_CUBIC, borderValue=fill.tolist()
                )
        return warped

    def _maps(self, nodes: Array, part: Box) -> tuple[Array, Array]:
        """For `cv2.remap`, interpolated between the nodes."""
        across, down = cv2.split(cv2.resize(nodes.astype(np.float32), None, fx=_CELL, fy=_CELL)[part.slices])
        return across, down

    def _sources(self, xs: Array, ys: Array) -> Array:
        grid = np.stack(np.meshgrid(xs, ys), axis=-1)
        return np.nan_to_num(self.points_back(grid.reshape(-1, 2))).clip(-1e7, 1e7).reshape(grid.shape)


def _nodes(length: int) -> Array:
    """The middles of the cells over that length, and of one more at each end."""
    return (np.arange(-1, length // _CELL + 2) + 0.5) * _CELL


@dataclass(frozen=True)
class AtOnce(Warp):
    steps: Transform

    @property
    def frame(self) -> Box:
        return self.steps.frame

    def points(self, points: Array) -> Array:
        return self.steps.points(points)

    def points_back(self, points: Array) -> Array:
        return self.steps.points_back(points)


class Exactly(AtOnce):
    """Resamples in integer arithmetic, which gives the same pixels on every processor."""

    def _maps(self, nodes: Array, part: Box) -> tuple[Array, Array]:
        # Whole numbers times sixteenths are exact in a double.
        whole = np.rint(_FRACTIONS * nodes.clip(-32_000, 32_000))
        places = np.rint(cv2.resize(whole, None, fx=_CELL, fy=_CELL)[part.slices]).astype(np.int32)
        pixel, fraction = places >> _FRACTION_BITS, places & _FRACTIONS - 1
        return pixel.astype(np.int16), (fraction[..., 1] * _FRACTIONS + fraction[..., 0]).astype(np.uint16)


@dataclass(frozen=True)
class Between(Warp):
    """Maps one transform's output to another's, for the same scan."""

    old: Transform
    new: Transform

    @property
    def frame(self) -> Box:
        return self.new.frame

    def points(self, points: Array) -> Array:
        return self.new.points(self.old.points_back(points))

    def points_back(self, points: Array) -> Array:
        return self.old.points(self.new.points_back(points))
