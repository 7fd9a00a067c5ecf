"""The `tone` step: the page in grey or colour, evenly lit, on white paper.

The one-bit result says where the ink is. The paper is what is left, and the page is divided by it. Whatever
is then pale, of the paper's hue and clear of the ink is show-through or grain, and goes white, unless it
is as sharp as ink.
"""

import math
from typing import Literal

import cv2
import numpy as np

from inkwise.imaging.colour import to_grey
from inkwise.imaging.darkness import square
from inkwise.imaging.polygons import covered
from inkwise.imaging.reduce import reduced
from inkwise.model.box import Box
from inkwise.model.pixels import Array, Bitmap, Grey, Mask
from inkwise.render.methods.classical.dither import Dither
from inkwise.render.methods.classical.ink_level import InkLevel
from inkwise.render.recipe import Plan
from inkwise.render.steps.pale_marks import pale_marks

_PAPER_SIDE = 400  # pixels of the copy on which the paper is measured
_WHITE = 0.975  # of the paper's level: its grain lies above this
_DIMMED = 200  # paper at this level leaves room for pink on yellow, which is the lighter in blue
_COVER = 0.5  # a page with more in pictures and panels has no paper to go by
# Each pair is the level at which a pixel begins to be kept, and that at which it is kept fully.
_TINTED = (15, 22)  # the spread of the channels, on dimmed paper
_DARK = (140, 165)  # darkness, of 255
_UNIT = 80
_DEEP, _DEEPENING = 255, 0.6  # a stroke's darkness goes that share of the way there, on a scale of ratios
_STEP = 1.12  # for each step of `weight`
_HALO = 0.0008  # of the page's mean side: the soft edge of a stroke


def toned(page: Array, bitmap: Bitmap, plan: Plan, tone: Literal["grey", "colour"]) -> Array:
    """Return the page in grey or colour on white paper. `page` is the aligned scan, of the bitmap's size."""
    base, frame = plan.base, Box.of(bitmap)
    if isinstance(base.method, InkLevel) and base.method.floor == 1 and not plan.zones:  # a blank leaf's plan
        return bitmap if tone == "grey" else cv2.merge([bitmap] * 3)
    page = to_grey(page, "black") if base.grey == "black" else page
    page = cv2.bitwise_not(page) if base.invert else page
    intact = np.zeros(bitmap.shape, np.uint8)
    for zone in plan.zones:
        if isinstance(zone.recipe.method, Dither) or zone.recipe.invert != base.invert:
            for box in zone.boxes:
                intact[box.scaled(base.scale).intersection(frame).slices] = 255
    sheet = covered(base.sheet, frame, base.scale) if base.sheet else np.full_like(bitmap, 255)
    has_panels = any(zone.recipe.invert for zone in plan.zones)
    if has_panels and cv2.countNonZero(intact) > _COVER * cv2.countNonZero(sheet):
        lit, kept, ink = page, sheet, np.zeros_like(bitmap)
    else:
        paper = _paper(page, bitmap & sheet & ~intact)
        lit, dimmed = (cv2.divide(page, paper, scale=white) for white in (255 / _WHITE, _DIMMED))
        ink = cv2.bitwise_not(bitmap | intact)
        marks = pale_marks(lit, ink, intact | ~sheet)
        kept = cv2.min(cv2.max(_content(dimmed, bitmap, marks, base.border), intact), sheet)
        ink = cv2.max(ink, marks)
    dark = cv2.bitwise_not(lit)
    if tone == "grey":
        dark = _in_grey(dark, ink)
    elif dark.ndim != 3:
        dark = cv2.merge([dark] * 3)
    gain = cv2.multiply(_deepening(to_grey(dark, "max"), ink, base.weight), kept, scale=1 / 255)
    gains = gain if dark.ndim == 2 else cv2.merge([gain] * 3)
    return cv2.bitwise_not(cv2.multiply(dark, gains, scale=1 / _UNIT))


def _in_grey(dark: Array, ink: Mask) -> Grey:
    """Convert darkness to grey. Ink takes its darkest channel, or pink and yellow would vanish."""
    luma = to_grey(dark)
    return cv2.max(luma, cv2.min(to_grey(dark, "max"), ink)) if dark.ndim == 3 else luma


def _deepening(dark: Grey, ink: Mask, weight: int) -> Grey:
    """Return the gain on each pixel's darkness, in `_UNIT`s. Without it, faded ink looks pale on white."""
    reach = square(max(5, 6 * _HALO * math.sqrt(ink.size)))
    peak = cv2.blur(cv2.dilate(dark, reach), reach.shape)
    factors = _UNIT * (_DEEP / np.arange(1, 257)) ** _DEEPENING * _STEP**weight
    deep = cv2.LUT(peak, factors.clip(0, 255).astype(np.uint8))
    on_ink = cv2.blur(cv2.dilate(ink, square(3)), (3, 3))
    return cv2.addWeighted(cv2.multiply(deep, on_ink, scale=1 / 255), 1, on_ink, -_UNIT / 255, _UNIT)


def _paper(page: Array, bare: Mask) -> Array:
    """Estimate the paper. Its lightness follows shadows, but its hue varies slowly, so tints are kept."""
    small = np.atleast_3d(reduced(page, _PAPER_SIDE)).astype(np.float32)
    size = small.shape[1::-1]
    weight = cv2.resize(bare, size, interpolation=cv2.INTER_AREA).astype(np.float32) / 255
    masked = cv2.resize(cv2.bitwise_and(page, page, mask=bare), size, interpolation=cv2.INTER_AREA)
    colour = np.atleast_3d(masked) / np.maximum(weight, 0.01)[..., None]
    weight[weight < 0.4] = 0
    hue = colour / np.maximum(colour.mean(axis=2, keepdims=True), 1)
    usual = np.median(hue[weight > 0], axis=0) if weight.any() else np.ones(hue.shape[2])
    for sigma in (60, 12):  # each pass admits the paper that is near the last one's hue
        is_paper = abs(hue - usual).max(axis=2) < 0.045
        usual = _filled(hue, weight * is_paper, sigma)
    light = _filled(colour.mean(axis=2, keepdims=True), weight * is_paper, 0.7)
    light = cv2.blur(cv2.morphologyEx(light, cv2.MORPH_CLOSE, square(7)), (3, 3))
    paper = (np.atleast_3d(light) * usual).clip(8, 255).round().astype(np.uint8)
    return cv2.resize(paper, page.shape[1::-1], interpolation=cv2.INTER_LINEAR)


def _filled(values: Array, weight: Array, sigma: float) -> Array:
    """A weighted blur, which reaches further wherever it finds no weight."""
    planes = np.dstack((values * weight[..., None], weight)).astype(np.float32)
    total = 1e-7 * (planes.mean(axis=(0, 1)) + 1e-6 * np.append(values.mean(axis=(0, 1)), 1))
    for reach, share in ((sigma, 1), (4 * sigma + 2, 1e-2), (16 * sigma + 20, 1e-4)):
        shrink = max(1, int(reach // 3))
        size = max(1, planes.shape[1] // shrink), max(1, planes.shape[0] // shrink)
        small = cv2.resize(planes, size, interpolation=cv2.INTER_AREA)
        blurred = cv2.GaussianBlur(small, (0, 0), reach / shrink)
        total = total + share * cv2.resize(blurred, planes.shape[1::-1])
    filled: Array = (total[..., :-1] / total[..., -1:]).astype(np.float32)
    return filled


def _content(dimmed: Array, bitmap: Bitmap, marks: Mask, clears_rim: bool) -> Mask:
    """How much of each pixel is kept."""
    side = math.sqrt(bitmap.size)
    reach = max(1.5, _HALO * side)
    near_ink = cv2.blur(cv2.dilate(cv2.bitwise_not(bitmap), square(2 * reach + 3)), (3, 3))
    soft = cv2.blur(dimmed, (len(square(2 * reach)),) * 2)
    others = _ramp(cv2.bitwise_not(to_grey(soft)), *_DARK)
    if dimmed.ndim == 3:
        red, green, blue = cv2.split(soft)
        spread = cv2.subtract(cv2.max(cv2.max(red, green), blue), cv2.min(cv2.min(red, green), blue))
        others = cv2.max(others, _ramp(spread, *_TINTED))
    if clears_rim:  # what `border` took away stays away
        rim = math.ceil(0.01 * side)
        marks = marks & cv2.erode(np.full_like(marks, 255), square(4 * rim), borderValue=(0,))
        shapes: Array = cv2.connectedComponents(cv2.compare(others, near_ink, cv2.CMP_GT))[1]
        at_rim = np.zeros(shapes.max() + 1, bool)
        for edge in (shapes[:rim], shapes[-rim:], shapes[:, :rim], shapes[:, -rim:]):
            at_rim[edge] = True
        at_rim[0] = False
        others[at_rim[shapes] & (to_grey(soft) < 255 - _DARK[0])] = 0
    return cv2.max(cv2.max(near_ink, others), marks)


def _ramp(levels: Array, first: int, last: int) -> Mask:
    return cv2.LUT(levels, np.interp(np.arange(256), (first, last), (0, 255)).astype(np.uint8))
