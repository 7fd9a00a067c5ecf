"""The straight sides of a photograph, which go on where its tones grow as pale as the paper."""

from collections.abc import Sequence

import cv2
import numpy as np

from inkwise.imaging.colour import to_grey
from inkwise.imaging.darkness import square
from inkwise.imaging.histogram import histogram, quantile
from inkwise.imaging.reduce import reduced
from inkwise.model.box import Box
from inkwise.model.pixels import Array, Grey, Mask

_WORKING_SIDE = 500
# Shares of the paper's brightness.
_EDGE_STEP = 0.06
_FAINTEST_STEP = 0.008
_FAINTEST_LINE = 0.012
_INK, _STROKE = 0.7, 0.2


def straight_edges(small: Grey, box: Box, paper: int) -> int:
    """How many sides are a step down from the paper for most of their length. A stain has none."""
    around = box.grown(4, 4).intersection(Box.of(small))
    if around == box:
        return 4  # the picture is the whole page
    count = 0
    for turns in range(4):
        rim = np.rot90(small[around.slices], turns)[:12].astype(np.int16)
        count += np.mean(rim[0] - rim[6:].mean(axis=0) > _EDGE_STEP * paper) > 0.7
    return int(count)


def with_their_skies(pictures: Sequence[Box], pixels: Array, lines: Sequence[Box]) -> list[Box]:
    """Each of them whole. None grows over writing, read or not, or into another."""
    small = to_grey(reduced(pixels, _WORKING_SIDE))
    shrink, paper = len(small) / len(pixels), max(1, quantile(histogram(small), 0.9))
    strokes = cv2.morphologyEx(small, cv2.MORPH_BLACKHAT, square(7)) > _STROKE * paper
    taken = cv2.dilate(strokes.view(np.uint8), square(5))
    for box in pictures:  # a picture's own rim is no writing
        taken[box.scaled(shrink).grown(5, 5).intersection(Box.of(small)).slices] = 0
    for box in (*lines, *pictures):
        taken[box.intersection(Box.of(pixels)).scaled(shrink).slices] = 1
    grown = []
    for box in pictures:
        part = box.scaled(shrink).intersection(Box.of(small))
        larger = _whole(small, part, paper, taken) if part.area else part
        sides = np.add(_sides(box), np.subtract(_sides(larger), _sides(part)) / shrink)
        grown.append(Box.between(*sides).intersection(Box.of(pixels)))
    return grown


def _sides(box: Box) -> tuple[int, int, int, int]:
    return box.x, box.y, box.right, box.bottom


def _whole(ground: Grey, box: Box, paper: int, text: Mask) -> Box:
    """Grown on each side for as long as the two sides beside it go on, however faintly."""
    left, right, top, bottom = box.x, box.right, box.y, box.bottom
    up, down = _goes_on(ground, text, (left, right), (top, bottom), paper)
    before, after = _goes_on(ground.T, text.T, (top - up, bottom + down), (left, right), paper)
    return Box.between(left - before, top - up, right + after, bottom + down)


def _goes_on(
    ground: Grey, text: Mask, sides: tuple[int, int], ends: tuple[int, int], paper: int
) -> list[int]:
    """For how many rows, before the first end and after the second."""
    left, right = sides
    if left < 9 or right > ground.shape[1] - 9:
        return [0, 0]

    def level(first: int, last: int) -> Array:
        mean: Array = ground[:, first:last].mean(axis=1)
        return mean

    steps = level(left - 9, left - 3) - level(left + 3, left + 9)
    steps += level(right + 3, right + 9) - level(right - 9, right - 3)  # uneven light cancels out
    gain = np.clip(steps / 2 / (_FAINTEST_STEP * paper) - 1, -1.5, 1)
    gain[text[:, left:right].mean(axis=1) > 0.1] = -len(gain)
    parts = np.s_[ends[0] - 1 :: -1] if ends[0] else np.s_[:0], np.s_[ends[1] :]
    reach = ends[1] - ends[0]
    return [
        max(int(np.argmax(np.cumsum([0, *gain[rows]]))), _to_a_hairline(ground[rows][:reach], sides, paper))
        for rows in parts
    ]


def _to_a_hairline(beyond: Grey, sides: tuple[int, int], paper: int) -> int:
    """Where a sky is bare paper, the edge of the printing block may still show, as wide as the picture."""
    left, right = sides
    inked = np.flatnonzero((beyond[6:, left:right] < _INK * paper).mean(axis=1) > 0.02)
    beyond = beyond[: inked[0] + 6] if len(inked) else beyond
    if len(beyond) < 12:
        return 0

    def lined(strip: Grey, pieces: int) -> Array:
        means = cv2.resize(strip.astype(np.float32), (pieces, len(strip)), interpolation=cv2.INTER_AREA)
        dips = cv2.morphologyEx(means, cv2.MORPH_BLACKHAT, np.ones((5, 1), np.uint8))
        share: Array = (cv2.dilate(dips, np.ones((3, 1), np.uint8)) > _FAINTEST_LINE * paper).mean(axis=1)
        return share

    runs_on = lined(beyond[:, left - 9 : left - 3], 1) + lined(beyond[:, right + 3 : right + 9], 1) == 2
    rows = np.flatnonzero((lined(beyond[:, left:right], 10) >= 0.8) & ~runs_on)
    return int(rows[-1]) + 1 if len(rows) else 0
