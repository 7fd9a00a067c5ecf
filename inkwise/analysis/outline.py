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
_SURELY_PAPER, _SURELY_BED = 0.3, 0.65  # chances of a bed
# Shares of the scan.
_LEAST_BED, _SMALLEST_PIECE, _SMALLEST_SHEET = 0.004, 0.001, 0.02
_PALE_BED, _SAME_PAPER = 200, 20  # grey levels
_FEWEST_LETTERS = 4  # on a dark or grainy bed; on one like paper, a single mark counts
_LIKE_PAPER = 0.75  # of the sheet's lightness


@dataclass(frozen=True)
class Paper:
    """In the scan's pixels."""

    pieces: tuple[Array, ...]  # the outlines of sheets, slips and labels, the largest first
    writing: tuple[Box, ...]  # on the bed

    def outlines(self, lines: Sequence[Box] = ()) -> Polygons:
        """Of all that is kept, with each of `lines` that would be cut."""
        cut = [line for line in lines if not any(_holds(piece, line) for piece in self.pieces)]
        outlines = [*self.pieces, *map(corners, (*cut, *self.writing))]
        return tuple(map(as_polygon, outlines)) if len(outlines) <= _MOST_OUTLINES else ()


def find_paper(pixels: Array, small: Array, bed: Array) -> Paper | None:
    """None if no bed shows, or only a pale one: that goes white anyway, and may be the paper around a plate.

    `small` is the squared page, and `bed` that plane of its map.
    """
    if np.mean(bed > 0.5) < _LEAST_BED:
        return None
    paper = _to_the_edges(bed, small)
    # A little inside the edge, whose blur would come out as a line.
    paper = cv2.erode(cv2.morphologyEx(paper, cv2.MORPH_OPEN, square(5)), square(5))
    contours = cv2.findContours(paper, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)[0]
    contours = sorted(contours, key=cv2.contourArea, reverse=True)
    if paper.all() or not contours or cv2.contourArea(contours[0]) < _SMALLEST_SHEET * paper.size:
        return None
    grey = to_grey(small)
    if np.median(grey[paper == 0]) > max(_PALE_BED, 0.95 * np.median(grey[paper > 0])):
        return None
    grow = np.divide(pixels.shape[:2], paper.shape)[::-1]
    pieces = tuple(
        _simplified(one, len(paper)) * grow
        for one in contours
        if cv2.contourArea(one) >= _SMALLEST_PIECE * paper.size
    )
    return Paper(pieces, _written_outside(pixels, paper))


def _to_the_edges(bed: Array, small: Array) -> Mask:
    """The paper. Where the map is unsure, and along its coarse boundary, the strongest edge decides."""
    chance, reach = cv2.resize(bed, small.shape[:2]), square(9)
    seeds = cv2.erode((chance < _SURELY_PAPER).view(np.uint8), reach).astype(np.int32)
    bare = cv2.medianBlur(cv2.morphologyEx(small, cv2.MORPH_CLOSE, square(3)), 3)
    paper = np.median(bare[::4, ::4][chance[::4, ::4] <= max(_SURELY_PAPER, chance[::4, ::4].min())], axis=0)
    is_unlike = cv2.inRange(bare, paper - _SAME_PAPER, paper + _SAME_PAPER) == 0  # or it may be a slip's end
    seeds[
        (cv2.erode((chance > _SURELY_BED).view(np.uint8), reach) > 0)
        & (cv2.erode(is_unlike.view(np.uint8), square(5)) > 0)
    ] = 2
    # The watershed spends the outermost pixels.
    labels = cv2.watershed(np.pad(bare, ((1, 1), (1, 1), (0, 0)), "edge"), np.pad(seeds, 1, "edge"))[
        1:-1, 1:-1
    ]
    return with_holes_filled((labels != 2).view(np.uint8) * np.uint8(255))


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


def _written_outside(pixels: Array, paper: Mask) -> tuple[Box, ...]:
    """Boxes around rows of letters, and around any mark on a ground like the paper."""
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
    letters[cv2.dilate(paper, square(25)) > 0] = (
        0  # a desk's grain ends in a row of stubs at the sheet's edge
    )
    is_writing = (groups.overlap(lone) > 0) | (groups.overlap(letters) >= _FEWEST_LETTERS)
    return tuple(box.scaled(grow) for box in groups.boxes(is_writing))


def _is_like_paper(window: Grey, paper: float) -> bool:
    """Whether the ground around a mark is light and even. At the sheet's edge or in wood's grain it isn't."""
    low, high = np.percentile(np.concatenate([window[0], window[-1], window[:, 0], window[:, -1]]), (15, 85))
    return bool(low > _LIKE_PAPER * paper and high - low < 0.08 * paper)
