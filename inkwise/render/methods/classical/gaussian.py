"""The adaptive Gaussian threshold, as in OpenCV's `adaptiveThreshold`."""

from typing import ClassVar

import cv2
import numpy as np
from pydantic import Field

from inkwise.model.pixels import Array, Bitmap, Grey
from inkwise.render.methods.classical.local_statistics import thresholded
from inkwise.render.methods.method import Window, WindowedMethod


class Gaussian(WindowedMethod, frozen=True):
    """T = m - c, where m is a Gaussian-weighted mean over a square of `w | 1` pixels."""

    name: ClassVar[str] = "gaussian"
    w: Window = 75
    c: float = Field(default=20, ge=-255, le=255)

    def apply(self, grey: Grey) -> Bitmap:
        threshold: Array = cv2.GaussianBlur(grey.astype(np.float32), (self.w | 1, self.w | 1), 0)
        threshold -= self.c
        return thresholded(grey, threshold)

    @property
    def reach(self) -> int:
        return self.w // 2
