"""Otsu, "A threshold selection method from gray-level histograms", IEEE Trans. SMC 9(1), 1979."""

from typing import ClassVar

import cv2

from inkwise.model.pixels import Bitmap, Grey
from inkwise.render.methods.method import Method


class Otsu(Method, frozen=True):
    """The one threshold with the greatest variance between ink and paper."""

    name: ClassVar[str] = "otsu"

    def apply(self, grey: Grey) -> Bitmap:
        return cv2.threshold(grey, 0, 255, cv2.THRESH_BINARY | cv2.THRESH_OTSU)[1]
