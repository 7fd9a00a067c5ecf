"""Floyd and Steinberg, "An adaptive algorithm for spatial grey scale", Proc. SID 17(2), 1976."""

from typing import ClassVar

import cv2
import numpy as np
from PIL import Image
from pydantic import Field

from inkwise.model.pixels import Bitmap, Grey
from inkwise.render.methods.method import Method


class Dither(Method, frozen=True):
    """Error diffusion, for photographs: the density of the dots keeps the tones."""

    name: ClassVar[str] = "dither"
    white: int = Field(default=255, ge=1, le=255)  # the paper's grey, which gets no dots

    def apply(self, grey: Grey) -> Bitmap:
        stretched = cv2.convertScaleAbs(grey, alpha=255 / self.white)
        return np.array(Image.fromarray(stretched).convert("1").convert("L"))
