"""Thresholds every stroke at a share of its own darkness."""

from typing import ClassVar

import cv2
import numpy as np
from pydantic import Field

from inkwise.imaging.darkness import darkness, odd, paper_level, square
from inkwise.model.pixels import Array, Bitmap, Grey
from inkwise.render.methods.method import WindowedMethod

# In type heights.
_PAPER_WINDOW = 1.2
PEAK_WINDOW = 0.3


class Trace(WindowedMethod, frozen=True):
    """Ink is darker than `floor`, and than `t` times the darkest pixel beside it. Both run from 0 to 1.

    So a pale stroke is as wide as a black one. Nothing wider than the type's height `h` is filled, and
    nothing is cleaned away: this is for zones around strokes that are known to be ink.
    """

    name: ClassVar[str] = "trace"
    h: int = Field(default=28, ge=3, le=1000)
    t: float = Field(default=0.5, ge=0, le=1)
    floor: float = Field(default=0.2, ge=0, le=1)

    def apply(self, grey: Grey) -> Bitmap:
        dark = darkness(grey, ground(grey, self.h))
        peak = cv2.dilate(dark, square(PEAK_WINDOW * self.h))
        needed = np.maximum(np.arange(256) * round(100 * self.t) // 100, round(255 * self.floor))
        excess = cv2.subtract(dark, cv2.LUT(peak, needed.astype(np.uint8)))
        return cv2.threshold(excess, 0, 255, cv2.THRESH_BINARY_INV)[1]

    @property
    def reach(self) -> int:
        return odd(_PAPER_WINDOW * self.h) + odd(PEAK_WINDOW * self.h) // 2 + 2


def ground(pixels: Array, height: float) -> Array:
    """Estimate the background, a pixel wider where it is dark, or a tint's edge would pass for a stroke."""
    return cv2.erode(paper_level(pixels, _PAPER_WINDOW * height), square(3))
