"""Sauvola and Pietikäinen, "Adaptive document image binarization", Pattern Recognition 33(2), 2000."""

from typing import ClassVar

from pydantic import Field

from inkwise.model.pixels import Array
from inkwise.render.methods.classical.local_statistics import LocalMethod

_R = 128


class Sauvola(LocalMethod, frozen=True):
    """T = m (1 + k (s / 128 - 1))."""

    name: ClassVar[str] = "sauvola"
    k: float = Field(default=0.3, ge=0, le=1)

    def threshold(self, mean: Array, deviation: Array) -> Array:
        threshold: Array = deviation * (self.k / _R)
        threshold += 1 - self.k
        threshold *= mean
        return threshold
