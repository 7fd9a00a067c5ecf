"""One threshold, given."""

from typing import ClassVar

import cv2
from pydantic import Field

from inkwise.model.pixels import Bitmap, Grey
from inkwise.render.methods.method import WindowedMethod


class Level(WindowedMethod, frozen=True):
    """Ink is whatever is no brighter than `t`. It keeps the solids and tones that flattening evens out."""

    name: ClassVar[str] = "level"
    t: int = Field(default=100, ge=0, le=254)

    def apply(self, grey: Grey) -> Bitmap:
        return cv2.threshold(grey, self.t, 255, cv2.THRESH_BINARY)[1]

    @property
    def reach(self) -> int:
        return 0
