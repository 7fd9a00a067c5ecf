"""Conversions from colour to grey, and measures of colour."""

from typing import Literal

import cv2
import numpy as np

from inkwise.model.pixels import Array, Grey

GreyMode = Literal["luma", "red", "green", "blue", "max", "min", "black"]

_CHANNELS = {"red": 0, "green": 1, "blue": 2}
_NEUTRAL_CHROMA = 25  # the colour fringes of black type stay under this
_TINT_AS_DARKNESS = (1.25 * (np.arange(256) - 6)).clip(0, 255).astype(np.uint8)  # the paper's own stays out
_BLACK = 0.35  # of the paper's brightness


def to_grey(pixels: Array, mode: GreyMode = "luma") -> Grey:
    """`max` drops highlighter and tinted paper, `min` keeps every coloured ink, and `black` none."""
    if pixels.ndim == 2:
        return pixels
    if mode == "luma":
        return cv2.cvtColor(pixels, cv2.COLOR_RGB2GRAY)
    if mode in _CHANNELS:
        return cv2.extractChannel(pixels, _CHANNELS[mode])
    if mode == "max":
        red, green, blue = cv2.split(pixels)
        return cv2.max(cv2.max(red, green), blue)
    if mode == "min":
        return _any_ink(pixels)
    return _black_ink_only(pixels)


def chroma(pixels: Array) -> tuple[Grey, Grey]:
    """Return each pixel's chroma and its brightest channel, after the paper is made neutral."""
    red, green, blue = _on_neutral_paper(pixels)
    brightest = cv2.max(cv2.max(red, green), blue)
    return cv2.subtract(brightest, cv2.min(cv2.min(red, green), blue)), brightest


def dye(pixels: Array) -> Grey:
    """How much darker than its grey a pixel's red or green is. The yellow and brown of age have none."""
    if pixels.ndim == 2:
        return np.zeros_like(pixels)
    red, green, blue = _on_neutral_paper(pixels)
    return cv2.subtract(cv2.cvtColor(cv2.merge([red, green, blue]), cv2.COLOR_RGB2GRAY), cv2.min(red, green))


def _on_neutral_paper(pixels: Array) -> list[Grey]:
    paper = np.maximum(np.percentile(pixels[::8, ::8].reshape(-1, 3), 75, axis=0), 1)
    return [
        cv2.convertScaleAbs(channel, alpha=float(paper.max() / level))
        for channel, level in zip(cv2.split(pixels), paper, strict=True)
    ]


def _any_ink(pixels: Array) -> Grey:
    """The darkest channel where there is colour, and luma, which has less noise, where there is none."""
    red, green, blue = _on_neutral_paper(pixels)
    luma = cv2.cvtColor(cv2.merge([red, green, blue]), cv2.COLOR_RGB2GRAY)
    tint = cv2.blur(cv2.subtract(luma, cv2.min(cv2.min(red, green), blue)), (3, 3))
    return cv2.subtract(luma, cv2.LUT(tint, _TINT_AS_DARKNESS))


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
