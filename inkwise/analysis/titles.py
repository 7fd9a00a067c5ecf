"""Light titles on a cover, whose ground is shared with a portrait or with dark text and so is no panel."""

import math
from collections.abc import Iterator, Sequence

import cv2
import numpy as np

from inkwise.imaging.components import Components
from inkwise.imaging.darkness import square
from inkwise.imaging.histogram import histogram, otsu_levels, quantile
from inkwise.imaging.reduce import reduced
from inkwise.model.box import Box
from inkwise.model.pixels import Grey, Mask
from inkwise.render.detectors.letters import letter_boxes, with_neighbours
from inkwise.render.detectors.rows import link_rows

_WORKING_SIDE = 800
_LOWEST_LETTER = 5
_LEAST_CONTRAST = 45
_DISPLAY_TYPE = 0.03  # of the page's mean side; with none as large, the page is no cover


def find_titles(grey: Grey) -> list[Box]:
    """A box around each row of light letters on an even ground."""
    small = reduced(grey, _WORKING_SIDE)
    titles: list[Box] = []
    for level in otsu_levels(histogram(small)):
        titles += [
            box for box in _rows_over(small, level) if not any(_is_same(box, other) for other in titles)
        ]
    if max((box.h for box in titles), default=0) < _DISPLAY_TYPE * math.sqrt(small.size):
        return []
    factor = math.sqrt(grey.size / small.size)
    return [box.scaled(factor).intersection(Box.of(grey)) for box in titles]


def _is_same(box: Box, other: Box) -> bool:
    return 2 * box.intersection(other).area > box.area


def _rows_over(grey: Grey, level: int) -> Iterator[Box]:
    light = cv2.threshold(grey, level, 255, cv2.THRESH_BINARY)[1]
    shapes = Components(light)
    rims = shapes.overlap(light - cv2.erode(light, square(3)))
    # A disc's or a square's rim is under 4 times the root of its area: such are counters and cells.
    is_stroke = rims >= np.minimum(4.5 * np.sqrt(shapes.area), 0.9 * shapes.area)
    rows = np.column_stack((shapes.x, shapes.y, shapes.w, shapes.h, np.arange(shapes.count)))
    is_letter = is_stroke & (shapes.h >= _LOWEST_LETTER) & (shapes.w <= 4 * shapes.h)
    for row in link_rows(with_neighbours(rows[is_letter])):
        height = float(np.median(row[:, 3]))
        tight = Box.between(*row[:, :2].min(axis=0), *(row[:, :2] + row[:, 2:4]).max(axis=0))
        box = tight.grown(max(2, 0.1 * height), max(2, 0.12 * height)).intersection(Box.of(grey))
        if _is_on_even_ground(grey[box.slices], light[box.slices]):
            yield _with_the_rest_of_the_line(box, shapes, height, grey)


def _is_on_even_ground(grey: Grey, light: Grey) -> bool:
    rim = np.concatenate([light[0], light[-1]])
    clear = cv2.bitwise_not(cv2.dilate(light, square(3)))
    if rim.mean() > 0.06 * 255 or not 0.12 < light.mean() / 255 < 0.55 or clear.mean() < 0.25 * 255:
        return False
    ground = histogram(grey, clear)
    contrast = quantile(histogram(grey, light), 0.75) - quantile(ground, 0.5)
    return contrast >= max(_LEAST_CONTRAST, 6 * (quantile(ground, 0.85) - quantile(ground, 0.25)))


def _with_the_rest_of_the_line(box: Box, shapes: Components, height: float, grey: Grey) -> Box:
    """Stops, hyphens, accents and letters that touch make no row, but belong to it."""
    band = box.grown(0, 0.4 * height)
    level = (shapes.y >= band.y) & (shapes.y + shapes.h <= band.bottom) & (shapes.area >= 3)
    ground = np.percentile(grey[box.slices], 30)

    def is_on_the_ground(shape: Box) -> bool:
        around = grey[shape.grown(3, 3).intersection(Box.of(grey)).slices]
        return bool(np.mean(abs(around - ground) < 15) > 0.25)

    others = [one for one in shapes.boxes(level) if is_on_the_ground(one)]
    while near := [one for one in others if one.intersection(box.grown(0.8 * height, height)).area]:
        others = [one for one in others if one not in near]
        for one in near:
            box = box.union(one.grown(2, 2))
    return box.intersection(Box.of(grey))


def under_titles(grey: Grey, titles: Sequence[Box]) -> Mask:
    """The titles, and all that has the tone of their ground, which however dark is a cover's paper."""
    ground: Mask = np.zeros_like(grey)
    for box in titles:
        tone = int(np.percentile(grey[box.slices], 30))
        ground |= cv2.compare(cv2.absdiff(grey, np.full_like(grey, tone)), np.full_like(grey, 20), cv2.CMP_LT)
    ground = cv2.dilate(cv2.morphologyEx(ground, cv2.MORPH_OPEN, square(3)), square(3))
    for box in titles:
        ground[box.grown(2, 2).intersection(Box.of(grey)).slices] = 255
    return ground


def has_dark_text(grey: Grey) -> bool:
    """Whether a ground holds rows of letters that are darker than itself."""
    small = reduced(grey, _WORKING_SIDE)
    dark = cv2.threshold(
        small, quantile(histogram(small), 0.5) - _LEAST_CONTRAST, 255, cv2.THRESH_BINARY_INV
    )[1]
    return bool(link_rows(with_neighbours(letter_boxes(dark))))
