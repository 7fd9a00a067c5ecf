"""What on a page is in colour: stamps, coloured print, highlighter. Not the browns of age."""

from typing import NamedTuple

import cv2
import numpy as np

from inkwise.model.pixels import Array

# Chroma is the distance from any mixture of the paper's colour and grey, where the paper's brightness is 255.
_FAINT, _CLEAR, _VIVID = 10, 20, 100  # colour goes on through the first; a brown needs the last
_TINT, _UNDIMMED = 55, 0.97  # or this chroma, with that share of the paper's red: age darkens, a tint doesn't
_DPI = 150  # at which colour is judged
_FRINGE = 0.5  # the chroma that an edge may have for each level of its slope
_LEAST_SIDE = 0.04  # inches, of the square that a mark's clear colour would fill
_NEIGHBOURHOOD = 0.2  # inches; the pale parts of a stamp lie this near its clear ones
_BLACK = 85  # no channel of black ink is brighter


class ColouredInk(NamedTuple):
    is_coloured: Array
    is_black: Array  # black print stays so under a stamp
    whitened: Array  # the page, with its paper white


def coloured_ink(pixels: Array, dpi: float) -> ColouredInk:
    sample = pixels[::8, ::8].reshape(-1, 3)
    brightness = sample.sum(axis=1, dtype=np.int32)
    low, high = np.percentile(brightness, (55, 90))
    paper = np.median(sample[(low <= brightness) & (brightness <= high)], axis=0)
    whitened = cv2.transform(pixels, np.diag(255 / np.maximum(paper, 1)))
    factor = min(1, _DPI / dpi)
    size = [max(1, round(side * factor)) for side in pixels.shape[1::-1]]
    small = cv2.GaussianBlur(cv2.resize(pixels, size, interpolation=cv2.INTER_AREA), (0, 0), 0.8)
    is_clear, is_faint = _chromatic(small.astype(np.float32) * float(255 / max(1, paper.max())), paper)
    found = cv2.dilate((_marks(is_clear, dpi * factor) & is_faint).view(np.uint8), np.ones((3, 3), np.uint8))
    is_coloured = cv2.resize(found, pixels.shape[1::-1], interpolation=cv2.INTER_NEAREST) > 0
    return ColouredInk(is_coloured, whitened.max(axis=2) < _BLACK, whitened)


def _chromatic(pixels: Array, paper: Array) -> tuple[Array, Array]:
    """Where colour is clear, and where it is at least faint."""
    tint = _opponents(paper * 255 / max(1, paper.max()))
    hues = _opponents(pixels)
    hues -= np.clip(hues @ tint / max(1, tint @ tint), 0, 1)[..., None] * tint
    redness, yellowness = hues[..., 0], hues[..., 1]
    chroma = np.hypot(redness, yellowness)
    # From orange to yellow, as foxing, sepia ink and the shade of old paper are.
    is_brown = (yellowness > redness) & (yellowness > -3 * redness)
    is_brown &= (chroma < _TINT) | (pixels[..., 0] < _UNDIMMED * 255)
    # A fringe is where a scanner's channels are out of register, so it goes with the slope of an edge.
    own = chroma - _FRINGE * cv2.morphologyEx(pixels[..., 1], cv2.MORPH_GRADIENT, np.ones((3, 3), np.uint8))
    doubt = 1 + ((redness > 0) & (yellowness > redness / 6))  # a weak red may be rust
    is_clear = own >= np.where(is_brown, _VIVID, doubt * _CLEAR)
    return is_clear, chroma >= np.where(is_brown, _TINT, doubt * _FAINT)


def _opponents(colours: Array) -> Array:
    opposed: Array = colours.astype(np.float32) @ np.array([(1, 0.5), (-1, 0.5), (0, -1)], np.float32)
    return opposed


def _marks(is_clear: Array, dpi: float) -> Array:
    """The surroundings of clear colour, but for specks, and for the desk or the binding at the rim."""
    side = 2 * round(_NEIGHBOURHOOD * dpi) + 1
    count, labels = cv2.connectedComponents(
        cv2.dilate(is_clear.view(np.uint8), np.ones((side, side), np.uint8))
    )
    areas = np.bincount(labels[is_clear], minlength=count)
    rim = [labels[edge][is_clear[edge]] for edge in (np.s_[0], np.s_[-1], np.s_[:, 0], np.s_[:, -1])]
    at_rim = np.bincount(np.concatenate(rim), minlength=count)
    is_mark = (areas >= (_LEAST_SIDE * dpi) ** 2) & (at_rim < min(is_clear.shape) / 2)
    is_mark[0] = False
    found: Array = is_mark[labels]
    return found
