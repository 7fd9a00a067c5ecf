"""The regions of a page, from the trained map: its sheet, its pictures and its dark grounds."""

from collections.abc import Sequence
from functools import cached_property, reduce

import cv2
import numpy as np

from inkwise.analysis.barcodes import find_barcodes
from inkwise.analysis.hatching import find_hatching
from inkwise.analysis.region_map import CELLS, RegionMap, map_regions, squared
from inkwise.analysis.sheet import Sheet, find_sheet
from inkwise.imaging.colour import to_grey
from inkwise.imaging.components import Components
from inkwise.imaging.polygons import Polygons, as_polygon, corners, covered
from inkwise.model.box import Box
from inkwise.model.pixels import Array, Mask
from inkwise.model.report import Barcode

_SMALLEST_PAGE = 100  # pixels a side; anything narrower is a cutting, and all paper
# A region is an area of the map over the first probability, a quarter of which is over the second.
_LIKELY, _SURE = 0.5, 0.7
_SMALLEST_PICTURE, _SMALLEST_GROUND = 40, 12  # cells of the map
_LEAST_FILL = 0.8  # of its box; a region that fills less may be several that touch
_MOST_TEXT = 0.25  # of a picture; with more text than this, it is a background
_LEAST_STEP = 4  # grey levels across a region's edge


class Regions:
    """Boxes and outlines are in the page's own pixels. `lines` are the boxes of its text lines."""

    def __init__(self, pixels: Array, outline: Array | None = None) -> None:
        self._outline = outline
        self._pixels, self._frame, self._small = pixels, Box.of(pixels), squared(pixels)
        is_page = min(pixels.shape[:2]) >= _SMALLEST_PAGE
        self.map = map_regions(self._small) if is_page else RegionMap(*np.zeros((3, CELLS, CELLS), "f4"))

    def pictures(self, lines: Sequence[Box] = ()) -> list[Box]:
        """Photographs, plates and maps, from the top down. Line art and barcodes are not pictures."""
        beside = [line for line in lines if self._mean(self.map.picture, line) < _SURE]
        found = (box for box in self._pictures if _share_under(box, lines) <= _MOST_TEXT)
        return [reduce(_clear_of, beside, box) for box in found]

    def engravings(self, lines: Sequence[Box] = ()) -> list[Box]:
        """The hatched areas that are on the paper and hold no text."""
        return [
            box
            for box in self._hatching
            if not _share_under(box, [*lines, *self._pictures]) and self._mean(self.map.bed, box) < _LIKELY
        ]

    def sheet(self, lines: Sequence[Box] = ()) -> Polygons:
        """Outlines for a plan's `sheet`, which cut none of `lines`. Empty if the sheet fills the scan."""
        return self.paper.outlines(lines) if self.paper else ()

    def on_the_sheet(self, scale: float = 1) -> Mask:
        """A mask of the sheet and of any writing beside it, at that share of the page's size."""
        frame = self._frame.scaled(scale).union(Box(0, 0, 1, 1))
        return covered(self.sheet() or (as_polygon(corners(self._frame.grown(9, 9))),), frame, scale)

    @property
    def is_mostly_dark(self) -> bool:
        """Whether most of the paper is a dark ground, as on a negative or a blueprint."""
        return bool(2 * np.sum(self.map.dark_ground > 0.5) > np.sum(self.map.bed < 0.5))

    @cached_property
    def dark_grounds(self) -> list[Box]:
        """Where type may be light on dark: a negative page, bands and panels."""
        return self._boxes(self.map.dark_ground, _SMALLEST_GROUND)

    @cached_property
    def barcodes(self) -> list[Barcode]:
        return find_barcodes(self._pixels)

    @cached_property
    def paper(self) -> Sheet | None:
        """None if no bed shows."""
        if self._outline is not None:
            return Sheet((self._outline,))
        bed = self.map.bed * (self.map.bed > np.maximum(self.map.picture, self.map.dark_ground))
        return find_sheet(self._pixels, self._small, bed)

    @cached_property
    def _pictures(self) -> list[Box]:
        boxes = [_with_its_sky(box, self._pixels) for box in self._boxes(self.map.picture, _SMALLEST_PICTURE)]
        return [
            box
            for box in boxes
            if _share_under(box, [code.box for code in self.barcodes]) <= _MOST_TEXT
            and _share_under(box, self._hatching) < 0.5
            and _share_under(box, [other for other in boxes if other.area > box.area]) < _LEAST_FILL
        ]

    @cached_property
    def _hatching(self) -> list[Box]:
        return find_hatching(self._pixels)

    def _mean(self, probability: Array, box: Box) -> float:
        sides = np.array([box[:2], (box.right, box.bottom)]) * CELLS / self._frame[2:]
        cells = Box.between(*sides.ravel().clip(0, CELLS))
        return float(probability[cells.slices].mean()) if cells.area else 0

    def _boxes(self, probability: Array, smallest: int) -> list[Box]:
        across, down = self._frame.w / CELLS, self._frame.h / CELLS
        areas = Components((probability > _LIKELY).view(np.uint8), connectivity=4)
        is_region = 4 * areas.overlap(probability > _SURE) >= np.maximum(areas.area, smallest)
        found = [
            Box.between(box.x * across, box.y * down, box.right * across, box.bottom * down)
            for label in np.flatnonzero(is_region)
            for box in _rectangles(areas.labels == label, smallest)
        ]
        return sorted((_snapped(box, self._pixels) for box in found), key=lambda box: (box.y, box.x))


def find_regions(pixels: Array, outline: Array | None = None) -> Regions:
    """Maps a grey or RGB page of any size and orientation. `outline` is its sheet's, if that is known."""
    return Regions(pixels, outline)


def _share_under(box: Box, others: Sequence[Box]) -> float:
    return sum(box.intersection(other).area for other in others) / box.area


def _clear_of(picture: Box, line: Box) -> Box:
    """Trims one side of a picture to free a line of text, unless that would take much of the picture."""
    if not picture.intersection(line).area:
        return picture
    x, y, right, bottom = picture.x, picture.y, picture.right, picture.bottom
    parts = (
        (x, y, line.x, bottom),
        (line.right, y, right, bottom),
        (x, y, right, line.y),
        (x, line.bottom, right, bottom),
    )
    left, top, right, bottom = max(parts, key=lambda part: (part[2] - part[0]) * (part[3] - part[1]))
    is_enough = (right - left) * (bottom - top) >= (1 - _MOST_TEXT) * picture.area
    return Box.between(left, top, right, bottom) if is_enough else picture


def _without_spurs(area: Array) -> Box:
    """The box of the rows and columns that the area fills at least a third as well as its fullest."""
    xs, ys = (np.flatnonzero(3 * area.sum(axis) >= area.sum(axis).max()) for axis in (0, 1))
    return Box.between(xs[0], ys[0], xs[-1] + 1, ys[-1] + 1)


def _rectangles(area: Array, smallest: int) -> list[Box]:
    """Covers an area with boxes. It is cut in two wherever that makes the boxes much smaller."""
    box = Box(*cv2.boundingRect(area.view(np.uint8)))
    if area.sum() < smallest:
        return []
    if area.sum() >= _LEAST_FILL * box.area:
        return [_without_spurs(area)]
    rows, columns = np.indices(area.shape)
    halves: list[Array] = [np.less(rows, y) for y in range(box.y + 1, box.bottom)]
    halves += [np.less(columns, x) for x in range(box.x + 1, box.right)]

    def boxed(half: Array) -> int:
        return sum(Box(*cv2.boundingRect((area & side).view(np.uint8))).area for side in (half, ~half))

    best = min(halves, key=boxed)
    if boxed(best) > _LEAST_FILL * box.area:
        return [_without_spurs(area)]
    return _rectangles(area & best, smallest) + _rectangles(area & ~best, smallest)


def _with_its_sky(box: Box, pixels: Array) -> Box:
    """Extends a picture over any blank, faint tint that continues both of its adjoining sides."""

    def reach(beyond: Array, first: int, last: int) -> int:
        gap = max(2, beyond.shape[1] // CELLS)
        if not len(beyond) or first < gap or last + gap >= beyond.shape[1] or last - first < 3 * gap:
            return 0
        columns = np.linspace(first + gap, last - gap, 64).astype(int)
        grey = to_grey(np.ascontiguousarray(beyond[:, [first - gap, *columns, last + gap]]))
        rows = cv2.blur(grey.astype(np.float32), (1, 2 * gap + 1), borderType=cv2.BORDER_REPLICATE)
        is_tinted = np.minimum(rows[:, 0] - rows[:, 1], rows[:, -1] - rows[:, -2]) >= _LEAST_STEP
        is_blank = rows[:, 1:-1].min(axis=1) > _LEAST_FILL * rows[:, [0, -1]].min(axis=1)
        return int(np.append(is_tinted & is_blank, False).argmin())

    across = pixels.swapaxes(0, 1)
    up, down = (reach(part, box.x, box.right) for part in (pixels[: box.y][::-1], pixels[box.bottom :]))
    left, right = (reach(part, box.y, box.bottom) for part in (across[: box.x][::-1], across[box.right :]))
    return Box.between(box.x - left, box.y - up, box.right + right, box.bottom + down)


def _snapped(box: Box, pixels: Array) -> Box:
    """Moves each side to the sharpest straight edge near it, since the map's cells are coarse."""

    def edge(image: Array, at: int, first: int, last: int, room: int) -> int:
        reach = min(round(2 * len(image) / CELLS), (room - 1) // 2)
        start = max(0, at - reach)
        strip = image[start : at + reach, first : last : max(1, (last - first) // 64)]
        if len(strip) < 4 or at in (0, len(image)):
            return at
        levels = np.atleast_3d(strip).astype(np.int16)
        steps = abs(np.median(levels[3:] + levels[2:-1] - levels[1:-2] - levels[:-3], axis=1)).max(axis=1) / 2
        return start + int(steps.argmax()) + 2 if steps.max() >= _LEAST_STEP else at

    left, right = (edge(pixels.swapaxes(0, 1), x, box.y, box.bottom, box.w) for x in (box.x, box.right))
    top, bottom = (edge(pixels, y, box.x, box.right, box.h) for y in (box.y, box.bottom))
    return Box.between(left, top, right, bottom)
