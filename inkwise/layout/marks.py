"""Ink that the page plainly has: OCR gains nothing from a stamp or a pencil note, and must not lose it."""

import math
from typing import NamedTuple

import cv2
import numpy as np

from inkwise.imaging.components import Components
from inkwise.imaging.darkness import darkness, paper_level, square
from inkwise.imaging.histogram import histogram, quantile
from inkwise.layout.regions import Region
from inkwise.model.box import Box
from inkwise.model.pixels import Bitmap, Grey, Mask

_PLAIN_CONTRAST = 0.22
_MOSTLY_KEPT = 0.85
# In type heights.
_TALL, _LONG = 2.2, 8
_RIM = 0.05  # of the page's mean side; a sheet's edges and their shadows lie here
_MOST_MARKS = 30


class Mark(NamedTuple):
    box: Box
    contrast: float


def lost_marks(grey: Grey, bitmap: Bitmap, body: Region, dropped: Grey | None = None) -> list[Mark]:
    """The drawn shapes beside the text that `bitmap` has lost, wholly or in part.

    Show-through is letter-sized and a texture is dense, so neither counts. `dropped` is the grey that the
    bitmap was made from, if that lacks a colour: a shape of any size that went with the colour counts.
    """
    height = body.height
    dark = _darkness(grey, height)
    level = cv2.convertScaleAbs(cv2.dilate(dark, square(0.5 * height)), alpha=0.65)
    solid: Mask = cv2.compare(dark, np.maximum(level, round(0.8 * 255 * _PLAIN_CONTRAST)), cv2.CMP_GT)
    shapes = Components(solid)
    extent = np.maximum(shapes.w, shapes.h)
    drawn = (shapes.h >= _TALL * height) | (shapes.w >= _LONG * height)
    text = np.zeros(grey.shape, np.uint8)
    for line in body.lines:
        text[line.box.slices] = line.letters >= 8
    area = np.maximum(shapes.area, 1)
    drawn &= shapes.overlap(text & solid) < 0.5 * area
    if dropped is not None:
        gone = shapes.mean(_darkness(dropped, height), solid) < 0.6 * shapes.mean(dark, solid)
        drawn |= gone & (extent >= 0.6 * height)
    # A stroke's outline is long for its area; a mesh has far more of it than a signature of its size.
    is_stroke = area < 0.2 * height * shapes.overlap(solid - cv2.erode(solid, square(3)))
    is_mesh = (area > 0.1 * shapes.w * shapes.h) & (shapes.w * shapes.h > 150 * height**2)
    kept = cv2.resize(bitmap, grey.shape[::-1], interpolation=cv2.INTER_AREA) < 200
    lost = shapes.overlap(solid & kept) < _MOSTLY_KEPT * area
    contrast = shapes.mean(dark, solid) / 255
    inner = Box.of(grey).grown(*[-_RIM * math.sqrt(grey.size)] * 2)
    chosen = drawn & is_stroke & ~is_mesh & lost & (contrast >= _PLAIN_CONTRAST)
    chosen[0] = False
    marks = [
        Mark(box.grown(3, 3).intersection(Box.of(grey)), darkest)
        for box, darkest in zip(shapes.boxes(chosen), contrast[chosen].tolist(), strict=True)
        if 2 * box.intersection(inner).area > box.area and _stands_out(dark, box, darkest)
    ]
    return _merged(marks, height)[:_MOST_MARKS]


def _darkness(grey: Grey, height: float) -> Grey:
    return darkness(cv2.GaussianBlur(grey, (0, 0), 0.7), paper_level(grey, 1.2 * height))


def _stands_out(dark: Grey, box: Box, contrast: float) -> bool:
    """Most of the ground around a mark is far paler than it; around a scrap of texture it is not."""
    around = box.grown(12, 12).intersection(Box.of(dark))
    return quantile(histogram(dark[around.slices]), 0.6) < 0.3 * 255 * contrast


def _merged(marks: list[Mark], height: float) -> list[Mark]:
    merged: list[Mark] = []
    for mark in sorted(marks, key=lambda mark: -mark.box.area):
        near = mark.box.grown(height, height)
        index = next((i for i, other in enumerate(merged) if other.box.intersection(near).area), None)
        if index is None:
            merged.append(mark)
        else:
            other = merged[index]
            merged[index] = Mark(other.box.union(mark.box), min(other.contrast, mark.contrast))
    return merged
