"""Ink that is too wide to be a stroke, and that flattening therefore takes for paper."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import cv2
import numpy as np

from inkwise.imaging.components import Components, with_holes_filled
from inkwise.imaging.darkness import darkness, over, square
from inkwise.imaging.histogram import histogram, quantile
from inkwise.model.box import Box
from inkwise.model.pixels import Grey, Mask
from inkwise.scoring.audit.findings import Finding
from inkwise.scoring.audit.strokes import Strokes, outline

_COARSE_SIDE = 200  # pixels
_WIDEST = 0.3  # of the page's mean side
_PALEST_SOLID = 0.33
_SHARP_STEP = 0.55  # of its depth, within two pixels of its outline; a stain or a shadow fades in
_PLAIN_STROKE = 25  # grey levels; the grain of a dark bed has fewer
_MOSTLY = 0.85
# In type heights.
_HATCH_GAP = 0.45
_SMALLEST_DRAWING = 3.5
_EVENED_OUT = 0.15  # the share of ink that a part of a drawing lacks, or has too much


class WideInk(NamedTuple):
    finding: Finding
    mask: Mask  # within its box: what must be ink

    def is_lost(self, ink: Mask, height: float) -> bool:
        lacking = cv2.subtract(self.mask, ink[self.finding.box.slices])
        if self.finding.kind == "solid":
            return cv2.countNonZero(lacking) > (1 - _MOSTLY) * cv2.countNonZero(self.mask)
        window = square(2 * height).shape
        difference = cv2.absdiff(cv2.blur(self.mask, window), cv2.blur(ink[self.finding.box.slices], window))
        return int(np.count_nonzero(difference > 255 * _EVENED_OUT)) > 2 * height**2


def wide_ink(strokes: Strokes, where: Mask, text: Mask) -> list[WideInk]:
    """Solid shapes and hatched drawings. `text` is where the lines of text lie."""
    paper = _wide_paper(strokes.paper)
    return [*_solids(strokes, paper, where), *_drawings(strokes, paper, where, text)]


def _wide_paper(paper: Grey) -> Grey:
    shrink = min(1.0, _COARSE_SIDE / math.sqrt(paper.size))
    size = max(1, round(shrink * paper.shape[1])), max(1, round(shrink * paper.shape[0]))
    coarse = cv2.resize(paper, size, interpolation=cv2.INTER_NEAREST)
    closed = cv2.morphologyEx(coarse, cv2.MORPH_CLOSE, square(_WIDEST * math.sqrt(coarse.size)))
    return cv2.resize(closed, paper.shape[::-1])


def _solids(strokes: Strokes, paper: Grey, where: Mask) -> Iterator[WideInk]:
    cores = over(darkness(strokes.paper, paper), 255 * _PALEST_SOLID)
    if not cores.any():
        return
    frame, height = Box.of(paper), strokes.height
    # With the narrow strokes that hang on to them, as a large letter's hairlines do.
    shapes = Components(over(darkness(strokes.grey, paper), 0.7 * 255 * _PALEST_SOLID))
    for label in np.flatnonzero(shapes.overlap(cores & where) > np.maximum(0.3 * shapes.area, height**2)):
        tight = shapes.box(int(label))
        box = tight.grown(3, 3).intersection(frame)
        if not label or tight.grown(1, 1).intersection(frame) != tight.grown(1, 1):
            continue  # what runs off the page is the bed or a shadow
        grey, shape = strokes.grey[box.slices], (shapes.labels[box.slices] == label) * np.uint8(255)
        if cv2.mean(where[box.slices], cv2.dilate(shape, square(5)))[0] < 0.95 * 255:
            continue  # as is the ground between a cover's panels
        inside = cv2.erode(shape & cores[box.slices], square(5))
        tones, light = histogram(grey, inside), cv2.mean(paper[box.slices], shape)[0]
        depth = light - quantile(tones, 0.5)
        shape &= ~over(grey, light - depth / 2)
        step = cv2.mean(cv2.morphologyEx(grey, cv2.MORPH_GRADIENT, square(5)), outline(shape))[0]
        # What is written on is a ground, as a highlighter's or a shaded cell's is.
        is_plain = quantile(tones, 0.5) - quantile(tones, 0.02) < 0.15 * depth + 12
        if inside.any() and is_plain and step >= _SHARP_STEP * depth:
            yield WideInk(Finding("solid", box, light - depth / 2), shape)


def _drawings(strokes: Strokes, paper: Grey, where: Mask, text: Mask) -> Iterator[WideInk]:
    cell = max(1, int(strokes.height / 6))
    height = strokes.height / cell
    plain: Mask = strokes.mask & over(cv2.subtract(strokes.paper, strokes.grey), _PLAIN_STROKE) & where
    hatched = cv2.morphologyEx(
        cv2.dilate(plain, np.ones((cell, cell), np.uint8))[::cell, ::cell],
        cv2.MORPH_CLOSE,
        square(_HATCH_GAP * height),
    )
    hatched = cv2.morphologyEx(hatched, cv2.MORPH_OPEN, square(1.5 * height))
    areas = Components(with_holes_filled(hatched))
    is_large = np.minimum(areas.w, areas.h) >= _SMALLEST_DRAWING * height
    is_large &= (areas.area > 0.5 * areas.w * areas.h) & (areas.overlap(hatched) > 0.6 * areas.area)
    for coarse in areas.boxes(is_large):
        box = coarse.scaled(cell).intersection(Box.of(paper))
        is_fine = cv2.mean(outline(plain[box.slices]))[0] > 0.12 * 255  # a stain's mottling is coarse
        if not is_fine or cv2.mean(text[box.slices])[0] > 0.15 * 255:
            continue
        grey = strokes.grey[box.slices]
        level = (cv2.mean(paper[box.slices])[0] + quantile(histogram(grey), 0.03)) / 2
        yield WideInk(Finding("hatching", box, level), ~over(grey, level))
