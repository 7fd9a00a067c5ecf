"""The outline of the paper on its bed. Whatever is written beyond it is kept too, in case the map errs."""

from collections.abc import Sequence
from dataclasses import dataclass

import cv2
import numpy as np

from inkwise.analysis.writing import centres, in_rows, written_marks
from inkwise.imaging.colour import to_grey
from inkwise.imaging.components import Components, with_holes_filled
from inkwise.imaging.darkness import square
from inkwise.imaging.polygons import Polygons, as_polygon, corners
from inkwise.imaging.reduce import reduced
from inkwise.model.box import Box
from inkwise.model.pixels import Array, Grey, Mask

_WRITING_SIDE = 900  # pixels
_MOST_CORNERS, _MOST_OUTLINES = 120, 400  # within what a plan may hold
# Shares of the scan.
_LEAST_BED, _SMALLEST_PIECE, _SMALLEST_SHEET = 0.004, 0.001, 0.02
_FEWEST_LETTERS = 4  # on a dark or grainy bed; on one like paper, a single mark counts
_LIKE_PAPER = 0.75  # of the sheet's lightness


@dataclass(frozen=True)
class Paper:
    """In the scan's pixels."""

    pieces: tuple[Array, ...]  # the outlines of sheets, slips and labels, the largest first
    writing: tuple[Box, ...]  # on the bed
    notes: tuple[Box, ...]  # that of the writing which is on a bed like paper, and so may be the sheet's

    def outlines(self, lines: Sequence[Box] = ()) -> Polygons:
        """Of all that is kept, with each of `lines` that would be cut."""
        cut = [line for line in lines if not any(_holds(piece, line) for piece in self.pieces)]
        outlines = [*self.pieces, *map(corners, (*cut, *self.writing))]
        return tuple(map(as_polygon, outlines)) if len(outlines) <= _MOST_OUTLINES else ()


def find_paper(pixels: Array, small: Array, bed: Array) -> Paper | None:
    """None if no bed shows. `small` is the squared page, and `bed` that plane of its map."""
    if np.mean(bed > 0.5) < _LEAST_BED:
        return None
    paper = with_holes_filled((_guided(bed, to_grey(small)) < 0.5).view(np.uint8) * np.uint8(255))
    # A little inside the edge, whose blur would come out as a line.
    paper = cv2.erode(cv2.morphologyEx(paper, cv2.MORPH_OPEN, square(5)), square(3))
    contours = cv2.findContours(paper, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)[0]
    contours = sorted(contours, key=cv2.contourArea, reverse=True)
    if paper.all() or not contours or cv2.contourArea(contours[0]) < _SMALLEST_SHEET * paper.size:
        return None
    grow = np.divide(pixels.shape[:2], paper.shape)[::-1]
    pieces = tuple(
        _simplified(one, len(paper)) * grow
        for one in contours
        if cv2.contourArea(one) >= _SMALLEST_PIECE * paper.size
    )
    return Paper(pieces, *_written_outside(pixels, paper))


def _guided(chance: Array, grey: Grey) -> Array:
    """At the size of `grey`, with its contours drawn to the edges there: He and Sun's fast guided filter."""
    guide = grey / np.float32(255)
    coarse = cv2.resize(guide, chance.shape, interpolation=cv2.INTER_AREA)

    def mean(plane: Array) -> Array:
        return cv2.blur(plane, (3, 3))

    slope = (mean(coarse * chance) - mean(coarse) * mean(chance)) / (
        mean(coarse**2) - mean(coarse) ** 2 + 1e-3
    )
    offset = mean(chance) - slope * mean(coarse)
    fine: Array = cv2.resize(slope, grey.shape) * guide + cv2.resize(offset, grey.shape)
    return fine


def _simplified(contour: Array, side: int) -> Array:
    slack = 0.8
    while len(points := cv2.approxPolyDP(contour, slack, closed=True)[:, 0]) > _MOST_CORNERS:
        slack *= 1.5
    # Where the sheet runs off the scan, the outline does too.
    return np.where(points == 0, -1, np.where(points == side - 1, side + 1, points + 0.5))


def _holds(outline: Array, box: Box) -> bool:
    """Whether it holds the corners and the middles of the sides."""
    points = np.concatenate([corners(box), (corners(box) + np.roll(corners(box), 1, axis=0)) / 2])
    return all(cv2.pointPolygonTest(outline.astype("f4"), point, False) >= 0 for point in points.tolist())


def _written_outside(pixels: Array, paper: Mask) -> tuple[tuple[Box, ...], tuple[Box, ...]]:
    """Boxes around the writing, and those of them that are on a ground like the paper."""
    grey = to_grey(reduced(pixels, _WRITING_SIDE))
    paper = cv2.resize(paper, grey.shape[::-1], interpolation=cv2.INTER_NEAREST)
    level = np.median(grey[::4, ::4][paper[::4, ::4] > 0])
    dark, light = written_marks(grey), in_rows(written_marks(cv2.bitwise_not(grey)))
    around, letters, lone = np.zeros_like(paper), np.zeros_like(paper), np.zeros_like(paper)
    for marks, are_letters in ((dark, False), (in_rows(dark), True), (light, True)):
        for (x, y), mark in zip(centres(marks).astype(int).tolist(), marks.tolist(), strict=True):
            if paper[y, x]:
                continue
            box, reach = Box(*mark[:4]), min(max(mark[2:4]), 20)
            window = box.grown(reach, reach).intersection(Box.of(grey)).slices
            if are_letters or _is_like_paper(grey[window], level):
                around[window] = (letters if are_letters else lone)[y, x] = 255
    groups, grow = Components(around), len(pixels) / len(grey)
    is_note = groups.overlap(lone) > 0
    writing = groups.boxes(is_note | (groups.overlap(letters) >= _FEWEST_LETTERS))
    return tuple(box.scaled(grow) for box in writing), tuple(
        box.scaled(grow) for box in groups.boxes(is_note)
    )


def _is_like_paper(window: Grey, paper: float) -> bool:
    """Whether the ground around a mark is light and even. At the sheet's edge or in wood's grain it isn't."""
    low, high = np.percentile(np.concatenate([window[0], window[-1], window[:, 0], window[:, -1]]), (15, 85))
    return bool(low > _LIKE_PAPER * paper and high - low < 0.08 * paper)
