"""A scan and its bitmap at one small size, with every stroke that the scan shows, however pale."""

import math
from collections.abc import Sequence

import cv2
import numpy as np

from inkwise.imaging.colour import to_grey
from inkwise.imaging.darkness import over, square
from inkwise.imaging.histogram import histogram, quantile
from inkwise.imaging.polygons import Polygons, covered
from inkwise.imaging.reduce import reduced
from inkwise.model.box import Box
from inkwise.model.pixels import Array, Bitmap, Grey, Mask
from inkwise.render.methods.classical.trace import PEAK_WINDOW, ground

_HEIGHTS = 8, 20  # pixels: smaller type is taken to be the first, and larger is reduced to the second
_SMALLEST_SIDE = 600  # pixels; a wrong type height can't reduce a page further
_DIMMEST_PAPER = 60  # below this, a ground's noise would count as contrast
_ONE_COLOUR = 0.75  # what darkness counts for, if only one channel has it
_FAINTEST, _OVER_GRAIN = 7, 2.5  # a stroke's outline: of 255, and in deviations of the grain
SMOOTHING = 0.03  # type heights

Pixels = tuple[Array, Array]  # their rows, and their columns


class Planes:
    """Darkness runs from 0, the paper's, to 255. A coarse plane has one value for each `cell` squared."""

    def __init__(
        self,
        pixels: Array,
        bitmap: Bitmap,
        type_height: float,
        sheet: Polygons = (),
        inverted: Sequence[tuple[Box, bool]] = (),
        skipped: Sequence[Box] = (),
    ) -> None:
        """`bitmap` may have any scale. `inverted` says in turn of each box whether its ink is light."""
        self.source, side = Box.of(pixels), math.sqrt(pixels.shape[0] * pixels.shape[1])
        small = reduced(pixels, max(_SMALLEST_SIDE, side * _HEIGHTS[1] / max(type_height, 1)))
        self.frame = Box.of(small)
        self._zoom = self.frame.w / self.source.w, self.frame.h / self.source.h
        self.zoom = math.sqrt(self.frame.area) / side
        self.height = float(np.clip(type_height * self.zoom, _HEIGHTS[0], 2 * _HEIGHTS[1]))
        self.cell = round(self.height / 4)
        self.on_sheet = self._within(sheet)
        self.light = np.zeros_like(self.on_sheet)
        for box, is_light in inverted:
            self.light[self.box(box).slices] = 255 * is_light
        self.skipped: Mask = self.painted(skipped, self.cell)
        if inverted:
            small = cv2.bitwise_not(small, small.copy(), self.light)
            # What is left of a dark band around an inverted line is no stroke.
            rim = cv2.morphologyEx(self.light, cv2.MORPH_GRADIENT, square(self.cell))
            beside = cv2.dilate(rim, square(2 * self.height))
            self.skipped |= rim | beside & (~self.light if 2 * self.light.mean() < 255 else self.light)
        small = cv2.GaussianBlur(small, (3, 3), SMOOTHING * _HEIGHTS[1])
        self.scan, self.paper = small, ground(small, self.height)
        self.usual_paper = max(
            1, quantile(histogram(to_grey(self.coarse(self.paper)), self.coarse(self.on_sheet)), 0.7)
        )
        self.channels = self.darkness(small, self.paper)
        self.dark: Grey = deepest(self.channels)
        self.peak = cv2.dilate(self.dark, square(PEAK_WINDOW * self.height))
        self.ink: Mask = self.ink_of(bitmap)
        bare = self.coarse(self.on_sheet) & ~self.coarse(self.ink)
        counts = histogram(self.coarse(self.dark), bare)
        self.ground = quantile(counts, 0.4)
        self.grain = max(1, quantile(counts, 0.55) - quantile(counts, 0.15))
        self.floor = self.ground + max(_FAINTEST, _OVER_GRAIN * self.grain)
        half = np.maximum((np.arange(256) + self.ground) / 2, self.floor).clip(0, 255).astype(np.uint8)
        self.strokes: Mask = over(cv2.subtract(self.dark, cv2.LUT(self.peak, half)), 0)

    @staticmethod
    def darkness(scan: Array, paper: Array) -> Array:
        """Measures each channel's darkness. A channel in which the paper is dim isn't stretched."""
        white = np.maximum(to_grey(paper), _DIMMEST_PAPER)
        white = white if paper.ndim == 2 else cv2.max(cv2.merge([white] * 3), paper)
        return cv2.divide(cv2.subtract(paper, scan), white, scale=255)

    def ink_of(self, bitmap: Bitmap) -> Mask:
        small = reduced(bitmap, math.sqrt(self.frame.area))
        return cv2.threshold(cv2.resize(small, self.frame[2:]), 180, 255, cv2.THRESH_BINARY_INV)[1]

    def near(self, mask: Mask) -> Mask:
        """Grows a mask by as much as two weights of one stroke may differ."""
        return cv2.dilate(mask, square(0.2 * self.height))

    def coarse(self, plane: Array) -> Array:
        """Takes one sample from each cell."""
        return np.ascontiguousarray(plane[:: self.cell, :: self.cell])

    def mask(self, pixels: Pixels) -> Mask:
        mask = np.zeros_like(self.ink)
        mask[pixels] = 255
        return mask

    def painted(self, boxes: Sequence[Box], margin: int = 0) -> Mask:
        mask = np.zeros((self.frame.h, self.frame.w), np.uint8)
        for box in boxes:
            mask[self.box(box).grown(margin, margin).intersection(self.frame).slices] = 255
        return mask

    def box(self, box: Box) -> Box:
        """Moves a box from the scan's pixels to these planes'."""
        across, down = self._zoom
        moved = Box.between(box.x * across, box.y * down, box.right * across, box.bottom * down)
        return moved.intersection(self.frame)

    def box_back(self, box: Box) -> Box:
        across, down = self._zoom
        moved = Box.between(box.x / across, box.y / down, box.right / across, box.bottom / down)
        return moved.intersection(self.source)

    def _within(self, outlines: Polygons) -> Mask:
        return covered(outlines, self.frame, self.zoom) if outlines else self.painted([self.source])


def deepest(channels: Array) -> Grey:
    """Makes one darkness of three. An ink may be as light as its paper, and differ in one channel alone."""
    if channels.ndim == 2:
        return channels
    return cv2.max(to_grey(channels), cv2.convertScaleAbs(to_grey(channels, "max"), alpha=_ONE_COLOUR))
