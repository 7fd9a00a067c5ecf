"""Elgbbas, Khalil and Abbas, "Solving the binarization challenges in document images using Otsu multilevel",
CS & IT 9(7), 2019. Section numbers are the paper's."""

from typing import ClassVar, NamedTuple

import cv2
import numpy as np

from inkwise.components import Components
from inkwise.geometry import Array, Bitmap, Box, Grey, Mask
from inkwise.histogram import histogram, otsu_level, otsu_levels, quantile
from inkwise.thresholds.darkness import darkness, paper_level, square
from inkwise.thresholds.method import Method
from inkwise.thresholds.stroke_width import skeleton_widths, width_quantile

_CLOSING = 31
_SIGMA = 0.6
_LEAST_INK = 1.6
_INK_WINDOW = 15
_UNEVEN = 0.36  # M_diff over the text's contrast
_LOW_CONTRAST = 45  # paper minus ink, in grey levels
_VERY_THIN = 3.0  # pixels
_UPPER_WIDTH = 0.85  # Q, as a quantile of the skeleton's widths
_STAIN = 5  # Q
_BLEEDING = 1.15  # Q over the initial foreground's
_TILE = 200
_CLASSES = 5
_DOT = 1.0
_WIDE = 1.0


class _Strokes(NamedTuple):
    widths: Array  # SSW
    usual: float  # SW
    upper: float  # Q

    @classmethod
    def of(cls, ink: Mask) -> "_Strokes":
        widths = skeleton_widths(ink)
        return cls(widths, width_quantile(widths, 0.5), width_quantile(widths, _UPPER_WIDTH))


class Elgbbas(Method, frozen=True):
    """Finds which faults a page has, and treats each apart: uneven ground, faint text, stains, bleed-through
    and shadow.

    The paper does not define its high-contrast image, nor give its limits for an uneven ground, low contrast,
    a very thin stroke, the upper stroke width or bleed-through. The high-contrast image here is the page
    divided by its grey closing, and the limits were chosen by F-measure on DIBCO 2009, 2011, 2012 and 2014.
    """

    name: ClassVar[str] = "elgbbas"

    def apply(self, grey: Grey) -> Bitmap:
        initial = _otsu_ink(_high_contrast(grey))
        segments, means = _background_segments(grey, initial)
        contrast = cv2.mean(grey, ~initial)[0] - cv2.mean(grey, initial)[0]
        uneven = means[2] - means[0] > _UNEVEN * contrast
        ink = _otsu_ink(_normalised(grey, segments, means) if uneven else grey)
        if not ink.any():
            return ~ink
        strokes = _Strokes.of(ink)
        ink = _without_stains(grey, ink, strokes)
        ink = _without_bleed_through(grey, ink, strokes, _Strokes.of(initial).upper)
        darkest = np.where(segments == 0, np.uint8(255), np.uint8(0))
        if uneven:
            ink |= _darkest_classes(grey, darkest, 1, of=10)
        elif contrast < _LOW_CONTRAST:
            ink = _without_texture(ink, strokes)
        else:
            ink |= _faint_text(grey, darkest, ink, strokes)
        return ~_without_shadow(grey, ink, strokes)


def _high_contrast(grey: Grey) -> Grey:
    """Darkness against the paper, stretched so that the ink nearby is black."""
    dark = cv2.GaussianBlur(darkness(grey, paper_level(grey, _CLOSING)), (0, 0), _SIGMA)
    least = round(_LEAST_INK * otsu_level(histogram(dark))) + 1
    ink_level = np.maximum(cv2.dilate(dark, square(_INK_WINDOW)), min(least, 255))
    return cv2.bitwise_not(cv2.divide(dark, ink_level, scale=255))


def _otsu_ink(grey: Grey) -> Mask:
    return cv2.threshold(grey, 0, 255, cv2.THRESH_BINARY_INV | cv2.THRESH_OTSU)[1]


def _darkest_classes(grey: Grey, where: Mask, count: int, of: int) -> Mask:
    level = otsu_levels(histogram(grey, where), of)[count - 1]
    return cv2.bitwise_and(where, cv2.threshold(grey, level, 255, cv2.THRESH_BINARY_INV)[1])


def _background_segments(grey: Grey, initial: Mask) -> tuple[Array, list[float]]:
    """3.1: each pixel's segment (0 darkest, 1 fuzzy, 2 brightest), and the segments' mean greys."""
    mean = round(cv2.mean(grey, ~initial)[0])
    background = np.where(initial > 0, np.uint8(mean), grey)
    counts, levels = histogram(background), np.arange(256)
    segment_of = np.searchsorted(otsu_levels(counts), levels).astype(np.uint8)
    sizes, totals = (np.bincount(segment_of, weights, 3) for weights in (counts, counts * levels))
    means = [total / size if size else mean for total, size in zip(totals, sizes, strict=True)]
    return cv2.LUT(background, segment_of), means


def _normalised(grey: Grey, segments: Array, means: list[float]) -> Grey:
    """3.1: each segment is lifted until its mean is the brightest one's."""
    lift = np.clip(means[2] - np.array(means), 0, 255).round().astype(np.uint8)
    return cv2.add(grey, lift[segments])


def _faint_text(grey: Grey, darkest: Mask, ink: Mask, strokes: _Strokes) -> Mask:
    """3.2: of the darkest segment's dark objects, those as thin as the text that touch its rectangles."""
    faint = _darkest_classes(grey, darkest, 1, of=_CLASSES)
    if strokes.usual <= _VERY_THIN:
        return faint
    objects, widths = Components(faint), skeleton_widths(faint)
    text = Components(ink)
    touching = objects.overlap(faint & _rectangles(text, text.area > 0)) > 0
    return objects.mask(touching & (objects.mean(widths, widths) <= strokes.upper))


def _without_texture(ink: Mask, strokes: _Strokes) -> Mask:
    """3.2: on a page of low contrast, drops what is smaller than an i's dot and outside the rectangles."""
    objects = Components(ink)
    large = objects.area >= _DOT * strokes.upper**2
    return objects.mask(large | (objects.overlap(ink & _rectangles(objects, large)) > 0))


def _rectangles(objects: Components, chosen: Array) -> Mask:
    covered = np.zeros(objects.labels.shape, np.uint8)
    for box in objects.boxes(chosen):
        covered[box.grown(1, 1).intersection(Box.of(covered)).slices] = 255
    return covered


def _without_stains(grey: Grey, ink: Mask, strokes: _Strokes) -> Mask:
    """3.3: an object five times as wide as any stroke keeps only its darkest third."""
    objects = Components(ink)
    stains = objects.mask(objects.overlap(strokes.widths > _STAIN * strokes.upper) > 0)
    return cv2.subtract(ink, stains) | _darkest_classes(grey, stains, 1, of=3)


def _without_bleed_through(grey: Grey, ink: Mask, strokes: _Strokes, initial_upper: float) -> Mask:
    """3.3: if strokes have grown since the initial foreground, the wide ones keep their darkest two thirds."""
    if strokes.upper <= _BLEEDING * initial_upper:
        return ink
    objects = Components(ink)
    wide = objects.mask(objects.mean(strokes.widths, strokes.widths) > _WIDE * initial_upper)
    return cv2.subtract(ink, wide) | _darkest_classes(grey, wide, 2, of=3)


def _without_shadow(grey: Grey, ink: Mask, strokes: _Strokes) -> Mask:
    """3.4: drops objects whose size times intensity is under the stroke width times the text's brightest."""
    objects = Components(ink)
    brightest = quantile(histogram(grey, ink), 1)
    return objects.mask(objects.area * objects.mean(grey, ink) >= strokes.usual * brightest)
