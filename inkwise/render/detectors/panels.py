"""Dark grounds that hold light text.

A panel is a large dark component whose holes are letters: stroke-shaped, sharply lighter than the ground,
and standing in rows. The counters of a fat headline are round, a border's one hole is the page, a redaction
bar has none, and a photograph's are soft and scattered.
"""

import math
from collections.abc import Iterator

import cv2
import numpy as np

from inkwise.imaging.components import Components, with_holes_filled
from inkwise.imaging.histogram import histogram, otsu_level, otsu_levels, quantile
from inkwise.model.box import Box
from inkwise.model.pixels import Array, Grey, Mask
from inkwise.render.detectors.letters import with_neighbours

_MOST_PIXELS = 4_000_000
_LOWEST_LETTER = 5
_FEWEST_LETTERS = 3
_LEAST_CONTRAST = 40
_LEAST_PLAIN = 0.5
_SQUARE = np.ones((3, 3), np.uint8)


def find_panels(grey: Grey) -> list[Box]:
    """Return a tight box for each panel, from the top down. A negative page is one panel."""
    factor = math.ceil(math.sqrt(grey.size / _MOST_PIXELS))
    if min(grey.shape) < 2 * _LOWEST_LETTER * factor:
        return []
    small = cv2.resize(grey, None, fx=1 / factor, fy=1 / factor, interpolation=cv2.INTER_AREA)
    counts = histogram(small)
    lower, upper = otsu_levels(counts)
    panels: list[Box] = []
    # A mid-grey ground can lie on either side of Otsu's threshold.
    for level in dict.fromkeys((otsu_level(counts), upper, lower)):
        dark = cv2.threshold(small, level, 255, cv2.THRESH_BINARY_INV)[1]
        for panel in panels:
            dark[panel.slices] = 0
        for panel in _panels_among(Components(dark), small):
            if not any(2 * panel.intersection(other).area > panel.area for other in panels):
                panels = [other for other in panels if panel.intersection(other) != other] + [panel]
    boxes = (panel.scaled(factor).intersection(Box.of(grey)) for panel in panels)
    return sorted(boxes, key=lambda box: (box.y, box.x))


def _panels_among(grounds: Components, grey: Grey) -> Iterator[Box]:
    large = (grounds.h >= 2 * _LOWEST_LETTER) & (grounds.w >= 6 * _LOWEST_LETTER)
    solid = (grounds.area >= 0.45 * grounds.w * grounds.h) | (grounds.area >= 0.01 * grey.size)
    for label in np.flatnonzero(large & solid):
        box = grounds.box(int(label))
        ground = (grounds.labels[box.slices] == label).astype(np.uint8) * 255
        for panel in _panels_on(ground, grey[box.slices]):
            yield panel.moved(box.x, box.y)


def _panels_on(ground: Mask, grey: Grey) -> Iterator[Box]:
    holes = Components(with_holes_filled(ground) & ~ground, connectivity=4)
    if holes.count <= _FEWEST_LETTERS:
        return
    letters = _letters(holes, ground, grey)
    if letters.sum() < _FEWEST_LETTERS:
        return
    height = int(np.median(holes.h[letters]))
    small_holes = holes.h <= 4 * height
    # Opening parts a panel from the rules and the dark type that touch it.
    filled = cv2.bitwise_or(ground, holes.mask(small_holes))
    bodies = Components(cv2.morphologyEx(filled, cv2.MORPH_OPEN, np.ones((height | 1,) * 2, np.uint8)))
    in_letters, in_holes = bodies.overlap(holes.mask(letters)), bodies.overlap(holes.mask(small_holes))
    lettered = (in_letters >= 0.3 * in_holes) & (in_holes <= 0.45 * bodies.area) & (in_letters > 0)
    for label in np.flatnonzero(lettered[1:]) + 1:
        body, box = bodies.labels == label, bodies.box(int(label))
        own = [letter for letter in holes.boxes(letters) if body[letter.slices].all()]
        # A few chance holes turn up in any tall dark area.
        if len(own) < np.clip(box.h / height, _FEWEST_LETTERS, 4 * _FEWEST_LETTERS):
            continue
        if bodies.area[label] >= 0.6 * box.area:
            yield box
        else:
            yield from _rectangles_around(own, body)


def _letters(holes: Components, ground: Mask, grey: Grey) -> Array:
    """Which holes are letters, or words whose letters touch."""
    letters = np.zeros(holes.count, bool)
    plain = cv2.erode(ground, _SQUARE, iterations=2)  # the ground, past the blur of every edge
    if cv2.countNonZero(plain) < _LEAST_PLAIN * cv2.countNonZero(ground):
        return letters
    tones = histogram(grey, plain)
    spread = quantile(tones, 0.75) - quantile(tones, 0.25)
    rim = holes.mask(holes.h >= _LOWEST_LETTER) & cv2.dilate(ground, _SQUARE)
    light = holes.mean(cv2.dilate(grey, _SQUARE), rim)
    dark = holes.mean(cv2.erode(cv2.blur(grey, (3, 3)), _SQUARE, iterations=3), rim)
    contrast = light - np.maximum(dark, quantile(tones, 0.5))
    sharp = (contrast >= max(_LEAST_CONTRAST, 1.5 * spread)) & (holes.w <= 12 * holes.h)
    rows = np.column_stack((holes.x, holes.y, holes.w, holes.h, np.arange(holes.count)))
    letters[with_neighbours(rows[sharp])[:, 4]] = True
    # A disc's or a square's rim is under 4.5 times the root of its area.
    stroked = letters & (holes.overlap(rim) >= 4.5 * np.sqrt(holes.area))
    letters &= stroked.sum() >= max(letters.sum() / 3, _FEWEST_LETTERS - 1)
    return letters


def _rectangles_around(letters: list[Box], body: Array) -> Iterator[Box]:
    """Yield the solid rectangles under the letters, for a panel that runs into a border or a picture."""
    while letters:
        seed = letters[0]
        left, right = _solid_run(body[seed.y : seed.bottom].mean(0), seed.x)
        top, bottom = _solid_run(body[:, left:right].mean(1), seed.y)
        box = Box.between(left, top, right, bottom)
        others = [letter for letter in letters[1:] if not letter.intersection(box).area]
        if len(letters) - len(others) >= _FEWEST_LETTERS:
            yield box
        letters = others


def _solid_run(cover: Array, start: int) -> tuple[int, int]:
    breaks = np.flatnonzero(cover < 0.8)
    before, after = breaks[breaks < start], breaks[breaks > start]
    return int(before.max(initial=-1)) + 1, int(after.min(initial=len(cover)))
