"""Finds pale marks that a bitmap lacks. Unlike show-through, they are as sharp as its ink."""

import math

import cv2
import numpy as np

from inkwise.imaging.colour import dye, to_grey
from inkwise.imaging.components import Components
from inkwise.imaging.darkness import over, square
from inkwise.model.pixels import Array, Mask

_STROKE = 3  # pixels; a page with wider strokes is looked at reduced
_OUTLINE, _FAINTEST = 12, 26  # darkness, of 255
_SHARP, _SHARP_IF_DYED = 0.8, 0.6  # of the ink's slope for its depth; a JPEG blurs colour
_SHORTEST = 3  # strokes
_STAMP = 30  # strokes
_SHOW_THROUGH_AREA = 0.1  # of the ink's area: with more in blurred shapes, the page has show-through
_OVER_SHOW_THROUGH = 1.4  # a mark on such a page is this many times as dark
_USUAL_SIDE, _USUAL_SLOPE = 1800, 0.8  # for a bitmap with no ink to go by


def pale_marks(lit: Array, ink: Mask, left_out: Mask) -> Mask:
    """Return a mask around the pale marks outside `left_out`. `lit` is the page on white paper."""
    area, edge = map(cv2.countNonZero, (ink, cv2.morphologyEx(ink, cv2.MORPH_GRADIENT, square(3))))
    shrink = min(1, _STROKE * edge / (4 * area) if edge else _USUAL_SIDE / math.sqrt(ink.size))
    size = [max(1, round(side * shrink)) for side in ink.shape[::-1]]
    small, inked, left_out = (
        cv2.resize(one, size, interpolation=cv2.INTER_AREA) for one in (lit, ink, left_out)
    )
    dyed = dye(small)
    dark = cv2.GaussianBlur(cv2.addWeighted(cv2.bitwise_not(to_grey(small)), 1, dyed, 2, 0), (0, 0), 0.6)
    peak = cv2.dilate(dark, square(2 * _STROKE + 1))
    slope = cv2.dilate(cv2.morphologyEx(dark, cv2.MORPH_GRADIENT, square(3)), square(3))
    usual = cv2.mean(slope, inked)[0] / max(1, cv2.mean(peak, inked)[0]) if edge else _USUAL_SLOPE
    strokes = cv2.compare(dark, np.maximum(peak // 2, _OUTLINE), cv2.CMP_GT)
    lacking = cv2.subtract(strokes, cv2.dilate(over(cv2.max(inked, left_out), 0), square(3)))
    shapes = Components(lacking)
    depth = shapes.mean(peak, lacking)
    is_large = np.maximum(shapes.w, shapes.h) >= _SHORTEST * _STROKE
    is_dyed = shapes.mean(dyed, lacking) > 0.1 * depth  # as no stain is
    is_sharp = shapes.mean(slope, lacking) >= np.where(is_dyed, _SHARP_IF_DYED, _SHARP) * usual * depth
    least = _least_depth(depth[is_large & ~is_sharp], shapes.area[is_large & ~is_sharp], inked)
    sure = is_large & is_sharp & (depth >= least)
    # The palest letters of a stamp go with its ring.
    near_dye = cv2.dilate(shapes.mask(sure & is_dyed), square(_STAMP * _STROKE))
    is_mark = sure | (is_dyed & (shapes.overlap(near_dye) > 0))
    marks = cv2.dilate(shapes.mask(is_mark), square(2 * _STROKE + 1))
    return cv2.resize(marks, ink.shape[::-1], interpolation=cv2.INTER_LINEAR)


def _least_depth(blurred: Array, areas: Array, ink: Mask) -> float:
    if areas.sum() <= _SHOW_THROUGH_AREA * cv2.countNonZero(ink):
        return _FAINTEST
    return max(_FAINTEST, _OVER_SHOW_THROUGH * float(np.percentile(blurred, 90)))
