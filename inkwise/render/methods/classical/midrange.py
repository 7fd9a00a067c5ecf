"""The range binarizer of Rangoni, Shafait and Breuel, "OCR based thresholding", 2009."""

from typing import ClassVar

import cv2

from inkwise.model.pixels import Bitmap, Grey
from inkwise.render.methods.method import Method


class Midrange(Method, frozen=True):
    """Ink is what is darker than halfway between the darkest and the lightest grey."""

    name: ClassVar[str] = "range"

    def apply(self, grey: Grey) -> Bitmap:
        halfway = (int(grey.min()) + int(grey.max()) + 1) // 2
        return cv2.threshold(grey, halfway - 1, 255, cv2.THRESH_BINARY)[1]
