"""The zones that put strokes and areas back or take them out. Their pixels are always a cut of the scan."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import cv2
import numpy as np

from inkwise.imaging.colour import GreyMode, to_grey
from inkwise.imaging.darkness import square
from inkwise.model.box import Box
from inkwise.model.pixels import Array
from inkwise.proof.planes import SMOOTHING, Pixels, Planes
from inkwise.proof.proposals import Areas
from inkwise.render.methods.classical.dither import Dither
from inkwise.render.methods.classical.level import Level
from inkwise.render.methods.classical.trace import Trace
from inkwise.render.methods.method import Method
from inkwise.render.recipe import Plan, Recipe, Zone
from inkwise.render.syntax import MOST_BOXES, MOST_ZONES

_FLOORS = np.geomspace(0.03, 0.27, 8).round(2)  # few, so that many boxes share a zone
_CHANNELS: tuple[GreyMode, ...] = "red", "green", "blue"
_COLOURED = 1.4  # how much deeper an ink is in one channel than in grey, if it is traced there
_STRAY = 0.15  # what else a box may bring in, as a share of what it is for
_SMALLEST, _LARGEST = 0.6, 16  # a box's side, in type heights
_WHITE = 0.92  # of the paper's grey: its grain gets no dots
_SEEN = 16  # grey levels: on a dim ground, what is less deep is grain
_SPARE = 100  # zones and boxes that a plan keeps free for an operator


class Repair(NamedTuple):
    recipe: Recipe
    box: Box  # in the scan's pixels


class Repairs:
    def __init__(self, planes: Planes, base: Recipe) -> None:
        self._planes, self._drops_colour = planes, base.grey == "black"
        self._height = min(1000, max(3, round(planes.height / planes.zoom * base.scale)))

    def strokes(self, pixels: Pixels) -> Iterator[Repair]:
        """Traces these strokes, in boxes that hold next to nothing else."""
        planes, slack = self._planes, SMOOTHING * 5 * self._planes.height
        others: Array = cv2.subtract(
            cv2.max(planes.strokes, planes.skipped), planes.near(planes.mask(pixels))
        )

        def fits(box: Box, part: Pixels) -> bool:
            brought = others[box.slices] & (planes.dark[box.slices] > 255 * self._floor(planes.peak[part]))
            return self._is_small(box) or int(np.count_nonzero(brought)) <= _STRAY * len(part[0])

        return (self.traced(box.grown(slack, slack), part) for box, part in self._cover(pixels, fits))

    def traced(self, box: Box, pixels: Pixels) -> Repair:
        """Traces all in the box that is about as dark as these pixels, in the channel that shows them."""
        planes, peaks = self._planes, self._planes.peak[pixels]
        grey: GreyMode = "luma"
        if planes.channels.ndim == 3:
            depths = planes.channels[pixels].mean(axis=0)
            depth = to_grey(planes.channels[pixels][None]).mean()
            if depths.max() > _COLOURED * depth:
                grey, depth = _CHANNELS[depths.argmax()], depths.max()
            peaks = peaks * (depth / max(1, planes.dark[pixels].mean()))
        return self._repair(box, Trace(h=self._height, floor=self._floor(peaks)), grey, add=True)

    def blurred(self, pixels: Pixels) -> Iterator[Repair]:
        """Dithers print that is far out of focus. It has no outline, so a threshold would make bars of it."""
        slack = self._planes.height / 3
        for box, _ in self._cover(pixels, lambda box, part: box.area < 4 * len(part[0])):
            box = box.grown(slack, slack).intersection(self._planes.frame)
            paper = np.percentile(to_grey(self._planes.paper[box.slices]), 70)
            yield self._repair(box, Dither(white=max(1, int(_WHITE * paper) & ~3)), add=True)

    def toned(self, pixels: Pixels) -> Iterator[Repair]:
        """Replaces the ink at these pixels by the scan's tones."""
        dither = Dither(white=max(1, int(_WHITE * self._planes.usual_paper)))
        for box, _ in self._cover(pixels, lambda box, part: box.area < 2 * len(part[0])):
            yield self._repair(box.grown(self._planes.cell, self._planes.cell), dither)

    def area(self, areas: Areas, index: int) -> Repair:
        """Fills a solid shape where it is dark, and dithers any other."""
        box, white = areas.box(index).grown(2, 2).scaled(self._planes.cell), areas.white[index]
        if areas.is_solid[index]:
            return self._repair(box, Level(t=int(min(white + areas.grey[index], 1.4 * white) / 2)), add=True)
        return self._repair(box, Dither(white=max(1, int(_WHITE * white))), add=True)

    def erased(self, pixels: Pixels) -> Iterator[Repair]:
        """Whitens these pixels, in boxes that hold no other ink."""
        planes = self._planes
        others = cv2.dilate(cv2.subtract(planes.ink, planes.mask(pixels)) | planes.skipped, square(3))
        for box, _ in self._cover(pixels, lambda box, _: not others[box.slices].any()):
            yield self._repair(box.grown(1, 1), Level(t=0), erase=True)

    def unblotted(self, cells: Pixels) -> Iterator[Repair]:
        """Leaves only the strokes under a blot and close around it. It is given on the coarse grid."""
        cell, slack = self._planes.cell, 2 * self._planes.height
        pixels = cells[0] * cell, cells[1] * cell
        for box, _ in self._cover(pixels, lambda box, part: box.area < 8 * cell**2 * len(part[0])):
            box = box.grown(slack, slack).intersection(self._planes.frame)
            if not self._planes.skipped[box.slices].any():
                floor = _SEEN / max(4 * _SEEN, float(self._planes.paper[box.slices].min()))
                trace = Trace(h=self._height, t=0.3, floor=max(0.15, round(floor * 20) / 20))
                yield self._repair(box, trace, erase=True)

    def _floor(self, peaks: Array) -> float:
        """Gives half the depth of the paler strokes, or the grain's if that is more."""
        half = (float(np.sort(peaks)[len(peaks) // 8]) + self._planes.ground) / 2
        return float(_FLOORS[abs(np.log(255 * _FLOORS / max(self._planes.floor, half))).argmin()])

    def _repair(self, box: Box, method: Method, grey: GreyMode = "luma", **steps: bool) -> Repair:
        box = box.intersection(self._planes.frame)
        recipe = Recipe(
            grey="black" if self._drops_colour else grey,
            invert=bool(self._planes.light[box.slices].mean() > 127),
            smooth=round(SMOOTHING * self._height, 1) if isinstance(method, Trace) else 0,
            method=method,
        )
        return Repair(recipe.but(**steps), self._planes.box_back(box))

    def _is_small(self, box: Box) -> bool:
        return max(box.w, box.h) <= _SMALLEST * self._planes.height

    def _cover(self, pixels: Pixels, fits: Callable[[Box, Pixels], bool]) -> Iterator[tuple[Box, Pixels]]:
        """Splits the pixels at their widest gaps until each box `fits`. A small misfit is dropped."""
        waiting = [pixels] if len(pixels[0]) else []
        while waiting:
            y, x = part = waiting.pop()
            box = Box.between(int(x.min()), int(y.min()), int(x.max()) + 1, int(y.max()) + 1)
            if box.area <= (_LARGEST * self._planes.height) ** 2 and fits(box, part):
                yield box, part
            elif not self._is_small(box):
                along = x - box.x if box.w > box.h else y - box.y
                used = np.flatnonzero(np.bincount(along))
                gaps = np.diff(used) - abs(used[1:] / used[-1] - 0.5)  # of equal gaps, the middle one
                first = along <= used[gaps.argmax()]
                waiting += [(y[first], x[first]), (y[~first], x[~first])]


def with_repairs(plan: Plan, repairs: Sequence[Repair]) -> tuple[Plan, list[Repair]]:
    """Adds as many repairs as the plan has room for. Gives the plan, and those that are left."""
    room = MOST_BOXES - _SPARE - sum(len(zone.boxes) for zone in plan.zones)
    boxes: dict[Recipe, list[Box]] = defaultdict(list)
    left = []
    for one in repairs:
        if room > 0 and (one.recipe in boxes or len(plan.zones) + len(boxes) < MOST_ZONES - _SPARE):
            boxes[one.recipe].append(one.box)
            room -= 1
        else:
            left.append(one)
    erasing_first = sorted(boxes, key=lambda recipe: recipe.add)
    return plan.with_zones(*(Zone.of("mark", recipe, *boxes[recipe]) for recipe in erasing_first)), left
