"""The regions of a page, from the trained map: its sheet, its pictures and its dark grounds."""

from collections.abc import Sequence
from functools import cached_property

import cv2
import numpy as np

from inkwise.analysis.barcodes import find_barcodes
from inkwise.analysis.outline import Paper, find_paper
from inkwise.analysis.picture_edges import with_their_skies
from inkwise.analysis.pictures import find_pictures, is_ruled_or_soiled
from inkwise.analysis.region_map import CELLS, RegionMap, map_regions, squared
from inkwise.imaging.colour import to_grey
from inkwise.imaging.components import Components
from inkwise.imaging.polygons import Polygons, as_polygon, corners, covered
from inkwise.model.box import Box
from inkwise.model.pixels import Array, Mask
from inkwise.model.report import Barcode

_SMALLEST_PAGE = 100  # pixels a side; anything narrower is a cutting, and all paper
# A region is what has the first chance, if a quarter of it has the second. A missed picture loses more
# than a dithered chart does.
_PICTURE, _GROUND = (0.25, 0.5), (0.4, 0.6)
_SMALLEST_PICTURE, _SMALLEST_GROUND = 40, 12  # cells of the map
_LEAST_FILL = 0.8  # of its box; a region that fills less may be several that touch
_FLAT = 2.5  # grey levels of deviation
_MOST_TEXT = 0.25  # of a picture; with more it is a ground for the text
_LEAST_STEP = 4  # grey levels from one row to the next but one, at a region's edge


class Regions:
    """Boxes and outlines are in the page's own pixels. `lines` are text lines that OCR could read."""

    def __init__(self, pixels: Array, outline: Array | None = None) -> None:
        self._outline = outline
        self._pixels, self._frame, self._small = pixels, Box.of(pixels), squared(pixels)
        is_page = min(pixels.shape[:2]) >= _SMALLEST_PAGE
        self.map = map_regions(self._small) if is_page else RegionMap(*np.zeros((3, CELLS, CELLS), "f4"))

    def pictures(self, lines: Sequence[Box] = ()) -> list[Box]:
        """Photographs, plates and maps, from the top down. Line art and barcodes are none."""
        toned = [box for box in self._by_tone if _share_under(box, lines) <= _MOST_TEXT / 2]
        toned = with_their_skies(toned, self._pixels, lines) if toned else []
        mapped = [box for box in self._by_the_map if _share_under(box, toned) < 0.7]
        found = [*toned, *(box for box in mapped if _share_under(box, lines) <= _MOST_TEXT)]
        found = [
            box for box in found if _share_under(box, [one for one in found if one.area > box.area]) < 0.9
        ]
        return sorted(found, key=lambda box: (box.y, box.x))

    def sheet(self, lines: Sequence[Box] = ()) -> Polygons:
        """Outlines for a plan's `sheet`, which cut none of `lines`. Empty if the sheet fills the scan."""
        return self.paper.outlines(lines) if self.paper else ()

    def on_the_sheet(self, scale: float = 1) -> Mask:
        """255 on the sheet and on what is written beside it, at that share of the page's size."""
        frame = self._frame.scaled(scale).union(Box(0, 0, 1, 1))
        return covered(self.sheet() or (as_polygon(corners(self._frame.grown(9, 9))),), frame, scale)

    @property
    def is_mostly_dark(self) -> bool:
        """Whether most of the paper is a dark ground, as on a negative or a blueprint."""
        return bool(2 * np.sum(self.map.dark_ground > 0.5) > np.sum(self.map.bed < 0.5))

    @cached_property
    def dark_grounds(self) -> list[Box]:
        """Where type may be light on dark: a negative page, bands and panels."""
        return self._boxes(self.map.dark_ground, *_GROUND, _SMALLEST_GROUND)

    @cached_property
    def barcodes(self) -> list[Barcode]:
        return find_barcodes(self._pixels)

    @cached_property
    def paper(self) -> Paper | None:
        """None if no bed shows."""
        if self._outline is not None:
            return Paper((self._outline,), ())
        bed = self.map.bed * (self.map.bed > np.maximum(self.map.picture, self.map.dark_ground))
        return find_paper(self._pixels, self._small, bed)

    @cached_property
    def _by_the_map(self) -> list[Box]:
        boxes = self._boxes(self.map.picture, *_PICTURE, _SMALLEST_PICTURE)
        return [
            box
            for box in boxes
            if not (is_ruled_or_soiled(self._pixels, box) or self._is_flat(box) or self._is_a_code(box))
        ]

    @cached_property
    def _by_tone(self) -> list[Box]:
        found = [] if self.is_mostly_dark else find_pictures(self._pixels, self.on_the_sheet(0.25))
        return [
            box for box in found if not self._is_a_code(box) and _share_under(box, self.dark_grounds) < 0.5
        ]

    def _is_flat(self, box: Box) -> bool:
        """A stain or a tint has one tone all over its middle."""
        middle = to_grey(np.ascontiguousarray(self._pixels[box.grown(-0.25 * box.w, -0.25 * box.h).slices]))
        return float(cv2.resize(middle, (16, 16), interpolation=cv2.INTER_AREA).std()) < _FLAT

    def _is_a_code(self, box: Box) -> bool:
        return _share_under(box, [code.box for code in self.barcodes]) > _MOST_TEXT

    def _boxes(self, chance: Array, likely: float, sure: float, smallest: int) -> list[Box]:
        across, down = self._frame.w / CELLS, self._frame.h / CELLS
        areas = Components((chance > likely).view(np.uint8), connectivity=4)
        is_region = 4 * areas.overlap(chance > sure) >= np.maximum(areas.area, smallest)
        found = [
            Box.between(box.x * across, box.y * down, box.right * across, box.bottom * down)
            for label in np.flatnonzero(is_region)
            for box in _rectangles(areas.labels == label, smallest)
        ]
        return sorted((_snapped(box, self._pixels) for box in found), key=lambda box: (box.y, box.x))


def find_regions(pixels: Array, outline: Array | None = None) -> Regions:
    """Of a grey or RGB page, at any size or turn. `outline` is its sheet's, if a crop has already told."""
    return Regions(pixels, outline)


def _share_under(box: Box, others: Sequence[Box]) -> float:
    return sum(box.intersection(other).area for other in others) / box.area


def _rectangles(area: Array, smallest: int) -> list[Box]:
    """Its box, or those of its two parts if a straight cut leaves much less in them that is not the area."""
    box = Box(*cv2.boundingRect(area.view(np.uint8)))
    if area.sum() < smallest:
        return []
    if area.sum() >= _LEAST_FILL * box.area:
        return [box]
    rows, columns = np.indices(area.shape)
    halves: list[Array] = [np.less(rows, y) for y in range(box.y + 1, box.bottom)]
    halves += [np.less(columns, x) for x in range(box.x + 1, box.right)]

    def boxed(half: Array) -> int:
        return sum(Box(*cv2.boundingRect((area & side).view(np.uint8))).area for side in (half, ~half))

    best = min(halves, key=boxed)
    if boxed(best) > _LEAST_FILL * box.area:
        return [box]
    return _rectangles(area & best, smallest) + _rectangles(area & ~best, smallest)


def _snapped(box: Box, pixels: Array) -> Box:
    """Each side moved to the sharpest straight edge near it, since the map's cells are coarse."""

    def edge(image: Array, at: int, first: int, last: int, room: int) -> int:
        reach = min(round(1.5 * len(image) / CELLS), (room - 1) // 2)
        start = max(0, at - reach)
        strip = image[start : at + reach, first : last : max(1, (last - first) // 64)]
        if len(strip) < 4:
            return at
        levels = to_grey(np.ascontiguousarray(strip)).astype(np.int16)
        steps = abs(np.median(levels[3:] + levels[2:-1] - levels[1:-2] - levels[:-3], axis=1)) / 2
        return start + int(steps.argmax()) + 2 if steps.max() >= _LEAST_STEP else at

    left, right = (edge(pixels.swapaxes(0, 1), x, box.y, box.bottom, box.w) for x in (box.x, box.right))
    top, bottom = (edge(pixels, y, box.x, box.right, box.h) for y in (box.y, box.bottom))
    return Box.between(left, top, right, bottom)
