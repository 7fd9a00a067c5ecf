"""No ink at all."""

from typing import ClassVar

import numpy as np

from inkwise.model.pixels import Bitmap, Grey
from inkwise.render.methods.method import WindowedMethod


class White(WindowedMethod, frozen=True):
    """Erases a zone, also in a grey or colour page and in a PDF that shows the scan."""

    name: ClassVar[str] = "white"

    def apply(self, grey: Grey) -> Bitmap:
        return np.full_like(grey, 255, order="C")

    @property
    def reach(self) -> int:
        return 0
