"""Thresholds taken from the strokes' own edges, after Lu, Su and Tan, "Document image binarization using
background estimation and stroke edges", IJDAR 13(4), 2010."""

from typing import ClassVar

import cv2
import numpy as np

from inkwise.imaging.components import Components
from inkwise.imaging.darkness import darkness, over, paper_level, square
from inkwise.imaging.histogram import histogram, otsu_level, quantile
from inkwise.model.pixels import Array, Bitmap, Grey, Mask
from inkwise.render.methods.classical.stroke_width import page_stroke_width
from inkwise.render.methods.method import Method

_CLOSING = 2.5  # stroke widths
_EDGE_SIGMA = 0.8
_INK_SIGMA = 0.6
_GRADIENT_UNIT = 0.4  # brings the steepest Sobel gradient near 255
_STRONG = 1.5  # of the gradients' Otsu threshold
_WEAK = 0.5
_GRAIN = (2, 10)  # beyond this the median gradient is a printed texture, which must not hide the text
_STRONG_OVER_GRAIN = 4.0  # of the median gradient
_WEAK_OVER_GRAIN = 2.5
_FAINT_OVER_GRAIN = 5.5
_FAINT_CONTRAST = 1.0  # of the Otsu threshold; a paler stroke must be long and stand apart
_FAINT_SHARPNESS = 0.9  # of the strong edges'
_FAINT_LENGTH = 5.0  # stroke widths
_FAINT_CLEARANCE = 5.0  # stroke widths
_EDGE_LEVEL = 0.84
_FAR_WEIGHT = 0.01
_OVER_GRAIN = 1.5  # of the median darkness
_DARKEST_GRAIN = 40
_LEAST_OUTLINED = 0.5


class StrokeEdges(Method, frozen=True):
    """The page is flattened, and each pixel is compared with the darkness on the nearest stroke edges. So a
    pale stroke and a black one both end where they are steepest. A component must be outlined by edges,
    which stains and show-through are not.

    It has no parameter: lengths follow the stroke width, and levels the page's contrast and grain. The
    constants were chosen by F-measure on DIBCO 2009, 2011, 2012 and 2014, then eased until pencil and
    shadowed letters survived on drawn pages.
    """

    name: ClassVar[str] = "stroke-edges"

    def apply(self, grey: Grey) -> Bitmap:
        width = page_stroke_width(grey)
        paper = paper_level(grey, _CLOSING * width + 9)
        dark = darkness(grey, paper)
        edges = _stroke_edges(dark, paper, width)
        candidates = _darker_than_edges(dark, edges, width)
        ink = _outlined(candidates, edges, width)
        # A letter that runs into a stain fails with it, but its dark core can pass alone.
        ink |= _outlined(candidates & ~ink & over(dark, cv2.mean(dark, edges)[0]), edges, width)
        return cv2.bitwise_not(cv2.bitwise_or(ink, _solid_areas(grey, paper, ink)))


def _stroke_edges(dark: Grey, paper: Grey, width: float) -> Mask:
    # Flattening multiplies the grain of dim paper; half of that is taken back.
    usual = max(1, quantile(histogram(paper), 0.5))
    smooth = cv2.GaussianBlur(dark * (paper * np.float32(0.5 / usual) + 0.5), (0, 0), _EDGE_SIGMA)
    dx, dy = (cv2.Sobel(smooth, -1, *axis).astype(np.int16) for axis in ((1, 0), (0, 1)))
    gradient = cv2.convertScaleAbs(np.hypot(dx, dy), alpha=_GRADIENT_UNIT)
    counts = histogram(gradient)
    contrast, grain = otsu_level(counts) + 0.5, float(np.clip(quantile(counts, 0.5), *_GRAIN)) + 0.5

    def canny(weak: float, strong: float) -> Mask:
        edges: Mask = cv2.Canny(dx, dy, weak / _GRADIENT_UNIT, strong / _GRADIENT_UNIT, L2gradient=True)
        return edges

    strong = canny(
        max(_WEAK * contrast, _WEAK_OVER_GRAIN * grain), max(_STRONG * contrast, _STRONG_OVER_GRAIN * grain)
    )
    others: Mask = cv2.subtract(canny(0.6 * _FAINT_OVER_GRAIN * grain, _FAINT_OVER_GRAIN * grain), strong)
    depth = cv2.dilate(cv2.convertScaleAbs(smooth, beta=-quantile(histogram(dark), 0.5)), square(5))
    # Pencil beside ink is pale but as sharp, for its depth, as the ink is. Show-through is blurred.
    sharpness = cv2.mean(gradient, strong)[0] / max(cv2.mean(depth, strong)[0], 1)
    chains = Components(others)
    steepness = chains.mean(gradient, others)
    apart = chains.overlap(cv2.subtract(others, cv2.dilate(strong, square(_FAINT_CLEARANCE * width))))
    faint = (steepness >= _FAINT_CONTRAST * contrast) | (apart >= _FAINT_LENGTH * width)
    faint &= steepness >= _FAINT_OVER_GRAIN * grain
    faint &= steepness >= _FAINT_SHARPNESS * sharpness * chains.mean(depth, others)
    edges: Mask = strong | chains.mask(faint)
    return edges


def _darker_than_edges(dark: Grey, edges: Mask, width: float) -> Mask:
    smooth = cv2.GaussianBlur(dark.astype(np.float32), (0, 0), _INK_SIGMA)
    weight = (edges > 0).astype(np.float32)
    far = square(4 * width + 9).shape

    def nearby(plane: Array) -> Array:
        total: Array = cv2.blur(plane, far)
        total *= _FAR_WEIGHT
        total += cv2.blur(cv2.blur(plane, (3, 3)), (3, 3))
        return total

    # Out of every edge's reach, the page's mean edge decides.
    trace = 1e-5
    threshold = nearby(weight * smooth) + trace * 1.3 * cv2.mean(smooth, edges)[0]
    threshold /= nearby(weight) + trace
    threshold *= _EDGE_LEVEL
    grain = min(quantile(histogram(dark), 0.5), _DARKEST_GRAIN)
    np.maximum(threshold, _OVER_GRAIN * grain, out=threshold)
    # Smoothing must not spread a crisp stroke onto clean paper.
    return cv2.bitwise_and(cv2.compare(smooth, threshold, cv2.CMP_GT), over(dark, grain))


def _outlined(ink: Mask, edges: Mask, width: float) -> Mask:
    marks, rim = Components(ink), _rim(ink)
    on_edge = marks.overlap(rim & cv2.dilate(edges, square(3)))
    is_outlined = on_edge >= np.maximum(_LEAST_OUTLINED * marks.overlap(rim), 1)
    return marks.mask(is_outlined & (marks.area >= width))


def _solid_areas(grey: Grey, paper: Grey, ink: Mask) -> Mask:
    """Bars and fat type, which flattening takes for paper: dark as ink, sharp-edged, not written on."""
    light = quantile(histogram(paper), 0.95)
    black = min(quantile(histogram(grey, ink), 0.5), 0.6 * light)
    wide: Mask = ~over(paper, (light + black) / 2)
    if not wide.any():
        return wide
    areas = Components(wide)
    level = areas.mean(paper, wide)
    step = areas.mean(cv2.morphologyEx(grey, cv2.MORPH_GRADIENT, square(5)), _rim(wide))
    writing = areas.overlap(ink & cv2.erode(wide, square(7)) & over(cv2.subtract(paper, grey), 24))
    solid = (level <= black + 0.15 * (light - black)) & (step >= 0.6 * (light - level))
    return areas.mask(solid & (writing <= 0.01 * areas.area))


def _rim(mask: Mask) -> Mask:
    return cv2.subtract(mask, cv2.erode(mask, square(3)))
