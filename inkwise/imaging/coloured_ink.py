"""What a reader would call coloured on a page: stamps, coloured print, highlighter. Not the browns of age.

Strokes are judged against the ground right beside them, and grounds against the page's paper. Either is
kept or dropped as a whole, and the ink that most of the page is written in is judged once.
"""

from typing import NamedTuple

import cv2
import numpy as np

from inkwise.model.pixels import Array

_DPI = 150  # at which colour is judged
_WIDEST_STROKE = 0.07  # inches; anything wider is a ground
_LETTER = 0.02  # inches, over which a stroke's colour is averaged, so that a scanner's fringes cancel
_GAP = 0.12  # inches, between the parts of one stamp or the words of one line
_LEAST_SIDE = 0.04  # inches, of the square that a mark's clear colour would fill
_FAINTEST_INK = 0.1  # the share of the light that it takes, in some channel

# A stroke's saturation is 0 if it takes as much of each channel, and about 1 if it takes none of one.
_FAINT, _CLEAR = 0.17, 0.3
_CLEAR_IN_THE_MAIN_INK = 0.2
_MAIN_INK_VARIES = 2.5  # a word may be this many times as saturated as the page's ink is as a rule
_LEAST_CLEAR_SHARE = 0.25  # of a mark's area

# A ground's chroma is its distance from any shade of the paper, whose brightness is 255.
_FAINT_TINT, _CLEAR_TINT, _VIVID = 14, 24, 100
_YELLOW_TINT, _UNDIMMED = 45, 0.95  # age darkens the paper's red, and a yellow tint doesn't
_EDGE, _LEAST_SHARP = 0.03, 0.5  # inches in which a tint halves, and the share of its outline that does so
_BLACK = 85  # no channel of black ink is brighter


class ColouredInk(NamedTuple):
    is_coloured: Array
    is_black: Array  # black print stays so under a stamp
    whitened: Array  # the page, with its paper white


def coloured_ink(pixels: Array, dpi: float) -> ColouredInk:
    factor, full_size = min(1, _DPI / dpi), pixels.shape[1::-1]
    size = [max(1, round(side * factor)) for side in full_size]
    small, dpi = cv2.resize(pixels, size, interpolation=cv2.INTER_AREA), dpi * factor
    ground = cv2.morphologyEx(cv2.blur(small, (3, 3)), cv2.MORPH_CLOSE, _square(_WIDEST_STROKE * dpi))
    ground = cv2.medianBlur(ground, 5)
    paper = _paper(ground)
    is_tinted = _tints(ground, paper, dpi)
    is_written = _strokes(small, ground, dpi)
    is_coloured = cv2.dilate((is_tinted | is_written).view(np.uint8), _square(3))
    beside_a_tint = cv2.dilate(is_tinted.view(np.uint8), _square(_WIDEST_STROKE * dpi)) > 0
    white = np.where(beside_a_tint[..., None], paper.astype(np.uint8), ground)
    whitened = cv2.divide(pixels, cv2.resize(np.maximum(white, 1), full_size), scale=255)
    is_coloured = cv2.resize(is_coloured, full_size, interpolation=cv2.INTER_NEAREST)
    darkest = whitened.max(axis=2)
    is_black = (darkest < _BLACK) & (darkest - whitened.min(axis=2) < _CLEAR_TINT)
    return ColouredInk(is_coloured > 0, is_black, whitened)


def _paper(ground: Array) -> Array:
    sample = ground[::4, ::4].reshape(-1, 3)
    brightness = sample.sum(axis=1, dtype=np.int32)
    low, high = np.percentile(brightness, (55, 90))
    paper: Array = np.maximum(1, np.median(sample[(low <= brightness) & (brightness <= high)], axis=0))
    return paper


def _strokes(pixels: Array, ground: Array, dpi: float) -> Array:
    taken = 1 - pixels / np.maximum(ground, 1).astype(np.float32)
    is_ink: Array = cv2.blur(taken, (2, 2)).max(axis=2) > _FAINTEST_INK
    # A scanner's bed has noise of every colour, and a fringe along the paper's edge.
    is_ink &= cv2.erode(ground.max(axis=2), _square(_WIDEST_STROKE * dpi)) > _BLACK
    if not is_ink.any():
        return is_ink
    strength, beneath = np.maximum(taken[is_ink].max(axis=1), _FAINTEST_INK), ground[is_ink]
    taken *= cv2.dilate(is_ink.view(np.uint8), _square(3))[..., None]
    mean = cv2.GaussianBlur(taken, (0, 0), _LETTER * dpi)[is_ink]
    dose = strength / np.maximum(mean.max(axis=1), 1e-3)
    ink = beneath * (1 - mean * dose[:, None])
    # Black ink takes on the ground's colour where it is thin, and grey ink where it is not.
    hues = _without(_opponents(ink), _opponents(beneath), 1) / (strength * beneath.max(axis=1))[:, None]
    main = np.median(hues[strength >= np.median(strength)], axis=0)
    is_main_coloured = np.hypot(*main) >= _CLEAR_IN_THE_MAIN_INK and not _is_brown(main)
    own = hues if is_main_coloured else _without(hues, main, _MAIN_INK_VARIES)
    saturation = np.minimum(np.hypot(*own.T), np.hypot(*hues.T))
    saturation[_is_brown(hues) & (saturation * strength < _VIVID / 255)] = 0
    # Weak ink has little colour to show, however pure it is.
    is_clear = (saturation >= _CLEAR) & (strength >= 2 * _FAINTEST_INK)
    is_faint = saturation >= _FAINT
    if is_main_coloured:
        is_clear |= is_faint
    found = _coloured_marks(_spread(is_faint, is_ink), _spread(is_clear, is_ink), _GAP * dpi, dpi)
    # Where a pen pressed harder its ink is nearly black, and still part of the same mark.
    reach = (3 if is_main_coloured else 0.3) * _GAP * dpi
    kept: Array = is_ink & (cv2.dilate(found.view(np.uint8), _square(reach)) > 0)
    return kept


def _tints(ground: Array, paper: Array, dpi: float) -> Array:
    scale = 255 / float(paper.max())
    hues = _without(_opponents(ground) * scale, _opponents(paper) * scale, 1)
    chroma = np.hypot(hues[..., 0], hues[..., 1])
    is_aged = _is_brown(hues) & ((chroma < _YELLOW_TINT) | (ground[..., 0] < _UNDIMMED * paper[0]))
    is_faint = chroma >= np.where(is_aged, _VIVID, _FAINT_TINT)
    # A stain fades out, while a marker's or a printer's tint ends at an edge.
    slope = cv2.morphologyEx(chroma.astype(np.float32), cv2.MORPH_GRADIENT, _square(_EDGE * dpi))
    outline = is_faint & (cv2.erode(is_faint.view(np.uint8), _square(3)) == 0)
    count, labels = cv2.connectedComponents(is_faint.view(np.uint8))
    is_sharp = outline & (slope > np.minimum(chroma / 2, _FAINT_TINT))
    sharp, whole = (np.bincount(labels[mask], minlength=count) for mask in (is_sharp, outline))
    is_tint: Array = sharp > _LEAST_SHARP * whole
    is_tint[_rim(labels)[_rim(is_faint & _is_brown(hues))]] = False  # paper browns from its edge
    is_faint &= is_tint[labels.astype(np.intp)]
    return _coloured_marks(is_faint, is_faint & (chroma >= _CLEAR_TINT), 1, dpi, is_ground=True)


def _coloured_marks(
    is_faint: Array, is_clear: Array, gap: float, dpi: float, is_ground: bool = False
) -> Array:
    """Return the connected faint marks with enough clear colour, except a desk or binding at the rim."""
    count, labels = cv2.connectedComponents(cv2.dilate(is_faint.view(np.uint8), _square(gap)))
    area, clear = (np.bincount(labels[mask], minlength=count) for mask in (is_faint, is_clear))
    at_rim = np.bincount(_rim(labels)[_rim(is_faint)], minlength=count)
    least_area = ((_WIDEST_STROKE if is_ground else _LEAST_SIDE) * dpi) ** 2
    is_kept = (clear >= least_area) & (clear >= (2 if is_ground else 1) * _LEAST_CLEAR_SHARE * area)
    found: Array = (is_kept & (at_rim < min(labels.shape) / 2))[labels] & is_faint
    return found


def _opponents(colours: Array) -> Array:
    """Convert RGB to the two opponent channels, redness and yellowness."""
    opposed: Array = colours.astype(np.float32) @ np.array([(1, 0.5), (-1, 0.5), (0, -1)], np.float32)
    return opposed


def _without(hues: Array, usual: Array, most: float) -> Array:
    """Subtract up to `most` times the usual hue from each hue."""
    times = (hues * usual).sum(axis=-1) / np.maximum(1e-6, (usual * usual).sum(axis=-1))
    left: Array = hues - np.clip(times, 0, most)[..., None] * usual
    return left


def _is_brown(hues: Array) -> Array:
    """Whether each hue lies between orange and yellow, as foxing, sepia ink and old paper do."""
    redness, yellowness = hues[..., 0], hues[..., 1]
    is_brown: Array = (yellowness > redness) & (yellowness > -3 * redness)
    return is_brown


def _rim(image: Array) -> Array:
    return np.concatenate([image[0], image[-1], image[:, 0], image[:, -1]])


def _spread(values: Array, where: Array) -> Array:
    mask = np.zeros_like(where)
    mask[where] = values
    return mask


def _square(side: float) -> Array:
    return np.ones((round(side) | 1,) * 2, np.uint8)
