"""The zones that put strokes and areas back or take them out. Their pixels are always a cut of the scan."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import cv2
import numpy as np

from inkwise.imaging.colour import GreyMode
from inkwise.model.box import Box
from inkwise.model.pixels import Array, Mask
from inkwise.proof.planes import SMOOTHING, Planes
from inkwise.proof.proposals import Areas
from inkwise.render.methods.classical.dither import Dither
from inkwise.render.methods.classical.level import Level
from inkwise.render.methods.classical.trace import Trace
from inkwise.render.methods.method import Method
from inkwise.render.recipe import Recipe

_FLOORS = np.array([3, 4, 6, 8, 11, 15, 20, 27]) / 100  # few, so that many boxes share a zone
_CHANNELS: tuple[GreyMode, ...] = "red", "green", "blue"
_COLOURED = 1.4  # how much deeper an ink is in one channel than in grey, if it is traced there
_STRAY = 0.15  # what else a box may bring in, as a share of what it is for
_LARGEST, _SMALLEST = 16, 0.6  # a box's side, in type heights
_DARK, _EVEN = 0.62, 0.25  # a solid's grey as a share of its paper's; its spread as a share of its depth


class Repair(NamedTuple):
    recipe: Recipe
    box: Box  # in the scan's pixels


class Repairs:
    def __init__(self, planes: Planes, base: Recipe) -> None:
        self._planes, self._drops_colour = planes, base.grey == "black"
        self._height = min(1000, max(3, round(planes.height / planes.zoom * base.scale)))

    def strokes(self, y: Array, x: Array, blurred: Mask) -> Iterator[Repair]:
        """Traces the strokes with these pixels, in boxes that hold next to nothing else."""
        planes = self._planes
        others = cv2.subtract(planes.strokes | planes.skipped, planes.near(self._mask(y, x)))

        def fits(box: Box, y: Array, x: Array) -> bool:
            if max(box.w, box.h) <= _SMALLEST * planes.height:
                return True
            brought = others[box.slices] & (planes.dark[box.slices] > self._floor(planes.peak[y, x]) * 255)
            return np.count_nonzero(brought) <= _STRAY * len(y)

        for box, ys, xs in self._cover(y, x, fits):
            yield self.traced(
                box.grown(0.15 * planes.height, 0.15 * planes.height), ys, xs, blurred[ys, xs].mean() > 127
            )

    def traced(self, box: Box, y: Array, x: Array, blurred: bool = False) -> Repair:
        """All in the box that is about as dark as the strokes with these pixels."""
        planes, peaks = self._planes, self._planes.peak[y, x]
        grey: GreyMode = "luma"
        if planes.channels.ndim == 3:
            depths = planes.channels[y, x].mean(axis=0)
            luma = depths @ (0.3, 0.59, 0.11)
            grey, depth = (
                (_CHANNELS[depths.argmax()], depths.max())
                if depths.max() > _COLOURED * luma
                else (grey, luma)
            )
            peaks = peaks * (depth / max(1, planes.dark[y, x].mean()))
        trace = Trace(h=self._height, floor=self._floor(peaks), t=0.65 if blurred else 0.5)
        return self._repair(box, trace, grey, add=True, smooth=round(SMOOTHING * self._height, 1))

    def specks(self, y: Array, x: Array) -> Iterator[Repair]:
        """Whitens the shapes with these pixels, in boxes that hold no other ink."""
        planes = self._planes
        others = cv2.dilate(
            cv2.subtract(planes.ink, self._mask(y, x)) | planes.skipped, np.ones((3, 3), np.uint8)
        )
        for box, _, _ in self._cover(y, x, lambda box, y, x: not others[box.slices].any()):
            yield self._repair(box.grown(1, 1), Level(t=0), erase=True)

    def area(self, areas: Areas, index: int) -> Repair:
        """A blot gives way to the strokes under it. A dark, even shape is filled, and any other dithered."""
        box = Box(*(int(side[index]) for side in (areas.left, areas.top, areas.w, areas.h)))
        box = box.grown(2, 2).scaled(self._planes.cell)
        white, grey = areas.white[index], areas.grey[index]
        if areas.kept[index]:
            return self._repair(
                box, Trace(h=self._height, t=0.4), erase=True, smooth=round(SMOOTHING * self._height, 1)
            )
        if grey < _DARK * white and areas.spread[index] < _EVEN * (white - grey):
            return self._repair(box, Level(t=int(min((white + grey) / 2, 0.7 * white))), add=True)
        return self._repair(box, Dither(white=max(1, int(0.9 * white))), add=True)

    def _floor(self, peaks: Array) -> float:
        """Half the depth of the paler strokes, and above the grain."""
        wanted = (
            max(self._planes.floor, (np.sort(peaks)[len(peaks) // 8] + float(self._planes.ground)) / 2) / 255
        )
        return float(_FLOORS[abs(np.log(_FLOORS / wanted)).argmin()])

    def _repair(self, box: Box, method: Method, grey: GreyMode = "luma", **steps: float) -> Repair:
        box = box.intersection(self._planes.frame)
        invert = bool(self._planes.light[box.slices].mean() > 127)
        recipe = Recipe(grey="black" if self._drops_colour else grey, invert=invert, method=method)
        return Repair(recipe.but(**steps), self._planes.box_back(box))

    def _mask(self, y: Array, x: Array) -> Mask:
        mask = np.zeros_like(self._planes.ink)
        mask[y, x] = 255
        return mask

    def _cover(
        self, y: Array, x: Array, fits: Callable[[Box, Array, Array], bool]
    ) -> Iterator[tuple[Box, Array, Array]]:
        """Parts the pixels at their widest gaps until each part's box fits, or is too small to part."""
        waiting = [(y, x)] if len(y) else []
        while waiting:
            y, x = waiting.pop()
            box = Box.between(int(x.min()), int(y.min()), int(x.max()) + 1, int(y.max()) + 1)
            if box.area <= (_LARGEST * self._planes.height) ** 2 and fits(box, y, x):
                yield box, y, x
            elif max(box.w, box.h) > _SMALLEST * self._planes.height:
                along = x - box.x if box.w > box.h else y - box.y
                used = np.flatnonzero(np.bincount(along))
                gaps = np.diff(used) - abs(used[1:] / used[-1] - 0.5)  # of equal gaps, the middle one
                first = along <= used[gaps.argmax()]
                waiting += [(y[first], x[first]), (y[~first], x[~first])]
