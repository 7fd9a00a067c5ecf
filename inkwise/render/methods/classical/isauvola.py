"""Hadjadj, Meziane, Cherfa, Cheriet and Setitra, "ISauvola: improved Sauvola's algorithm for document image
binarization", ICIAR 2016."""

from typing import ClassVar

import cv2
import numpy as np
from pydantic import Field

from inkwise.imaging.components import Components
from inkwise.model.pixels import Bitmap, Grey
from inkwise.render.methods.classical.otsu import Otsu
from inkwise.render.methods.classical.sauvola import Sauvola
from inkwise.render.methods.method import Method, Window


class ISauvola(Method, frozen=True):
    """Sauvola's components that hold a pixel of high contrast.

    Contrast is (max - min) / (max + min) over 3 by 3 pixels, and high is above its Otsu threshold.
    """

    name: ClassVar[str] = "isauvola"
    w: Window = 75
    k: float = Field(default=0.2, ge=0, le=1)

    def apply(self, grey: Grey) -> Bitmap:
        square = np.ones((3, 3), np.uint8)
        lightest, darkest = cv2.dilate(grey, square), cv2.erode(grey, square)
        contrast = (lightest - darkest) * np.uint16(255) // (lightest.astype(np.uint16) + darkest).clip(1)
        ink = Components(~Sauvola(w=self.w, k=self.k).apply(grey))
        return ~ink.mask(ink.overlap(Otsu().apply(contrast.astype(np.uint8))) > 0)
