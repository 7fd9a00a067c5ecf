"""The outline of the paper on a scanner's bed or a desk, from the region map.

The map can be wrong, so any writing that lies outside the outline is kept too.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import cv2
import numpy as np

from inkwise.analysis.writing import at, centres, in_rows, written_marks
from inkwise.imaging.colour import to_grey
from inkwise.imaging.components import Components, with_holes_filled
from inkwise.imaging.darkness import square
from inkwise.imaging.polygons import Polygons, as_polygon, corners
from inkwise.imaging.reduce import reduced
from inkwise.model.box import Box
from inkwise.model.pixels import Array, Grey, Mask

_WRITING_SIDE, _LINE_END = 900, 30  # pixels; the second is how far from the text a mark is part of it
_MOST_CORNERS, _MOST_OUTLINES = 120, 400  # within what a plan may hold
_SURELY_PAPER, _SURELY_BED, _BEYOND_DOUBT = 0.35, 0.55, 0.9  # the map's probability of bed
_LEAST_BED, _SMALLEST_PIECE, _SMALLEST_SHEET = 0.004, 0.001, 0.02  # shares of the scan
_PALE_BED, _SAME_PAPER, _EDGE = 200, 20, 7  # grey levels
_FEWEST_LETTERS = 4  # that count as writing on a dark or grainy bed; on one like paper, one mark does
_LIKE_PAPER = 0.75  # of the sheet's lightness


@dataclass(frozen=True)
class Sheet:
    """The paper in a scan, in the scan's pixels."""

    pieces: tuple[Array, ...]  # the outlines of sheets, slips and labels, the largest first
    writing: tuple[Box, ...] = ()  # on the bed, such as a frame number or a ruler's figures
    notes: tuple[Box, ...] = ()  # marks on a bed that may really be the sheet's own paper

    def outlines(self, lines: Sequence[Box] = ()) -> Polygons:
        """The outlines of all that is kept, including any of the text `lines` that would be cut."""
        cut = [line for line in lines if not any(_holds(piece, line) for piece in self.pieces)]
        outlines = [*self.pieces, *map(corners, (*cut, *self.writing, *self.notes))]
        return tuple(map(as_polygon, outlines)) if len(outlines) <= _MOST_OUTLINES else ()


def find_sheet(pixels: Array, small: Array, bed: Array) -> Sheet | None:
    """Returns None if no bed shows, or only a pale one, which may be the paper around a plate.

    `small` is the page as `squared` gives it, and `bed` is the map's probability of bed.
    """
    if np.mean(bed > 0.5) < _LEAST_BED:
        return None
    grey = to_grey(small)
    # A little inside the edge, whose blur would come out as a line.
    paper = cv2.erode(_with_pale_bays_filled(_paper_mask(bed, small), grey), square(5))
    contours = cv2.findContours(paper, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)[0]
    contours = sorted(contours, key=cv2.contourArea, reverse=True)
    if paper.all() or not contours or cv2.contourArea(contours[0]) < _SMALLEST_SHEET * paper.size:
        return None
    if np.median(grey[paper == 0]) > max(_PALE_BED, 0.95 * np.median(grey[paper > 0])):
        return None
    scale = np.divide(pixels.shape[:2], paper.shape)[::-1]
    pieces = (one for one in contours if cv2.contourArea(one) >= _SMALLEST_PIECE * paper.size)
    return Sheet(
        tuple(_simplified(one, len(paper)) * scale for one in pieces), _written_outside(pixels, paper)
    )


def _paper_mask(bed: Array, small: Array) -> Mask:
    """A watershed moves the map's coarse or uncertain boundary to the strongest edge nearby."""
    probability, reach = cv2.resize(bed, small.shape[:2]), square(7)
    without_type = cv2.medianBlur(cv2.morphologyEx(small, cv2.MORPH_CLOSE, square(3)), 3)
    is_paper = cv2.erode((probability < _SURELY_PAPER).view(np.uint8), reach) > 0
    is_bed = cv2.erode((probability > _SURELY_BED).view(np.uint8), reach) > 0
    alike = _paper_coloured(is_paper, without_type)
    # An even area of the paper's colour, such as a margin or a slip, is judged as a whole.
    is_slip = alike.mask(alike.mean(probability, alike.labels) < _SURELY_BED) > 0
    is_paper |= is_slip & (probability < _BEYOND_DOUBT)
    is_bed &= (probability > _BEYOND_DOUBT) | (cv2.dilate(is_slip.view(np.uint8), square(5)) == 0)
    seeds = is_paper + 2 * is_bed.astype(np.int32)
    # OpenCV's watershed leaves the outermost pixels unlabelled.
    labels = cv2.watershed(np.pad(without_type, ((1, 1), (1, 1), (0, 0)), "edge"), np.pad(seeds, 1, "edge"))
    filled = with_holes_filled((labels[1:-1, 1:-1] != 2).view(np.uint8) * np.uint8(255))
    pieces = Components(cv2.morphologyEx(filled, cv2.MORPH_OPEN, square(9)))
    return pieces.mask(pieces.mean(probability, filled) < _SURELY_BED)


def _with_pale_bays_filled(paper: Mask, grey: Grey) -> Mask:
    """A sheet is convex but for tears, so what is as light as paper within its hull belongs to it."""
    hulls = np.zeros_like(paper)
    for contour in cv2.findContours(paper, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)[0]:
        cv2.fillConvexPoly(hulls, cv2.convexHull(contour), 255)
    bare = cv2.morphologyEx(grey, cv2.MORPH_CLOSE, square(7))
    hulls[bare < _LIKE_PAPER * cv2.mean(bare, paper)[0]] = 0
    return with_holes_filled(paper | cv2.morphologyEx(hulls, cv2.MORPH_OPEN, square(5)))


def _paper_coloured(paper: Array, colours: Array) -> Components:
    """The areas that have the paper's colour and no edge within them."""
    usual = np.median(colours[::4, ::4][paper[::4, ::4]], axis=0) if paper[::4, ::4].any() else np.zeros(3)
    alike = cv2.inRange(colours, usual - _SAME_PAPER, usual + _SAME_PAPER)
    alike[to_grey(cv2.morphologyEx(colours, cv2.MORPH_GRADIENT, square(3)), "max") > _EDGE] = 0
    return Components(cv2.morphologyEx(alike, cv2.MORPH_OPEN, square(5)))


def _simplified(contour: Array, side: int) -> Array:
    tolerance = 0.8
    while len(points := cv2.approxPolyDP(contour, tolerance, closed=True)[:, 0]) > _MOST_CORNERS:
        tolerance *= 1.5
    # Where the sheet runs off the scan, the outline does too.
    return np.where(points == 0, -1, np.where(points == side - 1, side + 1, points + 0.5))


def _holds(outline: Array, box: Box) -> bool:
    """Whether the outline holds the box's corners and the middles of its sides."""
    points = np.concatenate([corners(box), (corners(box) + np.roll(corners(box), 1, axis=0)) / 2])
    return all(cv2.pointPolygonTest(outline.astype("f4"), point, False) >= 0 for point in points.tolist())


def _written_outside(pixels: Array, paper: Mask) -> tuple[Box, ...]:
    """Boxes around the rows of letters on the bed, and around the marks where the bed looks like paper."""
    grey = to_grey(reduced(pixels, _WRITING_SIDE))
    paper = cv2.resize(paper, grey.shape[::-1], interpolation=cv2.INTER_NEAREST)
    level = np.median(grey[::4, ::4][paper[::4, ::4] > 0])
    dark, negative = written_marks(grey), cv2.bitwise_not(grey)
    around, letters, lone = np.zeros_like(paper), np.zeros_like(paper), np.zeros_like(paper)
    near_text = np.zeros_like(paper)
    for x, y, w, h, _ in in_rows(dark)[at(paper, centres(in_rows(dark))) > 0].tolist():
        cv2.rectangle(near_text, Box(x, y, w, h).grown(_LINE_END, _LINE_END), 255, cv2.FILLED)
    kinds = (
        (grey, dark, False),
        (grey, in_rows(dark), True),
        (negative, in_rows(written_marks(negative)), True),
    )
    for image, marks, are_letters in kinds:
        for (x, y), mark in zip(centres(marks).astype(int).tolist(), marks.tolist(), strict=True):
            if paper[y, x]:
                continue
            box, reach = Box(*mark[:4]), min(max(mark[2:4]), 20)
            window = box.grown(reach, reach).intersection(Box.of(grey)).slices
            # A line that runs into the gutter's shadow may end outside the outline.
            if near_text[y, x] and image is grey and 2 * np.median(grey[window]) > level:
                around[window] = lone[y, x] = 255
            elif _is_on_plain_ground(image[window]) if are_letters else _is_like_paper(image[window], level):
                around[window] = (letters if are_letters else lone)[y, x] = 255
    # Where a desk's grain meets the sheet's edge, its ends look like a row of letters.
    letters[cv2.dilate(paper, square(25)) > 0] = 0
    groups, scale = Components(around), len(pixels) / len(grey)
    is_writing = (groups.overlap(lone) > 0) | (groups.overlap(letters) >= _FEWEST_LETTERS)
    return tuple(box.scaled(scale) for box in groups.boxes(is_writing))


def _is_on_plain_ground(window: Grey) -> bool:
    """Whether a dark mark stands out more than its background varies, which marbling does not."""
    darkest, low, high = np.percentile(window, (2, 50, 90))
    return bool(low - darkest > 2 * (high - low))


def _is_like_paper(window: Grey, paper: float) -> bool:
    """Whether the window's border is light and even, which it is not at a sheet's edge or on wood."""
    low, high = np.percentile(np.concatenate([window[0], window[-1], window[:, 0], window[:, -1]]), (15, 85))
    return bool(low > _LIKE_PAPER * paper and high - low < 0.08 * paper)
