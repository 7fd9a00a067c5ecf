"""A threshold relative to the local ink level, on a flattened page."""

from typing import Annotated, ClassVar

import cv2
import numpy as np
from pydantic import Field

from inkwise.imaging.components import Components
from inkwise.imaging.darkness import darkness, odd, paper_level, square
from inkwise.model.pixels import Array, Bitmap, Grey, Mask
from inkwise.render.methods.method import Window, WindowedMethod

Share = Annotated[float, Field(ge=0, le=1)]

# In type heights.
_PAPER_WINDOW = 1.2
_WORD_WINDOW = 2.2
_LONG_SHAPE = 1.1
_RIDGE_WINDOW = 0.5

_RIDGE = 0.4  # of the darkness asked for
_LEVELS = np.arange(256)


class InkLevel(WindowedMethod, frozen=True):
    """Darkness is 1 - grey / paper, where the paper is a closing a little wider than the type's height `h`.

    A pixel is ink if it is darker than `floor`, and than `t` times the darkest ink in the window `w`, so a
    pale letter gets the same weight as a black one. A shape is kept if it is long, such as a rule, or if
    ink darker than `core` lies within a letter's distance and the shape is darker than `fleck` and than
    `share` of that ink. A background no brighter than the grey `black` is solid ink, which flattening would
    hollow out.
    """

    name: ClassVar[str] = "ink-level"
    h: int = Field(default=28, ge=3, le=1000)
    t: Share = 0.42
    w: Window = 13
    floor: Share = 0.12
    core: Share = 0.3
    fleck: Share = 0.2
    share: Share = 0.5
    black: int = Field(default=0, ge=0, le=255)

    def apply(self, grey: Grey) -> Bitmap:
        paper = paper_level(grey, _PAPER_WINDOW * self.h)
        dark = darkness(grey, paper)
        calm = cv2.GaussianBlur(dark, (0, 0), max(0.3, 0.03 * self.h))
        level = cv2.blur(cv2.dilate(calm, square(self.w)), (odd(self.w / 2),) * 2)
        shapes = Components(_darker(dark, level, np.maximum(self.t * _LEVELS, 255 * self.floor)))
        # A stroke stands out from what is right beside it. A crease's shadow or a smudge does not.
        ridge = cv2.subtract(calm, cv2.blur(calm, (odd(_RIDGE_WINDOW * self.h),) * 2))
        needed = np.where(255 * self.core < _LEVELS, np.maximum(self.share * _LEVELS, 255 * self.fleck), 255)
        cores = _darker(calm, cv2.dilate(calm, square(_WORD_WINDOW * self.h)), needed)
        stays = shapes.overlap(cores & (ridge > 255 * _RIDGE * self.fleck)) > 0
        is_long = np.maximum(shapes.w, shapes.h) > _LONG_SHAPE * self.h
        stays |= is_long & (shapes.overlap(ridge > 255 * _RIDGE * self.core) > 0)
        solid = cv2.threshold(paper, self.black, 255, cv2.THRESH_BINARY_INV)[1]
        return cv2.bitwise_not(cv2.bitwise_or(shapes.mask(stays), solid))

    @property
    def reach(self) -> int:
        around = max(_WORD_WINDOW / 2 * self.h, 0.75 * self.w)
        return round((_PAPER_WINDOW + _LONG_SHAPE + 0.1) * self.h + around) + 8


def _darker(dark: Grey, level: Grey, needed: Array) -> Mask:
    """Return where `dark` exceeds `needed[level]`. `needed` has an entry for each of the 256 levels."""
    return cv2.compare(dark, cv2.LUT(level, needed.astype(np.uint8)), cv2.CMP_GT)
