"""What the network sees of a page. Training and the method share it, and it belongs to the weights:
a change here needs a new version of them."""

import cv2
import numpy as np

from inkwise.model.pixels import Array, Grey
from inkwise.render.methods.learned.resampling import Resampling

PLANES = 8
ZERO = 64  # the byte that stands for 0 in a plane
UNIT = 96  # and the step that stands for 1

# In pixels, on a page whose type is about 17 high.
_PAPER_WINDOW = 17
_LETTER_WINDOW = 9
# In pixels of the page reduced by _COARSE.
_COARSE = 4
_WIDE_PAPER_WINDOW = 25
_PASSAGE_WINDOW = 31
_TINT_WINDOW = 13

# Of 255. Paler ink is not brought to full strength, or blank paper's grain would be too.
_PALEST_LETTER = 20
_PALEST_PAGE = 50
_DARKEST_PAPER = 30


def features(pixels: Array, resampling: Resampling, ink_elsewhere: float = 0) -> Array:
    """Bytes of shape (PLANES, height, width), from grey or RGB pixels.

    Darkness is 1 - grey / paper. The planes are: darkness; darkness over that of the letter, of the passage
    and of the page's ink; darkness against paper further off, and against the page's brightest paper, which
    show wide strokes and solid shapes; and how much redder and bluer a pixel is than its paper.

    Where the pixels are a part of a page, `ink_elsewhere` is the darkness of the rest's ink, of 255.
    """
    grey = pixels if pixels.ndim == 2 else cv2.cvtColor(pixels, cv2.COLOR_RGB2GRAY)
    size = grey.shape[1], grey.shape[0]
    calm = cv2.blur(grey, (3, 3))
    paper = np.maximum(cv2.blur(_closed(calm, _PAPER_WINDOW), (3, 3)), _DARKEST_PAPER)
    far_paper = np.maximum(
        resampling.enlarge(_closed(_coarse(paper, resampling), _WIDE_PAPER_WINDOW), size), paper
    )
    dark = _darkness(grey, paper)
    strokes = cv2.GaussianBlur(cv2.convertScaleAbs(np.maximum(dark, 0)), (3, 3), 0.6)
    letter = cv2.blur(cv2.dilate(strokes, _square(_LETTER_WINDOW)), (5, 5))
    letters = _coarse(letter, resampling)
    passage = resampling.enlarge(cv2.blur(cv2.dilate(letters, _square(_PASSAGE_WINDOW)), (9, 9)), size)
    page_ink = max(_PALEST_PAGE, ink_elsewhere, float(np.percentile(letters, 98)))
    page_paper = max(_DARKEST_PAPER, float(np.percentile(paper[::_COARSE, ::_COARSE], 90)))

    planes = np.full((PLANES, *grey.shape), ZERO, np.uint8)
    planes[0] = _bytes(dark, 1.5 / 255)
    planes[1] = _bytes(dark / np.maximum(letter, _PALEST_LETTER))
    planes[2] = _bytes(dark / np.maximum(passage, _PALEST_LETTER))
    planes[3] = _bytes(dark, 1 / page_ink)
    planes[4] = _bytes(_darkness(grey, far_paper), 1 / page_ink)
    planes[5] = _bytes(page_paper - grey.astype(np.float32), 1 / page_paper)
    if pixels.ndim == 3:
        planes[6] = _bytes(_tint(cv2.extractChannel(pixels, 0), grey, paper, resampling), 4)
        planes[7] = _bytes(_tint(cv2.extractChannel(pixels, 2), grey, paper, resampling), -2.5)
    return planes


def _darkness(grey: Grey, paper: Grey) -> Array:
    """From 0 on paper to 255 on black, and below 0 on what is brighter than the paper."""
    return 255 - cv2.divide(grey, paper, scale=255, dtype=cv2.CV_32F)


def _tint(channel: Grey, grey: Grey, paper: Grey, resampling: Resampling) -> Array:
    """A channel's excess over what neutral ink on this paper would give, as a share of the paper's grey."""
    ratio = cv2.divide(_coarse(channel, resampling), np.maximum(_coarse(grey, resampling), 1), scale=128)
    usual = resampling.enlarge(cv2.medianBlur(ratio, _TINT_WINDOW), grey.shape[::-1])
    tint: Array = (channel - cv2.multiply(grey, usual, scale=1 / 128, dtype=cv2.CV_32F)) / paper
    return tint


def _bytes(values: Array, gain: float = 1) -> Grey:
    return cv2.addWeighted(values, gain * UNIT, values, 0, ZERO, dtype=cv2.CV_8U)


def _square(side: int) -> Array:
    return np.ones((side, side), np.uint8)


def _closed(grey: Grey, side: int) -> Grey:
    return cv2.morphologyEx(grey, cv2.MORPH_CLOSE, _square(side))


def _coarse(grey: Grey, resampling: Resampling) -> Grey:
    size = -(-grey.shape[1] // _COARSE), -(-grey.shape[0] // _COARSE)
    return resampling.reduce(grey, size)
