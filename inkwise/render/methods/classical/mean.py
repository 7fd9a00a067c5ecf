"""The adaptive mean threshold, as in OpenCV's `adaptiveThreshold`."""

from typing import ClassVar

from pydantic import Field

from inkwise.model.pixels import Array
from inkwise.render.methods.classical.local_statistics import LocalMethod
from inkwise.render.methods.method import Window


class Mean(LocalMethod, frozen=True):
    """T = m - c, with c in grey levels."""

    name: ClassVar[str] = "mean"
    w: Window = 41
    c: float = Field(default=20, ge=-255, le=255)

    def threshold(self, mean: Array, deviation: Array) -> Array:
        return mean - self.c
