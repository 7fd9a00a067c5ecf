"""Elgbbas, Khalil and Abbas, "Solving the binarization challenges in document images using Otsu multilevel",
CS & IT 9(7), 2019. Section numbers are the paper's."""

from typing import ClassVar, NamedTuple

import cv2
import numpy as np

from inkwise.imaging.components import Components
from inkwise.imaging.darkness import darkness, paper_level
from inkwise.imaging.histogram import histogram, otsu_level, otsu_levels, quantile
from inkwise.model.box import Box
from inkwise.model.pixels import Array, Bitmap, Grey, Mask
from inkwise.render.methods.classical.stroke_width import page_stroke_width, skeleton_widths, width_quantile
from inkwise.render.methods.method import Method

_CLOSING = 2.5  # stroke widths
_INITIAL, _SURE = 0.92, 1.5  # of the high-contrast image's Otsu threshold
_SURE_PIXELS = 3
_COARSEST_GRAIN = 20
_UNEVEN = 0.085  # M_diff over the text's contrast
_LOW_CONTRAST = 1.7  # the darkest segment's area over the text's; beyond this it is mostly paper texture
_VERY_THIN = 3.0  # pixels
_UPPER_WIDTH = 0.85  # Q, as a quantile of the skeleton's widths
_STAIN = 5  # times Q
_BLEEDING = 1.15  # Q over the initial foreground's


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
    divided by its grey closing, and the limits were chosen by F-measure on DIBCO 2009 to 2016.
    """

    name: ClassVar[str] = "elgbbas"

    def apply(self, grey: Grey) -> Bitmap:
        paper = paper_level(grey, _CLOSING * page_stroke_width(grey) + 5)
        initial = _initial_foreground(darkness(grey, paper))
        segments, means = _background_segments(grey, initial)
        contrast = cv2.mean(grey, ~initial)[0] - cv2.mean(grey, initial)[0]
        darkest, brightest = (np.where(segments == index, np.uint8(255), np.uint8(0)) for index in (0, 2))
        # On the paper under them, since the darkest segment of an even page is the rims of its letters.
        uneven = cv2.mean(paper, brightest)[0] - cv2.mean(paper, darkest)[0] > _UNEVEN * contrast
        ink = _otsu_ink(_normalised(grey, segments, means) if uneven else grey)
        if contrast <= 0 or not initial.any():
            return np.full(grey.shape, 255, np.uint8)
        strokes = _Strokes.of(ink)
        ink = _without_stains(grey, ink, strokes)
        ink = _without_bleed_through(grey, ink, strokes, _Strokes.of(initial).upper)
        if uneven:
            ink |= _darkest_classes(grey, darkest, 1, of=10)
        elif cv2.countNonZero(darkest) > _LOW_CONTRAST * cv2.countNonZero(initial):
            ink = _without_texture(ink, strokes)
        else:
            ink |= _faint_text(grey, darkest, ink, strokes)
        return ~_without_shadow(grey, ink, strokes)


def _initial_foreground(dark: Grey) -> Mask:
    """3.1: Otsu on the high-contrast image, less the objects that barely pass."""
    counts = histogram(dark)
    # On bare paper Otsu would split the grain.
    level = max(otsu_level(counts), min(2 * quantile(counts, 0.84), _COARSEST_GRAIN))
    objects = Components(cv2.threshold(dark, _INITIAL * level, 255, cv2.THRESH_BINARY)[1])
    return objects.mask(objects.overlap(dark > _SURE * level) >= _SURE_PIXELS)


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
    """3.2: of the darkest segment's dark objects, those as thin as the text that touch its rectangles.

    The paper's "pseudo-local" Otsu is read as Otsu on that segment's pixels alone.
    """
    faint = _darkest_classes(grey, darkest, 1, of=2)
    if strokes.usual <= _VERY_THIN:
        return faint
    objects, widths = Components(faint), skeleton_widths(faint)
    text = Components(ink)
    touching = objects.overlap(faint & _rectangles(text, text.area > 0)) > 0
    return objects.mask(touching & (objects.mean(widths, widths) <= strokes.upper))


def _without_texture(ink: Mask, strokes: _Strokes) -> Mask:
    """3.2: on a page of low contrast, drops what is smaller than an i's dot and outside the rectangles."""
    objects = Components(ink)
    large = objects.area >= strokes.upper**2
    return objects.mask(large | (objects.overlap(ink & _rectangles(objects, large)) > 0))


def _rectangles(objects: Components, chosen: Array) -> Mask:
    covered = np.zeros(objects.labels.shape, np.uint8)
    for box in objects.boxes(chosen):
        covered[box.grown(1, 1).intersection(Box.of(covered)).slices] = 255
    return covered


def _without_stains(grey: Grey, ink: Mask, strokes: _Strokes) -> Mask:
    """3.3: an object five times as wide as any stroke keeps only the darkest of its three classes.

    The paper plots each column's mean width to find this rule; the rule itself needs only the widths.
    """
    objects = Components(ink)
    stains = objects.mask(objects.overlap(strokes.widths > _STAIN * strokes.upper) > 0)
    return cv2.bitwise_or(cv2.subtract(ink, stains), _darkest_classes(grey, stains, 1, of=3))


def _without_bleed_through(grey: Grey, ink: Mask, strokes: _Strokes, initial_upper: float) -> Mask:
    """3.3: if strokes are wider than the initial foreground's, wide ones keep their darkest two thirds."""
    if strokes.upper <= _BLEEDING * initial_upper:
        return ink
    objects = Components(ink)
    wide = objects.mask(objects.mean(strokes.widths, strokes.widths) > initial_upper)
    return cv2.bitwise_or(cv2.subtract(ink, wide), _darkest_classes(grey, wide, 2, of=3))


def _without_shadow(grey: Grey, ink: Mask, strokes: _Strokes) -> Mask:
    """3.4: drops objects whose size times intensity is under the stroke width times the text's brightest."""
    objects = Components(ink)
    brightest = quantile(histogram(grey, ink), 1)
    return objects.mask(objects.area * objects.mean(grey, ink) >= strokes.usual * brightest)
