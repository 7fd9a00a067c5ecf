"""A threshold relative to the local ink level, on a flattened page."""

from typing import ClassVar

import cv2
import numpy as np
from pydantic import Field

from inkwise.geometry import Bitmap, Grey
from inkwise.thresholds.darkness import darkness, odd, paper_level, square
from inkwise.thresholds.method import Method

# In type heights.
_PAPER_WINDOW = 1.2
_INK_WINDOW = 0.9
_EASING = 0.5
_STRONG = 0.6  # of the ink level


class InkLevel(Method, frozen=True):
    """Ink is darker than `t` times the darkest ink within a letter's distance.

    `h` is the type's height. The ink level is never below `floor`, so that bare paper stays white.
    A ground no brighter than the grey `black` is solid ink: flattening alone would hollow it out.
    """

    name: ClassVar[str] = "ink-level"
    h: int = Field(default=28, ge=3, le=1000)
    t: float = Field(default=0.4, gt=0, lt=1)
    floor: float = Field(default=0.4, gt=0, le=1)
    black: int = Field(default=0, ge=0, le=255)

    def apply(self, grey: Grey) -> Bitmap:
        paper = paper_level(grey, _PAPER_WINDOW * self.h)
        dark = darkness(grey, paper)
        level = cv2.dilate(cv2.GaussianBlur(dark, (0, 0), 0.04 * self.h), square(_INK_WINDOW * self.h))
        level = np.maximum(cv2.blur(level, (odd(_EASING * self.h),) * 2), max(1, round(255 * self.floor)))
        weak = cv2.compare(dark, cv2.convertScaleAbs(level, alpha=self.t), cv2.CMP_GT)
        strong = cv2.compare(dark, cv2.convertScaleAbs(level, alpha=max(self.t, _STRONG)), cv2.CMP_GT)
        _, labels, stats, _ = cv2.connectedComponentsWithStats(weak, connectivity=8)
        # A faint shape stays if it is long, as a rule or a pencil stroke is and a fleck is not.
        shade = np.where(stats[:, 2:4].max(axis=1) > self.h, 0, 255).astype(np.uint8)
        shade[labels[strong > 0]] = 0
        shade[0] = 255
        bitmap: Bitmap = shade[labels]
        return cv2.bitwise_and(bitmap, cv2.threshold(paper, self.black, 255, cv2.THRESH_BINARY)[1])

    @property
    def reach(self) -> int:
        return round((_PAPER_WINDOW + (_INK_WINDOW + _EASING) / 2 + 1.15) * self.h) + 8
