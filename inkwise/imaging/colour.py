"""The ways from colour to grey."""

from typing import Literal

import cv2
import numpy as np

from inkwise.model.pixels import Array, Grey

GreyMode = Literal["luma", "red", "green", "blue", "max", "black"]

_CHANNELS = {"red": 0, "green": 1, "blue": 2}
_NEUTRAL_CHROMA = 25  # the colour fringes of black type stay under this
_BLACK = 0.35  # of the paper's brightness


def to_grey(pixels: Array, mode: GreyMode = "luma") -> Grey:
    """`max` drops highlighter and tinted paper; `black` drops every coloured ink."""
    if pixels.ndim == 2:
        return pixels
    if mode == "luma":
        return cv2.cvtColor(pixels, cv2.COLOR_RGB2GRAY)
    if mode in _CHANNELS:
        return cv2.extractChannel(pixels, _CHANNELS[mode])
    if mode == "max":
        red, green, blue = cv2.split(pixels)
        return cv2.max(cv2.max(red, green), blue)
    return _black_ink_only(pixels)


def chroma(pixels: Array) -> tuple[Grey, Grey]:
    """How far each pixel's hue is from the paper's, and its brightest channel, with the paper neutral."""
    paper = np.maximum(np.percentile(pixels[::8, ::8].reshape(-1, 3), 75, axis=0), 1)
    red, green, blue = (
        cv2.convertScaleAbs(channel, alpha=float(paper.max() / level))
        for channel, level in zip(cv2.split(pixels), paper, strict=True)
    )
    brightest = cv2.max(cv2.max(red, green), blue)
    return cv2.subtract(brightest, cv2.min(cv2.min(red, green), blue)), brightest


def _black_ink_only(pixels: Array) -> Grey:
    spread, brightest = chroma(pixels)
    paper = int(np.percentile(brightest[::8, ::8], 75))
    excess = cv2.subtract(cv2.blur(spread, (3, 3)), np.full_like(spread, _NEUTRAL_CHROMA))
    # Black type keeps its soft edges where a highlighter or a stamp lies over it.
    is_black = (brightest < _BLACK * paper) & (spread < 2 * _NEUTRAL_CHROMA)
    excess[cv2.dilate(is_black.view(np.uint8), np.ones((5, 5), np.uint8)) > 0] = 0
    lifted = cv2.addWeighted(brightest, 1, excess, 4, 0)
    grey: Grey = np.maximum(brightest, np.minimum(lifted, paper))
    return grey
