"""Floyd and Steinberg, "An adaptive algorithm for spatial grey scale", Proc. SID 17(2), 1976."""

from typing import ClassVar

import numpy as np
from PIL import Image

from inkwise.geometry import Bitmap, Grey
from inkwise.thresholds.method import Method


class Dither(Method, frozen=True):
    """Error diffusion, for photographs: the density of the dots keeps the tones."""

    name: ClassVar[str] = "dither"

    def apply(self, grey: Grey) -> Bitmap:
        return np.array(Image.fromarray(grey).convert("1").convert("L"))
